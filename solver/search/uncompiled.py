"""A first schedule while the kernels are being compiled, from their own source run as Python."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, cast

import numpy as np

from solver import passes
from solver.detailed import DetailedProblem
from solver.kernels import starting
from solver.kernels.data import FORWARD, Island
from solver.kernels.lists import priority_rule_list, strict
from solver.presolve.detailed_instance import presolve_detailed
from solver.search.allocation import new_flock, new_record, new_workspace

MOST_FOR_PARALLEL = 300
"""With more activities the parallel scheme takes too long."""


def first_starts(problem: DetailedProblem, given: Sequence[int | None] | None) -> list[int]:
    """A valid schedule in the order of some starts, or else the priority rule's."""
    presolved = replace(presolve_detailed(problem, searches=False), uses_masks=False)
    instance, work = _boxed(presolved.instance), _boxed(new_workspace(presolved, 0))
    work, count = work._replace(starts=work.detailed.times[0]), len(problem.activities)
    source = starting.GIVEN_LIST
    with np.errstate(over="ignore"):  # Random numbers wrap round.
        if given:
            starts = np.array(passes.filled_in(problem, given))
            work.order[:] = presolved.order[np.argsort(starts[presolved.order], kind="stable")]
        elif count > MOST_FOR_PARALLEL:
            priority_rule_list(strict(instance.networks[FORWARD]), instance.weight, work, 0.0, 0.0)
        else:
            source = starting.PRIORITY_RULE
        flock, record = new_flock(0, count), new_record(count)
        island = Island(instance, work, work, (flock, flock), record)
        starting.score_start(island, source)
    return cast(list[int], record.starts.tolist())


def _boxed(value: Any) -> Any:
    """With Python's own numbers, which are quicker here and do not wrap round, as numpy's would."""
    if isinstance(value, np.ndarray) and value.dtype != np.uint64:
        return value.astype(object)
    if isinstance(value, tuple):
        return getattr(value, "_make", tuple)(map(_boxed, value))
    return value
