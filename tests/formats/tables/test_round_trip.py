"""Seeded projects that mix all that the model holds open from their exports as they were."""

import random
from dataclasses import replace
from datetime import date, timedelta
from fractions import Fraction as F

import pytest

from dcs_desktop.editing.calendar_edits import TEMPLATES
from dcs_desktop.formats.base import Output, ReadOptions
from dcs_desktop.formats.tables import csv, workbook
from dcs_desktop.model.calendar import (
    DAY,
    ELAPSED,
    FIRST_DATE,
    LAST_DATE,
    OFFICE_HOURS,
    Calendar,
    Moment,
    Period,
    Recurrence,
    SpecialDays,
)
from dcs_desktop.model.project import (
    Activity,
    CapacityRange,
    Leave,
    Link,
    Progress,
    Project,
    Resource,
    Span,
    Split,
)
from dcs_desktop.model.rules import HeldFinish, LagCalendar, Rules, StartedWork
from dcs_desktop.scheduling.solving import unlevelled_schedule
from solver import LinkType

START = date(2027, 3, 1)
HOURS = [(), OFFICE_HOURS, ((450, 900),), ((1320, DAY + 120), (DAY + 150, DAY + 360))]
REPEATS = [
    Recurrence(Period.DAY, 9),
    Recurrence(Period.WEEK, 2, frozenset({2, 4})),
    Recurrence(Period.MONTH, day=31),
    Recurrence(Period.YEAR, weekdays=frozenset({0}), nth=-1, month=5),
]
MORNINGS = "earliest_start", "pin", "latest_start"
EVENINGS = "deadline", "earliest_finish", "pinned_finish", "latest_finish"
FLAGS = "start_milestone", "overrides_links", "as_late_as_possible", "ignores_resource_calendars"


class Maker(random.Random):
    def some(self, make, most=2):
        return tuple(make() for _ in range(self.randint(0, most)))

    def maybe(self, value, chance=0.3):
        return value if self.random() < chance else None

    def days(self):
        return F(self.randint(1, 12), self.choice([1, 1, 2, 3, 8]))

    def moment(self, evening=False, after=0):
        days = after + self.randint(0, 9)
        if not self.dated or self.maybe(True, 0.1):
            return Moment.after(days + self.choice([0, F(1, 2), F(1, 3)]))
        return Moment(START + timedelta(days), self.choice([DAY * evening] * 3 + [0, 615, DAY - 1]))

    def exception(self):
        first, repeat = START + timedelta(self.randint(0, 40)), self.maybe(self.choice(REPEATS))
        last = self.maybe(LAST_DATE, 0.5 * bool(repeat)) or first + timedelta(
            self.choice([0, 0, 4])
        )
        first = self.maybe(FIRST_DATE, 0.3 * bool(repeat)) or first
        return SpecialDays(first, last, self.choice(HOURS), self.choice(["", "Fair, day"]), repeat)

    def calendars(self):
        own = Calendar(self.choice(["Standard", "Site"]), exceptions=self.some(self.exception))
        week = (OFFICE_HOURS, *(self.choice([None, *HOURS]) for _ in range(6)))
        child = Calendar(
            "Ann, part time", week, self.some(self.exception), own.name, self.maybe(F(15, 2))
        )
        return own, tuple(self.sample([child, *TEMPLATES], self.choice([0, 2, 6])))

    def resource(self, name):
        ranges = self.some(
            lambda: CapacityRange(self.moment(), self.moment(True, 20), self.days() + 2), 1
        )
        leave = self.some(lambda: Leave(self.moment(), self.moment(True, 20)), 1)
        return Resource(
            name, F(5, 2), ranges, not self.maybe(True), self.maybe(self.choice(self.names)), leave
        )

    def progress(self):
        start = self.moment(after=-12)
        if self.maybe(True):
            return Progress(start, self.moment(True, 2))
        return Progress(
            start,
            None,
            self.maybe(self.choice([F(0), self.days()]), 0.5),
            self.maybe(self.moment()),
        )

    def activity(self, number, parent):
        duration = self.choice([F(0), *[self.days()] * 5])
        demands = {
            name: self.choice([F(1), F(3, 2)])
            for name in self.sample(["Crew", "Crane"], self.randint(0, 2))
        }
        return Activity(
            str(number),
            f"Task {number}",
            duration,
            demands,
            parent,
            progress=self.maybe(self.progress()),
            calendar=self.maybe(self.choice([ELAPSED, *self.names]), 0.5),
            spans={
                name: Span(duration / 4, self.maybe(duration / 2))
                for name in demands
                if duration and self.maybe(True)
            },
            splits=self.some(lambda: Split(duration / 2, self.days()), bool(duration)),
            **{
                name: self.maybe(self.moment(name in EVENINGS), 0.1) for name in MORNINGS + EVENINGS
            },
            **{name: self.random() < 0.15 for name in FLAGS},
        )

    def link(self, successor):
        link = Link(str(self.randrange(successor)), str(successor), self.choice(list(LinkType)))
        lagged = replace(
            link,
            lag=self.days() * self.choice([1, -1]),
            percent=self.random() < 0.3,
            calendar=self.maybe(self.choice([ELAPSED, *self.names]), 0.5),
        )
        return self.choice([link, lagged])

    def project(self):
        self.dated = self.random() < 0.8
        own, others = self.calendars()
        self.names = [each.name for each in (own, *others)]
        kinds = (self.choice(list(each)) for each in (StartedWork, LagCalendar, HeldFinish))
        return Project(
            activities=(
                Activity(
                    "S",
                    "Stage",
                    status=self.maybe(self.moment()),
                    deadline=self.maybe(self.moment(True)),
                ),
                *(self.activity(number, "S" if number < 3 else None) for number in range(8)),
            ),
            links=tuple(self.link(number) for number in range(1, 8)),
            resources=(self.resource("Crew"), self.resource("Crane")),
            calendar=own,
            calendars=others,
            status=self.maybe(self.moment(), 0.6),
            baseline={"1": (self.moment(), self.moment(True, 10))},
            start=START if self.dated else None,
            start_minute=self.choice([0, 0, 600]),
            rules=self.maybe(Rules(*kinds, *(self.random() < 0.5 for _ in range(5)))) or Rules(),
        )


@pytest.mark.parametrize("seed", range(60))
def test_an_export_opens_as_the_same_project(seed):
    project = Maker(seed).project()
    schedule = unlevelled_schedule(project)
    for module, separator in (csv, ",;\t"[seed % 3]), (workbook, ""):
        again = module.read(module.write(Output(schedule, separator=separator)), ReadOptions())
        assert vars(replace(again.project)) == vars(replace(project))
        assert again.notes == []
