"""Does Nuvaryev's method cost time in proportion to the chain? Run: python benchmarks/nuvaryev_chain.py

Times the whole path from a field book in memory: finding the chain, its four equations, and the corrections
to angles, sides and coordinates.
"""

import gc
import sys
import time

from trinet_teach.methods.nuvaryev import adjust_chain
from trinet_teach.network import figures
from trinet_teach.network.model import Network

SHORT, LONG, LIMIT, ROUNDS = 1_000, 10_000, 12.0, 9


def field_book(triangles: int) -> Network:
    figure = figures.chain(triangles).jittered(1)
    names = list(figure.points)
    return figure.observe(sigma=0.5, fixed=[*names[:2], *names[-2:]])


def seconds(network: Network, method: int) -> float:
    gc.collect()
    start = time.process_time()
    solution = adjust_chain(network, method)
    results = (solution.corrections, solution.log_corrections, solution.points)
    elapsed = time.process_time() - start
    assert len(solution.correlates) == 4 and all(len(each) for each in results)
    return elapsed


def main() -> int:
    books = [field_book(SHORT), field_book(LONG)]
    worst = 0.0
    for method in (1, 2):
        rounds = [[seconds(book, method) for book in books] for _ in range(ROUNDS)]
        short, long = map(min, zip(*rounds, strict=True))
        worst = max(worst, long / short)
        print(
            f"method {method}: {SHORT} triangles {short * 1000:.1f} ms, {LONG} triangles "
            f"{long * 1000:.1f} ms (CPU, best of {ROUNDS}); ratio {long / short:.1f}"
        )
    verdict = "met" if worst <= LIMIT else "MISSED"
    print(f"{verdict}: ten times the triangles in at most {LIMIT:g} times the time")
    return int(worst > LIMIT)


if __name__ == "__main__":
    sys.exit(main())
