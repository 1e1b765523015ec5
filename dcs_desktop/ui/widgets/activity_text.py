"""How views word an activity's dates."""

from __future__ import annotations

from dcs_desktop.analysis.deadlines import days_late
from dcs_desktop.analysis.schedule_analysis import Analysis
from dcs_desktop.editing.demand_notation import write_demands
from dcs_desktop.editing.numbers import show_days, show_number
from dcs_desktop.model.calendar import show_date
from dcs_desktop.scheduling.schedule import Schedule


def start_and_finish(schedule: Schedule, row: int) -> tuple[str, str]:
    """An activity's start and finish as text: dates, or without a start date working days."""
    if dates := schedule.dates(row):
        return show_date(dates[0]), show_date(dates[1])
    return show_number(schedule.spans[0, row]), show_number(schedule.spans[1, row])


def span_text(schedule: Schedule, row: int, *, brief: bool = False) -> str:
    """An activity's start and finish as one phrase. `brief` leaves the years out of a range."""
    start, finish = start_and_finish(schedule, row)
    if schedule.project.calendar.start is None:
        return f"day {start}" if start == finish else f"day {start} to {finish}"
    if start == finish:
        return start
    if brief:
        return f"{start[:-5]} – {finish[:-5]}"
    return f"{start.removesuffix(finish[-5:])} to {finish}"


def describe(analysis: Analysis, row: int) -> str:
    """An activity's tooltip: its title, duration, dates, demands and `explanation`."""
    schedule = analysis.schedule
    activity = schedule.project.activities[row]
    days = schedule.finish(row) - schedule.start(row)
    lines = [
        activity.title,
        f"{show_days(days) if days else 'Milestone'}, {span_text(schedule, row)}",
    ]
    if activity.demands and activity.id not in schedule.project.summaries:
        lines.append(write_demands(activity.demands, ", "))
    return "\n".join([*lines, explanation(analysis, row)]).strip()


def explanation(analysis: Analysis, row: int) -> str:
    """Says why an activity starts when it does, how late it is and how far it can slip.

    Empty until the analysis is complete.
    """
    if not analysis.complete:
        return ""
    schedule = analysis.schedule
    sentences = [analysis.reasons.of(row).text]
    if late := days_late(schedule, row):
        sentences.append(f"Misses its deadline by {show_days(late)}.")
    if analysis.floats[row]:
        sentences.append(f"Can slip {show_days(schedule.mapping.days(analysis.floats[row]))}.")
    elif analysis.critical[row]:
        sentences.append("On the driving chain." if row in analysis.reasons.chain else "No float.")
    return " ".join(sentences)
