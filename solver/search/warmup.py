"""Compiling the kernels, or loading them once they are compiled.

`python -m solver.search.warmup` fills the cache. A window does that in a process of its own,
because a compile holds the GIL and cannot be interrupted.
"""

from __future__ import annotations

from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cache

from solver.params import ALGORITHMS, Params
from solver.problem import Activity, Problem, Resource
from solver.runtime.cache import is_filled, mark_filled


@cache
def load_kernels() -> None:
    """Calls every kernel once, so that no search has a compile on its clock."""
    from solver.bounds.prover import Prover
    from solver.presolve.to_instance import presolve
    from solver.search.islands import Islands
    from solver.search.rounds import Round

    presolved = presolve(Problem([Activity(1, {0: 1})] * 2, [Resource(1)]))
    with ThreadPoolExecutor(1) as pool:
        for algorithm in ALGORITHMS:
            islands = Islands(presolved, Params(algorithm=algorithm), seed=0, threads=1)
            islands.begin_round(Round(1), ())
            islands.advance(pool, 1, limits=[100], used=0.0, timed=False)
    Prover(presolved).raised(0, 2, effort=1000)
    if not is_filled():
        with suppress(OSError):
            mark_filled()


if __name__ == "__main__":
    load_kernels()
