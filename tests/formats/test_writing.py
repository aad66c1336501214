import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from trinet_teach import InputError
from trinet_teach.formats.writing import SEAL, new_folder, safe_cell, write_file


def test_a_persons_file_is_kept(tmp_path):
    path = write_file(tmp_path / "new" / "a.txt", "mine")
    write_file(path, "mine")
    with pytest.raises(InputError, match="may hold your work"):
        write_file(path, "other")
    assert path.read_text() == "mine"
    assert write_file(path, "other", replace=True).read_text() == "other"


def test_a_sealed_file_is_replaced_until_it_is_edited(tmp_path):
    path = write_file(tmp_path / "a.tex", f"% {SEAL}\nfirst")
    assert write_file(path, f"% {SEAL}\nsecond").read_text().endswith("second")
    path.write_text(path.read_text() + " and my remark")
    with pytest.raises(InputError, match="may hold your work"):
        write_file(path, f"% {SEAL}\nthird")


def test_an_interrupted_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    path = write_file(tmp_path / "a.txt", "old")

    def interrupted(file, data):
        file.write_text(data[:1].decode())
        raise KeyboardInterrupt

    monkeypatch.setattr(Path, "write_bytes", interrupted)
    with pytest.raises(KeyboardInterrupt):
        write_file(path, "new", replace=True)
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [("a.txt", "old")]


def test_impossible_places_get_a_message(tmp_path):
    with pytest.raises(InputError, match="is a folder"):
        write_file(tmp_path, "x")
    with pytest.raises(InputError, match="cannot be written"):
        write_file(write_file(tmp_path / "file", "x") / "below", "x")


@pytest.mark.parametrize("exists", [False, True])
def test_a_folder_appears_whole_or_not_at_all(tmp_path, exists):
    out = tmp_path / "out"
    if exists:
        out.mkdir()
    with pytest.raises(KeyboardInterrupt), new_folder(out) as scratch:
        (scratch / "half").touch()
        raise KeyboardInterrupt
    assert list(tmp_path.rglob("*")) == [out] * exists
    with new_folder(out) as scratch:
        (scratch / "whole").touch()
    assert sorted(tmp_path.rglob("*")) == [out, out / "whole"]
    with pytest.raises(InputError, match="may hold your work"), new_folder(out):
        pass


@pytest.mark.skipif(sys.platform == "win32", reason="Windows gives a terminated process no time to tidy")
def test_a_terminated_command_leaves_nothing_behind(tmp_path):
    roster = write_file(
        tmp_path / "class.csv", "student,name\n" + "".join(f"s{n},N{n}\n" for n in range(500))
    )
    words = ["homework", "make", "triangle", "--roster", roster, "--secret", "a long phrase", "--out", "week"]
    with subprocess.Popen([sys.executable, "-m", "trinet_teach", *words], cwd=tmp_path) as command:
        while command.poll() is None and not any(tmp_path.glob(".*.part/*")):
            time.sleep(0.01)
        command.send_signal(signal.SIGTERM)
    assert command.returncode == 130
    assert list(tmp_path.iterdir()) == [roster]


def test_formulas_are_guarded_and_numbers_are_not():
    cells = ["=A1", "\t=A1", "+A1", "-2+3", "@x", "-2.5", None]
    assert list(map(safe_cell, cells)) == ["'=A1", "'=A1", "'+A1", "'-2+3", "'@x", "-2.5", ""]
