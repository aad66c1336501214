"""Pictures and the widget for the chapter on heights and plumb lines."""

import cmath
import math
from pathlib import Path
from typing import Any

import numpy as np
from traitlets import Bool, Dict, Float, Int, List

from trinet_teach.display.live import LiveWidget
from trinet_teach.display.plots import BLUE, FAINT, GREEN, INK, MUTED, ORANGE, PURPLE, Plot
from trinet_teach.lessons.diagrams import Diagram
from trinet_teach.methods.arguments import whole
from trinet_teach.methods.vertical import FlatChain, vertical_shift
from trinet_teach.methods.vertical_formulas import SOLVED, unadjusted_shift
from trinet_teach.network.units import DEGREES

SIDE_METRES = 10_000


def chain_picture(n: int) -> Plot:
    """Filippov's chain in plan, with its diagonal and its inner sides picked out."""
    alt = (
        f"A chain of {2 * n} equilateral triangles. The stations 1 to {n + 1} lie along its lower edge, the "
        "diagonal; stations with the same numbers, primed, lie along the upper edge."
    )
    chain = FlatChain(n)
    points = chain.points
    with Plot(alt, width=5.4, height=1.9) as plot:
        view = Diagram(plot.axes)
        plot.axes.margins(0.04, 0.35)
        inner = chain.dihedral_conditions()
        for sight in chain.sights[::2]:
            is_inner = sight in inner or sight[::-1] in inner
            view.line([points[name] for name in sight], ORANGE if is_inner else INK)
        view.line([points["1"], points[str(n + 1)]], BLUE, 3)
        # A longer chain is drawn at a smaller scale, but its names keep their size.
        clear = 0.04 * max(n, 5)
        for name, point in points.items():
            view.station(point, name, clear if point.real else -clear)
    return plot


def zenith_picture() -> Plot:
    """One side seen from beside it, with its two zenith distances."""
    alt = (
        "Two stations seen from the side. At each a line points to the zenith, and the zenith distance is "
        "the angle from it down to the sight. The zenith at station 2 leans away from station 1."
    )
    far, tilt = 0.35 + 3j, 0.22
    slope = cmath.phase(far)
    with Plot(alt, width=5.0, height=2.5) as plot:
        view = Diagram(plot.axes)
        view.line([0j, far])
        view.line([0j, far.imag * 1j, far + 1.1], MUTED, 1, linestyle=":")
        for number, foot, lean in ((1, 0j, 0.0), (2, far, tilt)):
            view.line([foot, foot + cmath.rect(1.1, lean)], PURPLE, 2)
            view.station(foot, str(number), 0.07 + 0.17j if number == 2 else -0.17j)
        view.text(1.25, "zenith", PURPLE)
        view.arc(0j, 0.4, 0, slope, BLUE)
        view.text(0.43 + 0.45j, "$z_{12}$", BLUE)
        view.arc(far, 0.4, slope - math.pi, tilt, ORANGE)
        view.text(far + 0.36 - 0.5j, "$z_{21}$", ORANGE)
        view.arc(far, 0.95, 0, tilt, PURPLE)
        view.text(far + 1.23 + 0.13j, r"$\xi_2$", PURPLE)
        view.text(1.5j - 0.14, "$s$", MUTED)
        view.text(3.36j + 0.12, "$H_2 - H_1$", MUTED)
    return plot


def fold_picture() -> Plot:
    """Two triangles as the pages of an open book, with the dihedral angle found at both ends of the spine."""
    alt = (
        "Two triangles lie on the pages of an open book whose spine is the side 1–2. At each end the plumb "
        "line splits the angle between the pages into two angles K. The plumb lines lean differently, so the "
        "parts differ, but their sum is the same."
    )
    spine, page = 1.45 + 1.0j, math.radians(68)
    with Plot(alt, width=4.2, height=3.3) as plot:
        view = Diagram(plot.axes)
        plot.axes.margins(0.06)
        for sign, colour, name in ((-1, BLUE, "3"), (1, ORANGE, "4")):
            edge = cmath.rect(1.6, sign * page)
            view.line([0j, edge, edge + spine, spine], FAINT, 1.5)
            view.area([0j, edge + spine / 2, spine], colour)
            view.line([0j, edge + spine / 2, spine], colour, 1)
            view.station(edge + spine / 2, name, sign * 0.16j)
        view.line([0j, spine], INK, 2.5)
        for number, foot, lean in ((1, 0j, -0.3), (2, spine, 0.2)):
            view.line([foot, foot + cmath.rect(0.85, lean)], PURPLE, 2)
            view.arc(foot, 0.4, -page, lean, BLUE)
            view.arc(foot, 0.4, lean, page, ORANGE)
            for sign, colour, words in ((-1, BLUE, "$K_3$"), (1, ORANGE, "$K_4$")):
                # At the near end the words keep clear of the triangles' sides.
                bearing = (0.15 if sign > 0 else -0.93) if number == 1 else (lean + sign * page) / 2
                view.text(foot + cmath.rect(0.57, bearing), words, colour)
            view.station(foot, str(number), -0.16 + (0.06j if number == 2 else 0))
        view.text(spine + cmath.rect(0.97, 0.2), "to the zenith", PURPLE)
        view.text(1.45j, "$\\gamma = K_3 + K_4$\nat either end")
    return plot


def growth_plot() -> Plot:
    """The vertical shift against the length of the chain, with sides of 10 km and errors of 1″."""
    alt = (
        "The vertical shift grows faster than the length of the chain. The dihedral conditions lower it by "
        "about a quarter, and astronomic control by half again."
    )
    sides, unit = range(1, SOLVED[-1] + 1), SIDE_METRES / DEGREES.rho
    curves = {
        "not adjusted": (ORANGE, [unadjusted_shift(n) for n in sides]),
        "dihedral conditions": (BLUE, [vertical_shift(n, False) for n in sides]),
        "with astronomic control": (GREEN, [vertical_shift(n, True) for n in sides]),
    }
    with Plot(alt, width=5.0, height=3.1) as plot:
        for (label, (colour, shifts)), marker in zip(curves.items(), "so^", strict=True):
            plot.axes.plot(sides, unit * np.array(shifts), color=colour, marker=marker, ms=4, label=label)
        plot.axes.set(xlabel="Sides in the diagonal, $n$", ylabel="Vertical shift (m)", xticks=sides[3::4])
        plot.axes.legend()
    return plot


class ZenithErrors(LiveWidget):
    """A chain of `n` sides whose zenith distances have `errors`, in seconds, in the order of its sights."""

    script = Path(__file__).with_name("heights.js")
    errors = List(Float()).tag(sync=True)
    selected = Int(0, min=0).tag(sync=True)
    astronomic = Bool(False).tag(sync=True)
    chain = Dict().tag(sync=True)

    def __init__(self, n: int = 5, **state: Any) -> None:
        chain = self._chain = FlatChain(whole(n, "n, the number of sides in the diagonal,", 1, 8))
        heights = chain.matrix([chain.height(station) for station in range(1, chain.n + 2)])
        self._metres = heights.toarray() * SIDE_METRES / DEGREES.rho
        described = {
            "points": {name: [point.real, point.imag] for name, point in chain.points.items()},
            "sights": chain.sights,
            "hinges": list(chain.dihedral_conditions()),
            "conditions": chain.matrix(chain.conditions(astronomic=True)).toarray().tolist(),
            "heights": self._metres.tolist(),
        }
        first = chain.sights.index(("1", "2"))
        errors = [4.0 * (place == first) for place in range(len(chain.sights))]
        super().__init__(**{"chain": described, "errors": errors, "selected": first} | state)

    def still(self) -> Plot:
        alt = (
            "The errors of the heights along a chain whose zenith distances have errors, before and after "
            "the adjustment."
        )
        errors, stations = np.array(self.errors), range(1, self._chain.n + 2)
        adjusted = errors + self._chain.corrections(errors, self.astronomic)
        with Plot(alt, width=5.0, height=2.8) as plot:
            plot.axes.plot(stations, self._metres @ errors, "s--", color=ORANGE, label="not adjusted")
            plot.axes.plot(stations, self._metres @ adjusted, "o-", color=BLUE, label="adjusted")
            plot.axes.set(xlabel="Station", ylabel="Error of the height (m)", xticks=stations)
            plot.axes.legend()
        return plot
