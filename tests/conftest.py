"""Fixtures for tests that need a browser, the built book or JupyterLab."""

import os
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def require():
    """`require(found, what)` skips a test that needs a missing program, except in CI, where it fails."""

    def check(found, what):
        if not found:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{what} is not on PATH")

    return check


@pytest.fixture(scope="module")
def browser(require):
    # Playwright keeps an event loop running, which must not outlast the module into tests that run kernels.
    import browsing

    require(browsing.find_chromium(), "Chromium")
    with browsing.chromium() as running:
        yield running


@pytest.fixture
def new_visit(browser):
    """`new_visit(width=…, height=…, dark=…, touch=…)` opens a tab. Any outside request fails the test."""
    import browsing

    visits = []
    with ExitStack() as tabs:

        def open_tab(**settings):
            visits.append(tabs.enter_context(browsing.Visit(browser, **settings)))
            return visits[-1]

        yield open_tab
    assert [url for visit in visits for url in visit.outside_requests] == []


@pytest.fixture
def visit(new_visit):
    return new_visit()


@pytest.fixture(scope="session")
def built_book(tmp_path_factory):
    """The folder of the whole site, built once with warnings as errors, or the one that BUILT_BOOK names."""
    if "BUILT_BOOK" in os.environ:
        return Path(os.environ["BUILT_BOOK"]).resolve()
    site = tmp_path_factory.mktemp("book") / "site"
    command = [sys.executable, "-m", "trinet_teach", "book", "--out", site, "--no-open", "--strict"]
    build = subprocess.run(command, cwd=site.parent, capture_output=True, encoding="utf-8")
    assert build.returncode == 0, build.stdout + build.stderr
    return site


@pytest.fixture(scope="session")
def lab(tmp_path_factory):
    import browsing

    server = browsing.Lab(tmp_path_factory.mktemp("notebooks"), tmp_path_factory.mktemp("jupyter"))
    yield server
    server.close()
