"""Shaping Sphinx's document tree for print: parts, unnumbered pages, boxes, and formulas that fit."""

from pathlib import Path
from statistics import fmean
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx.util.texescape import escape

from trinet_teach.publish.contents import ASSETS, Book

_BOXES = ("dropdown", "tip", "important", "warning")
_LETTERS_IN_A_LINE = 85
_ROWS_KEPT_WHOLE = 8


def configure(_: Sphinx, config: Config) -> None:
    config.latex_use_xindy = False
    config.latex_show_pagerefs = True
    config.latex_table_style = ["booktabs"]
    config.today_fmt = "%B %Y"
    config.latex_elements = {
        "papersize": "a4paper",
        "pointsize": "11pt",
        "extraclassoptions": "openany,oneside",
        "babel": r"\usepackage[british]{babel}",
        "fontpkg": (ASSETS / "fonts.tex").read_text(encoding="utf-8"),
        "preamble": (ASSETS / "preamble.tex").read_text(encoding="utf-8"),
        "tableofcontents": r"\renewcommand{\contentsname}{Contents}\sphinxtableofcontents",
        "fncychap": "",
        "makeindex": "",
        "printindex": "",
    } | config.latex_elements


def _latex(text: str) -> nodes.raw:
    return nodes.raw("", text, format="latex")


class ForPrint(SphinxPostTransform):
    formats = ("latex",)
    default_priority = 500

    def run(self, **_: Any) -> None:
        if not self.document.next_node(addnodes.start_of_file):
            return
        self._arrange_pages(Book(Path(self.env.srcdir)))
        self._arrange_cells()
        self._size_pictures()
        self._size_tables()
        self._keep_references_in_place()
        for formula in self.document.findall(nodes.math_block):
            formula[:] = [nodes.Text(f"\\fitted{{{' '.join(formula.astext().split())}}}")]
        self._draw_boxes()

    def _arrange_cells(self) -> None:
        for code in list(self.document.findall(nodes.container)):
            if code.get("nb_element") == "cell_code_source":
                if code.astext().startswith("exercise("):
                    self._set_exercise(code)
                elif "tag_hide-input" in code.parent["classes"]:
                    code.parent.remove(code)

    def _set_exercise(self, code: nodes.Element) -> None:
        """Paper cannot fold a solution away, so it goes to the end of the section."""
        cell = code.parent
        code.replace_self(_latex(r"\exerciserule"))
        paragraphs = list(cell.findall(nodes.paragraph))
        label = next(each for each in paragraphs if each.astext() == "Solution.")
        start = label.parent.index(label)
        solution = label.parent[start + 1 :]
        del label.parent[start:]
        title = paragraphs[0].astext().replace("Exercise", "Solution", 1)
        heading = nodes.paragraph("", "", nodes.strong("", title))
        cell.parent += [_latex(r"\begin{solution}"), heading, *solution, _latex(r"\end{solution}")]

    def _size_pictures(self) -> None:
        for picture in list(self.document.findall(nodes.image)):
            # At this scale a picture's lettering is a little smaller than the text.
            picture["scale"] = 72
            picture.replace_self([_latex(r"\begin{center}"), picture.deepcopy(), _latex(r"\end{center}")])

    def _size_tables(self) -> None:
        """A table of sentences fills the line and may run on, with no column narrower than its words."""
        for table in list(self.document.findall(nodes.table)):
            for cell in table.findall(nodes.entry):
                # An empty paragraph would double the height of its row.
                cell[:] = cell.children if cell.astext() else []
            rows = [[cell.astext() for cell in row.children] for row in table.findall(nodes.row)]
            columns = list(zip(*rows, strict=True))
            if sum(max(map(len, column)) for column in columns) < _LETTERS_IN_A_LINE:
                continue
            needs = [
                max(map(len, " ".join(column).split()), default=0) + 3 + fmean(map(len, column)) / 2
                for column in columns
            ]
            spec = "".join(f"W{{{need / sum(needs):.3f}}}" for need in needs)
            table.parent.insert(table.parent.index(table), addnodes.tabular_col_spec(spec=spec))
            if len(rows) > _ROWS_KEPT_WHOLE and not isinstance(table.parent, nodes.admonition):
                table["classes"].append("longtable")

    def _keep_references_in_place(self) -> None:
        # Sphinx would gather them at the end of the book, each under a label that no citation uses.
        for work in list(self.document.findall(nodes.citation)):
            target = f"\\reference{{cite.{work['docname']}:{work['ids'][0]}}}"
            entry = work.next_node(nodes.paragraph)
            work.parent.replace(work, nodes.paragraph("", "", _latex(target), *entry.children))

    def _draw_boxes(self) -> None:
        for box in list(self.document.findall(nodes.admonition)):
            kind = next((kind for kind in _BOXES if kind in box["classes"]), "note")
            title, *body = box.children
            heading = nodes.inline("", "", *title.children)
            opening = nodes.paragraph("", "", nodes.strong("", "", heading))
            box.replace_self(
                [
                    _latex(f"\\begin{{bookbox}}{{{kind}}}"),
                    opening,
                    _latex("\\nopagebreak"),
                    *body,
                    _latex("\\end{bookbox}"),
                ]
            )

    def _arrange_pages(self, book: Book) -> None:
        # Sphinx would drop the front page's title, and make chapters of its sections.
        front = self.document.next_node(nodes.section)
        own = [child for child in front[1:] if not child.next_node(addnodes.start_of_file, include_self=True)]
        for child in own:
            front.remove(child)
        front.insert(1, [_latex(r"\unnumbered"), nodes.section("", nodes.title("", "Preface"), *own)])
        part = ""
        for start in self.document.findall(addnodes.start_of_file):
            page = book.pages[Path(start["docname"]).name]
            opening = r"\numbered" if page.number else r"\unnumbered"
            if page.part != part and (page.number or part):
                part = page.part
                opening += f"\\bookpart{{{escape(part, 'xelatex')}}}"
            start.insert(0, _latex(opening))
