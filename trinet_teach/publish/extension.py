"""The Sphinx extension named in `_config.yml`, so `jupyter-book build .` and `trinet book` do the same."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from jupyter_cache import get_cache
from jupyter_cache.base import CacheBundleIn
from nbformat import NotebookNode
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.errors import SphinxError
from sphinx.util import logging
from sphinxcontrib.bibtex.plugin import register_plugin
from sphinxcontrib.bibtex.style.referencing import BracketStyle
from sphinxcontrib.bibtex.style.referencing.author_year import AuthorYearReferenceStyle

from trinet_teach.errors import InputError
from trinet_teach.publish import outputs
from trinet_teach.publish.contents import Book, Page
from trinet_teach.publish.execution import run_pages

_LOG = logging.getLogger(__name__)


class ChapterError(SphinxError):
    category = "The book could not be built"


def _round() -> BracketStyle:
    return BracketStyle(left="(", right=")", sep="; ", sep2="; ", last_sep="; ")


@dataclass
class _RoundBrackets(AuthorYearReferenceStyle):
    """Square brackets mean an adjusted angle or a Gauss sum in this book, so citations take round ones."""

    bracket_parenthetical: BracketStyle = field(default_factory=_round)
    bracket_textual: BracketStyle = field(default_factory=_round)


def _run_chapters(app: Sphinx, environment: BuildEnvironment, documents: list[str]) -> None:
    """Run the pages that Sphinx is about to read, and leave them in the cache where MyST-NB looks."""
    cache = get_cache(environment.mystnb_config.execution_cache_path)  # type: ignore[attr-defined]
    names = {Path(document).name for document in documents}
    try:
        book = Book(Path(app.srcdir))
        for page, notebook in run_pages([p for p in book.pages.values() if p.name in names and p.has_code]):
            _settle_outputs(page, notebook, in_print=app.builder.format == "latex")
            cache.cache_notebook_bundle(
                CacheBundleIn(notebook, str(page.path)), check_validity=False, overwrite=True
            )
    except InputError as error:
        raise ChapterError(error) from error
    print("Setting the pages", flush=True)


def _settle_outputs(page: Page, notebook: NotebookNode, in_print: bool) -> None:
    choose = outputs.for_print if in_print else outputs.for_screen
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            if "data" in output:
                output.data = dict([choose(output)])
                output.metadata = {}
            elif output.get("name") == "stderr" and "shows-warning" not in cell.metadata.get("tags", []):
                _LOG.warning("%s: a cell gave a warning: %s", page.path.name, output.text)


def setup(app: Sphinx) -> dict[str, Any]:
    register_plugin("sphinxcontrib.bibtex.style.referencing", "author_year_round", _RoundBrackets)
    # Sphinx would leave MathJax off a page whose only mathematics is in a cell's HTML.
    app.set_html_assets_policy("always")
    app.connect("env-before-read-docs", _run_chapters)
    return {"parallel_read_safe": True}
