"""One decode of an earlier schedule's order: the quickest way to dates after an edit."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from solver.detailed import DetailedProblem
from solver.kernels import starting
from solver.kernels.data import Egg, Island
from solver.passes import Timetable, forward_pass
from solver.presolve.detailed_instance import presolve_detailed
from solver.search.allocation import new_flock, new_record, new_struct, new_workspace
from solver.search.warmup import load_kernels


def draft(problem: DetailedProblem, given: Sequence[int | None]) -> Timetable:
    """Places the activities in the order of `given`, which has None for a new one.

    Unlike `solve` it tries nothing else, takes no bounds, and does not run the checker.
    """
    load_kernels(detailed=True)
    presolved, count = presolve_detailed(problem, searches=False, bounded=False), len(given)
    starts = np.array(forward_pass(problem, given).starts if None in given else given, np.int64)
    work, flock = new_workspace(presolved, seed=0), new_flock(0, count)
    work.order[:] = presolved.order[np.argsort(starts[presolved.order], kind="stable")]
    twin = work._replace(egg=new_struct(Egg))
    island = Island(presolved.instance, work, twin, (flock, flock), new_record(count))
    starting.start_from(island, starting.GIVEN_LIST)
    capped = presolved.instance.details.capped.tolist()
    overridden = {each: int(work.detailed.overridden[each]) for each in capped}
    return Timetable(work.detailed.times[0].tolist(), work.detailed.times[1].tolist(), overridden)
