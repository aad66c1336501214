"""The report on a marked class: grades, feedback pages, a summary, and files for Moodle and Canvas."""

import hashlib
import json
import statistics
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from trinet_teach.formats.writing import csv_text, new_folder, write_file
from trinet_teach.homework.grading import Grades, Notice, Result
from trinet_teach.homework.rendering import render
from trinet_teach.homework.wording import score_text

Watch = Callable[[Sequence[Result]], Iterable[Result]]
_MANIFEST = ".trinet-report"
# Looking at a folder is enough to leave one of the others in it.
_NOT_WORK = (_MANIFEST, ".DS_Store", "Thumbs.db")


def _grade_book(grades: Grades) -> Iterator[list[str]]:
    questions = list(grades.homework.papers[0].steps)
    yield ["student", "score", "max_score", *questions]
    for paper in grades.homework.papers:
        # A student with nothing to mark gets empty cells: a zero is the lecturer's to give.
        result = grades.results.get(paper.student.id)
        scores = [score_text(result.by_question[question].score) if result else "" for question in questions]
        yield [paper.student.id, score_text(result.score) if result else "", score_text(paper.marks), *scores]


def _moodle(grades: Grades) -> Iterator[list[str]]:
    students = [result.paper.student for result in grades.results.values()]
    headings = {"email": "Email address", "username": "Username"}
    known = [key for key in headings if students and all(key in student.details for student in students)]
    yield ["ID number", *(headings[key] for key in known), grades.homework.title]
    for student in students:
        number = student.details.get("id number", student.id)
        yield [number, *(student.details[key] for key in known), score_text(grades.results[student.id].score)]


def _canvas(grades: Grades) -> Iterator[list[str]]:
    yield ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", grades.homework.title]
    yield ["Points Possible", "", "", "", "", score_text(grades.homework.papers[0].marks)]
    for student, result in grades.results.items():
        details = result.paper.student.details
        identity = [details.get(key, "") for key in ("id", "sis user id", "sis login id")]
        if not any(identity[1:]) and "section" not in details:
            identity = ["", student, ""]
        yield [details.get("name", student), *identity, details.get("section", ""), score_text(result.score)]


def _summary(grades: Grades) -> dict[str, Any]:
    results = list(grades.results.values())
    makers: dict[str, set[str]] = {}
    places: dict[str, Counter[str]] = {}
    for student, result in grades.results.items():
        for question, each in result.by_question.items():
            if each.mistake:
                makers.setdefault(each.mistake.title, set()).add(student)
                places.setdefault(each.mistake.title, Counter())[question] += 1
    commonest = sorted(makers, key=lambda title: (-len(makers[title]), title))
    questions = [
        {
            "name": question,
            "share": statistics.fmean(result.by_question[question].share for result in results),
            "statuses": Counter(result.by_question[question].status for result in results),
        }
        for question in (results[0].by_question if results else ())
    ]
    scores = [result.score for result in results]
    absent = [notice for notice in grades.notices if not notice.file]
    notices = [notice for notice in grades.notices if notice.file]
    if absent:
        notices.append(absent[0]._replace(student="; ".join(notice.student for notice in absent)))
    return {
        "notices": notices,
        "mistakes": [(title, len(makers[title]), places[title].most_common(4)) for title in commonest],
        "questions": questions,
        "mean": statistics.fmean(scores) if scores else 0,
        "median": statistics.median(scores) if scores else 0,
    }


def _digests(folder: Path) -> dict[str, str]:
    files = (path for path in sorted(folder.rglob("*")) if path.is_file() and path.name not in _NOT_WORK)
    return {
        path.relative_to(folder).as_posix(): hashlib.sha256(path.read_bytes()).hexdigest() for path in files
    }


def _is_untouched_report(folder: Path) -> bool:
    manifest = folder / _MANIFEST
    return manifest.is_file() and manifest.read_bytes() == json.dumps(_digests(folder)).encode()


def write_report(grades: Grades, out: str | Path, *, answers: bool = False, watch: Watch = iter) -> None:
    """Write the report to a new folder, or over an earlier report in which nothing has been edited.

    Feedback shows the model answers only with `answers`.
    """
    out = Path(out).resolve()
    if not _is_untouched_report(out):
        _write(grades, out, answers, watch)
        return
    # The old report stays until the new one is whole.
    with TemporaryDirectory(prefix=".trinet-", dir=out.parent) as scratch:
        new, old = Path(scratch, "new"), Path(scratch, "old")
        _write(grades, new, answers, watch)
        try:
            out.rename(old)
            new.rename(out)
        finally:
            if not out.exists():
                old.rename(out)


def _write(grades: Grades, out: Path, answers: bool, watch: Watch) -> None:
    tables = {
        "grades.csv": _grade_book(grades),
        "moodle.csv": _moodle(grades),
        "canvas.csv": _canvas(grades),
        "attention.csv": [Notice._fields, *grades.notices],
    }
    with new_folder(out) as folder:
        for name, rows in tables.items():
            write_file(folder / name, csv_text(rows))
        (folder / "feedback").mkdir()
        for result in watch(list(grades.results.values())):
            page = render("feedback.html", homework=grades.homework, result=result, answers=answers)
            (folder / "feedback" / f"{result.paper.student.file_name}.html").write_text(
                page, encoding="utf-8"
            )
        write_file(folder / "summary.html", render("summary.html", grades=grades, **_summary(grades)))
        write_file(folder / _MANIFEST, json.dumps(_digests(folder)))
