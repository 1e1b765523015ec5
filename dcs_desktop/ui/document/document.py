"""The one open project, with its schedule, its selection and its history."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QUndoStack

from dcs_desktop.diagram import layout
from dcs_desktop.editing import edits, fields
from dcs_desktop.editing.numbers import NotationError
from dcs_desktop.editing.outline import visible_rows
from dcs_desktop.formats.base import Contents
from dcs_desktop.formats.registry import is_project_file
from dcs_desktop.model.project import Link, Project
from dcs_desktop.scheduling.faults import Fault, PlanError, sentence
from dcs_desktop.scheduling.replanning import missed_deadlines
from dcs_desktop.scheduling.schedule import Schedule, replanned, unlevelled_schedule
from dcs_desktop.scheduling.to_problem import ProblemMapping, Starts, to_problem
from dcs_desktop.ui.document.undo import Edit, State
from solver import Params
from solver.params import DEFAULT_SECONDS

USUAL_PARAMS = Params(seconds=DEFAULT_SECONDS)
_MOST_ANALYSED_AT_ONCE = 400


class Document(QObject):
    """`best` is always a schedule for the current `project`, or None."""

    opened = Signal()
    about_to_change = Signal()
    """What the solver sees is about to change, so a running search is out of date."""
    changed = Signal()
    """The project, its schedule, its faults or the rows that are shown."""
    selection_changed = Signal()
    saved = Signal()
    revealed = Signal(str)
    refused = Signal(str)
    remarked = Signal(str)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.history = QUndoStack(self)
        self.project = Project()
        self.source: Path | None = None
        self.params = USUAL_PARAMS
        self.notes: Sequence[str] = ()
        self.starts: Starts = {}
        """Of the last valid schedule, which the next is decoded from."""
        self.mapping: ProblemMapping | None = None
        self.best: Schedule | None = None
        self.levelled = True
        self._unlevelled: Schedule | None = None
        self.faults: Sequence[Fault] = ()
        self.selection: frozenset[str] = frozenset()
        self.selected_link: Link | None = None
        self.collapsed: frozenset[str] = frozenset()
        self.rows: Sequence[int] = ()
        """The project's rows that no collapsed summary hides."""
        self.solver_ready = self.searching = False
        self._analysis = QTimer(self, singleShot=True)
        self._analysis.timeout.connect(self._analyse)
        self._solved_since_save = False

    @property
    def schedule(self) -> Schedule | None:
        """What the views show: the best schedule, or the one that ignores resources."""
        if self.levelled or self.best is None:
            return self.best
        if self._unlevelled is None or self._unlevelled.project is not self.project:
            self._unlevelled = unlevelled_schedule(self.project)
        return self._unlevelled

    @property
    def warnings(self) -> list[Fault]:
        """What the planner should know, although there is a schedule."""
        if self.schedule is None:
            return []
        return [*map(Fault, self.schedule.mapping.notes), *missed_deadlines(self.schedule)]

    @property
    def in_the_way(self) -> frozenset[str]:
        """What sets the start of the one selected activity."""
        schedule = self.schedule
        if len(self.selection) != 1 or not (schedule and schedule.analysed):
            return frozenset()
        reason = schedule.reasons.of(self.project.rows[self.selected[0]])
        return frozenset(self.project.activities[row].id for row in reason.rows)

    def show_levelled(self, levelled: bool) -> None:
        if levelled != self.levelled:
            self.levelled = levelled
            self.changed.emit()

    @property
    def title(self) -> str:
        return self.source.stem if self.source else self.project.name or "Untitled"

    @property
    def path(self) -> Path | None:
        """Where Save writes. An imported file is never written over."""
        return self.source if self.source and is_project_file(self.source) else None

    @property
    def modified(self) -> bool:
        return not self.history.isClean() or (self._solved_since_save and self.path is not None)

    @property
    def selected(self) -> list[str]:
        """In row order."""
        return sorted(self.selection, key=self.project.rows.__getitem__)

    def open(self, contents: Contents, source: Path | None) -> None:
        self.about_to_change.emit()
        project = contents.project
        if not any(activity.position for activity in project.activities):
            project = edits.move(project, layout.arrange(project))
        self.project, self.params = project, contents.params or USUAL_PARAMS
        self.notes, self.starts = contents.notes, contents.starts
        self.best, self.levelled = None, True
        self.selection, self.selected_link, self.collapsed = frozenset(), None, frozenset()
        self.history.clear()
        self._replan()
        self.mark_saved(source)
        self._announce()
        self.opened.emit()
        self.selection_changed.emit()

    def mark_saved(self, source: Path | None) -> None:
        self.source, self._solved_since_save = source, False
        self.history.setClean()
        self.saved.emit()

    def edit(
        self,
        text: str,
        change: Callable[[Project], Project],
        select: Iterable[str] | None = None,
        starts: Starts | None = None,
    ) -> bool:
        """Makes one step of the history. Gives False, and says why, if the edit is refused."""
        try:
            project = change(self.project)
        except (edits.EditError, NotationError) as error:
            self.refused.emit(sentence(str(error)))
            return False
        if project != self.project:
            selection = self.selection if select is None else frozenset(select)
            self.history.push(Edit(text, State(project, starts or {}, selection), self._exchange))
        return True

    def enter(
        self,
        text: str,
        entries: Sequence[fields.Entry],
        prepare: Callable[[Project], Project] | None = None,
    ) -> bool:
        """Typed text, as one edit. `prepare` can first add the activities that it is for."""
        notes: list[str] = []
        done = self.edit(text, lambda p: fields.enter(prepare(p) if prepare else p, entries, notes))
        if done and notes:
            self.remarked.emit("\n".join(notes[:3]))
        return done

    def replan(self) -> None:
        self._replan()
        self._announce()

    def use_solver(self) -> None:
        self.solver_ready = True
        self.replan()

    def show_schedule(self, schedule: Schedule) -> None:
        self._solved_since_save |= schedule.starts != self.starts
        self._adopt(schedule)
        self.changed.emit()

    def select(self, activities: Iterable[str], link: Link | None = None) -> None:
        chosen = frozenset(activities)
        if (chosen, link) != (self.selection, self.selected_link):
            self.selection, self.selected_link = chosen, link
            self.selection_changed.emit()

    def reveal(self, activity_id: str) -> None:
        """Brings an activity into view everywhere."""
        if hiding := self.collapsed.intersection(self.project.ancestors(activity_id)):
            self.collapse(self.collapsed - hiding)
        self.revealed.emit(activity_id)

    def line_of(self, activity_id: str) -> int | None:
        """Its place among the rows that are shown."""
        row = self.project.rows[activity_id]
        line = bisect_left(self.rows, row)
        return line if line < len(self.rows) and self.rows[line] == row else None

    def collapse(self, summaries: Iterable[str]) -> None:
        """A selected activity that is hidden passes its selection to the summary that hides it."""
        self.collapsed = self.project.summaries.intersection(summaries)
        self.selection = frozenset(
            [each, *(above for above in self.project.ancestors(each) if above in self.collapsed)][
                -1
            ]
            for each in self.selection
        )
        self._announce()
        self.selection_changed.emit()

    def _exchange(self, state: State) -> State:
        replans = self.best is None or not edits.solver_sees_no_change(self.project, state.project)
        if replans:
            self.about_to_change.emit()
        replaced = State(self.project, self.starts if replans else {}, self.selection)
        self.project = project = state.project
        self.selection = frozenset(each for each in state.selection if each in project.rows)
        if link := self.selected_link:
            candidates = [
                k for k in project.incoming.get(link.successor, ()) if k.key[:2] == link.key[:2]
            ]
            self.selected_link = min(candidates, key=lambda k: k.key != link.key, default=None)
        if replans or self.best is None or self.mapping is None:
            self.starts = state.starts or self.starts
            self._replan()
        else:
            self.best = self.best.for_project(project)
            self.mapping = replace(self.mapping, project=project)
        self._announce()
        self.selection_changed.emit()
        return replaced

    def _announce(self) -> None:
        self.rows = visible_rows(self.project, self.collapsed)
        self.changed.emit()

    def _replan(self) -> None:
        self.mapping, self.faults = None, ()
        try:
            self.mapping = to_problem(self.project)
            if self.solver_ready:
                self._adopt(replanned(self.mapping, self.starts))
                return
        except PlanError as error:
            self.faults = error.faults
        self.best = None

    def _adopt(self, schedule: Schedule) -> None:
        """A large project's dates go on screen first; its floats follow when all is still."""
        count = len(schedule.project.activities)
        if count > _MOST_ANALYSED_AT_ONCE:
            known = self.best and len(self.best.project.activities) == count
            marks = self.best.critical if self.best and known else np.zeros(count, bool)
            schedule = replace(schedule, interim_critical=marks)
            self._analysis.start(max(200, count // 10))
        self.best, self.starts, self.faults = schedule, schedule.starts, ()

    def _analyse(self) -> None:
        if self.searching:
            self._analysis.start()
        elif self.best and not self.best.analysed:
            self.best = replace(self.best, interim_critical=None)
            self.changed.emit()
