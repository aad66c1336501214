"""Run a command and measure it, for the benchmarks that time whole processes."""

import compileall
import os
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import trinet_teach

TRINET = (sys.executable, "-m", "trinet_teach")


class Cost(NamedTuple):
    cpu_seconds: float
    clock_seconds: float
    mebibytes: float


def compile_package() -> None:
    """pip does this on installing; a clone that may not write bytecode would compile at every start."""
    compileall.compile_dir(Path(trinet_teach.__file__).parent, quiet=1)


def cost_of(command: Sequence[str | Path], output: str | Path = os.devnull) -> Cost:
    start = time.perf_counter()
    with Path(output).open("wb") as stream:
        process = subprocess.Popen(command, stdout=stream, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    # The peak is in bytes on macOS and in KiB elsewhere.
    peak = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Cost(usage.ru_utime + usage.ru_stime, time.perf_counter() - start, peak)


def verdict(met: bool, target: str) -> bool:
    print(f"{'met' if met else 'MISSED'}: {target}")
    return met
