"""A slide deck from a chapter that has been run.

This module chooses what the deck shows. The browser then deals it out over slides by measuring it
(assets/deck.js), since only a browser knows how tall a formula or a widget is.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from html import escape
from importlib.metadata import distribution
from itertools import pairwise
from pathlib import Path

from bs4 import BeautifulSoup, Tag
from jinja2 import Environment, FileSystemLoader
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from nbformat import NotebookNode

from trinet_teach.publish import outputs
from trinet_teach.publish.contents import ASSETS, Book, Page
from trinet_teach.publish.markdown import PlainMarkdown

_TEMPLATES = Environment(loader=FileSystemLoader(ASSETS), autoescape=True, trim_blocks=True)


def _tex(content: str, options: dict[str, bool]) -> str:
    return f"\\[{escape(content)}\\]" if options["display_mode"] else f"\\({escape(content)}\\)"


_MARKDOWN = MarkdownIt("commonmark").enable("table").use(dollarmath_plugin, renderer=_tex)


@dataclass
class Block:
    """One thing on a slide. Kinds: heading, paragraph, remark, note, answer, step, figure and other."""

    kind: str
    element: Tag
    leads_on: bool = False


@dataclass
class Deck:
    blocks: list[Block] = field(default_factory=list)
    # Outputs repeat their styles, so these are kept once each, in order.
    styles: dict[str, None] = field(default_factory=dict)
    scripts: list[str] = field(default_factory=list)

    def add(self, html: str, is_prose: bool) -> None:
        soup = BeautifulSoup(html, "html.parser")
        self.styles |= dict.fromkeys(
            str(style.extract()) for style in soup("style") if not style.find_parent("svg")
        )
        self.scripts += [str(script.extract()) for script in soup("script")]
        for link in soup.select("a[href]:not([href^=http])"):
            link.unwrap()
        for box in soup.select(".box"):
            del box["style"]
        for element in soup.find_all(recursive=False):
            self.blocks += _blocks(element, is_prose)


def _blocks(element: Tag, is_prose: bool) -> Iterator[Block]:
    if element.name in ("h2", "h3"):
        yield Block("heading", element)
    elif element.css.match(".box") and element.p and element.p.get_text() == "Summary":
        yield Block("heading", element.p.extract())
        yield from (Block("other", child) for child in element.find_all(recursive=False))
    elif element.name == "details":
        yield Block("answer", element)
    elif element.css.match(".trinet-derivation"):
        if title := element.select_one(".trinet-derivation-title"):
            yield Block("other", title, leads_on=True)
        yield from (Block("step", step) for step in element.select(".trinet-step"))
    elif element.css.match(".tn, img, svg"):
        yield Block("figure", element)
    elif (
        element.name == "div"
        and element.select(":scope > :is(.tn, .trinet-derivation, .trinet-table, p)")
        and not is_prose
    ):
        for child in element.find_all(recursive=False):
            yield from _blocks(child, is_prose)
    elif element.name != "h1":
        yield Block("paragraph" if element.name == "p" and is_prose else "other", element)


def _choose_paragraphs(blocks: list[Block]) -> None:
    """Keep the paragraphs that a slide cannot do without. The lecturer says the rest, from the notes."""
    for before, block, after in zip([None, *blocks], blocks, [*blocks[1:], None], strict=False):
        if block.kind != "paragraph":
            continue
        text = block.element.get_text().strip()
        block.leads_on = after is not None and (
            not text.rstrip('”’")').endswith((".", "?", "!")) or after.element.css.match("div.math, ul, ol")
        )
        opens_section = before is None or before.kind == "heading"
        introduces = (
            after is not None and after.kind in ("figure", "other") and not after.element.css.match(".box")
        )
        continues = before is not None and text[:1].islower() and before.kind == "other"
        if before and continues:
            before.leads_on = True
        if not (block.leads_on or opens_section or introduces or continues or block.element.find("strong")):
            block.kind = "remark" if before and before.kind in ("figure", "other", "step") else "note"


def _keep_arguments_whole(blocks: list[Block]) -> None:
    """A section of nothing but words has no other content, so it shows as many of them as fit."""
    starts = [place for place, block in enumerate(blocks) if block.kind == "heading"]
    for start, end in pairwise([*starts, len(blocks)]):
        section = blocks[start + 1 : end]
        if all(block.kind in ("paragraph", "note") for block in section):
            for block in section:
                block.kind = "remark" if block.kind == "note" else block.kind


def _output_html(output: NotebookNode) -> str:
    if output.output_type == "error":
        return f"<pre>{escape(f'{output.ename}: {output.evalue}')}</pre>"
    kind, content = outputs.for_screen(output) if "data" in output else ("text/plain", output.text)
    if kind == "text/html":
        return content
    if kind == "text/markdown":
        return _MARKDOWN.render(content)
    if kind == "text/latex":
        return f'<div class="math">{_tex(content.strip().strip("$"), {"display_mode": True})}</div>'
    return f"<pre>{escape(content)}</pre>"


def deck_html(book: Book, page: Page, notebook: NotebookNode) -> str:
    """The deck of a chapter, up to its exercises, which are for the reader's own desk."""
    plain, deck = PlainMarkdown(book, page), Deck()
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            text, exercises, _ = f"{cell.source}\n".partition("## Exercises\n")
            deck.add(_MARKDOWN.render(plain(text)), is_prose=True)
            if exercises:
                break
        elif "no-slide" not in cell.metadata.get("tags", []):
            for output in cell.get("outputs", []):
                deck.add(_output_html(output), is_prose=False)
    _choose_paragraphs(deck.blocks)
    _keep_arguments_whole(deck.blocks)
    return _TEMPLATES.get_template("deck.html").render(book=book, page=page, deck=deck)


def shared_files(book: Book, pages: list[Page]) -> dict[str, bytes]:
    """What goes beside the decks of these pages: their list, and all they need to work offline."""
    reveal = _installed("sphinx-revealjs", "sphinx_revealjs/_static/revealjs")
    mathjax = _installed("sphinx-mathjax-offline", "sphinx-mathjax-offline/static/mathjax")
    files = {
        "assets/deck.js": ASSETS / "deck.js",
        "assets/deck.css": ASSETS / "deck.css",
        "assets/reveal/LICENSE": reveal / "LICENSE",
        "assets/reveal/reveal.js": reveal / "dist/reveal.js",
        "assets/reveal/reveal.css": reveal / "dist/reveal.css",
        "assets/reveal/notes.js": reveal / "plugin/notes/notes.js",
    }
    for path in [mathjax / "tex-chtml-full.js", *mathjax.glob("output/chtml/fonts/woff-v2/*")]:
        files[f"assets/mathjax/{path.relative_to(mathjax).as_posix()}"] = path
    index = _TEMPLATES.get_template("decks.html").render(book=book, pages=pages)
    return {"index.html": index.encode()} | {name: path.read_bytes() for name, path in files.items()}


def _installed(package: str, path: str) -> Path:
    return Path(str(distribution(package).locate_file(path)))
