"""A schedule together with its floats, its critical activities and its reasons."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from dcs_desktop.analysis.floats import total_floats
from dcs_desktop.analysis.reasons import Reasons
from dcs_desktop.scheduling.schedule import Schedule


@dataclass(frozen=True, eq=False)
class Analysis:
    """A schedule's floats, critical activities and reasons.

    Each part is worked out on first use, and kept. Lists are by the project's rows.
    """

    schedule: Schedule
    interim_critical: NDArray[np.bool_] | None = None
    """A stand-in for `critical`, with which a large project is shown before it is analysed."""

    @property
    def complete(self) -> bool:
        """Whether views may ask for floats and reasons. While False, that would hold them up."""
        return self.interim_critical is None

    @cached_property
    def floats(self) -> list[int]:
        """Each row's total float, in periods. A summary has the least float of its activities."""
        project, mapping, result = (
            self.schedule.project,
            self.schedule.mapping,
            self.schedule.result,
        )
        found = total_floats(mapping.problem, result.starts)
        floats = [result.makespan] * len(project.activities)
        for activity_id, position in mapping.index.items():
            for each in (activity_id, *project.ancestors(activity_id)):
                floats[project.rows[each]] = min(floats[project.rows[each]], found[position])
        return floats

    @cached_property
    def critical(self) -> NDArray[np.bool_]:
        """For each row, whether it is still to do and has no float."""
        if self.interim_critical is not None:
            return self.interim_critical
        activities = self.schedule.project.activities
        done = [bool(each.progress and each.progress.actual_finish) for each in activities]
        return np.asarray((np.array(self.floats) == 0) & ~np.array(done, bool))

    @cached_property
    def reasons(self) -> Reasons:
        """Why each activity starts when it does."""
        return Reasons(self.schedule, self.floats)

    def for_schedule(self, schedule: Schedule) -> Analysis:
        """This analysis for a schedule with the same dates but perhaps other names.

        Only the reasons are worked out again.
        """
        same = replace(self, schedule=schedule)
        vars(same).update(
            {key: vars(self)[key] for key in vars(self).keys() & {"floats", "critical"}}
        )
        return same
