"""Compiling the kernels, or loading them once they are compiled.

There are sets for ordinary problems, detailed ones, choices, risk and the classic algorithm.
`python -m solver.search.warmup` fills the cache with all, or with the sets that it is given by
name. The window and `dcs` do that in a process of its own, because a compile holds the GIL and
cannot be interrupted.
"""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress

from solver.choices import ChoiceProblem, Way
from solver.detailed import DetailedProblem
from solver.params import Params
from solver.passes import Timetable
from solver.problem import Activity, Problem, Resource
from solver.runtime.cache import (
    CHOICES,
    CLASSIC,
    DETAILED,
    KERNEL_SETS,
    ORDINARY,
    RISK,
    is_filled,
    mark_filled,
)
from solver.runtime.helpers import running_helper
from solver.uncertainty import Uncertainty

_loaded: set[str] = set()
_compiling: list[str] = []
_compilers: list[Callable[[str], None]] = []
_loading = threading.Lock()
"""Threads that import numba and the kernels at the same time can meet half a module."""


def kernels_for(problem: Problem, params: Params) -> str:
    """The set that searches a problem."""
    usual = DETAILED if isinstance(problem, DetailedProblem) else ORDINARY
    return CLASSIC[usual] if params.algorithm == "classic" else usual


def load_kernels(kernel_set: str = ORDINARY) -> None:
    """Calls every kernel of a set once, so that no search has a compile on its clock."""
    if kernel_set not in _loaded:
        if _compilers and not is_filled(kernel_set):
            _compilers[-1](kernel_set)
        with _loading:
            _load(kernel_set)
        _loaded.add(kernel_set)
        if not is_filled(kernel_set):
            with suppress(OSError):
                mark_filled(kernel_set)


def are_loaded(kernel_set: str = ORDINARY) -> bool:
    """Whether a set of kernels can be called without a wait."""
    return kernel_set in _loaded


def being_compiled() -> tuple[str, ...]:
    """The sets for which a thread is waiting in `load_unless_stopped`."""
    return tuple(_compiling)


@contextmanager
def compiled_by(compiler: Callable[[str], None]) -> Iterator[None]:
    """Has `compiler` put a set into the cache, wherever one turns out to be missing."""
    _compilers.append(compiler)
    try:
        yield
    finally:
        _compilers.pop()


def load_unless_stopped(kernel_set: str, should_stop: Callable[[], bool]) -> bool:
    """Like `load_kernels`, but any compiling is done apart. Returns whether they are loaded."""
    if not (_compilers or are_loaded(kernel_set) or is_filled(kernel_set)):
        _compiling.append(kernel_set)
        try:
            compile_apart(kernel_set, should_stop)
        finally:
            _compiling.remove(kernel_set)
    if not should_stop():
        load_kernels(kernel_set)
    return are_loaded(kernel_set)


def compile_apart(kernel_set: str, should_stop: Callable[[], bool]) -> None:
    """In a process of its own. Should that fail, `load_kernels` meets the error, and reports it."""
    with running_helper("solver.search.warmup", kernel_set) as process:
        while process.poll() is None and not should_stop():
            time.sleep(0.05)


def _load(kernel_set: str) -> None:
    from solver.bounds.refuter import Refuter
    from solver.presolve.detailed_instance import presolve_detailed
    from solver.presolve.to_instance import presolve
    from solver.search.islands import Islands
    from solver.search.rounds import Round

    parts = [Activity(1, {0: 1})] * 2, [Resource(1)]
    detailed = DetailedProblem(*parts, activity_calendars=(0, 0))
    if kernel_set == RISK:
        from solver.simulation.dispatcher import Dispatcher

        Dispatcher(detailed, Uncertainty(), lambda _: (), 2).chosen(Timetable([0, 1], [1, 2], {}))
        return
    if kernel_set == CHOICES:
        from solver.search.choice_islands import ChoiceIslands

        choices = ChoiceProblem(detailed, 1, {0: [Way(1, (0,))]})
        ChoiceIslands(choices, Params(), seed=0, threads=1).start_from([([0], {})], 0)
        return
    problem: Problem = detailed
    if kernel_set in (DETAILED, CLASSIC[DETAILED]):
        presolved = presolve_detailed(detailed)
    else:
        presolved = presolve(problem := Problem(*parts))
        Refuter(presolved).raised(0, 2, effort=1000)
    params = Params(algorithm="classic" if kernel_set in CLASSIC.values() else "enhanced")
    with ThreadPoolExecutor(1) as pool:
        islands = Islands(problem, presolved, params, seed=0, threads=1)
        islands.begin_round(Round(1))
        islands.advance(pool, 1, limits=[100], used=0.0, timed=False)


if __name__ == "__main__":
    for name in sys.argv[1:] or KERNEL_SETS:
        load_kernels(name)
