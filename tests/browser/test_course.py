"""The notebooks that `trinet lab` writes, in a real JupyterLab."""

import pytest

from trinet_teach.cli import main


@pytest.fixture(scope="module")
def course(lab):
    assert main(["lab", str(lab.folder / "course"), "--no-open"]) == 0
    return lab


def test_a_chapter_runs_and_reads_as_on_the_site(course, visit):
    page = course.run(visit, "course/02-triangle.ipynb")
    page.wait_for_selector(".jp-OutputArea .tn-live")
    page.wait_for_function(
        r"""[...document.querySelectorAll(".jp-RenderedMarkdown")]
            .every(cell => !/\$|\\\(/.test(cell.textContent))"""
    )
    prose = page.locator(".jp-MarkdownCell .jp-RenderedMarkdown")
    assert page.locator("mjx-merror, [data-mime-type='application/vnd.jupyter.stderr']").count() == 0
    assert page.locator("[data-mime-type='application/vnd.jupyter.error']").count() == 0
    assert "(2.1)" in prose.locator("mjx-assistive-mml mlabeledtr").first.text_content()
    assert prose.locator(".alert").count()
    assert page.locator(".jp-CodeCell .jp-InputPlaceholder").count()

    answer = prose.locator("details").first
    assert not answer.locator("p").first.is_visible()
    answer.locator("summary").click()
    assert answer.locator("p").first.is_visible()

    prose.last.get_by_role("link").last.click()
    page.wait_for_function("jupyterapp.shell.currentWidget?.context?.path === 'course/03-counting.ipynb'")
    assert visit.errors == []
