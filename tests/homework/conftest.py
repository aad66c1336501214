import csv
import io
import json
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from types import SimpleNamespace

import pytest

from trinet_teach.cli import main

SECRET = "a phrase nobody guesses"


def run_homework(*words):
    out, err = io.StringIO(), io.StringIO()
    with redirect_stdout(out), redirect_stderr(err):
        status = main(["homework", *map(str, words)])
    return SimpleNamespace(status=status, out=out.getvalue(), err=err.getvalue())


def rows_of(path):
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


class Course:
    """Homework that was made for a class, with the means to answer it and to grade it."""

    secret = SECRET

    def __init__(self, place, sheet, roster):
        self.roster, self.folder = place / "roster.csv", place / "homework"
        self.roster.write_text(roster, encoding="utf-8")
        made = run_homework("make", sheet, "--roster", self.roster, "--secret", SECRET, "--out", self.folder)
        assert made.status == 0, made.err

    def key(self, student):
        rows = rows_of(self.folder / f"key/{student}.csv")
        return {row["question"]: row["answer"].removeprefix("'") for row in rows}

    def notebook(self, student, answers=None):
        """The student's notebook, with the answers (the key's, by default) typed in but never run."""
        notebook = json.loads((self.folder / f"students/{student}.ipynb").read_bytes())
        for question, answer in (self.key(student) if answers is None else answers).items():
            self.cell(notebook, question)["source"] = f'record("{question}", {answer!r})'
        return notebook

    @staticmethod
    def cell(notebook, question):
        opening = f'record("{question}"'
        return next(cell for cell in notebook["cells"] if "".join(cell["source"]).startswith(opening))

    def grade(self, place, files, *options):
        """Grade `files`, which maps names to bytes, text or notebooks."""
        for name, content in files.items():
            text = json.dumps(content) if isinstance(content, dict) else content
            path = place / "in" / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(text.encode() if isinstance(text, str) else text)
        report = place / "report"
        run = run_homework("grade", self.folder, place / "in", "--out", report, *options)
        assert run.status == 0, run.err
        rows = {row["student"]: row for row in rows_of(report / "grades.csv")}
        return SimpleNamespace(
            folder=report,
            rows=rows,
            scores={student: row["score"] and float(row["score"]) for student, row in rows.items()},
            notices=[" | ".join(row.values()) for row in rows_of(report / "attention.csv")],
            err=run.err,
        )


@pytest.fixture(scope="session")
def homework():
    """`homework("list")` runs `trinet homework list`, and returns its status, out and err."""
    return run_homework


@pytest.fixture(scope="session")
def read_rows():
    return rows_of


@pytest.fixture(scope="session")
def new_course(tmp_path_factory):
    return lambda sheet, roster: Course(tmp_path_factory.mktemp("course"), sheet, roster)


@pytest.fixture(scope="session")
def course(new_course):
    """The model sheet, worth 10 marks, for three students."""
    roster = "student,name,email\ns1,Alpha One,a@example.org\ns2,Beta Two,b@example.org\n007,Gamma Three,\n"
    return new_course("first-steps", roster)


@pytest.fixture
def write_sheet(tmp_path):
    """`write_sheet(body)` is the path of a lecturer's sheet whose one exercise has this body."""

    def write(body, name="own"):
        head = (
            "from trinet_teach.homework import *\nfrom trinet_teach.network import figures\n"
            'sheet = Sheet("Own")\n@sheet.exercise("One")\ndef one(task):\n'
        )
        path = tmp_path / f"{name}.py"
        path.write_text(
            head + "".join(f"    {line.strip()}\n" for line in body.strip().splitlines()), "utf-8"
        )
        return path

    return write
