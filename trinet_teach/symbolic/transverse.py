"""Nguyen's conditions, weight function and closed formulas for a linear-angular chain, derived afresh.

Corrections belong to angles in radians and to the logarithms of sides. He writes them (A) and (ln b).
"""

from collections.abc import Iterable

import sympy
from sympy import Eq, Expr, Symbol

from trinet_teach.methods.arguments import whole
from trinet_teach.network.units import DEGREES
from trinet_teach.symbolic.printing import angle as angle_of
from trinet_teach.symbolic.printing import in_order, latex
from trinet_teach.symbolic.steps import Derivation, Step

DELTA = Symbol("delta", positive=True)
N, K, TURN = sympy.symbols("n k q_t", positive=True)
SIXTY = sympy.pi / 3


def correction(name: str) -> Symbol:
    return Symbol(f"v_{{{name}}}")


def derive_sine_conditions() -> Derivation:
    """Equations (5) and (6)."""
    angles = angle_a, angle_b, angle_c = sympy.symbols("A_i B_i C_i", positive=True)
    sides = outer, onward, incoming = [Symbol(name, positive=True) for name in ("a_i", "b_i", "b_{i-1}")]
    exact, logarithms, linear, equilateral = [], [], [], []
    for side, angle, misclosure in ((outer, angle_c, Symbol("w_a")), (onward, angle_a, Symbol("w_b"))):
        ratio = side * sympy.sin(angle_b) / (incoming * sympy.sin(angle))
        logarithm = sympy.expand_log(sympy.log(ratio), force=True)
        terms = [each * logarithm.diff(each) * correction(rf"\ln {each}") for each in sides]
        terms += [sympy.trigsimp(logarithm.diff(each)) * correction(str(each)) for each in angles]
        terms = [term.subs({sympy.tan(each): 1 / sympy.cot(each) for each in angles}) for term in terms]
        at_sixty = (term.subs({sympy.cot(each): DELTA for each in angles}) for term in terms)
        exact.append(Eq(ratio, 1))
        logarithms.append(Eq(in_order(*sorted(logarithm.args, key=lambda term: term.has(*angles))), 0))
        linear.append(Eq(in_order(*terms, misclosure), 0))
        equilateral.append(Eq(in_order(*at_sixty, misclosure), 0))
    steps = [
        Step("State the sine rule", "Sides are as the sines of the angles that face them.", exact),
        Step("Take logarithms", "Products become sums, and the sides appear as logarithms.", logarithms),
        Step(
            "Differentiate",
            "A side's logarithm has the coefficient ±1, and an angle its cotangent. The misclosures are the "
            "left-hand sides above, at the measured values.",
            linear,
        ),
        Step(
            "Make the triangle equilateral",
            rf"Every cotangent is then $\delta = \cot 60^\circ = {latex(sympy.cot(SIXTY))}$.",
            equilateral,
        ),
    ]
    return Derivation("The two sine conditions", steps)


def weight_function(k: int) -> Expr:
    """The right-hand side of (1), by differentiating the northing of point k."""
    lengths, angles, northing = _northing(k)
    ideal = dict.fromkeys(lengths, 1) | dict.fromkeys(angles, SIXTY)
    height = sympy.sin(SIXTY)
    terms = [northing.diff(each).subs(ideal) / height * correction(rf"\ln {each}") for each in lengths]
    for each in angles:
        multiple = northing.diff(each).subs(ideal) / height / sympy.cot(SIXTY)
        terms.append(multiple * DELTA * correction(str(each)))
    return in_order(*terms)


def derive_weight_function(k: int) -> Derivation:
    """Equation (1) for point k."""
    k = whole(k, "k, the number of the point,", 1, 9)
    bearings = _bearings(_northing(k)[1])
    names = sympy.symbols(f"alpha_0:{k}")
    sides = [Symbol(f"b_{i}") * sympy.cos(name) for i, name in enumerate(names)]
    steps = [
        Step(
            "Carry the bearing along the zigzag",
            "The first side is held at 30°. The route then bends right, left, right, at the angles $C$.",
            [Eq(name, _in_degrees(bearing)) for name, bearing in zip(names, bearings, strict=True)],
        ),
        Step(
            "Add up the northings",
            "The chain runs east, so a shift across it is an error in $x$.",
            Eq(Symbol(f"x_{k}"), in_order(*sides)),
        ),
        Step(
            "Differentiate",
            r"Put in sides $s$ and angles of 60°, and divide by $h = s\sqrt3/2$, the height of a triangle.",
            Eq(Symbol(f"u_{k}") / Symbol("h"), weight_function(k)),
        ),
    ]
    return Derivation(f"The weight function of point {k}", steps)


def reduced(expression: Expr, triangles: Iterable[object]) -> Expr:
    """A row after the figure conditions: in each triangle, the three coefficients lose their mean."""
    expression = sympy.expand(expression)
    for number in triangles:
        three = [correction(f"{letter}_{number}") for letter in "ABC"]
        expression -= sum(map(expression.coeff, three)) / 3 * sum(three)
    return sympy.expand(expression)


def derive_two_groups(k: int) -> Derivation:
    """What the first group does to (5) and (6), to the bearing condition (7) and to the function (10)."""
    k = whole(k, "k, the number of the point,", 2, 9)
    sines = [formula.lhs for formula in derive_sine_conditions()[-1].formulas]
    turn = reduced(correction("C_i"), "i")
    function = reduced(weight_function(k), range(1, k))
    terms = [function.coeff(side) * side for side in (correction(rf"\ln b_{i}") for i in range(k))]
    for i in range(1, k):
        three = [correction(f"{letter}_{i}") for letter in "ABC"]
        common = function.coeff(three[0])
        inner = in_order(*(function.coeff(each) / common * each for each in three))
        terms.append(sympy.Mul(common, inner, evaluate=False))
    steps = [
        Step(
            "The sine conditions stay as they are",
            r"Their coefficients in a triangle are $+\delta$, $-\delta$ and 0, whose mean is zero.",
            [Eq(reduced(row, "i"), 0) for row in sines],
        ),
        Step(
            "An angle of the route shares with its neighbours",
            "The coefficients 0, 0 and 1 lose a third each, in the bearing and coordinate conditions alike.",
            rf"v_{{C_i}} \;\to\; {latex(turn)}",
        ),
        Step(
            "So it does in the weight function",
            "The sides are in no figure condition, and keep their coefficients.",
            Eq(Symbol(f"u_{k}") / Symbol("h"), in_order(*terms)),
        ),
    ]
    return Derivation("The second group, reduced by the figure conditions", steps)


def closed_terms() -> tuple[Expr, Expr, Expr]:
    """Q₁, Q₂ and Q₃, (40) to (42), for independent turns of cofactor C₁, and sides of C₁/3."""
    i = Symbol("i", integer=True)

    def bracket(near: Symbol, far: Symbol) -> Expr:
        return TURN / 3 * (sympy.summation((near - i) * (far - i), (i, 1, near)) + near)

    def with_bearing(point: Symbol) -> Expr:
        return TURN / sympy.sqrt(3) * sympy.summation(point - i, (i, 1, point))

    def after_bearing(near: Symbol, far: Symbol) -> Expr:
        return sympy.factor(bracket(near, far) - with_bearing(near) * with_bearing(far) / (N * TURN))

    taken = with_bearing(K) ** 2 / (N * TURN), after_bearing(K, N) ** 2 / after_bearing(N, N)
    return sympy.factor(bracket(K, K)), sympy.factor(taken[0]), sympy.factor(taken[1])


def derive_closed_formulas() -> Derivation:
    """From (40), (41) and (42) to (46) and (47)."""
    first, second, third = (Eq(Symbol(f"Q_{place}"), term) for place, term in enumerate(closed_terms(), 1))
    steps = [
        Step(
            "Let the chain run free",
            r"Turn $i$ has the lever $\delta(k-i)$, and $\delta^2 = 1/3$. Each of the $k$ sides adds "
            "$q_t/3$. So $[ff]$ is "
            r"$Q_1 = \frac{q_t}{3}\left(\sum (k-i)^2 + k\right)$.",
            first,
        ),
        Step(
            "Hold the last bearing",
            r"This condition sums the turns. With $[cc] = n q_t$ and $[cf] = -\delta q_t \sum (k-i)$, it "
            r"takes away $[cf]^2/[cc]$.",
            second,
        ),
        Step(
            "Hold the northing of the last point",
            r"This condition is the weight function for $k = n$. Reduced by the bearing condition, it takes "
            r"away $[df\cdot 1]^2/[dd\cdot 1]$.",
            third,
        ),
    ]
    return Derivation("The three terms of the closed formula", steps)


def _bearings(angles: list[Symbol]) -> list[Expr]:
    bearings = [sympy.pi / 6]
    for number, angle in enumerate(angles, 1):
        bearings.append(bearings[-1] + (-1) ** number * (angle - sympy.pi))
    return bearings


def _in_degrees(bearing: Expr) -> Expr:
    constant, angles = bearing.as_independent(*bearing.free_symbols, as_Add=True)
    terms = sorted(sympy.Add.make_args(angles), key=lambda term: str(term.free_symbols))
    return in_order(angle_of(float(constant), DEGREES), *terms)


def _northing(k: int) -> tuple[list[Symbol], list[Symbol], Expr]:
    lengths, angles = [Symbol(f"b_{i}") for i in range(k)], [Symbol(f"C_{i}") for i in range(1, k)]
    sides = (length * sympy.cos(bearing) for length, bearing in zip(lengths, _bearings(angles), strict=True))
    return lengths, angles, sympy.Add(*sides)
