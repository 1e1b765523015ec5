"""Looks for a schedule with an earlier P80, and measures it on draws that the search never saw."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import solver
from dcs_desktop.analysis.risk.outlook import Outlook
from dcs_desktop.analysis.risk.simulation import Simulation
from dcs_desktop.analysis.risk.to_uncertainty import handovers_of
from dcs_desktop.scheduling.schedule import Schedule
from dcs_desktop.scheduling.solving import with_times
from solver.runtime.cache import DETAILED, RISK
from solver.search.warmup import load_unless_stopped

_LEAST_GAIN_DAYS, _LEAST_GAIN_SHARE = 0.1, 0.001


@dataclass(frozen=True)
class Offer:
    """How the search for a safer schedule stands."""

    used: float
    """The share of its budget that has gone."""
    tried: int
    """How many lists and orders of handovers."""
    before: Outlook
    after: Outlook | None = None
    """At the end, that of a safer schedule. Its project has the handovers."""


def can_be_safer(outlook: Outlook) -> bool:
    """Whether there is anything to search: runs that differ, and a resource to hand on."""
    return bool(outlook.handovers) and bool(outlook.days[0] < outlook.days[-1])


def is_a_gain(before: float, after: float) -> bool:
    """Whether a P80, in days, has fallen by enough to be worth a new order of work."""
    return before - after > min(_LEAST_GAIN_DAYS, _LEAST_GAIN_SHARE * before)


def find_safer(
    before: Outlook, params: solver.Params, should_stop: Callable[[], bool]
) -> Iterator[Offer]:
    """Yields as it goes. Stopping ends the search, but what it has found is still measured."""
    kernels = (load_unless_stopped(each, should_stop) for each in (RISK, DETAILED))
    if not (can_be_safer(before) and all(kernels)):
        yield Offer(1.0, 0, before)
        return
    from solver.search.safer import search_safer  # Importing numba takes a while.

    simulation = Simulation(before.schedule)
    mapping, plan = simulation.schedule.mapping, simulation.schedule.early_times
    for progress in search_safer(
        mapping.detailed, simulation.dispatcher, plan, simulation.flows, params, should_stop
    ):
        yield Offer(min(progress.used, 0.99), progress.eggs, before)
    handovers = tuple(handovers_of(mapping, progress.best.flows))
    safer = with_times(mapping, progress.best.times)
    after = _measured(safer.for_project(replace(mapping.project, handovers=handovers)), before)
    is_safer = is_a_gain(before.percentile(80).days, after.percentile(80).days)
    yield Offer(1.0, progress.eggs, before, after if is_safer else None)


def _measured(schedule: Schedule, like: Outlook) -> Outlook:
    return deque(Simulation(schedule).outlooks(like.runs, like.seed), 1)[0]
