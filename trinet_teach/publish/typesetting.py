"""Running Jupyter Book on a copy of the sources, which may be read-only where they are installed."""

import shutil
from pathlib import Path

from jupyter_book.sphinx import build_sphinx

from trinet_teach.errors import InputError
from trinet_teach.publish.contents import Book


def typeset(book: Book, builder: str, scratch: Path, strict: bool) -> Path:
    """Build with a Sphinx builder under `scratch`, and return the folder of the result."""
    source, result = scratch / "source", scratch / "build" / builder
    # The pages move up a level, so that the front page is the site's own index.html.
    shutil.copytree(book.root / "book", source, copy_function=shutil.copyfile)
    for folder in (source, source / "_static"):
        folder.chmod(0o755)
    for name in ("_config.yml", "_toc.yml"):
        settings = (book.root / name).read_text(encoding="utf-8")
        (source / name).write_text(settings.replace("book/", ""), encoding="utf-8")
    outcome = build_sphinx(
        source,
        result,
        noconfig=True,
        path_config=source / "_config.yml",
        confoverrides={"external_toc_path": str(source / "_toc.yml"), "latex_individualpages": False},
        builder=builder,
        quiet=True,
        warningiserror=strict,
        keep_going=strict,
    )
    if isinstance(outcome, KeyboardInterrupt):
        raise outcome
    if outcome:
        raise InputError("The book was not built, and nothing was written. The cause is shown above.")
    return result


def site_files(site: Path) -> dict[str, bytes]:
    """The built site by file name, less the scripts' source maps, which no reader's browser asks for."""
    paths = [path for path in site.rglob("*") if path.is_file() and path.suffix != ".map"]
    # GitHub Pages hides folders whose names begin with an underscore unless it finds this file.
    return {path.relative_to(site).as_posix(): path.read_bytes() for path in paths} | {".nojekyll": b""}
