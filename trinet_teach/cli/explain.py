"""trinet explain"""

import argparse
import warnings
from pathlib import Path

from trinet_teach.cli.network_file import add_network_arguments, read_network
from trinet_teach.errors import InputError, InputWarning
from trinet_teach.formats.reading import file_text
from trinet_teach.formats.writing import field_book_text, write_file
from trinet_teach.network.model import Network

# Places of a second that keep every digit of a workbook's angles.
_WORKBOOK_DECIMALS = 6


def configure(parser: argparse.ArgumentParser) -> None:
    add_network_arguments(parser)
    parser.add_argument(
        "--out", required=True, type=Path, help="the file to write; its name ends in .html, .tex or .ipynb"
    )


def run(arguments: argparse.Namespace) -> None:
    form = arguments.out.suffix.lower()
    if form not in (".html", ".tex", ".ipynb"):
        cure = " For a PDF, write a .tex file and run xelatex on it." * (form == ".pdf")
        raise InputError(f"{arguments.out}: the name after --out must end in .html, .tex or .ipynb.{cure}")
    network = read_network(arguments)
    # Imported late, so that a mistake in the file is reported without the wait for sympy.
    from trinet_teach.display.solution import explain

    solution = explain(network)
    if form == ".ipynb":
        from trinet_teach.display.solution.notebook import notebook_text

        content = notebook_text(solution, _text_of(arguments.file, network), arguments.unit)
    else:
        content = solution.html() if form == ".html" else solution.latex()
    path = write_file(arguments.out.expanduser(), content)
    print(f"Wrote {path}." + " Compile it with xelatex." * (form == ".tex"))


def _text_of(path: str, network: Network) -> str:
    with warnings.catch_warnings():
        # A doubt about the encoding was voiced at the first reading.
        warnings.simplefilter("ignore", InputWarning)
        return file_text(path) or field_book_text(network, _WORKBOOK_DECIMALS)
