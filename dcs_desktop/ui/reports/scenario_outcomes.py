"""Works out the scenarios' schedules, and a comparison of two, while the window goes on."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from concurrent.futures import Future
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal

from dcs_desktop.analysis.scenario_comparison import (
    Comparison,
    Outcome,
    compare,
    outcome_of,
    work_out,
)
from dcs_desktop.editing.scenarios import PRESENT
from dcs_desktop.model.project import Project, Scenario
from dcs_desktop.scheduling.schedule import Schedule
from dcs_desktop.ui.document.errand import in_background

_POLL_MILLISECONDS = 20


class Question(NamedTuple):
    """What is to be worked out."""

    project: Project
    schedule: Schedule | None
    fault: str
    """Why the present plan has no schedule."""
    pair: tuple[str, str] | None
    """The names of the two plans to compare."""
    on_screen: Collection[str] = ()
    """The names of the scenarios that are the same as the present plan."""


@dataclass(frozen=True)
class Answer:
    """The outcomes by name, that of the present plan among them, and the comparison."""

    question: Question
    outcomes: Mapping[str, Outcome] = field(default_factory=dict)
    comparison: Comparison | None = None
    baselines: Collection[str] = ()
    """The names of the scenarios whose dates are those of the baseline."""

    def outcome_for(self, scenario: Scenario) -> Outcome | None:
        """A scenario's outcome, if this answer has it under any name."""
        for each in self.question.project.scenarios:
            if each.project is scenario.project and each.starts is scenario.starts:
                return self.outcomes.get(each.name)
        return None


class ScenarioOutcomes(QObject):
    """Answers one question at a time. Of those that are asked meanwhile, only the last counts."""

    answered = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.answer = Answer(Question(Project(), None, "", None))
        """The latest, which may be to an earlier question."""
        self._waiting: Question | None = None
        self._future: Future[Answer] | None = None
        self._timer = QTimer(self, interval=_POLL_MILLISECONDS)
        self._timer.timeout.connect(self._look)

    @property
    def busy(self) -> bool:
        """Whether the last question still has to be answered."""
        return self._timer.isActive()

    def ask(self, question: Question) -> None:
        """Has a question answered. What the last answer knows is not worked out again."""
        self._waiting = question
        if not self.busy:
            # The thread slows the window down, so a large project's edit is drawn first.
            self._timer.start(max(_POLL_MILLISECONDS, len(question.project.activities) // 40))

    def forget(self) -> None:
        """Drops the answer and any question, which were about another project."""
        self.answer = Answer(Question(Project(), None, "", None))
        self._waiting = self._future = None
        self._timer.stop()

    def _look(self) -> None:
        self._timer.setInterval(_POLL_MILLISECONDS)
        if self._future and not self._future.done():
            return
        done, question = self._future, self._waiting
        self._future = self._waiting = None
        if question is None:
            self._timer.stop()
        if done:
            self.answer = done.result()
        if question:
            self._future = in_background(partial(_answer, question, self.answer))
        if done:
            self.answered.emit()


def _answer(question: Question, earlier: Answer) -> Answer:
    project, schedule, fault, pair, on_screen = question
    present = earlier.outcomes.get(PRESENT)
    if not (present and schedule and present.schedule is schedule):
        present = outcome_of(schedule) if schedule else Outcome(project, None, fault=fault)
    outcomes = {PRESENT: present}
    for each in project.scenarios:
        outcomes[each.name] = earlier.outcome_for(each) or (
            present if schedule and each.name in on_screen else work_out(each)
        )
    before = earlier.question.project
    baselines = earlier.baselines
    if project.baseline is not before.baseline or project.scenarios is not before.scenarios:
        baselines = [e.name for e in project.scenarios if outcomes[e.name].is_baseline_of(project)]
    if pair is None:
        return Answer(question, outcomes, None, baselines)
    first, second, known = outcomes[pair[0]], outcomes[pair[1]], earlier.comparison
    if not (known and known.first is first and known.second is second):
        known = compare(first, second)
    return Answer(question, outcomes, known, baselines)
