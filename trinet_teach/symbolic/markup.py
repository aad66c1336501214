"""Sentences with mathematics in them, written once and shown as HTML, LaTeX or plain text.

The markup is the part of Markdown that every one of these has: `$x$`, `**strong**`, `*stressed*`, and a
backslash before a character that stands for itself.
"""

import html
import re
from collections.abc import Iterator

_MARKS = re.compile(
    r"\\(?P<plain>[^\w\s]|_)|\$(?P<math>(?:\\.|[^$\\])+)\$|\*\*(?P<strong>.+?)\*\*|\*(?P<em>[^*\s][^*]*)\*",
    re.DOTALL,
)
_LATEX_TEXT = {char: "\\" + char for char in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    # Braces keep a bracket at the start of a row from being read as the option of the \\ before it.
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
}
# MathJax and LaTeX disagree on escapes inside \text, so these are set outside it.
_LATEX_MATH = {char: "\\" + char for char in "&%$#_{}"} | {
    "\\": r"\backslash{}",
    "~": r"{\sim}",
    "^": r"\hat{\ }",
    "|": r"\vert{}",
    "′": "{}'",
}


class Markup(str):
    """Marks a table cell as markup; an ordinary string in a cell is shown exactly as it is."""


def literal(text: str) -> str:
    """Markup that shows a user's text, such as a station's name, exactly as it was typed."""
    return re.sub(r"[\\`*_$<>|&~\[\]{}#]", r"\\\g<0>", " ".join(text.splitlines()))


def math_text(text: str) -> str:
    r"""A user's text for use inside a formula.

    >>> print(math_text("12"), math_text("a_1"))
    12 \text{a}\_1
    """
    parts = re.split(f"([{re.escape(''.join(_LATEX_MATH))}])", " ".join(text.split()))
    return "".join(
        _LATEX_MATH.get(part) or (part if re.fullmatch("[0-9]*", part) else rf"\text{{{part}}}")
        for part in parts
    )


def html_text(text: str) -> str:
    """Plain text as HTML. MathJax finds no delimiter that is split from its neighbours by a tag."""
    return re.sub(r"[$\\]", r"<span>\g<0></span>", html.escape(text))


def html_math(latex: str) -> str:
    return rf'<span class="math">\({html.escape(latex, quote=False)}\)</span>'


def latex_text(text: str) -> str:
    """Plain text as LaTeX."""
    return "".join(_LATEX_TEXT.get(char, char) for char in text)


def _parts(markup: str) -> Iterator[tuple[str, str]]:
    place = 0
    for match in _MARKS.finditer(markup):
        yield "plain", markup[place : match.start()]
        yield next((kind, text) for kind, text in match.groupdict().items() if text)
        place = match.end()
    yield "plain", markup[place:]


def to_html(markup: str) -> str:
    writers = {"plain": html_text, "math": html_math}
    return "".join(
        writers[kind](text) if kind in writers else f"<{kind}>{to_html(text)}</{kind}>"
        for kind, text in _parts(markup)
    )


def to_latex(markup: str) -> str:
    writers = {
        "plain": latex_text,
        "math": lambda text: f"${text}$",
        "strong": lambda text: rf"\textbf{{{to_latex(text)}}}",
        "em": lambda text: rf"\emph{{{to_latex(text)}}}",
    }
    return "".join(writers[kind](text) for kind, text in _parts(markup))


def to_text(markup: str) -> str:
    writers = {"plain": str, "math": lambda text: re.sub(r"\\(?:text|math..)\b|[\\{}]", "", text)}
    return "".join(writers.get(kind, to_text)(text) for kind, text in _parts(markup))
