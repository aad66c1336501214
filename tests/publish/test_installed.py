"""The commands, installed from a wheel or a git URL and run far from the checkout."""

import json
import os
import re
import shutil
import subprocess
import sys

import pytest

from trinet_teach import resources
from trinet_teach.publish.contents import Book


def install(source, folder):
    """Install into `folder` with no network, and return a function that runs Python on that copy."""
    options = ["--quiet", "--no-deps", "--no-index", "--no-build-isolation", "--no-compile"]
    subprocess.run([sys.executable, "-m", "pip", "install", *options, "--target", folder, source], check=True)

    def python(*words, cwd):
        environment = os.environ | {"PYTHONPATH": str(folder)}
        run = subprocess.run(
            [sys.executable, *words], cwd=cwd, env=environment, capture_output=True, encoding="utf-8"
        )
        assert run.returncode == 0, run.stdout + run.stderr
        return run.stdout

    root = python("-c", "from trinet_teach import resources; print(resources.ROOT)", cwd=folder.parent)
    assert root.strip() == str(folder / "trinet_teach/bundled")
    return python


@pytest.fixture(scope="module")
def from_wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", folder]
    subprocess.run(build, cwd=resources.ROOT, check=True, capture_output=True)
    return install(next(folder.glob("*.whl")), folder / "installed")


def check_commands(python, folder):
    python("-m", "trinet_teach", "lab", "--no-open", cwd=folder)
    assert (folder / "notebooks/02-triangle.ipynb").is_file()
    assert (folder / "notebooks/exercises/triangle.ipynb").is_file()
    shutil.copy(resources.ROOT / "trinet_teach/data/vitkovsky.csv", folder)
    result = python("-m", "trinet_teach", "adjust", "vitkovsky.csv", "--json", cwd=folder)
    assert json.loads(result)["redundancy"] == 4


def test_commands_work_from_a_wheel(from_wheel, tmp_path):
    check_commands(from_wheel, tmp_path)
    from_wheel("-m", "trinet_teach", "slides", "triangle", "--no-open", cwd=tmp_path)
    assert {path.name for path in (tmp_path / "_build/slides").glob("*.html")} == {
        "index.html",
        "triangle.html",
    }


def test_commands_work_from_a_git_url(tmp_path, require):
    require(shutil.which("git"), "git")
    if not (resources.ROOT / ".git").exists():
        pytest.skip("this copy of the project is not a git clone")
    check_commands(install(f"git+{resources.ROOT.as_uri()}", tmp_path / "installed"), tmp_path)


def test_the_pdf_holds_the_whole_book(from_wheel, tmp_path, require):
    for program in ("xelatex", "pdftotext", "pdfimages"):
        require(shutil.which(program), program)
    from_wheel("-m", "trinet_teach", "book", "--pdf", "--strict", "--no-open", "--out", ".", cwd=tmp_path)

    def poppler(*command):
        return subprocess.check_output(command, cwd=tmp_path, encoding="utf-8")

    sheets = poppler("pdftotext", "-layout", "trinet-teach.pdf", "-").split("\f")
    text, book = "\n".join(sheets), Book()
    assert not re.search(r"\\(frac|begin|sin|cot)\b|\$\$|\?\?|object at 0x|<div", text)
    for _, number in book.equations.values():
        assert re.search(rf"\({number}\)$", text, re.MULTILINE), f"equation {number} is not numbered so"
    openings = [
        next(
            n
            for n, sheet in enumerate(sheets, 1)
            if re.match(rf"\s*\d+\s+{page.number} +{page.title[:4]}", sheet)
        )
        for page in book.chapters
    ]
    assert openings == sorted(openings)
    pictured = {
        int(row.split()[0]) for row in poppler("pdfimages", "-list", "trinet-teach.pdf").splitlines()[2:]
    }
    for page, first, after in zip(book.chapters, openings, [*openings[1:], len(sheets)], strict=True):
        assert pictured & set(range(first, after)), f"{page.name} has no picture"
