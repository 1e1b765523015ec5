"""A run with no budget that is stopped, beside one that was planned for that time."""

import time
from statistics import mean

from benchmarks.instances import instances
from solver import Params, solve
from solver.search.warmup import load_kernels

_SECONDS = 0.5


def main() -> None:
    load_kernels()
    planned, stopped = [], []
    for instance in instances("j120")[::10]:
        problem = instance.problem()
        result = solve(problem, Params(seconds=_SECONDS, seed=1))
        planned.append(result.makespan / instance.best_known - 1)
        end = time.perf_counter() + _SECONDS
        result = solve(
            problem, Params(seed=1), should_stop=lambda end=end: time.perf_counter() > end
        )
        stopped.append(result.makespan / instance.best_known - 1)
    print(f"Above best known: planned {mean(planned):.2%}, stopped {mean(stopped):.2%}")


if __name__ == "__main__":
    main()
