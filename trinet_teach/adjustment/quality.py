"""Is the adjustment to be believed? Ferrero's formula, the global test, and the search for a blunder."""

import math
from collections.abc import Iterable
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from trinet_teach.conditions.forms import Condition

# A misclosure is admissible up to this many times its own standard error.
TOLERANCE_FACTOR = 2.5
CONFIDENCE = 0.95
# Baarda's level for one observation.
_SINGLE_RISK = 0.001


class GlobalTest(NamedTuple):
    """If the standard deviations are right, m0 lies between `low` and `high` 95 times in 100."""

    m0: float
    low: float
    high: float

    @property
    def passed(self) -> bool:
        return self.low <= self.m0 <= self.high


class Blunder(NamedTuple):
    """The observation with the largest w-test, and by how much it seems too large, in seconds, cc or mm.

    `rivals` are the other observations that would explain the misclosures about as well.
    """

    observation: int
    w: float
    size: float
    rivals: tuple[int, ...]


def ferrero(conditions: Iterable[Condition], misclosures: Iterable[float]) -> float | None:
    """The standard error of an angle from the triangles' misclosures, √([ww]/3n), if there are triangles."""
    pairs = zip(conditions, misclosures, strict=True)
    squares = [w * w for each, w in pairs if each.kind == "figure" and len(each.stations) == 3]
    return math.sqrt(sum(squares) / (3 * len(squares))) if squares else None


def global_test(pvv: float, redundancy: int) -> GlobalTest:
    """Hold [pvv] against the χ² distribution, on both sides."""
    from scipy.special import chdtri

    squares = (pvv, chdtri(redundancy, (1 + CONFIDENCE) / 2), chdtri(redundancy, (1 - CONFIDENCE) / 2))
    return GlobalTest(*(math.sqrt(each / redundancy) for each in squares))


def critical_w(observations: int) -> float:
    """3.29, raised in a large network so that a clean one raises a false alarm at most 5 times in 100.

    >>> round(critical_w(8), 2), round(critical_w(5000), 2)
    (3.29, 4.42)
    """
    return NormalDist().inv_cdf(1 - min(_SINGLE_RISK, (1 - CONFIDENCE) / observations) / 2)


def likeliest_blunder(w_tests: np.ndarray, strengths: np.ndarray) -> Blunder | None:
    """`strengths` are the w-tests that an error of one second or millimetre would give."""
    sizes = abs(w_tests)
    if not strengths.any() or sizes.max() <= critical_w(int(np.count_nonzero(strengths))):
        return None
    # Setting an observation aside lowers [pvv] by w², and two that differ by less than 4 are not told apart.
    order = np.argsort(-np.round(sizes / sizes.max(), 6), kind="stable")
    worst, *rivals = order[sizes[order] ** 2 >= min(sizes.max() ** 2 - 4, 0.9998 * sizes.max() ** 2)].tolist()
    return Blunder(worst, float(w_tests[worst]), float(-w_tests[worst] / strengths[worst]), tuple(rivals))
