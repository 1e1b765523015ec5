"""Adjusts an imported project to the dates that its own tool worked out, and reports the rest."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from fractions import Fraction

from dcs_desktop.editing import edits
from dcs_desktop.editing.link_notation import tightest
from dcs_desktop.editing.numbers import sentence
from dcs_desktop.model.calendar import Moment, show_date
from dcs_desktop.model.project import ZERO, Activity, Link, Project
from dcs_desktop.scheduling.faults import PlanError
from dcs_desktop.scheduling.solving import unlevelled_schedule
from dcs_desktop.scheduling.to_problem import to_problem
from solver.longest_paths import start_gaps

_MOST_PIN_ROUNDS = 25


@dataclass
class StoredDates:
    """The dates that the other tool saved in the file."""

    dates: dict[str, tuple[Moment, Moment]] = field(default_factory=dict)
    """Start and finish, by activity id."""
    by_hand: set[str] = field(default_factory=set)
    """The activities whose start was set by the planner, not by the tool."""
    begins: Moment | None = None
    """When work may start, which can be later than the calendar's start."""


def reconcile(project: Project, stored: StoredDates, notes: list[str]) -> Project:
    """Adapts an imported project's links, pins and starts to the way that we schedule.

    Each change, and each date that still differs from the file's, is added to `notes`.
    """
    aimed = (_moved_off_summary(project, link, stored, notes) for link in project.links)
    project = replace(project, links=tuple(tightest(aimed)))
    try:
        project = _keep_manual_starts(_drop_past_pins(project, notes), stored, notes)
        project = _loosen_pins(project, notes)
        _report_differences(project, stored, notes)
    except PlanError:
        pass  # The next call of `to_problem` reports it.
    return project


def _note(notes: list[str], activity: Activity, text: str) -> None:
    notes.append(sentence(f"{activity.label}: {text}."))


def _moved_off_summary(project: Project, link: Link, stored: StoredDates, notes: list[str]) -> Link:
    """Moves a link from a summary's start to its first activity, or to its finish to its last.

    In other tools a summary starts with its first activity; here a link holds for all.
    """

    def pick(summary: str, end: int) -> Activity:
        def when(leaf: Activity) -> Fraction:
            return (
                project.calendar.offset(stored.dates[leaf.id][end])
                if leaf.id in stored.dates
                else ZERO
            )

        leaf = (max if end else min)(project.leaves(summary), key=when)
        _note(notes, project[summary], f"its {link.type} link was moved to {leaf.label}")
        return leaf

    if link.type[0] == "S" and link.predecessor in project.summaries:
        link = replace(link, predecessor=pick(link.predecessor, 0).id)
    if link.type[1] == "F" and link.successor in project.summaries:
        link = replace(link, successor=pick(link.successor, 1).id)
    return link


def _linked_starts(project: Project) -> dict[str, Fraction]:
    """The start, in working days, that each activity's own links give it, ignoring resources."""
    schedule = unlevelled_schedule(project)
    mapping, starts = schedule.mapping, schedule.result.starts
    linked = [0] * len(starts)
    for position, successors in enumerate(start_gaps(mapping.problem)):
        for successor, gap in successors.items():
            linked[successor] = max(linked[successor], starts[position] + gap)
    return {each: mapping.days(linked[at]) for each, at in mapping.index.items()}


def _drop_past_pins(project: Project, notes: list[str]) -> Project:
    """Removes the pins of started activities, and those before the start or the status date."""
    offset, changes = project.calendar.offset, {}
    for activity in project.activities:
        if (pin := activity.pin) is None:
            continue
        before_start = pin.day and project.calendar.start and pin.day < project.calendar.start
        if (
            activity.progress
            or before_start
            or (project.status and offset(pin) < offset(project.status))
        ):
            changes[activity.id] = {"pin": None}
            _note(notes, activity, "its fixed date is in the past, and was left out")
    return edits.change(project, changes)


def _keep_manual_starts(project: Project, stored: StoredDates, notes: list[str]) -> Project:
    """Makes an earliest start of each start set by hand, and of `stored.begins` for the rest.

    An activity whose links give it that start anyway gets none.
    """
    offset, held = project.calendar.offset, {}
    for activity in project.activities:
        if not (activity.progress or activity.pin or activity.id in project.summaries):
            by_hand = activity.id in stored.by_hand and activity.id in stored.dates
            start = stored.dates[activity.id][0] if by_hand else stored.begins
            if start and offset(start) > max(
                offset(each) if each else ZERO for each in (activity.earliest_start, project.status)
            ):
                held[activity.id] = {"earliest_start": start}
    linked = _linked_starts(edits.change(project, held)) if held else {}
    held = {
        each: start
        for each, start in held.items()
        if linked[each] < offset(start["earliest_start"])
    }
    for each in held.keys() & stored.by_hand:
        day = held[each]["earliest_start"].day
        _note(
            notes,
            project[each],
            f"its start, {day and show_date(day)}, was set by hand and became its earliest start",
        )
    return edits.change(project, held)


def _loosen_pins(project: Project, notes: list[str]) -> Project:
    """Turns each pin that is in conflict into an earliest start and a deadline.

    Other tools let fixed dates contradict links and capacities, and only mark the conflict.
    """
    for attempt in range(_MOST_PIN_ROUNDS + 1):
        pinned = [(each, each.pin) for each in project.activities if each.pin]
        if not pinned:
            break
        mapping = to_problem(project)
        culprits = {mapping.ids[position] for position in plain_conflicts(mapping.problem)}
        if not culprits:
            break
        loosened = [
            (a, pin) for a, pin in pinned if a.id in culprits or attempt == _MOST_PIN_ROUNDS
        ]
        changes = {}
        for each, pin in loosened:
            due = project.calendar.moment(
                project.calendar.offset(pin) + each.duration, evening=True
            )
            changes[each.id] = {"pin": None, "earliest_start": pin, "deadline": due}
            _note(
                notes,
                each,
                "its fixed date is in conflict, and became an earliest start and a deadline",
            )
        if not changes:
            break
        project = edits.change(project, changes)
    return project


def _report_differences(project: Project, stored: StoredDates, notes: list[str]) -> None:
    """Notes each activity whose dates, with resources ignored, differ from the file's."""
    schedule = unlevelled_schedule(project)
    for each, span in stored.dates.items():
        row = project.rows[each]
        theirs = tuple(moment.day for moment in span)
        if each not in project.summaries and (ours := schedule.dates(row)) and ours != theirs:
            same = (schedule.start(row), schedule.finish(row)) == tuple(
                map(project.calendar.offset, span)
            )
            there, here = (
                " to ".join(show_date(day) for day in days if day) for days in (theirs, ours)
            )
            why = "the same working time is dated" if same else "its links and constraints give"
            _note(notes, project[each], f"the file has it from {there}; here {why} {here}")
