"""Grade 1,000 notebooks with trinet, and the same sheet with nbgrader: python benchmarks/grading.py [SHEET].

Both run as commands, on answers of which about a quarter are wrong or missing. trinet's time includes its
start-up and its report. nbgrader's does not: it runs on few notebooks and on more, and the difference counts.
"""

import csv
import json
import os
import random
import re
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

STUDENTS = 1000
FEW, MORE = 2, 12


def run(folder: Path, *words: object) -> float:
    places = {name: str(folder / name) for name in ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "IPYTHONDIR")}
    # nbgrader calls alembic by name.
    places["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    start = time.perf_counter()
    # Standard error is left alone on a terminal, where trinet draws its progress bars.
    shown = words[0] == "trinet_teach" and sys.stderr.isatty()
    subprocess.run(
        [sys.executable, "-m", *map(str, words)],
        cwd=folder,
        env=os.environ | places,
        check=True,
        stdout=subprocess.PIPE,
        stderr=None if shown else subprocess.PIPE,
    )
    return time.perf_counter() - start


def rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def attempt(key: Path, chance: random.Random) -> dict[str, str]:
    answers = {}
    for row in rows(key):
        right = row["answer"].removeprefix("'")
        wrong = chance.choice(["", f"-{right}".replace("--", ""), right.replace("1", "2")])
        answers[row["question"]] = right if chance.random() < 0.75 else wrong
    return answers


def hand_in(notebook: Path, answers: dict[str, str], pattern: str, form: str, target: Path) -> None:
    content = json.loads(notebook.read_bytes())
    for cell in content["cells"]:
        if asked := re.match(pattern, "".join(cell["source"])):
            cell["source"] = form.format(asked[1], answers[asked[1]])
    target.parent.mkdir(parents=True, exist_ok=True)
    target.write_text(json.dumps(content), encoding="utf-8")


def time_trinet(folder: Path, sheet: str) -> tuple[float, float]:
    students = [f"s{number:04d}" for number in range(STUDENTS)]
    (folder / "class.csv").write_text("\n".join(["student", *students]))
    options = ("--roster", "class.csv", "--secret", "benchmark", "--out", "set")
    making = run(folder, "trinet_teach", "homework", "make", sheet, *options)
    for student in students:
        answers = attempt(folder / f"set/key/{student}.csv", random.Random(student))
        blank, target = folder / f"set/students/{student}.ipynb", folder / f"in/{student}.ipynb"
        hand_in(blank, answers, r'record\("(.*)", ""\)', 'record("{}", {!r})', target)
    grading = run(folder, "trinet_teach", "homework", "grade", "set", "in", "--out", "report")
    assert sum(bool(row["score"]) for row in rows(folder / "report/grades.csv")) == STUDENTS
    return making, grading


def time_nbgrader(folder: Path, sheet: str, count: int) -> float:
    """nbgrader gives everyone one variant: here that of the first student."""
    course = folder / f"course{count}"
    (folder / "one.csv").write_text("student\ns0000")
    options = ("--roster", "one.csv", "--secret", "benchmark", "--out", course)
    run(folder, "trinet_teach", "homework", "export", sheet, "--to", "nbgrader", *options)
    run(course, "nbgrader", "generate_assignment", sheet)
    for number in range(count):
        answers = attempt(folder / "set/key/s0000.csv", random.Random(f"s{number:04d}"))
        name = f"{sheet}/{sheet}.ipynb"
        blank, target = course / "release" / name, course / f"submitted/s{number:04d}" / name
        hand_in(blank, answers, r'# homework_answers\["(.*)"\]', 'homework_answers["{}"] = {!r}', target)
    seconds = run(course, "nbgrader", "autograde", sheet)
    run(course, "nbgrader", "export")
    theirs = {row["student_id"]: float(row["score"]) for row in rows(course / "grades.csv")}
    ours = float(rows(folder / "report/grades.csv")[0]["score"])
    assert len(theirs) == count
    assert abs(theirs["s0000"] - ours) < 0.01, "the two graders disagree on the same answers"
    return seconds


def main(sheet: str = "first-steps") -> None:
    with TemporaryDirectory() as scratch:
        making, grading = time_trinet(Path(scratch), sheet)
        few, more = (time_nbgrader(Path(scratch), sheet, count) for count in (FEW, MORE))
    ours, theirs = grading / STUDENTS, (more - few) / (MORE - FEW)
    print(f"{sheet}: made for {STUDENTS} students in {making:.0f} s, and graded in {grading:.1f} s")
    print(f"a submission: trinet {1000 * ours:.1f} ms, nbgrader {1000 * theirs:.0f} ms")
    print(f"trinet grades {theirs / ours:.0f} times as fast")


if __name__ == "__main__":
    main(*sys.argv[1:])
