"""A worked solution as one LaTeX file."""

import re
from collections.abc import Sequence
from pathlib import Path

from trinet_teach.display.solution.blocks import Section
from trinet_teach.display.solution.tikz import COLOUR_DEFINITIONS
from trinet_teach.formats.writing import SEAL
from trinet_teach.symbolic.markup import literal, to_latex

# What pdfLaTeX cannot set with this preamble: it has the Latin alphabets and these signs.
_BEYOND_PDFLATEX = re.compile("[^\x00-\u017f–—…→′″−σ₀⋮]")


def document(title: str, sections: Sequence[Section]) -> str:
    preamble = Path(__file__).with_name("preamble.tex").read_text(encoding="utf-8")
    body = "\n\n".join(f"\\stage{{{to_latex(each.title)}}}\n{each.latex()}" for each in sections)
    engine = "\\RequireTUTeX % These names need xelatex or lualatex.\n" * bool(
        _BEYOND_PDFLATEX.search(title + body)
    )
    return f"""\
% !TeX program = xelatex
% {SEAL}
{preamble}
{engine}{COLOUR_DEFINITIONS}

\\begin{{document}}
{{\\small\\color{{tnmuted}} WORKED SOLUTION\\par}}
{{\\raggedright\\LARGE\\bfseries {to_latex(literal(title))}\\par}}

{body}

\\end{{document}}
"""
