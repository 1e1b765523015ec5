"""Keeps a schedule for the open project through every edit and search."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from operator import attrgetter

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QObject, Signal

from dcs_desktop.analysis.overloads import overload_notes
from dcs_desktop.analysis.schedule_analysis import Analysis
from dcs_desktop.editing.edits import solver_sees_no_change
from dcs_desktop.model.calendar import DAY
from dcs_desktop.model.changes import Changes
from dcs_desktop.model.project import Project
from dcs_desktop.scheduling.faults import Fault, PlanError
from dcs_desktop.scheduling.mapping import ProblemMapping, Starts
from dcs_desktop.scheduling.proof import Proof, proof_of, still_holds, with_proof
from dcs_desktop.scheduling.schedule import Schedule
from dcs_desktop.scheduling.solving import (
    SMALL,
    drafted,
    kernel_sets,
    reopened,
    replanned,
    restored,
    uncompiled,
    unlevelled_schedule,
)
from dcs_desktop.scheduling.to_problem import USUAL_HORIZON, to_problem
from dcs_desktop.ui.document.errand import Errand
from solver.runtime.cache import DETAILED, ORDINARY, is_filled


class Scheduler(QObject):
    """The best schedule for the current project, or the faults that prevent one."""

    changed = Signal()
    """The schedule that is shown, its analysis or the faults have changed."""
    improving = Signal()
    """A search is about to replace the starts with others."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._project = Project()
        self._mapping: ProblemMapping | None = None
        self._best: Analysis | None = None
        self._unlevelled: Analysis | None = None
        self._starts: Starts = {}
        self._proof: Proof | None = None
        self._faults: Sequence[Fault] = ()
        self._keeps_starts = False
        """Whether `_starts` were made for this very project, as saved ones and undone ones were."""
        self._horizon = USUAL_HORIZON
        self._levelled, self._searching = True, False
        self._loaded: set[str] = set()
        self._finish: Callable[[], Schedule] | None = None
        """While the best schedule lacks its analysis: gives the schedule that is to have it."""
        self._completion = Errand(self)
        self._completion.done.connect(self._complete)

    @property
    def mapping(self) -> ProblemMapping | None:
        """The project as the solver's problem; None with faults, or once edited unlevelled."""
        return self._mapping

    @property
    def best(self) -> Schedule | None:
        """The levelled schedule; None whenever `mapping` is, and while the solver loads."""
        return self._best.schedule if self._best else None

    @property
    def starts(self) -> Starts:
        """The starts of the last valid schedule, from which the next one is planned."""
        return self._starts

    @property
    def proof(self) -> Proof | None:
        """What searches have proved about the project as it is now."""
        return self._proof

    @property
    def faults(self) -> Sequence[Fault]:
        """The faults that prevent a schedule; empty if there are none."""
        return self._faults

    @property
    def ready(self) -> bool:
        """Whether the kernels that this project can need have been compiled and loaded."""
        return self._needed <= self._loaded

    @property
    def wanted_kernels(self) -> set[str]:
        """Those that it can need, and then those that make a large project's edits quick."""
        is_large = self.ready and self._mapping and self._mapping.network.count > SMALL
        return self._needed | ({DETAILED} if is_large else set())

    @property
    def _needed(self) -> set[str]:
        return kernel_sets(self._mapping) if self._mapping else {ORDINARY}

    @property
    def levelled(self) -> bool:
        """Whether views show the levelled schedule, and not the one that ignores resources."""
        return self._levelled

    @property
    def shown(self) -> Analysis | None:
        """What the views show: the best schedule, or the one that ignores resources."""
        return self._best if self._levelled else self._unlevelled

    @property
    def warnings(self) -> list[Fault]:
        """The notes of the schedule that is shown, and the pins and dates that it misses."""
        if (shown := self.shown) is None:
            return []
        schedule, activities = shown.schedule, shown.schedule.project.activities
        misses = (
            Fault(each.message(schedule), (activities[each.row].id,)) for each in shown.misses
        )
        overloads = overload_notes(shown.overloads) if shown.complete else ()
        budgets = (each.message for each in shown.overspends)
        return [*misses, *map(Fault, (*budgets, *schedule.mapping.notes, *overloads))]

    def must_replan(self, project: Project) -> bool:
        """Whether the schedule would be out of date for an edited project."""
        return self.shown is None or not solver_sees_no_change(self._project, project)

    def open(
        self,
        project: Project,
        starts: Starts,
        *,
        levelled: bool,
        known: Schedule | None = None,
        proof: Proof | None = None,
    ) -> None:
        """Begins with another project. Like the two methods below, it sends no signal.

        If it is not to be `levelled`, its schedule may be `known` already.
        """
        self._best = self._unlevelled = self._mapping = self._proof = None
        self._levelled, self._starts, self._horizon = levelled, starts, USUAL_HORIZON
        if known:
            self._project, self._faults, self._keeps_starts = project, (), bool(starts)
            self._completion.cancel()
            self._adopt(known.for_project(project))
        else:
            self.follow(project, starts, proof)

    def follow(
        self,
        project: Project,
        starts: Starts,
        proof: Proof | None = None,
        levelled: bool | None = None,
    ) -> None:
        """Plans an edited project on from the last starts, or keeps `starts` if they are valid.

        `proof` is one for that project. `levelled` chooses the schedule that is shown.
        """
        self._proof = self._proof if self._proof and still_holds(self._project, project) else proof
        self._levelled = self._levelled if levelled is None else levelled
        self._keeps_starts = bool(starts) or (
            self._keeps_starts and solver_sees_no_change(self._project, project)
        )
        self._project, self._starts = project, starts or self._starts
        self._plan()

    def follow_renaming(self, project: Project) -> None:
        """Keeps the schedule for an edit that `must_replan` has found harmless."""
        Changes(self._project, project).carry_over()
        self._project = project
        self._best, self._unlevelled = (
            each and each.for_schedule(each.schedule.for_project(project))
            for each in (self._best, self._unlevelled)
        )
        self._mapping = self._mapping and replace(self._mapping, project=project)

    def use_solver(self, *sets: str) -> None:
        """Notes that some sets of kernels are loaded, by default the ordinary and the detailed.

        A project that was waiting for them gets its schedule, or that schedule's bound.
        """
        was_ready = self.ready
        self._loaded.update(sets or (ORDINARY, DETAILED))
        if self._levelled and self._best and self.ready and not was_ready:
            self._keeps_starts = True
            self.replan()
        elif self.shown is None:
            self.replan()

    def replan(self) -> None:
        """Works the schedule out again from the last starts."""
        self._plan()
        self.changed.emit()

    def show_levelled(self, levelled: bool) -> None:
        """Switches the views between the best schedule and the one that ignores resources."""
        if levelled != self._levelled:
            self._levelled, self._finish = levelled, None
            self._completion.cancel()
            self._keeps_starts |= self._best is not None
            if not (self.shown and self.shown.complete):
                self._plan(edited=False)
            self.changed.emit()

    def show_schedule(self, schedule: Schedule) -> None:
        """Takes a schedule that a search has found for the project, and any choices it has made."""
        if schedule.starts != self._starts:
            self.improving.emit()
        self._project = schedule.project
        self._proof = proof_of(schedule := with_proof(schedule, self._proof))
        self._adopt(schedule)
        self.changed.emit()

    def show_criticality(self, shares: NDArray[np.float64]) -> None:
        """Adds a simulation's result to the analysis that is shown."""
        if self._levelled and self._best:
            self._best = self._best.with_criticality(shares)
        elif self._unlevelled:
            self._unlevelled = self._unlevelled.with_criticality(shares)
        self.changed.emit()

    def begin_search(self) -> None:
        """Puts off a large project's analysis, which would take time from the search."""
        self._searching = True
        self._completion.cancel()

    def end_search(self, starts: Starts | None = None) -> None:
        """Lets the analysis go ahead again after a search.

        `starts` are the best of a search that an edit cut short, to plan on from.
        """
        self._searching, self._starts = False, starts or self._starts
        self._complete_later()

    def _plan(self, *, edited: bool = True) -> None:
        """Works out the schedule that is shown. The other is dropped if the project is `edited`."""
        earlier = self.shown.schedule.mapping if self.shown else self._mapping
        self._faults, self._finish = (), None
        self._completion.cancel()
        try:
            if self._levelled:
                self._unlevelled = None if edited else self._unlevelled
                self._level(to_problem(self._project, horizon=self._horizon, earlier=earlier))
            else:
                self._best, self._mapping = (None, None) if edited else (self._best, self._mapping)
                self._adopt(unlevelled_schedule(self._project, self._horizon, earlier))
        except PlanError as error:
            self._best = self._unlevelled = self._mapping = None
            self._faults = error.faults

    def _level(self, mapping: ProblemMapping) -> None:
        self._mapping = mapping
        if not self.ready:
            compiles = not all(map(is_filled, self._needed))
            if compiles and (first := uncompiled(mapping, self._starts, keep=self._keeps_starts)):
                self._adopt(first)
            else:
                self._best = None
        elif self._keeps_starts:
            reopen = partial(reopened, mapping, self._starts)
            if DETAILED in self._loaded and (kept := restored(mapping, self._starts)):
                self._adopt(kept, reopen)
            else:
                self._adopt(reopen())
        elif DETAILED in self._loaded and (draft := drafted(mapping, self._starts)):
            self._adopt(draft, partial(reopened, mapping, draft.starts, draft=True))
        else:
            self._adopt(replanned(mapping, self._starts))

    def _adopt(self, schedule: Schedule, finish: Callable[[], Schedule] | None = None) -> None:
        """Takes a new schedule of either kind. A large project's analysis is left for later.

        For a draft, `finish` gives the same schedule once it is checked and has a lower bound.
        """
        count, interim, proof = len(schedule.project.activities), None, self._proof
        schedule = with_proof(schedule, proof)
        if count > SMALL:
            interim = _critical_before(self.shown, schedule.project)
        self._take(Analysis(schedule, interim))
        if schedule.mapping.ignores_resources != self._levelled:
            self._finish = (
                (lambda: with_proof(finish(), proof) if finish else schedule)
                if count > SMALL
                else None
            )
            self._complete_later()

    def _take(self, analysis: Analysis) -> None:
        schedule = analysis.schedule
        if schedule.mapping.ignores_resources:
            self._unlevelled = analysis
        else:
            self._best, self._starts, self._faults = analysis, schedule.starts, ()
            self._mapping, self._keeps_starts = schedule.mapping, False
        # One calendar reaches a hundred years ahead, which would be slow for several.
        days = int(schedule.end - schedule.project.clock.midnight) // DAY
        self._horizon = min(schedule.mapping.horizon, max(USUAL_HORIZON, 2 * days))

    def _complete_later(self) -> None:
        if self._finish and not self._searching:
            pause = max(200, len(self._project.activities) // 10)
            self._completion.begin(partial(_analysed, self._finish), pause)

    def _complete(self, analysis: Analysis) -> None:
        """Takes the finished analysis. The project may have had names changed meanwhile."""
        self._finish = None
        self._take(analysis)
        if analysis.schedule.project is not self._project:
            self.follow_renaming(self._project)
        self.changed.emit()


def _analysed(get_schedule: Callable[[], Schedule], is_wanted: Callable[[], bool]) -> Analysis:
    """With its floats and reasons worked out."""
    analysis = Analysis(get_schedule())
    # The slow part comes first and by itself: while a cached property is worked out, Python 3.11
    # locks it for all instances, and the window reads the others.
    costs = ("costs",) * analysis.schedule.project.has_costs
    for step in ("node_floats", "critical", "reasons.steps", "overloads", *costs):
        if is_wanted():
            attrgetter(step)(analysis)
    return analysis


def _critical_before(earlier: Analysis | None, project: Project) -> NDArray[np.bool_]:
    """For each of a project's rows: whether its activity was critical in an earlier analysis."""
    if earlier is None:
        return np.zeros(len(project.activities), bool)
    before = earlier.schedule.project
    if before.rows is project.rows:
        return earlier.critical
    rows = np.fromiter((before.rows.get(each, -1) for each in project.rows), np.intp)
    return np.asarray(np.append(earlier.critical, False)[rows])
