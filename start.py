"""Set the project up in .venv, then run it.

python3 start.py             opens the textbook in JupyterLab
python3 start.py test [...]  runs the tests; further words go to pytest
python3 start.py COMMAND ... runs `trinet COMMAND ...`
"""

from __future__ import annotations

import hashlib
import os
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def succeeds(*command: object) -> bool:
    try:
        return subprocess.call([str(word) for word in command], cwd=ROOT) == 0
    except OSError:
        return False


def set_up(extra: str) -> None:
    """Install, unless this very set of packages is installed for this very folder already."""
    recipe = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "requirements.txt"))
    digest = hashlib.sha256(recipe + os.fsencode(ROOT)).hexdigest()[:12]
    stamps = {name: VENV / f"installed-{name}-{digest}" for name in ("all", "test")}
    if PYTHON.exists() and (stamps[extra].exists() or stamps["test"].exists()):
        return
    print("Installing into .venv. This takes a few minutes, the first time only.", flush=True)
    if not succeeds(sys.executable, "-m", "venv", VENV):
        sys.exit("Python could not make .venv. On Debian or Ubuntu, first run: sudo apt install python3-venv")
    install = (PYTHON, "-m", "pip", "install", "--disable-pip-version-check", "--editable", f".[{extra}]")
    if not succeeds(*install, "--constraint", "requirements.txt"):
        print("The tested versions did not install on this Python. Trying the nearest others.", flush=True)
        if not succeeds(*install):
            sys.exit(
                "The installation failed; pip's reason is above. Check the network, then run this again."
            )
    # pip compiles what it copies, but an editable package stays where it is.
    succeeds(PYTHON, "-m", "compileall", "-q", "trinet_teach")
    for old in VENV.glob("installed-*"):
        old.unlink()
    stamps[extra].touch()


def main(words: list[str]) -> int:
    testing = words[:1] == ["test"]
    set_up("test" if testing else "all")
    # Ctrl+C reaches the command too, and it is for the command to decide how to stop.
    signal.signal(signal.SIGINT, lambda *_: None)
    if testing:
        return subprocess.call([str(PYTHON), "-m", "pytest", *words[1:]], cwd=ROOT)
    return subprocess.call([str(PYTHON), "-m", "trinet_teach", *(words or ["lab", str(ROOT / "notebooks")])])


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"This needs Python 3.11 or later, and was started with {sys.version.split()[0]}.")
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
