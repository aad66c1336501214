"""How values of the numerical layers show themselves in a notebook."""

from importlib import import_module
from typing import Any


class Shown:
    """Hands a value to the display layer, which is loaded only when a notebook asks."""

    def _repr_mimebundle_(self, **_: Any) -> Any:
        return import_module("trinet_teach.display.notebook").mimebundle(self)
