"""Checks a schedule while the window goes on."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from itertools import takewhile

from PySide6.QtCore import QObject, Signal

from dcs_desktop.analysis.checks.assessment import Finding, assess
from dcs_desktop.analysis.schedule_analysis import Analysis
from dcs_desktop.ui.document.errand import Errand

_ACTIVITIES_A_MILLISECOND = 40
"""The thread slows the window down, so a large project's edit is drawn before it starts."""


class Checker(QObject):
    """Checks one schedule at a time, and gives up on it as soon as another is asked about."""

    changed = Signal()
    """It has begun, ended or given up."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.findings: list[Finding] = []
        """The latest, which are those of an earlier schedule unless `is_current`."""
        self.is_current = False
        self.asked: Analysis | None = None
        """What it is checking, or has checked."""
        self._errand = Errand(self)
        self._errand.done.connect(self._take)

    def ask(self, analysis: Analysis | None) -> None:
        """Has a schedule checked, unless it has been. None only gives up on the last one."""
        if analysis is self.asked:
            return
        self.asked, self.is_current = analysis, False
        self._errand.cancel()
        if analysis:
            count = len(analysis.schedule.project.activities)
            self._errand.begin(partial(_findings, analysis), count // _ACTIVITIES_A_MILLISECOND)
        self.changed.emit()

    def forget(self) -> None:
        """Drops the findings too, which no longer say anything about the project."""
        self.ask(None)
        if self.findings:
            self.findings = []
            self.changed.emit()

    def _take(self, findings: list[Finding]) -> None:
        self.findings, self.is_current = findings, True
        self.changed.emit()


def _findings(analysis: Analysis, is_wanted: Callable[[], bool]) -> list[Finding]:
    return list(takewhile(lambda _: is_wanted(), assess(analysis)))
