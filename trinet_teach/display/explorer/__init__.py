"""A network to play with: errors, weights, conditions and stations, each answered at once in the browser."""

from collections.abc import Iterable

from trinet_teach.adjustment.result import Adjustment
from trinet_teach.conditions.forms import Condition
from trinet_teach.display.drawing import network_of
from trinet_teach.display.explorer.widget import Explorer, Named
from trinet_teach.network.figures import Figure
from trinet_teach.network.model import Network

__all__ = ["explore"]


def explore(
    subject: Network | Adjustment | Figure,
    *,
    conditions: Iterable[Condition | str] | None = None,
    off: Named | Iterable[Named] = (),
    selected: str | int | None = None,
    ellipses: bool = False,
    compact: bool = False,
) -> Explorer:
    """The live figure of a network, for a notebook or, by its `html()`, for a page.

    `conditions` replaces those that `adjust` would find. `off` switches some off at the start: a kind such
    as "side", a label, or the condition itself. `selected` names the observation that the slider moves.
    `compact` leaves out the weight and the list of conditions.

    >>> from trinet_teach import example
    >>> figure = explore(example("keeper"), off="side")
    >>> figure.shifts = {"16": 10}
    >>> len(figure.result.conditions)
    7
    """
    if isinstance(subject, Figure):
        subject = subject.observe()
    if conditions is None and isinstance(subject, Adjustment):
        conditions = subject.conditions or None
    network = network_of(subject, "explore")
    return Explorer(network, conditions, off=off, selected=selected, ellipses=ellipses, compact=compact)
