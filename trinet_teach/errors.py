"""What the toolkit says when it is given something that it cannot use."""

from collections.abc import Iterable


class InputError(ValueError):
    """Bad input. The message names the file, row or station, and the cure."""

    def _render_traceback_(self) -> list[str]:
        # IPython shows this in place of a traceback, which would bury the message.
        return [f"InputError: {self}"]


class InputWarning(UserWarning):
    """Input that could be used, but that its author should look at again."""


def listed(names: Iterable[str], most: int = 8, last: str = "and") -> str:
    """Join names as a sentence does.

    >>> listed(["A", "B", "C"])
    'A, B and C'
    """
    items = list(names)
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1} more"]
    return f"{', '.join(items[:-1])} {last} {items[-1]}" if len(items) > 1 else "".join(items)


def counted(number: int, noun: str) -> str:
    """A number with its noun, in the plural where it needs one."""
    return f"{number} {noun}{'' if number == 1 else 's'}"
