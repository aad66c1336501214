"""The compass (Bowditch) rule: the traditional adjustment of a traverse, without least squares."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from statistics import fmean

from trinet_teach.errors import listed
from trinet_teach.network.model import Network, Points
from trinet_teach.network.units import wrap


@dataclass(frozen=True, repr=False)
class CompassRule:
    """A traverse adjusted by the compass rule, in radians and metres.

    `route` begins and ends with the reference points. `angular_misclosure` is that of the left angles.
    `gap` is computed minus given, north + i·east, at the last station once the angles have been closed.
    """

    network: Network
    route: tuple[str, ...]
    angular_misclosure: float
    gap: complex
    length: float
    points: Points

    def __repr__(self) -> str:
        return f"<Traverse {'–'.join(self.route)}, adjusted by the compass rule>"

    @property
    def corrections(self) -> list[float]:
        """What the final coordinates imply for each observation, in seconds (cc in gon) or millimetres."""
        corrections = [0.0] * len(self.network.observations)
        for index in self.network.used:
            each = self.network.observations[index]
            change = each.computed(self.points) - each.value
            corrections[index] = (wrap(change) if each.is_angular else change) * self.network.scales[index]
        return corrections

    @property
    def pvv(self) -> float:
        """The sum of (correction / sigma)², which least squares would have made smallest."""
        rows = zip(self.corrections, self.network.observations, self.network.scales, strict=True)
        return sum((v / (each.sigma * scale)) ** 2 for v, each, scale in rows if each.sigma)


def compass_rule(network: Network) -> CompassRule:
    """Share the angular misclosure equally, then the gap in coordinates in proportion to the sides.

    The network must be one traverse between two pairs of fixed points, with an angle (left or right) at
    each station and a distance on each side. Rows may stand in any order, and repeats are averaged.
    """
    route = _route(network)
    angles = [_left_angle(network, route[place : place + 3]) for place in range(len(route) - 2)]
    lengths = [_length(network, *ends) for ends in pairwise(route[1:-1])]
    behind, first, last, ahead = (network.fixed[name] for name in (*route[:2], *route[-2:]))

    start = cmath.phase(first - behind)
    misclosure = wrap(start + sum(angle - math.pi for angle in angles) - cmath.phase(ahead - last))
    turns = accumulate(angle - math.pi - misclosure / len(angles) for angle in angles[:-1])
    sides = [cmath.rect(length, start + turn) for length, turn in zip(lengths, turns, strict=True)]

    gap, total = first + sum(sides) - last, sum(lengths)
    carried = accumulate(side - gap * abs(side) / total for side in sides[:-1])
    points = {name: first + offset for name, offset in zip(route[2:-2], carried, strict=True)}
    return CompassRule(network, route, misclosure, gap, total, {**network.fixed, **points})


def _route(network: Network) -> tuple[str, ...]:
    sights: dict[str, dict[str, None]] = {}
    for index in network.used:
        each = network.observations[index]
        if each.kind == "angle":
            sights.setdefault(each.station, {}).update({each.backsight: None, each.to: None})
        elif each.kind != "distance":
            raise network.error(
                f"the compass rule takes angles and distances only, not {network.describe(index)}. "
                "Use adjust() for this network."
            )
    if junctions := [station for station, seen in sights.items() if len(seen) > 2]:
        raise network.error(
            f"the compass rule needs a single traverse, but more than two sights leave {listed(junctions)}. "
            "Use adjust() for this network."
        )
    # Backsights come first, so the traverse is walked the way that its left angles were booked.
    ends = [
        (place, sight, station)
        for station, seen in sights.items()
        for place, sight in enumerate(seen)
        if sight in network.fixed and station in network.fixed and station not in sights.get(sight, ())
    ]
    route = list(min(ends, key=lambda end: end[0])[1:]) if ends else []
    while route and route[-2] in sights.get(route[-1], ()) and len(route) < len(sights) + 2:
        route.append(next(sight for sight in sights[route[-1]] if sight != route[-2]))
    held = [name in network.fixed for name in route]
    walked = {frozenset(ends) for ends in pairwise(route)}
    if held != [True] * 2 + [False] * (len(route) - 4) + [True] * 2 or len(walked) < len(network.lines):
        raise network.error(
            "the compass rule needs one traverse that starts and ends on two fixed points, with an angle at "
            "every station and no fixed point on the way. Use adjust() for this network."
        )
    return tuple(route)


def _left_angle(network: Network, corner: Sequence[str]) -> float:
    behind, station, _ = corner
    used = (network.observations[index] for index in network.used)
    readings = [
        each.value if each.backsight == behind else -each.value
        for each in used
        if each.kind == "angle" and each.station == station
    ]
    return readings[0] + fmean(wrap(reading - readings[0]) for reading in readings)


def _length(network: Network, start: str, end: str) -> float:
    used = (network.observations[index] for index in network.used)
    readings = [each.value for each in used if each.kind == "distance" and set(each.stations) == {start, end}]
    if not readings:
        raise network.error(f"the compass rule needs the distance from {start} to {end}. Add its row.")
    return fmean(readings)
