"""Numbers and sums as LaTeX, with enough digits for a reader to repeat the arithmetic."""

import math
from collections.abc import Iterable

from trinet_teach.symbolic.breaking import abridged

_MOST_TERMS = 12


def figure(value: float, digits: int = 4) -> str:
    """A number to `digits` significant digits, with no exponent and no trailing zeros.

    >>> figure(3.0), figure(-0.000123456), figure(123456.7)
    ('3', '-0.0001235', '123457')
    """
    if abs(value) < 1e-10:
        return "0"
    text = f"{value:.{max(digits - 1 - math.floor(math.log10(abs(value))), 0)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def factor(value: float) -> str:
    """A number as one of a product's factors."""
    text = figure(value)
    return f"({text})" if text.startswith("-") else text


def product(*values: float) -> str:
    r"""The factors, with the sign of the first in front.

    >>> print(product(-2, -0.5))
    -2 \cdot (-0.5)
    """
    return r" \cdot ".join([figure(values[0]), *map(factor, values[1:])])


def total(terms: Iterable[str]) -> str:
    """The terms as a sum, with dots for the middle of a long one."""
    signed = [f"- {term[1:]}" if term.startswith("-") else f"+ {term}" for term in terms]
    return " ".join(abridged(signed, _MOST_TERMS)).removeprefix("+ ") or "0"
