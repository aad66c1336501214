"""The PDF of the whole book, as Poppler reads it."""

import re
import shutil
import subprocess

import pytest
from bs4 import BeautifulSoup

from trinet_teach.publish.contents import Book

BOOK = Book()


@pytest.fixture(scope="module")
def poppler(built_book, require):
    require((built_book / "trinet-teach.pdf").exists(), "XeLaTeX with the book's packages")
    require(shutil.which("pdftotext"), "pdftotext")
    return lambda *command: subprocess.check_output(command, cwd=built_book, encoding="utf-8")


@pytest.fixture(scope="module")
def sheets(poppler):
    return poppler("pdftotext", "-layout", "trinet-teach.pdf", "-").split("\f")


def test_no_markup_shows_and_equations_are_numbered_as_on_the_site(sheets):
    text = "\n".join(sheets)
    assert re.findall(r".*(?:\\(?:par|begin|textbf)\b|\$\$|\?\?|object at 0x|<div).*", text) == []
    for _, number in BOOK.equations.values():
        assert re.search(rf"\({number}\)$", text, re.MULTILINE), f"equation {number} is not numbered so"


def test_the_chapters_come_in_order_with_a_still_for_each_widget(sheets, poppler, built_book):
    openings = [
        next(
            place
            for place, sheet in enumerate(sheets)
            if re.match(rf"\s*\d+\s+{page.number} +{page.title[:4]}", sheet)
        )
        for page in BOOK.chapters
    ]
    assert openings == sorted(openings)
    pictures = [row.split() for row in poppler("pdfimages", "-list", "trinet-teach.pdf").splitlines()[2:]]
    pictured = [int(row[0]) - 1 for row in pictures if row[2] == "image"]
    for page, first, after in zip(BOOK.chapters, openings, [*openings[1:], len(sheets)], strict=True):
        site = BeautifulSoup((built_book / f"{page.name}.html").read_bytes(), "html.parser")
        widgets = len(site.select("[data-widget]")) - len(re.findall(r"^exercise\(", page.text, re.MULTILINE))
        stills = "".join(sheets[first:after]).count("A still.")
        assert 0 < widgets <= stills <= sum(first <= sheet < after for sheet in pictured), page.name


def test_solutions_follow_the_last_exercise_of_their_chapter(sheets):
    headings = re.findall(r"^\s*(Exercise|Solution): ", "\n".join(sheets), re.MULTILINE)
    counts = [page.text.count("\nexercise(") for page in BOOK.pages.values()]
    assert headings == [word for count in counts for word in ["Exercise"] * count + ["Solution"] * count]


def test_nothing_runs_into_the_margin(poppler):
    # A4 is 595 points wide, and the margin is 72.
    sheets = poppler("pdftotext", "-bbox", "trinet-teach.pdf", "-").split("<page ")
    assert [
        (number, word)
        for number, sheet in enumerate(sheets)
        for right, word in re.findall(r'xMax="([\d.]+)"[^>]*>([^<]*)', sheet)
        if float(right) > 595 - 72 + 12
    ] == []
    assert len(sheets) > len(BOOK.pages)


def test_the_front_page_offers_the_pdf(built_book, poppler):
    assert 'href="trinet-teach.pdf"' in (built_book / "index.html").read_text(encoding="utf-8")
    assert BOOK.title in poppler("pdfinfo", "trinet-teach.pdf")
