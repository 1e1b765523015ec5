"""A project's time: between moments, instants and working days from its start."""

from __future__ import annotations

from datetime import date, datetime, timedelta
from fractions import Fraction

from dcs_desktop.model.calendar import DAY, Minutes, Moment
from dcs_desktop.model.limits import MOST_DAYS
from dcs_desktop.model.working_hours import WorkingHours, turn_of_day, work_time
from solver.worktime import WorkTime

UNDATED_START = date(2001, 1, 1)
"""A Monday, on which a project without a start date is taken to start. Nobody sees it."""
_DAYS_BEFORE = 30 * 366


class Clock:
    """Counts in working days of the project's calendar. An instant is a count of `Minutes`."""

    def __init__(self, hours: WorkingHours, start: date | None, start_minute: int = 0) -> None:
        self.hours, self.dated = hours, start is not None
        first = (start or UNDATED_START).toordinal()
        self.midnight = first * DAY
        """The instant at which the start date begins."""
        # A hundred years of working days take longer than a hundred years.
        length = MOST_DAYS if self.dated else MOST_DAYS * 7 // max(1, hours.days_a_week) + 7
        self.span = first - _DAYS_BEFORE, first + length
        """The ordinals of the first and the last day that `work` knows."""
        self.work = work_time(hours, *self.span, self.dated)
        self.start = turn_of_day(self.work, self.midnight + start_minute)
        self._zero = self.work.position(self.start)

    def days(self, instant: Minutes) -> Fraction:
        """The working days from the start to an instant, negative before the start."""
        return Fraction(self.work.position(instant) - self._zero, self.hours.day_minutes)

    def instant_after(self, days: Fraction, *, evening: bool = False) -> Minutes:
        """The instant so many working days from the start.

        Between two shifts it gives the start of the next, or with `evening` the end of the last.
        """
        position = self._zero + self.hours.minutes(days)
        return self.work.closing(position) if evening and days else self.work.opening(position)

    def instant(self, moment: Moment, *, evening: bool = False) -> Minutes:
        """The instant of a moment. `evening` is for one without a date, as in `instant_after`."""
        if moment.day is None:
            return self.instant_after(moment.offset, evening=evening)
        return moment.day.toordinal() * DAY + moment.minute

    def at_work(self, moment: Moment, calendar: WorkTime, *, evening: bool = False) -> Minutes:
        """Like `instant`, but a date alone gives the start or the end of that day's work.

        A night shift belongs to the day on which it begins. On a day off the instant stays at
        midnight, so that it keeps its date.
        """
        instant = self.instant(moment, evening=evening)
        if moment.day is None or 0 < moment.minute < DAY or (evening and not moment.minute):
            return instant
        turn = turn_of_day(calendar, instant) if evening == bool(moment.minute) else instant
        moved = calendar.last_work(turn) if moment.minute else calendar.next_work(turn)
        return moved if instant - DAY < moved < instant + DAY else turn

    def offset(self, moment: Moment) -> Fraction:
        """The working days from the start to a moment."""
        return moment.offset if moment.day is None else self.days(self.instant(moment))

    def moment(
        self, instant: Minutes, *, evening: bool = False, calendar: WorkTime | None = None
    ) -> Moment:
        """The moment of an instant: a date alone, if that is when the calendar's day begins or,
        with `evening`, ends. The calendar is the project's unless another is given."""
        if not self.dated:
            return Moment.after(self.days(instant))
        day = day_of(instant, evening=evening)
        whole = Moment(day, DAY * evening)
        if self.at_work(whole, calendar or self.work, evening=evening) == instant:
            return whole
        if turn_of_day(calendar or self.work, instant) != instant:
            # Midnight within a shift, which the date alone would move to that shift's end.
            return Moment(day_of(instant, evening=not evening), DAY * (not evening))
        minute = instant - day.toordinal() * DAY
        return Moment(day, int(minute) if minute.denominator == 1 else minute)


def day_of(instant: Minutes, *, evening: bool = False) -> date:
    """The date of an instant. With `evening`, midnight belongs to the day that it ends."""
    ordinal = -(-instant // DAY) - 1 if evening else instant // DAY
    return date.fromordinal(min(max(1, ordinal), date.max.toordinal()))


def time_of(instant: Minutes) -> datetime:
    """The date and time of an instant, to the minute."""
    return datetime.min + timedelta(minutes=round(instant) - DAY)
