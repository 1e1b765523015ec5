"""A solver's result, read back in the planner's terms."""

from __future__ import annotations

from dataclasses import dataclass, replace
from datetime import date
from fractions import Fraction
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

import solver
from dcs_desktop.model.calendar import Moment
from dcs_desktop.model.project import Project
from dcs_desktop.scheduling.to_problem import ProblemMapping, Starts


@dataclass(frozen=True, eq=False)
class Schedule:
    """A solver's result as the project's working days and dates.

    Arrays are by the project's rows. A summary spans its activities.
    """

    mapping: ProblemMapping
    result: solver.Result

    @property
    def project(self) -> Project:
        """The project that was scheduled."""
        return self.mapping.project

    @property
    def makespan(self) -> Fraction:
        """The project's length, in working days."""
        return self.mapping.days(self.result.makespan)

    @cached_property
    def starts(self) -> Starts:
        """The starts in working days, by id, in the activity list's order. Summaries have none."""
        ids, count, per_day = (
            self.mapping.ids,
            len(self.mapping.index),
            self.mapping.per_day,
        )
        listed = (position for position in self.result.activity_list if position < count)
        return {ids[position]: self.result.starts[position] / per_day for position in listed}

    @cached_property
    def periods(self) -> tuple[list[int], list[int]]:
        """Every row's start and every row's finish, in the solver's periods."""
        project, mapping = self.project, self.mapping
        starts = [self.result.makespan] * len(project.activities)
        finishes = [0] * len(project.activities)
        for activity_id, position in mapping.index.items():
            row = project.rows[activity_id]
            starts[row] = self.result.starts[position]
            finishes[row] = starts[row] + mapping.problem.activities[position].duration
        if project.summaries:
            for row in reversed(range(len(starts))):
                if (parent := project.activities[row].parent) is not None:
                    above = project.rows[parent]
                    starts[above] = min(starts[above], starts[row])
                    finishes[above] = max(finishes[above], finishes[row])
        return starts, finishes

    @cached_property
    def spans(self) -> NDArray[np.float64]:
        """Starts and finishes in working days, for drawing."""
        return np.array(self.periods, np.float64) / self.mapping.per_day

    def start(self, row: int) -> Fraction:
        """A row's start, in working days from the project's start."""
        return self.mapping.days(self.periods[0][row])

    def finish(self, row: int) -> Fraction:
        """A row's finish, in working days from the project's start."""
        return self.mapping.days(self.periods[1][row])

    def dates(self, row: int) -> tuple[date, date] | None:
        """The first and the last day worked, if the project has a start date."""
        first, last = (moment.day for moment in self.moments(row))
        return (first, last) if first and last else None

    def moments(self, row: int) -> tuple[Moment, Moment]:
        """A row's start and finish as moments of the calendar."""
        calendar, start, finish = self.project.calendar, self.start(row), self.finish(row)
        evening = start < finish or row not in self.morning_milestones
        return calendar.moment(start, evening=evening and start == finish), calendar.moment(
            finish, evening=evening
        )

    @cached_property
    def last_day(self) -> float:
        """The last working day that a chart shows: the finish, or a later deadline or baseline.

        It is at most one and a half times the makespan.
        """
        project = self.project
        moments = [each.deadline for each in project.activities if each.deadline]
        moments += [finish for _, finish in project.baseline.values()]
        dated = (each for each in moments if project.calendar.start or not each.day)
        latest = max(map(project.calendar.offset, dated), default=self.makespan)
        return float(min(max(latest, self.makespan), self.makespan * 3 / 2))

    @property
    def finish_date(self) -> date | None:
        """The date on which the work ends, or None if the project has no start date."""
        return self.project.calendar.moment(self.makespan, evening=True).day

    @cached_property
    def morning_milestones(self) -> set[int]:
        """The rows of the milestones that are dated in the morning.

        A milestone belongs to the evening on which work ends, unless a start sets it.
        """
        project, (starts, finishes) = self.project, self.periods
        rows = set()
        for activity_id in self.starts:
            row = project.rows[activity_id]
            if starts[row] != finishes[row]:
                continue
            activity = project.activities[row]
            if activity.start_milestone and not activity.progress:
                rows.add(row)
            actual = activity.progress and activity.progress.actual_start
            for moment in (actual, activity.pin, activity.earliest_start, project.status):
                if moment and project.calendar.offset(moment) == self.start(row):
                    if moment.part == 0:
                        rows.add(row)
                    break
            else:
                for link in project.incoming.get(activity_id, ()):
                    before = project.rows[link.predecessor]
                    from_start = link.type[0] == "S" or before in rows
                    if from_start and self.start(before) + link.lag == self.start(row):
                        rows.add(row)
        return rows

    def for_project(self, project: Project) -> Schedule:
        """The same schedule, for a project that differs only in what the solver does not see."""
        same = replace(self, mapping=replace(self.mapping, project=project))
        vars(same).update(vars(self) | vars(same))  # Keeps what has been worked out.
        return same
