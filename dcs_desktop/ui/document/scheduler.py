"""Keeps a schedule for the open project through every edit and search."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QObject, QTimer, Signal

from dcs_desktop.analysis.deadlines import missed_deadlines
from dcs_desktop.analysis.schedule_analysis import Analysis
from dcs_desktop.editing.edits import solver_sees_no_change
from dcs_desktop.model.project import Project
from dcs_desktop.scheduling.faults import Fault, PlanError
from dcs_desktop.scheduling.schedule import Schedule
from dcs_desktop.scheduling.solving import replanned, unlevelled_schedule
from dcs_desktop.scheduling.to_problem import ProblemMapping, Starts, to_problem

_MOST_ANALYSED_AT_ONCE = 400
"""In activities. A larger project's dates go on screen first, and its floats after a pause."""


class Scheduler(QObject):
    """The best schedule for the current project, or the faults that prevent one."""

    changed = Signal()
    """The schedule that is shown, its analysis or the faults have changed."""
    improved = Signal()
    """A search has given other starts, which are worth saving."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._project = Project()
        self._mapping: ProblemMapping | None = None
        self._best: Analysis | None = None
        self._unlevelled: Analysis | None = None
        self._starts: Starts = {}
        self._faults: Sequence[Fault] = ()
        self._levelled, self._ready, self._searching = True, False, False
        self._analysis_timer = QTimer(self, singleShot=True)
        self._analysis_timer.timeout.connect(self._complete_analysis)

    @property
    def mapping(self) -> ProblemMapping | None:
        """The project as the solver's problem; None if it has faults."""
        return self._mapping

    @property
    def best(self) -> Schedule | None:
        """The levelled schedule; None with faults, and until the solver is ready."""
        return self._best.schedule if self._best else None

    @property
    def starts(self) -> Starts:
        """The starts of the last valid schedule, from which the next one is planned."""
        return self._starts

    @property
    def faults(self) -> Sequence[Fault]:
        """The faults that prevent a schedule; empty if there are none."""
        return self._faults

    @property
    def ready(self) -> bool:
        """Whether the solver has been compiled and loaded."""
        return self._ready

    @property
    def levelled(self) -> bool:
        """Whether views show the levelled schedule, and not the one that ignores resources."""
        return self._levelled

    @property
    def shown(self) -> Analysis | None:
        """What the views show: the best schedule, or the one that ignores resources."""
        if self._levelled or self._best is None:
            return self._best
        if self._unlevelled is None or self._unlevelled.schedule.project is not self._project:
            self._unlevelled = Analysis(unlevelled_schedule(self._project))
        return self._unlevelled

    @property
    def warnings(self) -> list[Fault]:
        """The notes and missed deadlines of the schedule that is shown."""
        if self.shown is None:
            return []
        schedule = self.shown.schedule
        return [*map(Fault, schedule.mapping.notes), *missed_deadlines(schedule)]

    def must_replan(self, project: Project) -> bool:
        """Whether the schedule would be out of date for an edited project."""
        return self._best is None or not solver_sees_no_change(self._project, project)

    def open(self, project: Project, starts: Starts) -> None:
        """Begins with another project. Like the two methods below, it sends no signal."""
        self._best, self._levelled, self._starts = None, True, starts
        self.follow(project, starts)

    def follow(self, project: Project, starts: Starts) -> None:
        """Plans an edited project, from `starts` if there are any and else from the last ones."""
        self._project, self._starts = project, starts or self._starts
        self._mapping, self._faults = None, ()
        try:
            self._mapping = to_problem(project)
            if self._ready:
                self._adopt(replanned(self._mapping, self._starts))
                return
        except PlanError as error:
            self._faults = error.faults
        self._best = None

    def follow_renaming(self, project: Project) -> None:
        """Keeps the schedule for an edit that `must_replan` has found harmless."""
        self._project = project
        if self._best and self._mapping:
            self._best = self._best.for_schedule(self._best.schedule.for_project(project))
            self._mapping = replace(self._mapping, project=project)

    def use_solver(self) -> None:
        """Notes that the solver is ready, and works out the first schedule."""
        self._ready = True
        self.replan()

    def replan(self) -> None:
        """Works the schedule out again from the last starts."""
        self.follow(self._project, self._starts)
        self.changed.emit()

    def show_levelled(self, levelled: bool) -> None:
        """Switches the views between the best schedule and the one that ignores resources."""
        if levelled != self._levelled:
            self._levelled = levelled
            self.changed.emit()

    def show_schedule(self, schedule: Schedule) -> None:
        """Takes a schedule that a search has found for the current project."""
        if schedule.starts != self._starts:
            self.improved.emit()
        self._adopt(schedule)
        self.changed.emit()

    def begin_search(self) -> None:
        """Puts off a large project's analysis, which would take time from the search."""
        self._searching = True

    def end_search(self, starts: Starts | None = None) -> None:
        """Lets the analysis go ahead again after a search.

        `starts` are the best of a search that an edit cut short, to plan on from.
        """
        self._searching, self._starts = False, starts or self._starts

    def _adopt(self, schedule: Schedule) -> None:
        """Makes a schedule the best one. A large project's full analysis is left to a timer."""
        count, interim = len(schedule.project.activities), None
        if count > _MOST_ANALYSED_AT_ONCE:
            known = self._best and len(self._best.schedule.project.activities) == count
            interim = self._best.critical if self._best and known else np.zeros(count, bool)
            self._analysis_timer.start(max(200, count // 10))
        self._best, self._starts, self._faults = Analysis(schedule, interim), schedule.starts, ()

    def _complete_analysis(self) -> None:
        if self._searching:
            self._analysis_timer.start()
        elif self._best and not self._best.complete:
            self._best = Analysis(self._best.schedule)
            self.changed.emit()
