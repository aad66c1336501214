"""Adjust triangulation networks by condition equations, and see why it works.

The names below load on first use, so that a computation never waits for sympy or a widget library.
"""

from importlib import import_module
from typing import Any

_HOMES = {
    "InputError": "errors",
    "InputWarning": "errors",
    "read": "formats.reading",
    "example": "formats.examples",
    "adjust": "methods.choice",
    "review": "conditions.proposals",
    "derive": "symbolic.conditions",
    "draw": "display.drawing",
    "explore": "display.explorer",
    "Table": "display.tables",
    "say": "display.prose",
    "explain": "display.solution",
    "exercise": "homework.practice",
    "angular_misclosure": "methods.traverse",
    "transverse_shift": "methods.transverse",
    "vertical_shift": "methods.vertical",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"trinet_teach has no {name!r}; it offers {', '.join(__all__)}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted(__all__)
