"""Time and memory for a net of 5,041 points, beside GNU Gama: python benchmarks/large_network.py [FILE]

The net is a 71 × 71 lattice of triangles, observed by directions and fixed at two corners, unless FILE names
another in Gama's XML. `trinet adjust --json` reads it, finds its conditions, adjusts it and writes the
standard error of every adjusted observation. `gama-local` is timed too if it is on PATH.
"""

import cmath
import json
import math
import random
import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from commands import TRINET, Cost, compile_package, cost_of, verdict

ROUNDS, SHARE_OF_GAMA, GROWTH = 5, 0.1, 20
# GNU Gama 2.33 with its envelope solver on the 71 × 71 lattice, on the hardware of docs/performance.md.
RECORDED_GAMA = Cost(44.0, 44.0, 3.4 * 1024)
SIXTHS = [(1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)]


def lattice(rows: int, columns: int) -> str:
    """Sides of about 1 km, and directions in gon with errors of 3 cc."""
    chance = random.Random(1)
    # The second index is skewed, so that every row has the same six neighbours.
    places = [(row, column - row // 2) for row in range(rows) for column in range(columns)]
    points = {
        (row, along): 1000 * (row * cmath.rect(1, math.pi / 6) + along * 1j)
        + complex(chance.randint(-200, 200), chance.randint(-200, 200))
        for row, along in places
    }
    number = {place: count for count, place in enumerate(places, 1)}
    lines = ['<gama-local xmlns="http://www.gnu.org/software/gama/gama-local">', "<network>"]
    lines += ['<parameters sigma-apr="3"/>', '<points-observations direction-stdev="3">']
    for place, at in points.items():
        role = "fix" if place in (places[0], places[-1]) else "adj"
        lines.append(f'<point id="{number[place]}" x="{at.real:.4f}" y="{at.imag:.4f}" {role}="xy"/>')
    for (row, along), at in points.items():
        zero = 400 * chance.random()
        lines.append(f'<obs from="{number[row, along]}">')
        for target in filter(points.__contains__, ((row + up, along + over) for up, over in SIXTHS)):
            reading = cmath.phase(points[target] - at) * 200 / math.pi - zero + chance.gauss(0, 3e-4)
            lines.append(f'<direction to="{number[target]}" val="{reading % 400:.6f}"/>')
        lines.append("</obs>")
    return "\n".join([*lines, "</points-observations>", "</network>", "</gama-local>"])


def measured(network: Path, answer: Path) -> Cost:
    return min(cost_of([*TRINET, "adjust", network, "--json"], answer) for _ in range(ROUNDS))


def describe(answer: Path, cost: Cost) -> None:
    result = json.loads(answer.read_bytes())
    assert all(each["sigma_adjusted"] > 0 for each in result["observations"])
    print(
        f"{len(result['points'])} points, {result['redundancy']} conditions, m0 {result['m0']:.3f}: "
        f"{cost.cpu_seconds:.2f} s of CPU, {cost.mebibytes:.0f} MiB (best of {ROUNDS})"
    )


def gama_cost(network: Path, folder: Path) -> Cost:
    program = shutil.which("gama-local")
    cost = RECORDED_GAMA
    if program:
        cost = cost_of([program, network, "--algorithm", "envelope", "--text", folder / "gama.txt"])
    source = "measured now" if program else "not on PATH, so its recorded figures for 71 × 71"
    print(f"gama-local, {source}: {cost.cpu_seconds:.1f} s of CPU, {cost.mebibytes:.0f} MiB")
    return cost


def main() -> int:
    compile_package()
    with TemporaryDirectory() as name:
        folder = Path(name)
        networks = [folder / "tenth.gkf", Path(sys.argv[1]) if sys.argv[1:] else folder / "whole.gkf"]
        (folder / "tenth.gkf").write_text(lattice(21, 24))
        (folder / "whole.gkf").write_text(lattice(71, 71))
        answers = [folder / "tenth.json", folder / "whole.json"]
        # A child starts with its parent's peak of memory, so the answers are read after all are measured.
        tenth, whole = map(measured, networks, answers)
        gama = gama_cost(networks[1], folder)
        describe(answers[0], tenth)
        describe(answers[1], whole)
    time, memory = whole.cpu_seconds / gama.cpu_seconds, whole.mebibytes / gama.mebibytes
    growth = whole.cpu_seconds / tenth.cpu_seconds
    met = [
        verdict(time <= SHARE_OF_GAMA, f"{time:.3f} of Gama's time, against {SHARE_OF_GAMA}"),
        verdict(memory <= SHARE_OF_GAMA, f"{memory:.3f} of Gama's memory, against {SHARE_OF_GAMA}"),
        verdict(growth <= GROWTH, f"ten times the points take {growth:.1f} times as long, against {GROWTH}"),
    ]
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
