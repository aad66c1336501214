"""start.py, with the programs that it calls recorded and not run. CI runs it for real."""

import re
import runpy
import shutil
import signal
import subprocess
import tomllib

import pytest

from trinet_teach import resources


@pytest.fixture
def start(tmp_path, monkeypatch):
    for name in ("start.py", "pyproject.toml", "requirements.txt"):
        shutil.copy(resources.ROOT / name, tmp_path)
    script = runpy.run_path(str(tmp_path / "start.py"))
    monkeypatch.setattr(signal, "signal", lambda *_: None)

    def run(*words, failing=None):
        calls = []

        def call(command, **_):
            calls.append(command[2:])
            script["PYTHON"].parent.mkdir(parents=True, exist_ok=True)
            script["PYTHON"].touch()
            return int(failing in command)

        monkeypatch.setattr(subprocess, "call", call)
        script["main"](list(words))
        return calls

    return run


def test_it_installs_once_and_again_when_the_pins_change(start, tmp_path):
    assert [call[0] for call in start()] == ["venv", "pip", "compileall", "trinet_teach"]
    assert start() == [["trinet_teach", "lab", str(tmp_path / "notebooks")]]
    assert start("adjust", "my book.csv") == [["trinet_teach", "adjust", "my book.csv"]]
    (tmp_path / "requirements.txt").write_text("numpy==2.0.0")
    assert [call[0] for call in start()] == ["venv", "pip", "compileall", "trinet_teach"]


def test_the_test_tools_come_only_when_asked_for(start):
    assert ".[all]" in start()[1]
    _, install, _, tests = start("test", "-k", "ring")
    assert ".[test]" in install
    assert tests == ["pytest", "-k", "ring"]
    assert len(start()) == 1


def test_pins_that_do_not_install_are_dropped(start):
    _, pinned, free, *_ = start(failing="--constraint")
    assert pinned == [*free, "--constraint", "requirements.txt"]


def test_a_failed_installation_is_tried_afresh_next_time(start):
    with pytest.raises(SystemExit, match="installation failed"):
        start(failing="pip")
    assert start()[1][0] == "pip"


def test_every_dependency_is_pinned():
    project = tomllib.loads((resources.ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    wanted = project["dependencies"] + [
        line for extra in project["optional-dependencies"].values() for line in extra
    ]
    pinned = re.findall(r"^([\w-]+)==", (resources.ROOT / "requirements.txt").read_text(), re.MULTILINE)
    assert {re.match(r"[\w-]+", line)[0] for line in wanted} - set(pinned) == {project["name"]}
