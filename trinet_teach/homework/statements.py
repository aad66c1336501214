"""Tables of given data, as Markdown."""

import re
from collections.abc import Iterable, Sequence

from trinet_teach.network.model import Network
from trinet_teach.symbolic.markup import literal


def table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Columns of numbers stand to the right, and others to the left."""
    head, *body = ([re.sub(r"(?<!\\)\|", r"\\|", str(cell)) for cell in row] for row in (headings, *rows))
    numeric = [all(re.match(r"\$?[-+−]?\d|$", row[place]) for row in body) for place in range(len(head))]
    rule = ["--:" if right else ":--" for right in numeric]
    return "\n".join(f"| {' | '.join(row)} |" for row in (head, rule, *body))


def field_book(network: Network, sigmas: bool, decimals: int) -> str:
    """The observations, then the fixed points and the excesses if there are any."""
    rows = []
    for index in network.used:
        each = network.observations[index]
        row = [f"({literal(network.names[index])})", literal(f"{each.kind} {each.where}")]
        row.append(network.format_value(index, each.value, decimals if each.is_angular else 2))
        if sigmas:
            symbol = network.unit.second_symbol if each.is_angular else " mm"
            row.append(f"{each.sigma * network.scales[index]:.3g}{symbol}" if each.sigma else "")
        row[1] += "" if each.sigma else ", held"
        rows.append(row)
    parts = [table(["No.", "Observation", "Value", *["$\\sigma$"] * sigmas], rows)]
    if network.fixed:
        points = (
            [literal(name), *(f"{part:.3f}".replace("-", "−") for part in (at.real, at.imag))]
            for name, at in network.fixed.items()
        )
        parts.append(table(["Fixed point", "$x$ (m)", "$y$ (m)"], points))
    if network.excesses:
        unit = network.unit
        excesses = (
            [literal(" ".join(each.stations)), f"{each.value * unit.rho:.2f}{unit.second_symbol}"]
            for each in network.excesses
        )
        parts.append(table(["Triangle", "Excess $\\varepsilon$"], excesses))
    return "\n\n".join(parts)
