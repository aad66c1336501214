"""A worked solution as one LaTeX file."""

from collections.abc import Sequence
from pathlib import Path

from trinet_teach.display.solution.blocks import Section
from trinet_teach.display.solution.tikz import COLOUR_DEFINITIONS
from trinet_teach.formats.writing import SEAL
from trinet_teach.symbolic.markup import literal, to_latex


def document(title: str, sections: Sequence[Section]) -> str:
    preamble = Path(__file__).with_name("preamble.tex").read_text(encoding="utf-8")
    body = "\n\n".join(f"\\stage{{{to_latex(each.title)}}}\n{each.latex()}" for each in sections)
    return f"""\
% !TeX program = xelatex
% {SEAL}
{preamble}
{COLOUR_DEFINITIONS}

\\begin{{document}}
{{\\small\\color{{tnmuted}} WORKED SOLUTION\\par}}
{{\\raggedright\\LARGE\\bfseries {to_latex(literal(title))}\\par}}

{body}

\\end{{document}}
"""
