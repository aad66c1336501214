"""The angle between any two sights at a station, added up from the angles that are known there."""

from collections import defaultdict, deque
from collections.abc import Hashable


class Sights:
    """Clockwise angles, or corrections to them. A sight is a target's name, or the zero of a circle."""

    def __init__(self) -> None:
        self._steps: dict[tuple[str, Hashable], list[tuple[Hashable, float]]] = defaultdict(list)

    def add(self, station: str, start: Hashable, end: Hashable, value: float) -> None:
        self._steps[station, start].append((end, value))
        self._steps[station, end].append((start, -value))

    def between(self, station: str, start: Hashable, end: Hashable) -> float | None:
        """The sum of the fewest angles that lead from one sight to the other, if any do."""
        reached, waiting = {start: 0.0}, deque([start])
        while waiting and end not in reached:
            sight = waiting.popleft()
            for onward, value in self._steps[station, sight]:
                if onward not in reached:
                    reached[onward] = reached[sight] + value
                    waiting.append(onward)
        return reached.get(end)
