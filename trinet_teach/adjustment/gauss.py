"""Gauss's elimination table, with the column of sums that checks each line."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from trinet_teach.adjustment.result import Adjustment
from trinet_teach.network.showing import Shown


class Line(NamedTuple):
    """One line of the table, which is written from its diagonal on.

    An equation is followed by what each earlier equation (`source`) takes from it, by the reduced equation,
    and by its elimination line: the reduced equation over minus its pivot. `entries` end with the free term.
    `carried` went through the same arithmetic as the entries, and so must equal their sum, `check`.
    """

    role: Literal["equation", "reduction", "reduced", "elimination"]
    equation: int
    source: int
    entries: np.ndarray
    carried: float
    check: float


@dataclass(frozen=True, repr=False)
class GaussTable(Shown):
    lines: tuple[Line, ...]
    correlates: np.ndarray
    pvv: float

    def __repr__(self) -> str:
        return f"<Gauss table of {len(self.correlates)} equations>"


def gauss_table(adjustment: Adjustment) -> GaussTable:
    """Solve an adjustment's normal equations as by hand."""
    return eliminate(adjustment.N, adjustment.misclosures)


def eliminate(normal: np.ndarray, free_terms: np.ndarray) -> GaussTable:
    """Solve N k + w = 0 line by line. A reduction that takes nothing is left out."""
    system = np.column_stack([normal, free_terms])
    system = np.column_stack([system, system.sum(axis=1)])
    size = len(system)
    lines: list[Line] = []
    reduced, elimination = np.zeros_like(system), np.zeros_like(system)

    def write(
        role: Literal["equation", "reduction", "reduced", "elimination"], source: int, row: np.ndarray
    ) -> None:
        lines.append(Line(role, place, source, row[place:-1].copy(), float(row[-1]), float(row[:-1].sum())))

    for place, row in enumerate(system):
        write("equation", place, row)
        sources = [source for source in range(place) if abs(elimination[source, place]) > 1e-12]
        for source in sources:
            write("reduction", source, elimination[source, place] * reduced[source])
        reduced[place] = row + elimination[:place, place] @ reduced[:place]
        reduced[place, :place] = 0
        if sources:
            write("reduced", place, reduced[place])
        elimination[place] = -reduced[place] / reduced[place, place]
        write("elimination", place, elimination[place])
    correlates = np.zeros(size)
    for place in reversed(range(size)):
        correlates[place] = elimination[place, :size] @ correlates + elimination[place, size]
    return GaussTable(tuple(lines), correlates, float(-elimination[:, size] @ reduced[:, size]))
