"""Both methods for angles as observed: Nuvaryev's sections 12 and 17, and the step beyond them."""

import sympy
from sympy import Matrix, Symbol, cot

from trinet_teach.symbolic.nuvaryev import triangle
from trinet_teach.symbolic.nuvaryev.closed import COFACTORS, GEOMETRIC_WEIGHT, by_correlates, fan_equations
from trinet_teach.symbolic.nuvaryev.triangle import (
    COTANGENTS,
    FREE_TERMS,
    ROWS,
    A,
    B,
    C,
    H,
    P,
    f,
    mu,
    mu_prime,
    p,
    p_prime,
    proved,
    rho,
    u,
    u_prime,
    v_A,
    v_B,
    v_C,
    with_p_prime,
)
from trinet_teach.symbolic.nuvaryev.writing import bracket, equation
from trinet_teach.symbolic.printing import latex
from trinet_teach.symbolic.steps import Derivation, Step

mu_0, rho_0, q, Q_prime = Symbol("mu_0"), Symbol("rho_0"), Symbol("q"), Symbol("Q'")
_AMENDED = Matrix([Symbol(f"w_{number}^*") for number in range(1, 5)])
# The traditional forms of the cheapest μ and ρ, which the derivation proves before it uses them.
_STARTS = {1: Matrix([-H * u_prime, -u_prime / 3]), 2: Matrix([-Q_prime * u_prime, -u_prime]) / (2 * P)}
_MEANINGS = {
    H: (2 * p - 1) / (3 * f),
    P: GEOMETRIC_WEIGHT,
    Q_prime: (2 * p - 1) * COTANGENTS[cot(C)],
    q: p * p_prime / f,
}


def derive_open_triangle() -> Derivation:
    """His (28)."""
    shared = Symbol("(u + v_C)")
    solved = {name: value.subs(v_C, shared - u) for name, value in triangle.corrections(u).items()}
    return Derivation(
        "Corrections to a triangle that does not close",
        [
            Step(
                "Write the two equations",
                "The first is as before. The second now has to remove the misclosure $u$.",
                [equation(mu, triangle.change_of_scale(A)), equation(v_A + v_B + v_C, -u)],
            ),
            Step(
                "Solve",
                "The misclosure simply joins $v_C$. These are his formulas (28).",
                [equation(name, with_p_prime(value, mu, shared)) for name, value in solved.items()],
            ),
        ],
    )


def derive_observed_angles(method: int) -> Derivation:
    """His (30)–(32), (35) and (36) for method 1; (37)–(42) for method 2."""
    start, cofactors = _STARTS[method], COFACTORS[1] if method == 1 else COFACTORS[2] / 2
    cheapest = dict(zip((mu_0, rho_0), triangle.cheapest(method), strict=True))
    numbers = ("(32) and (35)", "(33) and (36)") if method == 1 else ("(40) and (41)", "(42)")
    changes = zip((mu, rho), cheapest, by_correlates(cofactors), strict=True)
    return Derivation(
        f"Method {'one' if method == 1 else 'two'} for observed angles",
        [
            *_open_cost(method),
            Step(
                "Find the cheapest way to close the triangle",
                r"With no other condition, the cost is least where its derivatives by $\mu$ and $\rho$ "
                "vanish. Call this the starting point.",
                [proved(*pair, _MEANINGS | cheapest) for pair in zip(cheapest, start, strict=True)],
            ),
            Step(
                "Add the pull of the conditions",
                f"The correlates act as before, but from the new starting point: his {numbers[0]}.",
                [equation(name, origin + pull) for name, origin, pull in changes],
            ),
            Step(
                "Put them into the conditions",
                f"The misclosures end up in the free terms, and nowhere else: his {numbers[1]}.",
                [equation(*pair) for pair in zip(_AMENDED, _amended(method), strict=True)],
            ),
        ],
    )


def _amended(method: int) -> Matrix:
    shares = (ROWS * _STARTS[method]).applyfunc(sympy.expand if method == 1 else sympy.factor)
    return FREE_TERMS + shares.applyfunc(bracket)


def _open_cost(method: int) -> list[Step]:
    """How the signed misclosure enters a triangle's changes, and their sum of squares."""
    changes, gained = triangle.by_turn(-u_prime), Symbol(r"\text{new terms}")
    linear = u_prime * triangle.cost(method, -u_prime).diff(u_prime).subs(u_prime, 0)
    meanings = _MEANINGS | changes | {gained: linear, mu_prime: triangle.third_side(changes)}
    square = (
        r"The cost is that of a closed triangle, plus a constant, plus terms linear in $\mu$ and $\rho$. "
    )
    if method == 1:
        usual = {v_A: f * mu + p * (u_prime + rho), v_B: p_prime * (u_prime + rho) - f * mu, v_C: -rho}
        new = 2 * u_prime * (f * (p - p_prime) * mu + (p**2 + p_prime**2) * rho)
        return [
            Step(
                "Bring in the turn",
                "These are for a right-hand triangle. With the signed $f$ and $u'$, a left-hand one "
                "has the same three with their signs reversed: his (30).",
                [proved(name, value, meanings) for name, value in usual.items()],
            ),
            Step("Square and add", f"{square}These new terms give his (31).", proved(gained, new, meanings)),
        ]
    return [
        Step(
            "Find the third side's change",
            r"It feels the misclosure too, through $q = \cos A \cos B / \sin C$. This $q$ is no cofactor, "
            "and like $f$ it changes its sign in a left-hand triangle: his (37).",
            proved(mu_prime, p * mu - f * rho - q * u_prime, meanings),
        ),
        Step(
            "Square and add",
            rf"{square}Here $Q' = (p - p') \cot C$, again signed like $f$: "
            "his (38) and (39).",
            proved(gained, 2 * u_prime * (Q_prime * mu + rho), meanings),
        ),
    ]


def derive_observed_fan() -> Derivation:
    """His (33) and (34)."""
    normal, solved = fan_equations(1, _AMENDED[:2, 0])
    return Derivation(
        "A fan of observed angles",
        [
            Step("Keep two equations", "With the amended free terms, they are his (33).", normal),
            Step("Solve", "Write out $w_1^*$ and $w_2^*$, and this is his (34).", solved),
        ],
    )


def derive_thirds() -> Derivation:
    """Method one's starting point is the closing of each triangle by thirds."""
    start = dict(zip((mu, rho), triangle.cheapest(1).subs(u_prime, -u), strict=True))
    return Derivation(
        "What the starting point does to the angles",
        [
            Step(
                "Take the starting point of method one",
                "In a right-hand triangle $u' = -u$. Write $H$ out in $f$ and $p$.",
                [equation(name, value) for name, value in zip((mu_0, rho_0), start.values(), strict=True)],
            ),
            Step(
                "Turn it into corrections",
                "Formulas (28) give each angle a third of the misclosure, whatever the triangle's shape.",
                [
                    equation(name, sympy.expand(value.subs(start)))
                    for name, value in triangle.by_turn(u).items()
                ],
            ),
        ],
    )


def derive_weight_block() -> Derivation:
    """Method two as least squares with a block of weights for each triangle."""
    onward, third = triangle.change_of_scale(A), triangle.change_of_scale(C)
    changes = {mu: onward, mu_prime: third, mu - mu_prime: onward - third}
    short = {cot(angle): Symbol(f"t_{angle}") for angle in (A, B, C)}
    total = sympy.Add(*(each**2 for each in (v_A, v_B, v_C, *changes.values()))).subs(short)
    block = (sympy.hessian(total, [v_A, v_B, v_C]) / 2).expand()
    return Derivation(
        "Least deformation without a route",
        [
            Step(
                "Write the three changes of scale in the angles",
                "Each pair of angles appears once, so it does not matter which side we came in by.",
                [equation(name, value) for name, value in changes.items()],
            ),
            Step(
                "Write the cost as a quadratic form",
                r"It is $v^{\mathsf T} W v$, with $v = (v_A, v_B, v_C)$ and $t_A$ short for $\cot A$.",
                f"W = {latex(block)}",
            ),
        ],
    )
