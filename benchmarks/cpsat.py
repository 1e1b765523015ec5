"""The same problem for OR-Tools' CP-SAT, as a peer to race and as a judge of optima."""

from __future__ import annotations

import time
from dataclasses import dataclass, field
from itertools import pairwise

from ortools.sat.python import cp_model

from solver import Problem
from solver.capacity import capacity_at


@dataclass
class Outcome:
    """What CP-SAT found, and whether it proved it."""

    proved: bool = False
    infeasible: bool = False
    found: list[tuple[float, int, int]] = field(default_factory=list)
    """Seconds, lateness and makespan of each improving schedule."""

    def makespan_at(self, seconds: float) -> int | None:
        """The best makespan after so many seconds, or None if it had no schedule yet."""
        return min((makespan for at, _, makespan in self.found if at <= seconds), default=None)


def solve_with_cpsat(problem: Problem, seconds: float, workers: int) -> Outcome:
    """The clock starts once the model is built."""
    activities, model = problem.activities, cp_model.CpModel()
    dates = [end for each in problem.resources for _, end, _ in each.ranges]
    dates += [max(each.earliest_start, each.fixed_start or 0) for each in activities]
    horizon = (
        max(dates) + sum(a.duration for a in activities) + sum(max(0, k.lag) for k in problem.links)
    )
    starts = [model.new_int_var(each.earliest_start, horizon, "") for each in activities]
    ends = {
        "S": starts,
        "F": [start + a.duration for start, a in zip(starts, activities, strict=True)],
    }
    spans = [
        model.new_fixed_size_interval_var(s, a.duration, "")
        for s, a in zip(starts, activities, strict=True)
    ]
    for link in problem.links:
        model.add(
            ends[link.type[1]][link.successor] >= ends[link.type[0]][link.predecessor] + link.lag
        )
    for index, resource in enumerate(problem.resources):
        needs = [
            (span, a.demands[index])
            for span, a in zip(spans, activities, strict=True)
            if index in a.demands and a.duration
        ]
        top = max([resource.capacity, *(units for _, _, units in resource.ranges)])
        for first, last in pairwise(
            sorted({0, 2 * horizon, *(t for r in resource.ranges for t in r[:2])})
        ):
            if missing := top - capacity_at(resource, first):
                needs.append((model.new_fixed_size_interval_var(first, last - first, ""), missing))
        model.add_cumulative([span for span, _ in needs], [units for _, units in needs], top)

    makespan, late = model.new_int_var(0, 2 * horizon, ""), []
    for activity, start, finish in zip(activities, starts, ends["F"], strict=True):
        model.add(makespan >= finish)
        if activity.fixed_start is not None:
            model.add(start == activity.fixed_start)
        if activity.deadline is not None:
            late.append(model.new_int_var(0, 2 * horizon, ""))
            model.add(late[-1] >= finish - activity.deadline)
    model.minimize(sum(late) * (2 * horizon + 1) + makespan)

    outcome, began = Outcome(), time.perf_counter()

    class Listener(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            outcome.found.append(
                (time.perf_counter() - began, self.value(sum(late)), self.value(makespan))
            )

    cpsat = cp_model.CpSolver()
    cpsat.parameters.max_time_in_seconds, cpsat.parameters.num_workers = seconds, workers
    status = cpsat.solve(model, Listener())
    outcome.proved, outcome.infeasible = status == cp_model.OPTIMAL, status == cp_model.INFEASIBLE
    return outcome
