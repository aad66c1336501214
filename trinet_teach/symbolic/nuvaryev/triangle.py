"""One triangle in terms of μ and ρ: the algebra that all the derivations share.

Everything is rational in f and p, so that no trigonometric simplification is needed after the first step.
"""

from functools import cache

import sympy
from sympy import Matrix, Symbol, cot, sin

from trinet_teach.symbolic.nuvaryev.writing import equation

A, B, C = sympy.symbols("A B C")
v_A, v_B, v_C = sympy.symbols("v_A v_B v_C")
mu, rho, f, p, c, d, u = sympy.symbols("mu rho f p c d u")
F, G, H, P = sympy.symbols("F G H P")
p_prime, mu_prime, u_prime = Symbol("p'"), Symbol(r"\mu'"), Symbol("u'")
CORRELATES = Matrix(sympy.symbols("K_1:5"))
FREE_TERMS = Matrix(sympy.symbols("w_1:5"))
# The coefficients of one triangle's μ and ρ in the four conditions.
ROWS = Matrix([[1, 0], [0, 1], [c, -d], [d, c]])
# What each cotangent is in a closed triangle, and the way back.
COTANGENTS = {cot(A): (1 - p) / f, cot(B): p / f, cot(C): f - p * (1 - p) / f}
CONSTANTS = {f: 1 / (cot(A) + cot(B)), p: cot(B) / (cot(A) + cot(B))}


def change_of_scale(facing: Symbol) -> sympy.Expr:
    """The relative change of the side that faces an angle, against the incoming side."""
    logarithm = sympy.log(sin(facing)) - sympy.log(sin(B))
    terms = (logarithm.diff(angle) * change for angle, change in ((A, v_A), (B, v_B), (C, v_C)))
    return sympy.Add(*terms).subs({sympy.cos(angle) / sin(angle): cot(angle) for angle in (A, B, C)})


@cache
def corrections(misclosure: sympy.Expr = sympy.S.Zero) -> dict[Symbol, sympy.Expr]:
    """v_A and v_B from μ and v_C."""
    equations = [change_of_scale(A).subs(COTANGENTS) - mu, v_A + v_B + v_C + misclosure]
    return sympy.solve(equations, [v_A, v_B])


def by_turn(misclosure: sympy.Expr = sympy.S.Zero, hand: int = -1) -> dict[Symbol, sympy.Expr]:
    """All three corrections from μ and ρ; in a right-hand triangle, unless `hand` is 1."""
    at_pivot = {v_C: hand * rho}
    return {name: value.subs(at_pivot) for name, value in corrections(misclosure).items()} | at_pivot


def third_side(changes: dict[Symbol, sympy.Expr]) -> sympy.Expr:
    """μ′, for these corrections."""
    return sympy.expand(change_of_scale(C).subs(COTANGENTS).subs(changes))


def cost(method: int, misclosure: sympy.Expr = sympy.S.Zero) -> sympy.Expr:
    """What a right-hand triangle adds to the sum that the method makes least."""
    changes = by_turn(misclosure)
    third = third_side(changes)
    sides = (mu, third, mu - third) if method == 2 else ()
    return sympy.expand(sum(each**2 for each in (*changes.values(), *sides)))


def weights(method: int) -> Matrix:
    """The matrix of the cost, as a quadratic form in μ and ρ."""
    return (sympy.hessian(cost(method), [mu, rho]) / 2).expand()


def cheapest(method: int) -> Matrix:
    """The μ and ρ that close a right-hand triangle at least cost. Its signed misclosure u′ is −u."""
    total = cost(method, -u_prime)
    found = sympy.solve([total.diff(mu), total.diff(rho)], [mu, rho])
    return Matrix([found[mu], found[rho]]).applyfunc(sympy.factor)


def with_p_prime(expression: sympy.Expr, *variables: Symbol) -> sympy.Expr:
    """Gather the terms of each variable, and write p′ for 1 − p."""

    def tidy(coefficient: sympy.Expr) -> sympy.Expr:
        return sympy.factor(coefficient).subs(p - 1, -p_prime)

    return sympy.collect(sympy.expand(expression), variables, tidy)


def proved(left: sympy.Expr, right: sympy.Expr, meaning: dict[sympy.Expr, sympy.Expr]) -> sympy.Eq:
    """An equation in its traditional form, once sympy has shown that it holds with `meaning` put in."""
    difference = (left - right).subs(meaning).subs(p_prime, 1 - p)
    if sympy.cancel(difference) != 0:
        raise ArithmeticError(f"{left} is not {right}")
    return equation(left, right)
