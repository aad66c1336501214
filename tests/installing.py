"""Installing the project apart from the checkout, with no network, and running that copy."""

import os
import subprocess
import sys

from trinet_teach import resources


def _run(*words, **options):
    run = subprocess.run([sys.executable, *words], capture_output=True, encoding="utf-8", **options)
    assert run.returncode == 0, run.stdout + run.stderr
    return run.stdout


def install(source, folder):
    """Install into `folder`, and return a function that runs that copy's `trinet`."""
    options = ["--quiet", "--no-deps", "--no-index", "--no-build-isolation"]
    _run("-m", "pip", "install", *options, "--target", folder, source)
    environment = os.environ | {"PYTHONPATH": str(folder)}
    ask = "from trinet_teach import resources; print(resources.ROOT)"
    assert _run("-c", ask, cwd=folder.parent, env=environment).strip() == str(folder / "trinet_teach/bundled")
    return lambda *words, cwd: _run("-m", "trinet_teach", *words, cwd=cwd, env=environment)


def install_wheel(folder):
    _run("-m", "hatchling", "build", "--target", "wheel", "--directory", folder, cwd=resources.ROOT)
    return install(next(folder.glob("*.whl")), folder / "installed")
