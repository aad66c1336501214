"""Put labels where they cover no other label, and as little of the drawing as can be."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from trinet_teach.display.scene import Label, Shape, bounds

_MARGIN = 240 + 120j
_TAKEN = 10**6


class Lettering:
    """A raster of the drawing, one cell a pixel, that holds what it would cost to write there."""

    def __init__(self, shapes: Sequence[Shape]) -> None:
        low, high = bounds(shapes)
        self._corner = low - _MARGIN
        size = high + _MARGIN - self._corner
        self._cost = np.zeros((int(size.imag), int(size.real)), dtype=np.int32)
        self.labels: list[Label] = []
        self.left_out = 0
        pieces = [piece for shape in shapes if shape.pen.width for piece in pairwise(shape.places)]
        starts, ends = np.array(pieces).T - self._corner
        counts = np.abs(ends - starts).astype(int) + 1
        steps = np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts, counts)
        inked = np.repeat(starts, counts) + steps * np.repeat((ends - starts) / counts, counts)
        self._cost[inked.imag.astype(int), inked.real.astype(int)] = 1

    def reserve(self, place: complex, radius: float) -> None:
        """Keep every label off a symbol."""
        self._under(place, radius * (1 + 1j))[:] = _TAKEN

    def write(self, label: Label, places: Iterable[tuple[complex, float]]) -> None:
        """Write a label at the best of `places`, each given with its own cost, or else leave it out."""
        half = label.half + (1.5 + 0.5j)
        least, best = float(_TAKEN), None
        for place, cost in places:
            if cost < least and (total := cost + int(self._under(place, half).sum())) < least:
                least, best = total, place
        if best is None:
            self.left_out += 1
        else:
            self._under(best, half)[:] = _TAKEN
            self.labels.append(label._replace(place=best))

    def _under(self, place: complex, half: complex) -> np.ndarray:
        low, high = place - half - self._corner, place + half - self._corner + (1 + 1j)
        return self._cost[max(0, int(low.imag)) : int(high.imag), max(0, int(low.real)) : int(high.real)]


def beside(label: Label, place: complex, heading: complex, clearance: float) -> complex:
    """The centre of a label that stands `clearance` pixels from `place`, along the unit vector `heading`."""
    half = label.half
    across = (half.real + clearance) / max(abs(heading.real), 1e-9)
    down = (half.imag + clearance) / max(abs(heading.imag), 1e-9)
    return place + heading * min(across, down, abs(half) + clearance)
