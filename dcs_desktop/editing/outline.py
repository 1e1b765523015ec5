"""Edits of the order of rows, and of which summary holds them."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace

from dcs_desktop.model.project import Activity, Project, in_outline_order


def topmost(project: Project, ids: Collection[str]) -> list[str]:
    """Those of `ids` that no other of them holds, in row order."""
    tops = (each for each in ids if not any(above in ids for above in project.ancestors(each)))
    return sorted(tops, key=project.rows.__getitem__)


def visible_rows(project: Project, collapsed: Collection[str]) -> Sequence[int]:
    """The rows that are not hidden inside one of the `collapsed` summaries."""
    hidden = {
        row for each in collapsed if each in project.summaries for row in project.branch(each)[1:]
    }
    rows = range(len(project.activities))
    return [row for row in rows if row not in hidden] if hidden else rows


def indent(project: Project, ids: Collection[str]) -> Project:
    """Puts each activity under the nearest sibling above it that stays where it is."""
    tops = set(topmost(project, ids))
    above: dict[str | None, str] = {}
    activities = []
    for activity in project.activities:
        if activity.id not in tops:
            above[activity.parent] = activity.id
        elif activity.parent in above:
            activity = replace(activity, parent=above[activity.parent])
        activities.append(activity)
    return _rebuilt(project, activities)


def outdent(project: Project, ids: Collection[str]) -> Project:
    """Moves each activity up a level, to follow its summary, which keeps its other activities."""
    activities = list(project.activities)
    for each in topmost(project, ids):
        if (parent := project[each].parent) is not None:
            activities[project.rows[each]] = replace(project[each], parent=project[parent].parent)
    return _rebuilt(project, activities)


def nudge(project: Project, ids: Collection[str], *, up: bool) -> Project:
    """Moves each activity up or down past its neighbouring sibling."""
    tops = set(topmost(project, ids))
    families: dict[str | None, list[Activity]] = {}
    for activity in project.activities if up else reversed(project.activities):
        family = families.setdefault(activity.parent, [])
        passes = activity.id in tops and family and family[-1].id not in tops
        family.insert(len(family) - bool(passes), activity)
    return _rebuilt(project, [each for f in families.values() for each in (f if up else f[::-1])])


def move_before(project: Project, ids: Collection[str], target: str | None) -> Project:
    """Makes the activities the siblings just above `target`, or with None the last rows."""
    tops = topmost(project, ids)
    if target is not None and not {target, *project.ancestors(target)}.isdisjoint(tops):
        return project
    parent = None if target is None else project[target].parent
    others = [each for each in project.activities if each.id not in ids or each.id not in tops]
    row = next((row for row, each in enumerate(others) if each.id == target), len(others))
    others[row:row] = (replace(project[each], parent=parent) for each in tops)
    return _rebuilt(project, others)


def _rebuilt(project: Project, activities: Sequence[Activity]) -> Project:
    """The project with these activities, put in outline order.

    A link between a summary and one of its own activities would be a cycle, and is dropped.
    """
    project = replace(project, activities=in_outline_order(activities))

    def holds(summary: str, other: str) -> bool:
        return summary in project.summaries and summary in project.ancestors(other)

    links = (
        k for k in project.links if not (holds(*k.key[:2]) or holds(k.successor, k.predecessor))
    )
    return replace(project, links=tuple(links))
