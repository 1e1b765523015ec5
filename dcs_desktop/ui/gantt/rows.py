"""Where the rows of a Gantt chart lie, on the screen or on a page."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from dcs_desktop.analysis.schedule_analysis import Analysis
from dcs_desktop.scheduling.schedule import Schedule
from dcs_desktop.ui.gantt.timeline import Timeline
from dcs_desktop.ui.widgets.theme import Colors


class Symbol(Enum):
    """What only some charts have in them, with its name in a legend."""

    DONE = "Done"
    PAUSE = "Pause"
    BASELINE = "Baseline"
    STATUS = "Status date"
    PIN = "Pinned"
    DEADLINE = "Deadline"
    LATEST = "Latest date"
    MISS = "Missed"


@dataclass
class GanttRows:
    """The rows of one picture of a Gantt chart: what they show, and where each lies."""

    analysis: Analysis
    rows: Sequence[int]
    """The project's rows that are shown, one a line."""
    timeline: Timeline
    colors: Colors
    header: float
    """The height of the headings in pixels, below which the rows begin."""
    bottom: float
    """The y of the picture's lower edge, in pixels."""
    line_height: float
    """The height of one row, in pixels."""
    scrolled: float = 0.0
    """How far the rows are scrolled, in pixels."""
    selection: frozenset[str] = frozenset()
    collapsed: frozenset[str] = frozenset()
    driving_selection: frozenset[str] = frozenset()
    """The ids of the activities that set the selected one's start, which are tinted."""
    on_page: bool = False
    """Whether the picture is for export and not for the screen."""
    symbols: set[Symbol] = field(default_factory=set)
    """Those that have been painted so far."""

    @property
    def roomy(self) -> bool:
        """Whether the rows are high enough for pauses and marks."""
        return self.line_height > 8

    @property
    def thickness(self) -> float:
        """The height of a bar, in pixels."""
        return max(1.0, self.line_height * (0.56 if self.roomy else 0.9))

    @property
    def schedule(self) -> Schedule:
        """The schedule that is drawn."""
        return self.analysis.schedule

    @cached_property
    def line_of(self) -> NDArray[np.intp]:
        """The line of each of the project's rows; -1 for one that is hidden."""
        lines = np.full(len(self.schedule.project.activities), -1)
        lines[self.rows] = np.arange(len(self.rows))
        return lines

    def top_of(self, line: float) -> float:
        """The y of a line's top, in pixels. `line + 0.5` gives its middle."""
        return self.header + line * self.line_height - self.scrolled

    def line_at(self, y: float) -> int:
        """The line at `y` pixels, which may lie outside the lines that exist."""
        return math.floor((y - self.header + self.scrolled) / self.line_height)

    @property
    def lines(self) -> range:
        """The lines that are in view."""
        return range(
            self.line_at(self.header), min(len(self.rows), self.line_at(self.bottom - 0.01) + 1)
        )
