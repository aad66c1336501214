"""The parts that every notebook of homework shares."""

from collections.abc import Sequence
from typing import Any

from nbformat import NotebookNode, v4

from trinet_teach.display.picture import Picture
from trinet_teach.homework import wording
from trinet_teach.homework.problem import Problem, Step
from trinet_teach.homework.rendering import image

_KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}


def notebook(cells: Sequence[NotebookNode], **metadata: Any) -> NotebookNode:
    # Cell ids are random by default; numbered, the same homework gives the same file.
    for number, cell in enumerate(cells, 1):
        cell.id = f"cell-{number}"
    return v4.new_notebook(cells=list(cells), metadata={"kernelspec": _KERNEL, **metadata})


def statement_cell(problem: Problem, number: int, drawn: Picture | None) -> NotebookNode:
    """The problem's heading, statement and drawing."""
    heading = f"## {number}. {problem.title} ({wording.marks_text(problem.marks)})"
    cell = v4.new_markdown_cell(f"{heading}\n\n{problem.statement}")
    if drawn:
        kind, content = image(drawn, "svg")
        alt = " ".join((problem.alt or drawn.alt).replace("[", "(").replace("]", ")").split())
        cell.source += f"\n\n![{alt}](data:{kind};base64,{content})"
    return cell


def question_cell(step: Step, place: int) -> NotebookNode:
    note = f"{wording.guide(step)} ({wording.marks_text(step.marks)})"
    return v4.new_markdown_cell(f"{wording.question(step, place)}\n\n{note}")
