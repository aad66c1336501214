"""Give each file to its student and mark it. Whatever is in doubt is written down for the lecturer."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from trinet_teach.errors import InputError, counted, listed
from trinet_teach.homework.copying import Marker, Marks
from trinet_teach.homework.marking import Mark
from trinet_teach.homework.roster import folded
from trinet_teach.homework.storage import Homework, Paper
from trinet_teach.homework.submissions import HandedIn, Submission, read_file
from trinet_teach.homework.wording import score_text
from trinet_teach.network.angle_text import quoted

_MOST_REFUSALS = 50


class Notice(NamedTuple):
    """Something for the lecturer to look at."""

    student: str
    file: str
    message: str

    def __str__(self) -> str:
        return f"{', '.join(filter(None, [self.student, self.file]))}: {self.message}"


@dataclass(frozen=True)
class Result:
    """A marked paper. `notes` are for the student as well as the lecturer.

    `source` is the classmate whose numbers the answers fit, if there is one.
    """

    paper: Paper
    file: str
    marks: Marks
    notes: list[str]
    source: str

    @cached_property
    def by_question(self) -> dict[str, Mark]:
        return dict(zip(self.paper.steps, chain.from_iterable(self.marks), strict=True))

    @property
    def score(self) -> float:
        return sum(each.score for each in self.by_question.values())


@dataclass
class Grades:
    """`results` has no entry for a student with nothing that could be marked."""

    homework: Homework
    results: dict[str, Result] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", folded(text))


def _as_number(student: str) -> str:
    """What a spreadsheet leaves of an id of digits: 007 and 7.0 are both 7. Nothing, for any other id."""
    number = re.fullmatch(r"(\d+)(?:[.,]0+)?", student)
    return (number[1].lstrip("0") or "0") if number else ""


def _only(papers: list[Paper]) -> Paper | None:
    return papers[0] if len(papers) == 1 else None


class Register:
    """Finds a student from an id as it was typed, or from a file's name."""

    def __init__(self, homework: Homework) -> None:
        self._by_id = {folded(paper.student.id): paper for paper in homework.papers}
        self._by_number: dict[str, list[Paper]] = {}
        self._by_detail: dict[str, list[Paper]] = {}
        self._by_variant: dict[str, list[Paper]] = {}
        self._by_words: dict[tuple[str, ...], list[Paper]] = {}
        for paper in homework.papers:
            student = paper.student
            self._by_variant.setdefault(paper.variant, []).append(paper)
            if number := _as_number(student.id):
                self._by_number.setdefault(number, []).append(paper)
            for detail in {folded(student.details.get(key, "")) for key in ("name", "email", "username")} - {
                ""
            }:
                self._by_detail.setdefault(detail, []).append(paper)
            names = (student.id, student.file_name, student.details.get("name", ""))
            for words in {tuple(_words(name)) for name in names}:
                self._by_words.setdefault(words, []).append(paper)

    def by_id(self, student: str) -> Paper | None:
        """The student with this id; failing that, the only one with this number, name or address."""
        alike = self._by_number.get(_as_number(student)) or self._by_detail.get(folded(student), [])
        return self._by_id.get(folded(student)) or _only(alike)

    def by_variant(self, variant: str) -> Paper | None:
        return _only(self._by_variant.get(variant, []))

    def by_file(self, name: str) -> Paper | None:
        """The one student whom a path names. Its outermost part, a platform's folder, counts first."""
        for part in re.sub(r"\.\w+$", "", name).split("/"):
            # The (1) of a second download is nobody's id.
            words = _words(re.sub(r"\(\d+\)", "", part))[:40]
            for length in range(min(len(words), 8), 0, -1):
                runs = {tuple(words[start : start + length]) for start in range(len(words) - length + 1)}
                # A short number among other words is more likely the homework's than a student's.
                runs = {
                    run for run in runs if length == len(words) or not re.fullmatch(r"\d\d?", "".join(run))
                }
                papers = [paper for run in runs for paper in self._by_words.get(run, [])]
                if len(papers) == 1:
                    return papers[0]
        return None


def known_answers(paper: Paper, submission: Submission) -> tuple[dict[str, str], list[str]]:
    """The answers under the paper's own names for its questions, and notes on what else was there."""
    questions = {folded(question): question for question in paper.steps}
    given = {question: text for question, text in submission.answers.items() if text}
    notes = list(submission.notes)
    if unknown := [quoted(question) for question in given if question not in questions]:
        notes.append(f"This homework has no question {listed(unknown, last='or')}, so that was not marked.")
    return {questions[question]: text for question, text in given.items() if question in questions}, notes


def _owner(register: Register, submission: Submission, named: Paper | None) -> Paper:
    """`named` is the student to whom the file's name points."""
    given, set_to = submission.student, register.by_variant(submission.variant)
    # With both 007 and 7 on the roster, a spreadsheet turns one into the other.
    likely = set_to or named
    if likely and _as_number(given) and _as_number(given) == _as_number(likely.student.id):
        paper: Paper | None = likely
    else:
        paper = (register.by_id(given) if given else named) or set_to
    if paper is None and given:
        raise InputError(f"{quoted(given)} is not on the roster. Correct the id in the file.")
    if paper is None:
        raise InputError("it does not say whose it is. Put the student's id in the file's name.")
    if set_to and set_to is not paper:
        raise InputError(f"it is handed in as {paper.student.id}'s, but was set to {set_to.student.id}.")
    check_belongs(paper, submission)
    return paper


def check_belongs(paper: Paper, submission: Submission) -> None:
    """Refuse a file that is not an attempt at this paper, since marking it would give a false zero."""
    if submission.variant not in ("", paper.variant):
        raise InputError(
            "it answers other homework, or this sheet made with another secret. Ask for the right file."
        )
    questions = set(map(folded, paper.steps))
    if submission.answers and questions.isdisjoint(submission.answers):
        raise InputError(f"it answers none of this homework's questions, such as {next(iter(paper.steps))}.")
    if not submission.answers and not submission.student:
        raise InputError("it holds no homework. Ask for the notebook or answer sheet that was handed out.")


def grade(homework: Homework, files: Iterable[HandedIn]) -> Grades:
    """Mark every file. None can stop the others."""
    grades, register, marker = Grades(homework), Register(homework), Marker(homework)
    candidates: dict[str, list[tuple[tuple[float, ...], Result]]] = {}
    for file in files:
        named = register.by_file(file.name)
        likely = named.student.id if named else ""
        try:
            submissions = read_file(file)
        except Exception as error:  # Whatever a stranger's file sets off in a reader, the batch goes on.
            cause = error if isinstance(error, InputError) else f"it cannot be read ({type(error).__name__})."
            grades.notices.append(Notice(likely, file.name, f"Not marked: {cause}"))
            continue
        refusals = []
        # The name of a sheet for the whole class says nothing of the ids in it.
        several = len(submissions) > 1
        for submission in submissions:
            try:
                paper = _owner(register, submission, None if several and submission.student else named)
            except InputError as error:
                refusals.append(str(error))
                continue
            student = paper.student.id
            answers, notes = known_answers(paper, submission)
            marks, source = marker.mark(paper, answers)
            if named is not None and named is not paper:
                remark = f"The file's name points to {likely}, but the work in it is {student}'s."
                grades.notices.append(Notice(student, file.name, remark))
            by_id = not submission.student or register.by_id(submission.student) is paper
            if not by_id:
                remark = (
                    f"The file gives the id {quoted(submission.student)}, but was taken as {student}'s work."
                )
                grades.notices.append(Notice(student, file.name, remark))
            result = Result(paper, file.name, marks, notes, source)
            # A platform's zip may give all its files one time.
            rank = (bool(answers), named is None or named is paper, by_id, submission.modified, result.score)
            candidates.setdefault(student, []).append((rank, result))
        if len(refusals) > _MOST_REFUSALS:
            refusals[_MOST_REFUSALS:] = [f"the answers under {len(refusals) - _MOST_REFUSALS} more ids."]
        grades.notices += [Notice(likely, file.name, f"Not marked: {reason}") for reason in refusals]
    for paper in homework.papers:
        ranked = sorted(candidates.get(paper.student.id, []), key=lambda each: each[0])
        _settle(grades, paper.student.id, [result for _, result in ranked])
    places = {paper.student.id: place for place, paper in enumerate(homework.papers)}
    grades.notices.sort(key=lambda notice: places.get(notice.student, -1))
    return grades


def _settle(grades: Grades, student: str, results: list[Result]) -> None:
    if not results:
        grades.notices.append(
            Notice(student, "", "Nothing that could be marked was handed in. No grade is given.")
        )
        return
    *others, result = results
    grades.results[student] = result
    marks = result.by_question.items()
    messages = list(result.notes)
    if result.source:
        messages.append(f"Answers fit the numbers of {result.source}; they earned no follow-through marks.")
    if others:
        scores = listed(f"{other.file} (it would score {score_text(other.score)})" for other in others)
        messages.append(f"Of {len(results)} submissions this one was marked, and not {scores}.")
    if all(each.status == "blank" for _, each in marks):
        messages.append("The file holds no answers, and scores 0. It may not have been saved.")
    if unread := [f"{name} {quoted(each.text)}" for name, each in marks if each.status == "unreadable"]:
        messages.append(f"{counted(len(unread), 'answer')} lost marks as unreadable: {listed(unread)}.")
    grades.notices += [Notice(student, result.file, message) for message in messages]
