"""How much of a resource is in use, and how much there is, over time in working days."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dcs_desktop.model.project import Project, Resource
from dcs_desktop.scheduling.schedule import Schedule

Floats = NDArray[np.float64]
Users = tuple[NDArray[np.intp], Floats]
"""The rows that need a resource, and their units."""

_TOLERANCE = 1e-7


@dataclass(frozen=True)
class Load:
    """A resource's use and capacity in units, as steps over working days.

    `used[i]` and `capacity[i]` hold from `times[i]` to `times[i + 1]`.
    """

    times: Floats
    used: Floats
    capacity: Floats

    @property
    def overloaded(self) -> NDArray[np.bool_]:
        """For each step, whether more is used than there is."""
        return self.used > self.capacity + _TOLERANCE

    @property
    def utilisation(self) -> float:
        """The work done as a share of the work that the capacity allows; 0 without capacity."""
        available = float(np.diff(self.times) @ self.capacity)
        return float(np.diff(self.times) @ self.used) / available if available else 0.0


def resource_users(project: Project) -> dict[str, Users]:
    """Each resource's users, by its name. Summaries are left out."""
    found: dict[str, dict[int, float]] = {resource.name: {} for resource in project.resources}
    for row, activity in enumerate(project.activities):
        if activity.id not in project.summaries:
            for name, units in activity.demands.items():
                found[name][row] = units.numerator / units.denominator
    return {
        name: (np.array(list(rows), np.intp), np.array(list(rows.values()), np.float64))
        for name, rows in found.items()
    }


def resource_load(schedule: Schedule, resource: Resource, users: Users) -> Load:
    """A resource's load from the project's start to its finish."""
    rows, units = users
    starts, finishes = schedule.spans[:, rows]
    offset, end = schedule.project.calendar.offset, float(schedule.makespan)
    ranges = [(float(offset(r.start)), float(offset(r.end)), r.capacity) for r in resource.ranges]
    edges = [min(time, end) for first, last, _ in ranges for time in (first, last)]
    times = np.unique(np.concatenate(([0.0, end], edges, starts, finishes)))
    change = np.bincount(np.searchsorted(times, starts), units, len(times))
    change -= np.bincount(np.searchsorted(times, finishes), units, len(times))
    capacity = np.full(len(times) - 1, float(resource.capacity))
    for first, last, other in ranges:
        capacity[(first <= times[:-1]) & (times[:-1] < last)] = float(other)
    return Load(times, np.cumsum(change, dtype=np.float64)[:-1].round(9), capacity)
