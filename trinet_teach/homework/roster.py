"""The class list."""

import hashlib
import re
import unicodedata
import warnings
from dataclasses import dataclass, field
from pathlib import Path

from trinet_teach.errors import InputError, InputWarning
from trinet_teach.formats.tables import DATE_FOR_NAME, read_table
from trinet_teach.network.angle_text import quoted

STUDENT_HEADINGS = dict.fromkeys(("students", "student id", "student_id", "studentid"), "student")
# The columns by which a learning platform or Gradescope knows a student. No other is kept.
_DETAILS = ("name", "email", "username", "id number", "id", "sis user id", "sis login id", "section")
_ALIASES = STUDENT_HEADINGS | {"e-mail": "email", "email address": "email", "full name": "name"}
_ALIASES |= {"surname": "last name"} | {detail: detail for detail in _DETAILS}
_LONGEST_ID = 100
_WINDOWS_DEVICE = re.compile(r"(?:con|prn|aux|nul|com\d|lpt\d)(?:\..*)?", re.IGNORECASE)


@dataclass(frozen=True)
class Student:
    id: str
    details: dict[str, str] = field(default_factory=dict)

    @property
    def file_name(self) -> str:
        """The id itself where every system allows it as a file's name; else a safe likeness with a digest."""
        safe = re.sub(r"^[.-]|[^\w.@+, -]|[. ]$", "_", self.id)
        if safe == self.id and len(safe.encode()) <= 120 and not _WINDOWS_DEVICE.fullmatch(safe):
            return safe
        return f"{safe[:30].replace('.', '_')}-{hashlib.sha256(self.id.encode()).hexdigest()[:8]}"


def folded(text: str) -> str:
    """The form in which ids and questions are compared."""
    return " ".join(unicodedata.normalize("NFC", text).casefold().split())


def read_roster(path: str | Path) -> list[Student]:
    """The students of a CSV or xlsx file with a column `student`, in the file's order."""
    table = read_table(path, ["student"], _ALIASES)
    rows: dict[str, int] = {}
    students = []
    for row in table.rows:
        name = row.cells["student"]
        # Canvas's own export has this row under its header.
        if folded(name) == "points possible":
            continue
        if re.fullmatch(r"#.*|[\W_]+", name):
            message = f"{quoted(name)} starts with # or has no letter or digit, so it was left out."
            warnings.warn(InputWarning(str(table.error(row, message))), stacklevel=2)
            continue
        if not name:
            raise table.error(row, "the student's id is empty. Fill it in, or delete the row.")
        if len(name) > _LONGEST_ID:
            raise table.error(row, f"the id is over {_LONGEST_ID} characters long. Use a shorter one.")
        if re.fullmatch(r"\d(?:[.,]\d+)?E\+\d+", name):
            cure = "Format the column as text and retype it."
            raise table.error(row, f"{name} is a long id that a spreadsheet has rounded. {cure}")
        if DATE_FOR_NAME.fullmatch(name):
            message = (
                f"{name} looks like a date that a spreadsheet made of an id. If it is, retype it as text."
            )
            warnings.warn(InputWarning(str(table.error(row, message))), stacklevel=2)
        if (first := rows.setdefault(folded(name), row.number)) != row.number:
            raise table.error(
                row, f"{quoted(name)} is in row {first} too. Give each student one id of their own."
            )
        # Moodle's list of participants has the name in two columns.
        joined = f"{row.cells.get('first name', '')} {row.cells.get('last name', '')}".strip()
        cells = {"name": joined} | row.cells
        students.append(Student(name, {key: cells[key] for key in _DETAILS if cells.get(key)}))
    if not students:
        raise InputError(f"{table.source}: there are no students under the header. Add one id a row.")
    return students
