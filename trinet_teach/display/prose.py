"""Sentences that hold computed numbers, and several things shown as one."""

import re
from dataclasses import dataclass
from typing import Any, Protocol

from trinet_teach.symbolic.markup import to_html, to_latex, to_text


class Shown(Protocol):
    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]: ...


@dataclass(frozen=True, repr=False)
class Prose:
    """Paragraphs of markup."""

    paragraphs: tuple[str, ...]

    def html(self) -> str:
        return "".join(f'<p class="trinet-prose">{to_html(each)}</p>' for each in self.paragraphs)

    def latex(self) -> str:
        return "\n".join(rf"\par {to_latex(each)}\par" for each in self.paragraphs)

    def markdown(self) -> str:
        return "\n\n".join(self.paragraphs)

    def __repr__(self) -> str:
        return "\n\n".join(map(to_text, self.paragraphs))

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        return {"text/html": self.html(), "text/latex": self.latex()}


def say(text: str) -> Prose:
    """Show text as the book's prose, with `$mathematics$`, `**strong**` and `*stressed*` words.

    A blank line starts a paragraph, and the hyphen of a negative number becomes a minus sign.

    >>> say(f"The misclosure is {-1.678:.2f}″.")
    The misclosure is −1.68″.
    """
    # The odd parts are mathematics, which makes its own minus signs.
    parts = re.split(r"((?<!\\)\$(?:\\.|[^$\\])+\$)", text.strip())
    parts[::2] = [re.sub(r"(?<![^\s(*])-(?=\d)", "−", part) for part in parts[::2]]
    paragraphs = re.split(r"\n\s*\n", "".join(parts))
    # ASCII, so that a no-break space stays one.
    return Prose(tuple(re.sub(r"\s+", " ", each.strip(), flags=re.ASCII) for each in paragraphs))


@dataclass(frozen=True, repr=False)
class Together:
    """Prose, tables and derivations, one under another, as the single result of a cell."""

    parts: tuple[Shown, ...]

    def __repr__(self) -> str:
        return "\n\n".join(map(repr, self.parts))

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        bundles = [part._repr_mimebundle_() for part in self.parts]
        return {kind: "\n\n".join(each[kind] for each in bundles) for kind in ("text/html", "text/latex")}


def together(*parts: Shown) -> Together:
    return Together(parts)
