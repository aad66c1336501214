"""Checks on the plain numbers that the traverse and chain formulas take."""

import math
import reprlib
import warnings
from contextlib import suppress
from decimal import Decimal
from numbers import Real

import numpy as np

from trinet_teach.errors import InputError, InputWarning


def finite(value: object, name: str) -> float:
    """`value` as a float, unless it is no number, or is infinite or NaN."""
    if isinstance(value, np.ndarray) and not value.ndim:
        value = value.item()
    with suppress(OverflowError, ValueError):
        if isinstance(value, Real | Decimal) and not isinstance(value, bool) and math.isfinite(value):
            return float(value)
    raise InputError(f"{name} must be a finite number, not {reprlib.repr(value)}.")


def between(value: object, name: str, least: float, most: float) -> float:
    """`value` as a float from `least` to `most`."""
    number = finite(value, name)
    if not least <= number <= most:
        raise InputError(f"{name} must lie between {least:g} and {most:g}, not {number:g}.")
    return number


def whole(value: object, name: str, least: int, most: int) -> int:
    """`value` as an integer from `least` to `most`."""
    number = finite(value, name)
    if not number.is_integer() or not least <= number <= most:
        raise InputError(f"{name} must be a whole number from {least} to {most}, not {number:g}.")
    return int(number)


def flag(value: object, name: str) -> bool:
    """`value` as a bool. Text is refused, since the word "False" would count as true."""
    if not isinstance(value, int | np.bool_ | np.integer) or value not in (0, 1):
        raise InputError(f"{name} must be True or False, not {value!r}.")
    return bool(value)


def warn_outside(value: float, name: str, fitted: tuple[float, float], formula: str, rigorous: str) -> None:
    """Warn the caller of an approximate formula who has left the range that it was made for."""
    least, most = fitted
    if not least <= value <= most:
        warnings.warn(
            f"{formula} was made for {name} from {least:g} to {most:g}, and may be far out at {value:g}. "
            f"{rigorous} gives the rigorous value.",
            InputWarning,
            stacklevel=3,
        )
