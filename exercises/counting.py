"""How many conditions a network has, of which kinds, and which they are."""

from dataclasses import replace

from trinet_teach.homework import Mistake, Sheet, Task
from trinet_teach.network import figures

sheet = Sheet("Counting conditions")

DATUM_FORGOTTEN = Mistake(
    "Position, orientation and scale counted",
    "Angles cannot fix a network's position, orientation or scale, so four of the $2p$ coordinates are "
    "not to be found.",
)
ZEROS_FORGOTTEN = Mistake("Zeros forgotten", "The zero of each set of directions is an unknown too.")
SPIRES_OCCUPIED = Mistake(
    "Spires counted as stations", "Nobody stood on a spire. This formula needs $p_1$, the occupied points."
)
ONE_WAY_COUNTED = Mistake(
    "One-way lines in a polygon", "A line that is observed one way closes no polygon: use $l_1$, not $l$."
)
ONE_WAY_LEFT_OUT = Mistake(
    "One-way lines left out", "A one-way line helps to fix a point as much as any: use $l$, not $l_1$."
)
SHARED_TWICE = Mistake(
    "Shared parts counted twice", "Neighbouring links share a side and its two ends. Count those once."
)


def _with_ears(task: Task, sides: int, ears: int) -> tuple[figures.Figure, list[figures.Corner]]:
    """A central system with more triangles on its rim, and all the triangles. The pole follows the rim."""
    points = dict(figures.central_system(sides).points)
    *rim, pole = points
    triangles = [(rim[place - 1], rim[place], pole) for place in range(sides)]
    for name, (first, second, _) in zip("KLM"[:ears], task.shuffled(triangles), strict=False):
        middle = (points[first] + points[second]) / 2
        points[name] = middle * (1 + 0.6 * abs(points[first] - points[second]) / abs(middle))
        triangles.append((first, second, name))
    return figures.from_triangles(points, triangles), triangles


@sheet.exercise("Count for a network of angles")
def angles(task: Task) -> None:
    sides, ears = task.integer(4, 6), task.integer(0, 3)
    figure, triangles = _with_ears(task, sides, ears)
    corners, pole = list(figure.corners), triangles[0][2]
    for first, second, ear in triangles[sides:][: task.integer(0, min(ears, 2))]:
        # A line from the ear to the pole splits an angle at each end.
        for here, there in ((ear, pole), (pole, ear)):
            place = corners.index((here, first, second))
            corners[place : place + 1] = [(here, first, there), (here, there, second)]
    if task.sign() > 0:
        # Without one of its angles, the pole has no horizon to close.
        corners.remove(task.pick([corner for corner in corners if corner[0] == pole]))
    network = task.observe(replace(figure, corners=tuple(corners)), jitter=0.06)
    points, measured = len(network.stations), len(corners)
    task.text(f"All {measured} numbered angles were measured, and every line is observed both ways.")
    task.drawing(network)
    lines = task.count(
        "lines",
        "How many lines $l$ are there?",
        len(network.lines),
        hint="Count the lines at each station, add up, and halve.",
        working=f"There are $p = {points}$ points and $l = l_1 = {len(network.lines)}$ lines.",
    )
    station = task.count(
        "station",
        "How many station conditions?",
        measured - 2 * lines + points,
        hint="A station with $n$ sights needs $n - 1$ angles. Has any station more?",
        working=rf"$W - (l + l_1) + p_1 = {measured} - {2 * lines} + {points}$.",
    )
    figure_count = task.count(
        "figure",
        "How many figure conditions?",
        lines - points + 1,
        hint="It takes $p_1 - 1$ lines to link the points. Each further line closes a polygon.",
        working=f"$l_1 - p_1 + 1 = {lines} - {points} + 1$.",
    )
    side = task.count(
        "side",
        "How many side conditions?",
        lines - 2 * points + 3,
        hint="It takes $2p - 3$ lines to put all the points in place.",
        working=f"$l - 2p + 3 = {lines} - {2 * points} + 3$.",
    )
    task.count(
        "total",
        "How many conditions in all?",
        station + figure_count + side,
        mistakes={DATUM_FORGOTTEN: measured - 2 * points},
        hint="Add the three kinds, and check the sum against $W - 2p + 4$.",
        working=f"$W - 2p + 4 = {measured} - {2 * points} + 4$, which is the sum of the three kinds.",
    )


@sheet.exercise("Directions, and spires")
def directions(task: Task) -> None:
    stations = figures.chain(task.integer(3, 6))
    points, corners = dict(stations.points), list(stations.corners)
    names = list(points)
    spires = "ST"[: task.integer(1, 2)]
    for spire, row, offset in zip(spires, (names[::2], names[1::2]), (-1300, 1300), strict=False):
        seen_from = row[: task.integer(2, 4)]
        points[spire] = sum(points[name] for name in seen_from) / len(seen_from) + offset
        corners += [(name, spire, spire) for name in seen_from]
    network = task.observe(figures.Figure(points, tuple(corners)), "directions", jitter=0.08)
    kept = tuple(each for each in network.observations if each.station not in spires)
    network = replace(network, observations=kept)
    p, occupied, readings = len(points), len(names), len(kept)
    task.text(f"""
        One set of directions was read at each station, {readings} readings in all. Nobody climbed
        {"the spire $S$" if len(spires) == 1 else "the spires $S$ and $T$"}.
    """)
    task.drawing(network)
    two_way = task.count(
        "two_way",
        "How many lines $l_1$ are observed both ways?",
        len(stations.lines),
        hint="Leave out the lines to a spire.",
        working=f"$l_1 = {len(stations.lines)}$ of the $l = {len(network.lines)}$ lines.",
    )
    lines = readings - two_way
    figure = task.count(
        "figure",
        "How many figure conditions?",
        two_way - occupied + 1,
        mistakes={SPIRES_OCCUPIED: two_way - p + 1, ONE_WAY_COUNTED: lines - occupied + 1},
        hint="Only occupied points and two-way lines make polygons.",
        working=f"$l_1 - p_1 + 1 = {two_way} - {occupied} + 1$: one for each triangle.",
    )
    side = task.count(
        "side",
        "How many side conditions?",
        lines - 2 * p + 3,
        mistakes={ONE_WAY_LEFT_OUT: two_way - 2 * p + 3},
        hint="Two rays fix a spire. What does each further ray bring?",
        working=f"$l - 2p + 3 = {lines} - {2 * p} + 3$: one for each ray to a spire after the second.",
    )
    task.count(
        "total",
        "How many conditions in all?",
        figure + side,
        mistakes={ZEROS_FORGOTTEN: readings - 2 * p + 4, SPIRES_OCCUPIED: readings - 3 * p + 4},
        hint="Directions have no station conditions.",
        working=f"$R - p_1 - 2p + 4 = {readings} - {occupied} - {2 * p} + 4$.",
    )


@sheet.exercise("A chain of any length")
def formula(task: Task) -> None:
    m, by_angles = task.integer(4, 8), task.sign() > 0
    task.text(f"""
        A chain is made of $n$ central systems like this one, each of {m} triangles. Each link shares one
        side of its rim with the next, and nothing else. In every link,
        {"all the angles of the triangles are" if by_angles else "each line is observed both ways, with one"}
        {"measured" if by_angles else "set of directions at a station"}.
    """)
    task.drawing(task.observe(figures.central_system(m), "angles" if by_angles else "directions"))
    task.symbolic(
        "points",
        "Write the number of points $p$ as a formula in $n$.",
        f"2 + {m - 1} n",
        "n",
        mistakes={SHARED_TWICE: f"{m + 1} n"},
        hint="Start with the two ends of the first side. How many new points does each link bring?",
        working=f"A link has {m + 1} points, of which two are there already.",
    )
    task.symbolic(
        "lines",
        "Write the number of lines $l$.",
        f"1 + {2 * m - 1} n",
        "n",
        mistakes={SHARED_TWICE: f"{2 * m} n"},
        hint="Start with the first side. How many new lines does each link bring?",
        working=f"A link has {2 * m} lines, of which one is there already.",
    )
    each = m + 1 + by_angles
    observed = (
        f"$W = {3 * m}n$ in $W - 2p + 4$" if by_angles else "$R = 2l$ and $p_1 = p$ in $R - p_1 - 2p + 4$"
    )
    task.symbolic(
        "conditions",
        "Write the number of conditions $r$.",
        f"{each} n",
        "n",
        mistakes={DATUM_FORGOTTEN: f"{each} n - 4"},
        hint=f"Put {observed}.",
        working=f"Put {observed}. Each link has its own {each} conditions, and joining them adds none.",
    )


@sheet.exercise("Write a full set")
def full_set(task: Task) -> None:
    sides = task.integer(3, 4)
    figure, triangles = _with_ears(task, sides, task.integer(1, 2))
    network = task.observe(figure, rename=True)
    new = {old[0]: each.station for old, each in zip(figure.corners, network.observations, strict=True)}
    *rim, pole = (new[name] for name in list(figure.points)[: sides + 1])
    task.text("All the numbered angles were measured. Count the conditions first.")
    task.drawing(network)
    task.conditions(
        "all",
        "Write a complete set of independent conditions. `horizon A` closes the angles at a station $A$.",
        network,
        [
            f"horizon {pole}",
            *(f"triangle {' '.join(new[name] for name in triangle)}" for triangle in triangles),
            f"pole {pole}: {' '.join(rim)}",
        ],
        marks=6,
        hint=["Does every angle appear in some condition?", "Which station is surrounded by triangles?"],
        working=f"There is one station condition, {len(triangles)} figure conditions and one side condition.",
    )
    task.solution("The outline's angle sum is true too, but follows from the triangles and the horizon.")
