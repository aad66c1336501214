"""Coordinates from the observations. Those in the file only settle mirror images and a missing datum."""

import cmath
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations, islice

from trinet_teach.conditions.bearings import bearings_of
from trinet_teach.conditions.clusters import Cluster, Frame, largest_cluster
from trinet_teach.conditions.cycles import Graph
from trinet_teach.conditions.fitting import fit_the_rest
from trinet_teach.conditions.sphere import Sphere, fit_sphere
from trinet_teach.conditions.terms import Values
from trinet_teach.errors import InputError, listed
from trinet_teach.network.model import Network, Points

NOMINAL_SIDE = 1000.0
# A figure that fits this well, in radians or as a share of a length, has no station on the wrong side.
_FITS = 2e-3
# How many stations may be placed, in all, while other choices of side are tried.
_PATIENCE = 20_000


@dataclass(frozen=True)
class Layout:
    """Approximate positions. The observations allow each station in `ambiguous` a second place."""

    points: Points
    sphere: Sphere
    ambiguous: tuple[str, ...]


def locate(network: Network) -> dict[str, complex]:
    """Approximate positions, as north + i·east in metres.

    A network without a datum holds the line `datum_line(network)`: as the file's approximate coordinates
    have it, or else from the origin, due north, 1000 m long.
    """
    return dict(layout_of(network).points)


def datum_line(network: Network) -> tuple[str, str]:
    """The first line from the only fixed point, or else the first line of all."""
    start = (*network.fixed_stations, network.lines[0][0])[0]
    return next((start, line[line[0] == start]) for line in network.lines if start in line)


@lru_cache(maxsize=4)
def layout_of(network: Network) -> Layout:
    _check_connected(network)
    frame = Frame(bearings_of(network), network.values, {**network.approximate, **network.fixed})
    points, ambiguous = _best_choice(frame)
    sphere = Sphere()
    if network.is_spherical:
        rough = fit_sphere(network, points)
        points = positions(network, rough.plane_values(network, network.values), points)[0]
        sphere = fit_sphere(network, points)
    return Layout(points, sphere, ambiguous)


def positions(network: Network, values: Values, near: Points) -> tuple[dict[str, complex], Frame]:
    """The positions that plane values give, in the figure that is like `near`."""
    frame = Frame(bearings_of(network), values, near)
    return _placed(frame), frame


def _placed(frame: Frame) -> dict[str, complex]:
    cluster = largest_cluster(frame)
    if len(cluster.points) < len(frame.network.stations):
        fit_the_rest(cluster)
    return _on_datum(cluster)


def _on_datum(cluster: Cluster) -> dict[str, complex]:
    network, points, hints = cluster.frame.network, cluster.points, cluster.frame.hints
    if len(network.fixed_stations) > 1:
        return {name: points[name] for name in network.stations}
    start, end = datum_line(network)
    side = points[end] - points[start] or 1
    wanted = (hints[end] - hints[start] if start in hints and end in hints else 0) or NOMINAL_SIDE
    north = cluster.turns.get(cluster.frame.north)
    turn = 1 / north if north else cmath.rect(1, cmath.phase(wanted / side))
    similarity = turn * (1 / cluster.metre if cluster.metre else abs(wanted / side))
    return {
        name: hints.get(start, 0j) + similarity * (points[name] - points[start]) for name in network.stations
    }


def _best_choice(frame: Frame) -> tuple[dict[str, complex], tuple[str, ...]]:
    """Where stations had two places, try the other choices until the whole figure fits."""
    points = _placed(frame)
    choices = list(dict.fromkeys(frame.choices))
    if not choices:
        return points, ()
    trials = max(2, min(_PATIENCE // len(points), 300))
    flipped, misfit = frozenset[str](), frame.misfit(points).size
    tried = {flipped: misfit}
    for _ in range(trials):
        trial = next((each for each in _variations(flipped, choices) if each not in tried), None)
        # Single changes are always tried on a small network: a wrong side may fit nearly as well.
        if trial is None or (misfit < _FITS and (len(trial ^ flipped) > 1 or len(choices) > trials)):
            break
        frame.flipped = trial
        try:
            other = _placed(frame)
        except InputError:
            tried[trial] = float("inf")
            continue
        tried[trial] = frame.misfit(other).size
        if tried[trial] < misfit / 2 - 1e-9:
            points, flipped, misfit, choices = other, trial, tried[trial], list(dict.fromkeys(frame.choices))
    open_choices = [name for name in choices if tried.get(flipped ^ {name}, 1.0) < 2 * misfit + 1e-9]
    network = frame.network
    if len(network.fixed_stations) < 2 and not any(network.observations[i].is_angular for i in network.used):
        # Distances alone never tell a free network from its mirror image.
        open_choices = [name for name in open_choices if name != choices[0]]
    return points, tuple(name for name in open_choices if name not in frame.hints)


def _variations(flipped: frozenset[str], choices: list[str]) -> Iterator[frozenset[str]]:
    changes = (each for size in range(1, len(choices) + 1) for each in combinations(choices, size))
    return (flipped.symmetric_difference(change) for change in islice(changes, 1000))


def _check_connected(network: Network) -> None:
    if not network.used:
        raise network.error("there are no observations to adjust.")
    node = {name: place for place, name in enumerate(network.stations)}
    graph = Graph(len(node))
    fixed = network.fixed_stations
    for start, end in (*network.lines, *((fixed[0], name) for name in fixed[1:])):
        graph.join(node[start], node[end])
    pieces: dict[int, list[str]] = {}
    for name, root in zip(network.stations, graph.roots(graph.forest()), strict=True):
        pieces.setdefault(root, []).append(name)
    if len(pieces) > 1:
        parts = "; ".join(listed(piece, 6) for piece in sorted(pieces.values(), key=len)[:4])
        raise network.error(
            f"the network falls into {len(pieces)} pieces that no observation joins: {parts}. "
            "Check the names, add observations between the pieces, or adjust each from its own file."
        )
