"""How views word an activity's dates."""

from __future__ import annotations

from datetime import date
from fractions import Fraction

from dcs_desktop.analysis.mode_reasons import mode_reason
from dcs_desktop.analysis.schedule_analysis import Analysis
from dcs_desktop.editing.choice_notation import write_staff
from dcs_desktop.editing.demand_notation import Needs, write_needs
from dcs_desktop.editing.notation import Notation
from dcs_desktop.editing.numbers import (
    count_of,
    percent_text,
    sentence,
    show_days,
    show_money,
    show_number,
)
from dcs_desktop.model.calendar import DAY, ELAPSED, Minutes, Moment, show_date, show_time
from dcs_desktop.model.clock import Clock, day_of
from dcs_desktop.model.costs import own_cost
from dcs_desktop.model.progress import share_done
from dcs_desktop.model.project import Activity, Project
from dcs_desktop.scheduling.schedule import Schedule
from dcs_desktop.sheet.results import start_and_finish


def span_text(schedule: Schedule, row: int, *, brief: bool = False) -> str:
    """An activity's start and finish as one phrase, with the times of day if they are unusual.

    `brief` leaves out those, and the years of a range; or its days, if it lasts a year or more.
    """
    clock, (starts, finishes) = schedule.project.clock, schedule.instants
    if brief and clock.dated:
        start, finish = start_and_finish(schedule, row)
        if finishes[row] - starts[row] > 364 * DAY:
            return f"{start[-8:]} – {finish[-8:]}"
        return start if start == finish else f"{start[:-5]} – {finish[:-5]}"
    return _phrase(clock, starts[row], finishes[row], schedule.dates(row))


def needs_text(project: Project, activity: Activity) -> str:
    """An activity's resources, chosen people and consumables, with the parts that they last for."""
    notation = Notation(project).on(activity.calendar)
    needs = {**activity.demands, **activity.consumes}
    return write_needs(notation, Needs(needs, activity.spans), ", ")


def _choices(project: Project, activity: Activity) -> list[str]:
    """A line each for its mode, its people and its cost, if it has them."""
    lines = []
    if (modes := activity.modes) and activity.id not in project.summaries:
        among = "locked" if modes.locked else f"one of {len(modes.others) + 1}"
        lines.append(f"Mode: {modes.name}" + f" ({among})" * bool(modes.others))
    if activity.id not in project.summaries:
        lines.append(write_staff(activity.staff))
    if project.has_costs:
        held = map(project.activities.__getitem__, project.branch(activity.id))
        cost = sum(own_cost(project, each) for each in held)
        lines.append(f"Costs {show_money(cost)}" * bool(cost))
    return lines


def describe(analysis: Analysis, row: int) -> str:
    """An activity's tooltip: its title, dates, demands, choices, `explanation` and late dates."""
    schedule, project = analysis.schedule, analysis.schedule.project
    activity = project.activities[row]
    if activity.id in project.summaries:
        length, needs = show_days(schedule.finish(row) - schedule.start(row)), ""
    else:
        unit = "elapsed day" if activity.calendar == ELAPSED else "day"
        length = count_of(activity.duration, unit) if activity.duration else "Milestone"
        needs = needs_text(project, activity)
    lines = [activity.title, f"{length}, {span_text(schedule, row)}", needs]
    lines += _choices(project, activity)
    return "\n".join(filter(None, [*lines, explanation(analysis, row), _late(analysis, row)]))


def explanation(analysis: Analysis, row: int) -> str:
    """Says why an activity starts when it does, how it works, what it misses and how it can slip.

    Empty until the analysis is complete.
    """
    if not analysis.complete:
        return ""
    schedule, project = analysis.schedule, analysis.schedule.project
    activity, sentences = project.activities[row], [analysis.reasons.of(row).text]
    if activity.id in schedule.mapping.index:
        if activity.progress:
            share = share_done(project, activity, schedule.calendar(row)) or Fraction(0)
            sentences.insert(0, f"{percent_text(share)} complete.")
        if activity.calendar not in (None, ELAPSED, project.calendar.name):
            sentences.append(f"Works on the calendar {activity.calendar}.")
        sentences += analysis.reasons.pauses(row), mode_reason(analysis, row)
    sentences += [sentence(f"{miss.text}.") for miss in analysis.misses_by_row.get(row, ())]
    slack = _float(analysis, row)
    repeats = slack == "On the driving chain." and any(
        "on the driving chain" in each for each in sentences
    )
    return " ".join(filter(None, [*sentences, slack * (not repeats)]))


def _float(analysis: Analysis, row: int) -> str:
    total, free = analysis.floats[row], analysis.free_floats[row]
    if total < 0:
        return f"Has {show_days(-total)} of negative float."
    if total:
        alone = f"{show_days(free)} without moving" if free else "but that moves"
        return f"Can slip {show_days(total)}" + f", {alone} other work" * (free < total) + "."
    if analysis.critical[row]:
        return "On the driving chain." if row in analysis.reasons.chain else "No float."
    return ""


def _late(analysis: Analysis, row: int) -> str:
    """A row's late dates, if they are not those that it has."""
    if not (analysis.complete and analysis.floats[row]):
        return ""
    clock, (starts, finishes) = analysis.schedule.project.clock, analysis.late
    start, finish = starts[row], finishes[row]
    dates = day_of(start), day_of(finish, evening=start < finish)
    return f"Late dates: {_phrase(clock, start, finish, dates if clock.dated else None)}"


def _phrase(clock: Clock, start: Minutes, finish: Minutes, dates: tuple[date, date] | None) -> str:
    """Two instants, on their `dates` or without any in working days."""
    if dates is None:
        first, last = show_number(clock.days(start)), show_number(clock.days(finish))
        return f"day {first}" if first == last else f"day {first} to {last}"
    first, last = map(show_date, dates)
    begins, ends = _times(clock, start, finish, dates)
    if first != last:
        return f"{first.removesuffix(last[-5:])}{begins} to {last}{ends}"
    if begins == ends:
        return first + begins
    return f"{first}{begins or ' 00:00'} to{ends or ' 24:00'}"


def _times(
    clock: Clock, start: Minutes, finish: Minutes, dates: tuple[date, date]
) -> tuple[str, str]:
    """The times of day, each after a space; none for whole days of the project's calendar."""
    opening = clock.at_work(Moment(dates[0]), clock.work)
    closing = clock.at_work(Moment(dates[1], DAY), clock.work)
    usual = (opening, closing) if start == finish else ()
    minutes = start - dates[0].toordinal() * DAY, finish - dates[1].toordinal() * DAY
    begins, ends = (f" {show_time(each)}" if 0 < each < DAY else "" for each in minutes)
    if (not begins or start in (opening, *usual)) and (not ends or finish in (closing, *usual)):
        return "", ""
    return begins, ends
