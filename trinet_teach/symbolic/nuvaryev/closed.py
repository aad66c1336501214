"""Both methods for closed triangles: Nuvaryev's sections 1–3, 8, 10 and 11."""

import sympy
from sympy import Matrix, Symbol, cot, sin

from trinet_teach.symbolic.nuvaryev import triangle
from trinet_teach.symbolic.nuvaryev.triangle import (
    CONSTANTS,
    CORRELATES,
    FREE_TERMS,
    ROWS,
    A,
    B,
    C,
    F,
    G,
    H,
    P,
    f,
    mu,
    mu_prime,
    p,
    p_prime,
    proved,
    rho,
    v_A,
    v_B,
    v_C,
    with_p_prime,
)
from trinet_teach.symbolic.nuvaryev.writing import arranged, bracket, equation
from trinet_teach.symbolic.printing import latex
from trinet_teach.symbolic.steps import Derivation, Step

COFACTORS = {1: Matrix([[G, -H], [-H, F]]), 2: sympy.eye(2) / P}
GEOMETRIC_WEIGHT = f**2 + p**2 + p_prime


def derive_changes() -> Derivation:
    """His (3), (5) and (7)."""
    before, after = sympy.symbols("s_{k-1} s_k")
    by_pivot = {name: with_p_prime(value, mu, v_C) for name, value in triangle.corrections().items()}
    right = {name: with_p_prime(value, mu, rho) for name, value in triangle.by_turn().items()}
    left = {name: with_p_prime(value, mu, rho) for name, value in triangle.by_turn(hand=1).items()}
    in_sines = {name: sympy.simplify(value).subs(A + B, sympy.pi - C) for name, value in _in_sines().items()}
    return Derivation(
        "Three corrections from two changes",
        [
            Step(
                "Start from the sine rule",
                "It gives the onward side from the incoming one.",
                equation(after, before * sin(A) / sin(B)),
            ),
            Step(
                "Take logarithms and differentiate",
                r"The change of $\ln s_k - \ln s_{k-1}$ is $\mu$, and that of $\ln\sin A$ is $v_A \cot A$. "
                "The triangle is closed, and must stay so.",
                [equation(mu, triangle.change_of_scale(A)), equation(v_A + v_B + v_C, 0)],
            ),
            Step(
                "Name the constants",
                r"Solving these two equations will divide by $\cot A + \cot B$, so two fractions will recur. "
                "Let $p' = 1 - p$.",
                [rf"{name} = {latex(CONSTANTS[name])} = {latex(in_sines[name])}" for name in (f, p)],
            ),
            Step(
                "Solve for two of the angles",
                "These are Nuvaryev's formulas (3). They hold for either hand.",
                [equation(name, value) for name, value in by_pivot.items()],
            ),
            Step(
                "Bring in the turn",
                r"A clockwise turn of the onward side narrows the angle $C$ of a right-hand triangle. "
                "This is his (5).",
                [equation(name, value) for name, value in right.items()],
            ),
            Step(
                "Do the same for a left-hand triangle",
                "There the same turn widens $C$.",
                [equation(name, value) for name, value in left.items()],
            ),
            Step(
                "Give $f$ a sign",
                "From now on **$f$ counts as negative in a left-hand triangle**. Its corrections are then "
                "minus those of step 5. The squares are the same, so one sum will serve both hands.",
                [equation(name, value.subs(f, -f)) for name, value in left.items()],
            ),
            Step(
                "Find the third side's change",
                r"The intermediate side faces $C$, and stretches by $\mu'$ against the incoming one. "
                "With the signed $f$, this is his (7) for either hand.",
                [
                    equation(mu_prime, triangle.change_of_scale(C)),
                    equation(mu_prime, triangle.third_side(triangle.by_turn())),
                ],
            ),
        ],
    )


def _in_sines() -> dict[Symbol, sympy.Expr]:
    quotients = {cot(angle): sympy.cos(angle) / sin(angle) for angle in (A, B)}
    return {name: sympy.together(value.subs(quotients)) for name, value in CONSTANTS.items()}


def derive_route() -> Derivation:
    """His (10) and (11), on a route of three sides."""
    s, alpha, m, r = sympy.symbols("s alpha m r")
    dx, dy = Symbol(r"\Delta x"), Symbol(r"\Delta y")
    parts = {dx: s * sympy.cos(alpha), dy: s * sin(alpha)}
    names = {value: name for name, value in parts.items()}
    changes = [(part.diff(s) * m * s + part.diff(alpha) * r).subs(names) for part in parts.values()]
    mus, rhos = sympy.symbols("mu_1:4"), sympy.symbols("rho_1:4")
    xs, ys = ([Symbol(f"{name}_{k}") for k in (1, 2, 3)] for name in (dx, dy))
    legs = [{m: sum(mus[: k + 1]), r: sum(rhos[: k + 1]), dx: xs[k], dy: ys[k]} for k in range(3)]
    shifts = [sympy.expand(sum(change.subs(leg) for leg in legs)) for change in changes]
    arms = {
        leg[k]: Symbol(f"{name}_{k + 1}") - (Symbol(f"{name}_{k + 2}") if k < 2 else 0)
        for name, leg in (("c", xs), ("d", ys))
        for k in range(3)
    }
    at_end = sympy.symbols(r"\delta{x} \delta{y}")
    return Derivation(
        "How the end of the route moves",
        [
            Step(
                "Take one side of the route",
                "Its coordinate differences come from its length and its bearing.",
                [equation(name, value) for name, value in parts.items()],
            ),
            Step(
                "Stretch it and turn it",
                "The length changes by $m s$ and the bearing by $r$. This is his (10).",
                [
                    equation(Symbol(rf"\delta({name})"), change)
                    for name, change in zip(parts, changes, strict=True)
                ],
            ),
            Step(
                "Add up three sides",
                r"Put $m_1 = \mu_1$, $m_2 = \mu_1 + \mu_2$ and so on, "
                r"and gather the terms of each $\mu$ and $\rho$.",
                equation(at_end[0], sympy.collect(shifts[0], mus + rhos)),
            ),
            Step(
                "Name the brackets",
                "Each is what remains of the route from that triangle on: "
                "$c_k$ northwards and $d_k$ eastwards.",
                [
                    equation(name, sympy.expand(shift.subs(arms)))
                    for name, shift in zip(at_end, shifts, strict=True)
                ],
            ),
        ],
    )


def derive_cofactors() -> Derivation:
    """His (12) and (14), with the determinant 3f² and the strength of the figure."""
    matrix = triangle.weights(1)
    primed = F1, G1, H1 = Symbol("F'"), Symbol("G'"), Symbol("H'")
    entries = dict(zip(primed, (matrix[0, 0], matrix[1, 1], matrix[0, 1]), strict=True))
    inverse = matrix.inv()
    cofactors = {F: inverse[1, 1], G: inverse[0, 0], H: -inverse[0, 1]}
    usual = {F1: 2 * f**2, G1: p**2 + p_prime**2 + 1, H1: f * (p - p_prime)}
    return Derivation(
        "What it costs to stretch and turn a triangle",
        [
            Step(
                "Square the three corrections and add",
                r"The sum is a quadratic form in $\mu$ and $\rho$. Its coefficients are his (12).",
                [
                    proved(
                        v_A**2 + v_B**2 + v_C**2,
                        F1 * mu**2 + 2 * H1 * mu * rho + G1 * rho**2,
                        triangle.by_turn() | entries,
                    ),
                    *(proved(name, value, entries) for name, value in usual.items()),
                ],
            ),
            Step(
                "Find its determinant",
                "Since $p + p' = 1$, every $p$ cancels.",
                equation(F1 * G1 - H1**2, sympy.expand(matrix.det())),
            ),
            Step(
                "Invert",
                r"The sum plays the part of $[pvv]$, so its matrix holds the weights of $\mu$ and $\rho$. "
                "The inverse holds their cofactors: his (14).",
                [
                    f"{latex(Matrix([[F1, H1], [H1, G1]]))}^{{-1}} = {latex(COFACTORS[1])}",
                    *(
                        proved(name, top / (3 * f**2), cofactors | entries)
                        for name, top in zip(cofactors, primed, strict=True)
                    ),
                ],
            ),
            Step(
                "Go back to the angles",
                "$H$ is written for a right-hand triangle, and changes its sign in a left-hand one.",
                [equation(name, sympy.factor(value.subs(CONSTANTS))) for name, value in cofactors.items()],
            ),
        ],
    )


def by_correlates(cofactors: Matrix) -> list[sympy.Expr]:
    """One triangle's μ and ρ: over their common weight, or else a term for each correlate."""
    changes = (cofactors * ROWS.T * CORRELATES).expand()
    return [sympy.factor(each) if each.has(P) else sympy.collect(each, list(CORRELATES)) for each in changes]


def derive_normal_equations(method: int) -> Derivation:
    """His (15) and (16) for method 1; (21) and (22) for method 2."""
    share = (ROWS * COFACTORS[method] * ROWS.T).expand()
    normal = (share.applyfunc(sympy.factor) if method == 2 else share).applyfunc(bracket)
    numbers = ("(15)", "(16)") if method == 1 else ("(21)", "(22)")
    return Derivation(
        f"The four normal equations of method {'one' if method == 1 else 'two'}",
        [
            Step(
                "Take one triangle's share of the conditions",
                r"It owns two columns of the matrix $B$, for $\mu$ and for $\rho$, and a block of $Q$.",
                rf"B_k = {latex(ROWS)} \qquad Q_k = {latex(COFACTORS[method])}",
            ),
            Step(
                "Write its unknowns in terms of the correlates",
                r"Just as $v = QB^{\mathsf T}k$, they are $Q_k B_k^{\mathsf T} K$, where $K$ holds the four "
                f"correlates. This is his {numbers[0]}.",
                [equation(*pair) for pair in zip((mu, rho), by_correlates(COFACTORS[method]), strict=True)],
            ),
            Step(
                "Put them into the conditions",
                r"Each triangle adds $B_k Q_k B_k^{\mathsf T}$ to the normal matrix, and square brackets "
                f"sum over the chain. This is his {numbers[1]}.",
                [equation(row, 0) for row in normal * CORRELATES + FREE_TERMS],
            ),
        ],
    )


def derive_weight() -> Derivation:
    """His (17)–(19)."""
    changes = triangle.by_turn()
    third = triangle.third_side(changes)
    angles = v_A**2 + v_B**2 + v_C**2
    sides = sympy.Add(mu**2, mu_prime**2, (mu - mu_prime) ** 2, evaluate=False)
    meaning = changes | {mu_prime: third}

    def gathered(form: sympy.Expr) -> sympy.Eq:
        return equation(
            form, sympy.collect(sympy.expand(form.subs(meaning)), [mu * rho, mu**2, rho**2], sympy.factor)
        )

    weight = triangle.weights(2)[0, 0] / 2
    return Derivation(
        "The geometric weight of a triangle",
        [
            Step("Square the changes of the angles", "This is the cost of method one.", gathered(angles)),
            Step(
                "Square the changes of the sides",
                rf"Use $\mu' = {latex(arranged(third))}$. The mixed term is minus that of the angles.",
                gathered(sides),
            ),
            Step(
                "Add",
                r"The mixed terms cancel, and $\mu^2$ and $\rho^2$ come out with the same factor: his (18) "
                r"and (19).",
                [
                    proved(
                        Symbol(r"\text{cost}"),
                        2 * P * (mu**2 + rho**2),
                        {Symbol(r"\text{cost}"): triangle.cost(2), P: weight},
                    ),
                    proved(P, GEOMETRIC_WEIGHT, {P: weight}),
                ],
            ),
        ],
    )


def derive_equilateral() -> Derivation:
    """Section 10: the two methods coincide for equilateral triangles, and for no others."""
    sixty = {name: value.subs({A: sympy.pi / 3, B: sympy.pi / 3}) for name, value in CONSTANTS.items()}
    first, second = triangle.weights(1), triangle.weights(2)
    conditions = [sympy.factor(first[0, 1]), sympy.expand(first[0, 0] - first[1, 1])]
    (only,) = (root for root in sympy.solve(conditions, [f, p], dict=True) if root[f].is_positive)
    return Derivation(
        "When the two methods agree",
        [
            Step(
                "Put in angles of 60°",
                "The height is that of an equilateral triangle, and its foot halves the side.",
                [equation(name, value) for name, value in sixty.items()],
            ),
            Step(
                "Compare the cofactors",
                "The blocks $Q_1$ of method one and $Q_2$ of method two are equal, "
                "and so are all the results.",
                rf"Q_1 = {latex(first.subs(sixty).inv())} \qquad Q_2 = "
                rf"{latex((second / 2).subs(sixty).inv())}",
            ),
            Step(
                "Look for another shape on which they agree",
                "$Q_2$ is always a multiple of the unit matrix. For $Q_1$ to be such a multiple, "
                "we need $H' = 0$ and $F' = G'$.",
                [equation(condition, 0) for condition in conditions],
            ),
            Step(
                "Solve",
                "There is none: these are the constants of the equilateral triangle again.",
                [equation(name, only[name]) for name in (f, p)],
            ),
        ],
    )


def fan_equations(method: int, free_terms: Matrix) -> tuple[list[sympy.Eq], list[sympy.Eq]]:
    """The two normal equations of triangles round one pivot, and their solution."""
    correlates = CORRELATES[:2, 0]
    normal = COFACTORS[method].applyfunc(bracket) * correlates + free_terms
    solved = sympy.solve(list(normal), list(correlates))
    return [equation(row, 0) for row in normal], [equation(K, sympy.factor(solved[K])) for K in correlates]


def derive_fan(method: int) -> Derivation:
    """His (23)–(25) for method 1; (26) and (27) for method 2."""
    changes = COFACTORS[method] * CORRELATES[:2, 0]
    normal, solved = fan_equations(method, FREE_TERMS[:2, 0])
    first, middle, last = ("(23)", " They are his (24).", "(25)") if method == 1 else ("(26)", "", "(27)")
    return Derivation(
        f"A fan by method {'one' if method == 1 else 'two'}",
        [
            Step(
                "Drop $K_3$ and $K_4$",
                f"What is left of a chain's formulas is his {first}.",
                [equation(*pair) for pair in zip((mu, rho), changes, strict=True)],
            ),
            Step("Sum over the triangles", f"The conditions become two normal equations.{middle}", normal),
            Step("Solve", f"This is his {last}.", solved),
        ],
    )
