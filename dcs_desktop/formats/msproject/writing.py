"""A schedule as MSPDI, with elements in the order that the schema lays down.

Project works out dates anew on opening. Where links alone would start an activity earlier than
our schedule does, it gets a "start no earlier than" constraint, so that the dates stay.
"""

from __future__ import annotations

from dataclasses import replace
from datetime import date, datetime, time, timedelta
from fractions import Fraction
from itertools import count, pairwise
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from dcs_desktop.analysis.schedule_analysis import Analysis
from dcs_desktop.formats.base import Output
from dcs_desktop.formats.importing.worktime import DAY, Shifts
from dcs_desktop.formats.importing.xml import xml_safe
from dcs_desktop.formats.msproject.elements import FOR_EVER, LAG_UNITS_AN_HOUR, LINK_TYPES
from dcs_desktop.model.calendar import Calendar, Moment
from dcs_desktop.model.project import ZERO, Link, Resource
from dcs_desktop.scheduling.schedule import Schedule

_NAMESPACE = "http://schemas.microsoft.com/project"
_IN_DAYS, _FIXED_DURATION = 7, 1
_AS_SOON_AS_POSSIBLE, _MUST_START_ON, _START_NO_EARLIER_THAN = 0, 2, 4
_LONGEST_NAME = 512
_FIRST_DAY = date(1984, 1, 1)


def write(output: Output) -> bytes:
    """The schedule as the bytes of an MSPDI file.

    A project without a start date starts today, since Microsoft Project needs one.
    """
    schedule, project = output.schedule, output.schedule.project
    if project.calendar.start is None:
        calendar = replace(project.calendar, start=date.today())
        schedule = schedule.for_project(replace(project, calendar=calendar))
    root = _Writer(schedule).project()
    indent(root)
    return (
        b'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
        + tostring(root, "unicode").encode()
    )


def _add(parent: Element, tag: str, **fields: object) -> Element:
    """Appends an element to `parent`, with a child for each field, and returns it."""
    element = SubElement(parent, tag)
    _fill(element, **fields)
    return element


def _fill(element: Element, **fields: object) -> None:
    """Appends a child to `element` for each field that is not empty, in MSPDI's notation."""
    for name, value in fields.items():
        if isinstance(value, datetime | time):
            value = value.isoformat(timespec="seconds")
        elif isinstance(value, Fraction):
            value = f"{float(value):.10f}".rstrip("0").rstrip(".")
        if value not in (None, ""):
            SubElement(element, name).text = xml_safe(
                str(int(value) if isinstance(value, bool) else value)
            )


def _shifts(calendar: Calendar) -> Shifts:
    """Working spells for the calendar's day: from 08:00 with an hour for lunch, where they fit."""
    seconds, hour = round(calendar.hours_per_day * 3600), 3600
    if seconds > 14 * hour:
        return ((0, seconds),)
    return (
        ((8 * hour, 12 * hour), (13 * hour, 9 * hour + seconds))
        if seconds > 4 * hour
        else ((8 * hour, 8 * hour + seconds),)
    )


def _clock(seconds: int) -> time:
    """The time of day at `seconds` after midnight."""
    return (datetime.min + timedelta(seconds=seconds % DAY)).time()


class _Writer:
    """Builds the MSPDI elements of one schedule."""

    def __init__(self, schedule: Schedule) -> None:
        self._schedule, self._project = schedule, schedule.project
        self._calendar = schedule.project.calendar
        self._analysis = Analysis(schedule)
        self._shifts = _shifts(self._calendar)

    def project(self) -> Element:
        """The root element, with the calendar, tasks, resources and assignments."""
        project, hours = self._project, self._calendar.hours_per_day
        root = Element("Project", xmlns=_NAMESPACE)
        _fill(
            root,
            SaveVersion=12,
            Title=project.name[:_LONGEST_NAME],
            ScheduleFromStart=True,
            StartDate=self._at(ZERO),
            FinishDate=self._at(self._schedule.makespan, evening=True),
            CurrencyCode="USD",
            CalendarUID=1,
            DefaultStartTime=_clock(self._shifts[0][0]),
            DefaultFinishTime=_clock(self._shifts[-1][1]),
            MinutesPerDay=round(hours * 60),
            MinutesPerWeek=round(hours * 60 * len(self._calendar.weekdays)),
            DaysPerMonth=4 * len(self._calendar.weekdays),
            DurationFormat=_IN_DAYS,
            StatusDate=self._when(project.status),
        )
        self._add_calendar(SubElement(root, "Calendars"))
        tasks, resources, assignments = (
            SubElement(root, tag) for tag in ("Tasks", "Resources", "Assignments")
        )
        numbers = {resource.name: number for number, resource in enumerate(project.resources, 1)}
        for resource in project.resources:
            self._add_resource(resources, resource, numbers[resource.name])
        serial = count(1)
        for row, activity in enumerate(project.activities):
            self._add_task(tasks, row)
            for name, units in (
                activity.demands.items() if activity.id not in project.summaries else ()
            ):
                self._add_assignment(
                    _add(
                        assignments,
                        "Assignment",
                        UID=next(serial),
                        TaskUID=row + 1,
                        ResourceUID=numbers[name],
                    ),
                    row,
                    units,
                )
        for element in (tasks, resources, assignments):
            if not len(element):
                root.remove(element)
        return root

    def _at(self, offset: Fraction, *, evening: bool = False) -> datetime:
        """The date and time at `offset` working days from the start.

        Between two working spells, `evening` picks the earlier one's end over the later one's
        start.
        """
        moment = self._calendar.moment(offset, evening=evening)
        left = round(moment.part * self._calendar.hours_per_day * 3600)
        for start, end in self._shifts:
            if (
                left < end - start
                or (evening and left == end - start)
                or end == self._shifts[-1][1]
            ):
                break
            left -= end - start
        return datetime.combine(moment.day or date.today(), time()) + timedelta(
            seconds=start + left
        )

    def _when(self, moment: Moment | None, *, evening: bool = False) -> datetime | None:
        """The date and time of a moment; None for None."""
        if moment is None:
            return None
        return self._at(
            self._calendar.offset(moment), evening=evening or bool(moment.day and moment.part == 1)
        )

    def _length(self, days: Fraction) -> str:
        """Working days as an MSPDI duration, such as PT8H0M0S."""
        minutes, seconds = divmod(round(days * self._calendar.hours_per_day * 3600), 60)
        return f"PT{minutes // 60}H{minutes % 60}M{seconds}S"

    def _span(self, row: int) -> tuple[datetime, datetime]:
        """The start and finish of an activity, as dates with times."""
        start, finish = self._schedule.start(row), self._schedule.finish(row)
        evening = start < finish or row not in self._schedule.morning_milestones
        return self._at(start, evening=evening and start == finish), self._at(
            finish, evening=evening
        )

    def _remaining(self, row: int) -> Fraction:
        """The working days that an activity still has to run."""
        progress, start, finish = (
            self._project.activities[row].progress,
            self._schedule.start(row),
            self._schedule.finish(row),
        )
        if progress is None or progress.actual_finish:
            return ZERO if progress else finish - start
        if self._project.status:
            return finish - max(start, self._calendar.offset(self._project.status))
        return finish - start if progress.remaining is None else progress.remaining

    def _add_calendar(self, calendars: Element) -> None:
        def add_hours(day: Element, working: bool) -> None:
            _fill(day, DayWorking=working)
            if working:
                times = SubElement(day, "WorkingTimes")
                for start, end in self._shifts:
                    _add(times, "WorkingTime", FromTime=_clock(start), ToTime=_clock(end))

        calendar = _add(
            calendars, "Calendar", UID=1, Name="Standard", IsBaseCalendar=True, BaseCalendarUID=-1
        )
        week = SubElement(calendar, "WeekDays")
        for kind in range(1, 8):
            add_hours(
                _add(week, "WeekDay", DayType=kind), (kind - 2) % 7 in self._calendar.weekdays
            )
        days = {**dict(self._calendar.holidays), **dict.fromkeys(self._calendar.extra_days, "")}
        exceptions = SubElement(calendar, "Exceptions") if days else calendar
        for day, name in sorted(days.items()):
            exception = _add(exceptions, "Exception", EnteredByOccurrences=False)
            _add(
                exception,
                "TimePeriod",
                FromDate=datetime.combine(day, time()),
                ToDate=datetime.combine(day, time(23, 59)),
            )
            _fill(exception, Occurrences=1, Name=name[:_LONGEST_NAME], Type=1)
            add_hours(exception, self._calendar.is_working(day))

    def _add_task(self, tasks: Element, row: int) -> None:
        project, activity = self._project, self._project.activities[row]
        summary, (start, finish) = activity.id in project.summaries, self._span(row)
        days, remaining = (
            self._schedule.finish(row) - self._schedule.start(row),
            self._remaining(row),
        )
        progress, links = (
            None if summary else activity.progress,
            project.incoming.get(activity.id, ()),
        )
        done = bool(progress and progress.actual_finish)
        constraint = _AS_SOON_AS_POSSIBLE
        if activity.pin and not (summary or progress):
            constraint = _MUST_START_ON
        elif (
            not (summary or progress)
            and self._schedule.start(row)
            and not any(map(self._is_tight, links))
        ):
            constraint = _START_NO_EARLIER_THAN
        task = _add(
            tasks,
            "Task",
            UID=row + 1,
            ID=row + 1,
            Name=activity.name[:_LONGEST_NAME],
            Type=_FIXED_DURATION,
            OutlineLevel=project.depths[row] + 1,
            Start=start,
            Finish=finish,
            Duration=self._length(days),
            DurationFormat=_IN_DAYS,
            EffortDriven=False,
            Estimated=False,
            Milestone=not days and not summary,
            Summary=summary,
            Critical=bool(self._analysis.critical[row]),
            TotalSlack=round(
                self._schedule.mapping.days(self._analysis.floats[row])
                * self._calendar.hours_per_day
                * LAG_UNITS_AN_HOUR
            ),
            PercentComplete=100
            if done
            else min(99, round(100 * (1 - remaining / days)))
            if days
            else 0,
            ActualStart=start if progress else None,
            ActualFinish=finish if done else None,
            ActualDuration=self._length(days - remaining),
            RemainingDuration=self._length(remaining),
            ConstraintType=constraint,
            CalendarUID=-1,
            ConstraintDate=start if constraint else None,
            Deadline=self._when(activity.deadline, evening=True),
            Notes=activity.notes,
        )
        # Project allows one link between two tasks. The constraint or a tight link keeps the date.
        for link in {each.predecessor: each for each in sorted(links, key=self._is_tight)}.values():
            _add(
                task,
                "PredecessorLink",
                PredecessorUID=project.rows[link.predecessor] + 1,
                Type=LINK_TYPES.index(link.type),
                CrossProject=False,
                LinkLag=round(link.lag * self._calendar.hours_per_day * LAG_UNITS_AN_HOUR),
                LagFormat=_IN_DAYS,
            )
        if kept := project.baseline.get(activity.id):
            _add(
                task,
                "Baseline",
                Number=0,
                Start=self._when(kept[0]),
                Finish=self._when(kept[1], evening=True),
            )

    def _is_tight(self, link: Link) -> bool:
        """Whether the schedule meets a link exactly, with no slack."""
        schedule, rows = self._schedule, self._project.rows
        ends = zip(link.type, (rows[link.predecessor], rows[link.successor]), strict=True)
        first, second = (
            schedule.start(row) if end == "S" else schedule.finish(row) for end, row in ends
        )
        return first + link.lag == second

    def _add_resource(self, resources: Element, resource: Resource, number: int) -> None:
        element = _add(
            resources,
            "Resource",
            UID=number,
            ID=number,
            Name=resource.name[:_LONGEST_NAME],
            Type=1,
            MaxUnits=resource.capacity,
            CanLevel=resource.levelled,
        )
        if not resource.ranges:
            return
        spans = []
        for each in resource.ranges:
            first, last = self._when(each.start), self._when(each.end, evening=True)
            if first and last and first < last:
                spans.append((first.date(), last.date() + timedelta(1), each.capacity))
        edges = {_FIRST_DAY, date(FOR_EVER + 1, 1, 1), *(day for span in spans for day in span[:2])}
        periods = SubElement(element, "AvailabilityPeriods")
        for day, following in pairwise(sorted(edges)):
            _add(
                periods,
                "AvailabilityPeriod",
                AvailableFrom=datetime.combine(day, time()),
                AvailableTo=datetime.combine(following, time()) - timedelta(minutes=1),
                AvailableUnits=[
                    resource.capacity,
                    *(units for a, b, units in spans if a <= day < b),
                ][-1],
            )

    def _add_assignment(self, assignment: Element, row: int, units: Fraction) -> None:
        (start, finish), progress = self._span(row), self._project.activities[row].progress
        work, remaining = (
            (self._schedule.finish(row) - self._schedule.start(row)) * units,
            self._remaining(row) * units,
        )
        _fill(
            assignment,
            ActualFinish=finish if progress and progress.actual_finish else None,
            ActualStart=start if progress else None,
            ActualWork=self._length(work - remaining),
            Finish=finish,
            RemainingWork=self._length(remaining),
            Start=start,
            Units=units,
            Work=self._length(work),
        )
