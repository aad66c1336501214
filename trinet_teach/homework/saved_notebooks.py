"""The answers in a saved notebook, read without running any of it.

An answer typed into a `record` call is taken from the cell's text, so it counts even if the cell was never
run. A computed answer is taken from the receipt in the cell's output. Cells may stand in any order.
"""

import ast
import json
import re
import warnings
from collections.abc import Iterator
from typing import Any, NamedTuple

from trinet_teach.errors import InputError
from trinet_teach.homework.recording import RECEIPT, answer_text
from trinet_teach.homework.roster import folded
from trinet_teach.network.angle_text import quoted

_LONGEST_CELL = 20_000
# For cells that are not valid Python, as when 12°30'05" stands between double quotation marks.
_CALL = re.compile(r"""^record\( *["']([\w.]+)["'] *,(.*)\)[ ;]*(?:#.*)?$""", re.MULTILINE)
_IDENTITY = re.compile(r'record = begin\(\s*student="(.*)",\s*variant="(\w*)"')


class _Answer(NamedTuple):
    """Of two answers to one question, the one that compares greater is marked."""

    in_own_cell: bool
    time: str
    place: int
    text: str


class Contents(NamedTuple):
    student: str
    variant: str
    answers: dict[str, str]
    notes: list[str]


def _mapping(value: object) -> dict[str, Any]:
    return value if isinstance(value, dict) else {}


def _list(value: object) -> list[Any]:
    return value if isinstance(value, list) else []


def _text(value: object) -> str:
    """JSON may hold half of a surrogate pair, which could not be written to a report."""
    return value.encode(errors="replace").decode() if isinstance(value, str) else ""


def _typed(source: str) -> Iterator[tuple[str, str | None]]:
    """Each question that the cell records, with its answer, or with None if that is computed."""
    if "record" not in source:
        return
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            statements = ast.parse(source).body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        for question, written in _CALL.findall(source):
            written = written.strip()
            if written[:1] in ("'", '"', "“"):
                yield question, written[1:-1] if written[-1] in "'\"”" else written[1:]
            else:
                yield question, None if re.match(r"[^\W\d]", written) else written
        return
    for statement in statements:
        match statement:
            case ast.Expr(ast.Call(ast.Name("record"), [ast.Constant(str(question)), *answer])) if answer:
                yield question, _literal(source, answer)


def _literal(source: str, parts: list[ast.expr]) -> str | None:
    try:
        values = [ast.literal_eval(part) for part in parts]
        if len(parts) != 2 or isinstance(values[0], str):
            return _text(answer_text(values[0] if len(parts) == 1 else values))
    except (ValueError, TypeError, RecursionError, OverflowError):
        return None
    # Python takes 1,25 for two numbers.
    return ",".join(ast.get_source_segment(source, part) or "" for part in parts)


def read_notebook(data: bytes) -> Contents:
    try:
        document = json.loads(data)
    except (ValueError, RecursionError):
        document = None
    if not isinstance(_mapping(document).get("cells"), list):
        raise InputError("it is damaged, or is not a notebook. Ask for it again.")
    identities = [_mapping(_mapping(document.get("metadata")).get("trinet"))]
    found: dict[str, list[_Answer]] = {}
    unsaved = set()
    for place, cell in enumerate(map(_mapping, document["cells"])):
        source = cell.get("source")
        source = _text(source) or "".join(map(_text, _list(source)))
        if identity := _IDENTITY.search(source[:_LONGEST_CELL]):
            identities.append({"student": identity[1], "variant": identity[2]})
        in_cell: dict[str, _Answer] = {}
        for output in map(_mapping, _list(cell.get("outputs"))):
            if receipt := _mapping(_mapping(output.get("data")).get(RECEIPT)):
                identities.append(receipt)
                for question, text in _mapping(receipt.get("answers")).items():
                    answer = _Answer(
                        not receipt.get("summary"), _text(receipt.get("time")), place, _text(text)
                    )
                    key = folded(_text(question))
                    in_cell[key] = max(answer, in_cell.get(key, answer), key=lambda each: each[:2])
        # A cell turned into Markdown by a stray key still holds its answer, so every cell is read.
        calls = _typed(source.replace("\0", "")[-_LONGEST_CELL:])
        for question, typed in {folded(_text(question)): typed for question, typed in calls}.items():
            if typed is not None:
                time = in_cell[question].time if question in in_cell else ""
                in_cell[question] = _Answer(True, time, place, typed.strip())
            elif question not in in_cell or not in_cell[question].text:
                unsaved.add(question)
        for question, answer in in_cell.items():
            if answer.text:
                found.setdefault(question, []).append(answer)
    answers = {question: max(candidates).text for question, candidates in found.items()}
    known = next((each for each in identities if _text(each.get("student"))), {})
    return Contents(_text(known.get("student")), _text(known.get("variant")), answers, _notes(found, unsaved))


def _notes(found: dict[str, list[_Answer]], unsaved: set[str]) -> list[str]:
    notes = [
        f"{quoted(question)} is computed in a cell whose result was not saved, so it could not be marked. "
        "Run all cells, save, and hand in again."
        for question in sorted(unsaved - set(found))
    ]
    for question, candidates in found.items():
        taken = max(candidates)
        if others := {each.text for each in candidates if each.in_own_cell} - {taken.text}:
            notes.append(
                f"{quoted(question)} is answered in more than one cell. The answer run last, "
                f"{quoted(taken.text)}, was marked, and not {quoted(min(others))}."
            )
    return notes
