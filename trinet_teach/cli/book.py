"""`trinet book`: the static site, or the PDF."""

import argparse
import webbrowser
from pathlib import Path
from tempfile import TemporaryDirectory


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--out", type=Path, default=Path("_build/book"), metavar="DIR", help="where to write (_build/book)"
    )
    parser.add_argument("--no-open", action="store_true", help="do not open the result")
    parser.add_argument("--pdf", action="store_true", help="make one PDF instead of the site; needs LaTeX")
    parser.add_argument("--strict", action="store_true", help="treat warnings as errors")


def run(arguments: argparse.Namespace) -> None:
    from trinet_teach.publish import pdf
    from trinet_teach.publish.contents import Book
    from trinet_teach.publish.folder import Folder
    from trinet_teach.publish.typesetting import site_files, typeset

    folder, entrance = Folder(arguments.out, "book"), f"{pdf.NAME}.pdf" if arguments.pdf else "index.html"
    folder.claim([entrance])
    with TemporaryDirectory() as scratch:
        if arguments.pdf:
            pdf.require_latex()
            latex = typeset(Book(), "latex", Path(scratch), arguments.strict)
            folder.replace({entrance: pdf.compile_pdf(latex, arguments.strict).read_bytes()})
        else:
            folder.replace(site_files(typeset(Book(), "html", Path(scratch), arguments.strict)))
    print(f"The book is ready: {folder.path / entrance}")
    if not arguments.no_open:
        webbrowser.open((folder.path / entrance).resolve().as_uri())
