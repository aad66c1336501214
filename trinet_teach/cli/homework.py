"""`trinet homework`: list, check, make, grade and export."""

import argparse
import secrets
import sys
from collections.abc import Iterable, Sequence
from importlib import import_module
from pathlib import Path
from typing import TypeVar

from trinet_teach.errors import InputError, counted
from trinet_teach.formats.writing import write_file
from trinet_teach.homework.roster import Student, read_roster
from trinet_teach.homework.sheets import bundled_sheets, load_sheet
from trinet_teach.homework.storage import FILE_NAME, load_homework, set_homework

Item = TypeVar("Item")
_SHEET = "a sheet's name, or the path of your own .py file"
_MOST_NOTICES = 20
_MOST_VARIANTS = 5000


def _variants(text: str) -> int:
    if not text.isdecimal() or not 1 <= int(text) <= _MOST_VARIANTS:
        raise argparse.ArgumentTypeError(f"give a whole number from 1 to {_MOST_VARIANTS}, not {text!r}")
    return int(text)


def configure(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(required=True, metavar="ACTION")
    actions.add_parser("list", help="name the book's sheets").set_defaults(action=_list)

    make = actions.add_parser("make", help="write each student's own homework, and the key")
    make.add_argument("sheet", metavar="SHEET", help=_SHEET)
    make.add_argument(
        "--roster", required=True, metavar="CSV", help="the class list, with a column `student`"
    )
    make.add_argument("--secret", required=True, metavar="TEXT", help="any phrase; it decides the variants")
    make.add_argument("--out", required=True, metavar="DIR", type=Path, help="a new folder")
    make.set_defaults(action=_make)

    grade = actions.add_parser("grade", help="mark what was handed in, and write grades and feedback")
    grade.add_argument("homework", metavar="DIR", help="the folder that `make` wrote")
    grade.add_argument("submissions", metavar="SUBMISSIONS", help="a folder, a zip or one file")
    grade.add_argument("--out", required=True, metavar="REPORT", type=Path, help="a new folder")
    grade.add_argument("--answers", action="store_true", help="show the model answers in the feedback")
    grade.set_defaults(action=_grade)

    answers = actions.add_parser("answers", help="show the answers that a saved file holds")
    answers.add_argument("file", metavar="FILE", help="a notebook or an answer sheet")
    answers.set_defaults(action=_answers)

    export = actions.add_parser("export", help="write a sheet for Moodle, nbgrader or Gradescope")
    export.add_argument("sheet", metavar="SHEET", help=_SHEET)
    export.add_argument("--to", required=True, choices=("moodle", "nbgrader", "gradescope"))
    export.add_argument(
        "--out", required=True, metavar="PATH", type=Path, help="an .xml file, a folder or a .zip"
    )
    whom = export.add_mutually_exclusive_group()
    whom.add_argument("--roster", metavar="CSV", help="a variant for each student, as `make` gives them")
    whom.add_argument("--variants", metavar="N", type=_variants, help="how many (20 for Moodle, else 1)")
    export.add_argument(
        "--secret", metavar="TEXT", help="as for `make`; without it, the variants are new each time"
    )
    export.set_defaults(action=_export)

    check = actions.add_parser("check", help="try a sheet that you wrote on 200 variants")
    check.add_argument("sheet", metavar="SHEET", help=_SHEET)
    check.add_argument("--variants", metavar="N", type=_variants, default=200, help="how many, if not 200")
    check.add_argument("--preview", metavar="FILE", type=Path, help="write the exercises as an .html page")
    check.set_defaults(action=_check)


def run(arguments: argparse.Namespace) -> int:
    return int(arguments.action(arguments) or 0)


def _watched(items: Sequence[Item], doing: str) -> Iterable[Item]:
    from rich.console import Console
    from rich.progress import track

    console = Console(stderr=True)
    return track(items, doing, console=console, disable=not console.is_terminal)


def _list(_: argparse.Namespace) -> None:
    sheets = [load_sheet(name) for name in bundled_sheets()]
    width = max(len(sheet.name) for sheet in sheets)
    for sheet in sheets:
        print(f"{sheet.name:{width}}  {sheet.title} ({counted(len(sheet.exercises), 'exercise')})")


def _make(arguments: argparse.Namespace) -> None:
    from trinet_teach.homework.handouts import write_homework

    sheet, students, out = load_sheet(arguments.sheet), read_roster(arguments.roster), arguments.out
    homework = set_homework(sheet, _watched(students, "Drawing numbers"), arguments.secret)
    write_homework(homework, out, lambda papers: _watched(papers, "Writing"))
    marks = homework.papers[0].marks
    print(f"Made {sheet.name} for {counted(len(students), 'student')}, out of {marks:g} marks.")
    print(f"Hand out the files in {out / 'students'}. Keep the rest of {out} private: it holds the answers.")


def _grade(arguments: argparse.Namespace) -> None:
    from trinet_teach.homework.grading import grade
    from trinet_teach.homework.report import write_report
    from trinet_teach.homework.submissions import find_files

    homework, out = load_homework(arguments.homework), arguments.out
    # The key must not be marked as the students' work when all is kept under one folder.
    own = [Path(arguments.homework, name) for name in (FILE_NAME, "key", "solutions", "students")]
    files = find_files(arguments.submissions, apart=[*own, out])
    grades = grade(homework, _watched(files, "Marking"))
    write_report(grades, out, answers=arguments.answers, watch=lambda results: _watched(results, "Writing"))
    for notice in grades.notices[:_MOST_NOTICES]:
        # A file's name may hold anything, including a terminal's control codes.
        print("warning:", "".join(filter(str.isprintable, str(notice))), file=sys.stderr)
    students = counted(len(homework.papers), "student")
    print(f"Marked {len(grades.results)} of {students}: see {out / 'summary.html'}.")
    if grades.notices:
        print(f"{counted(len(grades.notices), 'note')} for your attention: see {out / 'attention.csv'}.")


def _answers(arguments: argparse.Namespace) -> None:
    from trinet_teach.homework.submissions import find_files, read_file
    from trinet_teach.network.angle_text import quoted

    for file in find_files(arguments.file):
        try:
            submissions = read_file(file)
        except InputError as error:
            raise InputError(f"{file.name}: {error}") from None
        for submission in submissions:
            given = {question: text for question, text in submission.answers.items() if text}
            print(
                f"{counted(len(given), 'answer')} by {quoted(submission.student or 'a student with no id')}:"
            )
            for question, text in given.items():
                print("".join(filter(str.isprintable, f"  {question}: {' '.join(text.split())}")))
            for note in submission.notes:
                print(f"warning: {note}", file=sys.stderr)


def _export(arguments: argparse.Namespace) -> None:
    sheet = load_sheet(arguments.sheet)
    if arguments.roster and arguments.secret is None:
        raise InputError("--roster needs the --secret that the students' homework was made with.")
    if arguments.to == "gradescope" and (arguments.variants or 1) > 1:
        raise InputError(
            "Gradescope must know whose variant is whose. Give --roster in the place of --variants."
        )
    count = arguments.variants or (20 if arguments.to == "moodle" else 1)
    numbered = [Student(str(number) if count > 1 else "everyone") for number in range(1, count + 1)]
    students = read_roster(arguments.roster) if arguments.roster else numbered
    secret = secrets.token_hex(16) if arguments.secret is None else arguments.secret
    homework = set_homework(sheet, students, secret)
    import_module(f"trinet_teach.homework.exports.{arguments.to}").export(homework, arguments.out)
    print(f"Wrote {counted(len(students), 'variant')} of {sheet.name} to {arguments.out}.")


def _check(arguments: argparse.Namespace) -> int:
    from trinet_teach.homework.checks import faults, trial_homework
    from trinet_teach.homework.practice import practice_page

    sheet, count = load_sheet(arguments.sheet), max(arguments.variants, 2)
    if arguments.preview:
        write_file(arguments.preview, practice_page(sheet))
    found = faults(trial_homework(sheet, count))
    for fault in found:
        print(fault)
    print(
        f"{counted(len(sheet.exercises), 'exercise')}, {count} variants each: {counted(len(found), 'fault')}."
    )
    return 1 if found else 0
