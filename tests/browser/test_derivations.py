"""Stepping through a derivation, in a plain page and in JupyterLab."""

from trinet_teach import derive, example
from trinet_teach.conditions.finder import find_conditions
from trinet_teach.symbolic.steps import assets

SOURCE = """
from trinet_teach import adjust, derive, example
derive(adjust(example("keeper")).conditions.of_kind("side")[0])
"""


def step_through(page):
    shown = page.locator(".trinet-step:visible")
    page.get_by_role("button", name="Step through").wait_for()
    total = shown.count()
    page.get_by_role("button", name="Step through").click()
    assert shown.count() == 1 < total
    page.keyboard.press("ArrowRight")
    page.get_by_role("button", name="Next step").click()
    assert shown.count() == 3
    page.keyboard.press("ArrowLeft")
    assert shown.count() == 2
    marked, earlier = page.locator(".trinet-current .trinet-changed"), shown.first.locator(".trinet-term")
    colour = "element => getComputedStyle(element).backgroundColor"
    assert marked.first.evaluate(colour) != earlier.first.evaluate(colour)
    page.keyboard.press("Escape")
    assert shown.count() == total


def test_in_a_page(visit, tmp_path):
    derivation = derive(find_conditions(example("keeper")).of_kind("side")[0])
    path = tmp_path / "derivation.html"
    path.write_text(f'<!doctype html><meta charset="utf-8">{assets()}{derivation.html()}', encoding="utf-8")
    step_through(visit.open(path))


def test_in_jupyterlab(visit, lab):
    page = lab.run(visit, [SOURCE])
    page.locator(".trinet-term mjx-container").first.wait_for()
    step_through(page)
    assert page.locator("mjx-merror").count() == 0
