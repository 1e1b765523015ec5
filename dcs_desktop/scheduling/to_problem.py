"""From the planner's project to the solver's whole-number problem."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

import solver
from dcs_desktop.editing.numbers import sentence
from dcs_desktop.model.calendar import DAY
from dcs_desktop.model.limits import MOST_DAYS
from dcs_desktop.model.project import Project, Resource
from dcs_desktop.model.rules import LagCalendar
from dcs_desktop.model.work_calendars import WorkCalendars
from dcs_desktop.scheduling.assumptions import assumptions
from dcs_desktop.scheduling.axis import Axis
from dcs_desktop.scheduling.faults import (
    TOO_LONG,
    Fault,
    PlanError,
    cycle_faults,
    dates_of,
    value_faults,
)
from dcs_desktop.scheduling.network import Network
from dcs_desktop.scheduling.nodes import Promise
from dcs_desktop.scheduling.problem_builder import ProblemBuilder
from solver.detailed import DetailedProblem

Starts = Mapping[str, float]
"""A schedule, as the minutes from the midnight before the project's start to each start.

It is by id, in the order of the activity list. For started work it has the start of what remains,
and it leaves finished work out.
"""

_YEAR = 366
USUAL_HORIZON = 2 * _YEAR


@dataclass(frozen=True)
class ProblemMapping:
    """A project, the problem that stands for it, and how the two correspond."""

    project: Project
    detailed: DetailedProblem
    """It has an activity for each of the network's nodes, and a link for each of its edges."""
    network: Network
    calendars: WorkCalendars
    axis: Axis
    promises: Sequence[tuple[Promise, str]]
    """For each of the problem's limits: what it stands for, and for a capacity the resource."""
    resources: Sequence[Resource]
    """The levelled resources, which are the problem's first."""
    notes: Sequence[str]
    horizon: int
    """For how many days from the start the calendars are laid out."""

    @property
    def problem(self) -> solver.Problem:
        """The problem in the form that is quickest to search."""
        return self.detailed.plain_form or self.detailed

    @property
    def index(self) -> Mapping[str, int]:
        """The position in the problem of each unfinished activity that is no summary."""
        return self.network.index

    @property
    def has_pins(self) -> bool:
        """Whether any limit is firm, so that the plain form may have no schedule."""
        return any(each.firm for each in self.detailed.limits)

    @property
    def is_cut_short(self) -> bool:
        """Whether the calendars end before the longest that a project can be."""
        return self.calendars.last < self.project.clock.span[1]

    def day_at(self, period: float) -> Fraction:
        """The working days from the project's start to a solver's time, such as a makespan."""
        return self.project.clock.days(self.axis.instant(round(period), evening=True))

    def days_of(self, node: int, periods: int) -> Fraction:
        """So many working periods of a node's calendar, in days of that calendar."""
        day = self.calendars.day_minutes[self.network.nodes[node].calendar]
        return Fraction(self.axis.minutes(periods), day)

    def start_from(self, starts: Starts) -> list[int | None]:
        """Starts, perhaps from before an edit, as the solver takes them."""
        midnight, nodes = self.project.clock.midnight, self.network.nodes
        known = [starts.get(each) for each in self.index]
        periods = iter(
            self.axis.nearest_periods([midnight + each for each in known if each is not None])
        )
        found = [None if each is None else next(periods) for each in known]
        return found + [None] * (len(nodes) - len(known))


def to_problem(
    project: Project, *, ignore_resources: bool = False, horizon: int = USUAL_HORIZON
) -> ProblemMapping:
    """Raises PlanError with every fault that can be found without searching.

    With several calendars, a schedule is right only up to `horizon` days from the start.
    `scheduling.solving` sees to that.
    """
    if faults := list(value_faults(project)):
        raise PlanError([*faults, *cycle_faults(project)])
    calendars = WorkCalendars(project, *_days_to_cover(project, horizon))
    network = Network(project, calendars)
    if any(node.minutes > MOST_DAYS * DAY for node in network.nodes):
        raise PlanError([Fault(TOO_LONG)])
    levelled = [each for each in project.resources if each.levelled and not ignore_resources]
    builder = ProblemBuilder(project, calendars, network, levelled)
    try:
        problem = builder.problem()
    except solver.ProblemError as error:
        culprits = dict.fromkeys(network.nodes[position].id for position in error.activities)
        faults = list(cycle_faults(project)) or [Fault(sentence(str(error)), tuple(culprits))]
        raise PlanError(faults) from None
    notes = [*builder.notes, *assumptions(project, calendars)]
    horizon = calendars.last - project.clock.midnight // DAY
    return ProblemMapping(
        project,
        problem,
        network,
        calendars,
        builder.axis,
        builder.promises,
        levelled,
        notes,
        horizon,
    )


def _days_to_cover(project: Project, horizon: int) -> tuple[int, int]:
    """The first and the last day for the calendars. Whole years, so that they can be kept."""
    clock = project.clock
    one_calendar = not (
        project.calendars_named()
        or any(each.leave for each in project.resources)
        or project.rules.lag_calendar == LagCalendar.ELAPSED
    )
    if one_calendar:
        return clock.span
    start = clock.midnight // DAY
    dated = [moment for each in project.activities for _, moment in dates_of(each)]
    days = [clock.instant(each) // DAY for each in (*dated, project.status) if each]
    # Late dates can lie before the earliest date by as much as the project is long.
    before = (
        start
        - min([start, *days])
        + (horizon if dated or project.rules.work_before_start else 0)
        + 1
    )
    first, last = (math.ceil(each / _YEAR) * _YEAR for each in (before, horizon))
    return max(clock.span[0], start - first), min(clock.span[1], start + last)
