"""A widget that sets two adjustments of the same angles side by side, while the reader spoils one angle."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from traitlets import Dict, Float, Int, Unicode

from trinet_teach.display.live import LiveWidget
from trinet_teach.display.plots import BLUE, ORANGE, Plot
from trinet_teach.network.model import Points

# From errors added to the angles to their corrections, both in seconds.
Adjuster = Callable[[np.ndarray], np.ndarray]


def response(function: Adjuster, size: int) -> tuple[np.ndarray, np.ndarray]:
    """A linear function's value at zero, and a row of its changes for a unit change of each argument."""
    start = function(np.zeros(size))
    return start, np.array([function(unit) - start for unit in np.eye(size)])


class Comparison(LiveWidget):
    """`variant` picks a pair of adjustments; `error`, in seconds, is added to the angle at place `angle`."""

    script = Path(__file__).with_name("comparison.js")
    variant = Unicode().tag(sync=True)
    angle = Int(0).tag(sync=True)
    error = Float(0.0).tag(sync=True)
    figure: "Dict[str, Any]" = Dict().tag(sync=True)

    def __init__(
        self,
        points: Points,
        corners: Mapping[str, tuple[str, ...]],
        pairs: Mapping[str, tuple[Adjuster, Adjuster]],
        *,
        names: tuple[str, str],
        chooser: str,
        **state: Any,
    ) -> None:
        responses = {
            label: [[part.round(5).tolist() for part in response(each, len(corners))] for each in pair]
            for label, pair in pairs.items()
        }
        figure = {
            "points": {name: [round(at.real, 1), round(at.imag, 1)] for name, at in points.items()},
            "angles": [[name, *stations] for name, stations in corners.items()],
            "responses": responses,
            "names": list(names),
            "chooser": chooser,
        }
        super().__init__(figure=figure, **{"variant": next(iter(pairs))} | state)

    def corrections(self) -> np.ndarray:
        """The two rows of corrections that are on show, in seconds."""
        pair = self.figure["responses"][self.variant]
        return np.array([np.add(start, self.error * np.array(rows[self.angle])) for start, rows in pair])

    def still(self) -> Plot:
        labels = [name for name, *_ in self.figure["angles"]]
        series = dict(zip(self.figure["names"], self.corrections(), strict=True))
        return paired_bars(series, labels, "angle", "correction (″)")


def paired_bars(series: Mapping[str, np.ndarray], labels: Sequence[str], across: str, up: str) -> Plot:
    """Two named sets of values, blue beside orange."""
    alt = f"Bars of the {up} for each {across}: {' beside '.join(series)}."
    with Plot(alt, width=5.6, height=2.8) as plot:
        places = np.arange(len(labels))
        for offset, (name, values), colour in zip((-0.2, 0.2), series.items(), (BLUE, ORANGE), strict=True):
            plot.axes.bar(places + offset, values, 0.38, color=colour, label=name)
        plot.axes.set_xticks(places, labels, size=11 if len(labels) < 16 else 8)
        plot.axes.grid(axis="x", visible=False)
        plot.axes.set(xlabel=across, ylabel=up)
        plot.figure.legend(loc="outside upper center", ncols=2)
    return plot
