"""Decoding as the search sees it: counted, given a cost, and kept if it is the best so far."""

from solver.kernels.data import (
    BACKWARD,
    INFEASIBLE,
    NEVER,
    Instance,
    Numbers,
    Record,
    Slice,
    Workspace,
)
from solver.kernels.moves import copy_list
from solver.kernels.schemes import GAVE_UP, decode_serial, shift_left
from solver.runtime.jit import inline, step


@step
def cost_of(instance: Instance, starts: Numbers, makespan: int) -> int:
    """A forward schedule's cost: one number that ranks by validity, lateness, then makespan."""
    overrun = lateness = 0
    for activity in range(len(starts)):
        finish = starts[activity] + instance.duration[activity]
        overrun += max(0, finish - instance.cutoff[activity])
        lateness += max(0, finish - instance.deadline[activity])
    if overrun:
        return INFEASIBLE + overrun
    most_lateness = INFEASIBLE // instance.horizon - 2
    return min(lateness, most_lateness) * instance.horizon + makespan


@step
def baseline_deviation(preferred: Numbers, starts: Numbers) -> int:
    """The total distance of the starts from the preferred starts, in periods."""
    deviation = 0
    for activity in range(len(preferred)):
        deviation += abs(starts[activity] - preferred[activity]) * (preferred[activity] != NEVER)
    return deviation


@step
def keep_if_best(instance: Instance, work: Workspace, record: Record, cost: int) -> None:
    """Copies the schedule in hand into the record if it is better.

    The caller has checked that `cost` is no higher than the record's.
    """
    if work.last.rewound and cost < min(record.score.cost, INFEASIBLE):
        # Rewinding can leave an activity later than it needs to be.
        cost = cost_of(instance, work.starts, shift_left(instance, work))
    elif work.last.rewound:
        return
    deviation = baseline_deviation(instance.preferred, work.starts)
    if cost < record.score.cost or deviation < record.score.deviation:
        record.score.cost, record.score.deviation = cost, deviation
        copy_list(work.order, record.order)
        for activity in range(len(work.starts)):
            record.starts[activity] = work.starts[activity]


@inline
def score(
    instance: Instance, work: Workspace, record: Record, direction: int, makespan: int
) -> int:
    """Counts the decode in hand, a partial one as its share, and returns its cost."""
    record.counters.placements += work.last.placed
    if direction == BACKWARD or makespan == GAVE_UP:
        return makespan
    cost = cost_of(instance, work.starts, makespan) if instance.anchored else makespan
    if cost < record.score.cost + (len(instance.preferred) > 0):
        keep_if_best(instance, work, record, cost)
    return cost


@inline
def evaluate(
    instance: Instance, work: Workspace, record: Record, direction: int, anchor: int, limit: int
) -> tuple[int, int]:
    """Decodes the list in hand. Returns its cost and its makespan."""
    makespan = decode_serial(instance, direction, anchor, work, limit)
    return score(instance, work, record, direction, makespan), makespan


@step
def mirror_deadlines(instance: Instance, work: Workspace, anchor: int) -> None:
    """Turns deadlines and cutoffs into releases for a backward decode from `anchor`."""
    for activity in range(len(work.starts)):
        due = min(instance.deadline[activity], instance.cutoff[activity])
        work.release[BACKWARD, activity] = min(anchor, max(0, anchor - due))


@inline
def should_continue(record: Record, task: Slice) -> bool:
    """Whether the slice continues: it has work left, is short of its goal and is not halted."""
    unbeaten = record.score.cost > task.goal or record.score.deviation > task.deviation_goal
    return bool(record.counters.placements < task.until and unbeaten and not task.halt[0])


@inline
def can_afford(record: Record, task: Slice, decodes: int) -> bool:
    """Whether `decodes` more full decodes stay within the limit on placements."""
    return bool(record.counters.placements + decodes * len(record.order) <= task.limit)
