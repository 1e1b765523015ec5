"""Seeded projects that mix all that an export has to carry."""

import random
from datetime import date, timedelta
from fractions import Fraction

from dcs_desktop.model.calendar import (
    DAY,
    ELAPSED,
    INHERITED_WEEK,
    OFFICE_HOURS,
    Calendar,
    Moment,
    Period,
    Recurrence,
    SpecialDays,
)
from dcs_desktop.model.project import (
    Activity,
    Leave,
    Link,
    Progress,
    Project,
    Resource,
    Span,
    Split,
)
from dcs_desktop.model.rules import HeldFinish, LagCalendar, Rules, StartedWork
from solver import LinkType

START = date(2027, 3, 1)
DATES = "pin pinned_finish earliest_start earliest_finish latest_start latest_finish deadline"


def day(number):
    return START + timedelta(number)


STANDARD = Calendar(exceptions=(SpecialDays(day(9), day(10), name="Fair"),))
FRIDAYS_OFF = SpecialDays(START, day(900), repeat=Recurrence(Period.WEEK, 2, frozenset([4])))
CALENDARS = (
    Calendar("Seven days", (OFFICE_HOURS,) * 7),
    Calendar("Nights", (*[((1320, 1800),)] * 5, (), ()), (SpecialDays(day(3), day(3)),)),
    Calendar("Short fortnight", INHERITED_WEEK, (FRIDAYS_OFF,), "Standard"),
)
RESOURCES = (
    Resource("Ann", leave=(Leave(Moment(day(2)), Moment(day(3), DAY)),)),
    Resource("Bob", calendar="Short fortnight"),
    Resource("Crew", Fraction(2)),
)


def random_activity(rng, number, parent, running):
    duration = Fraction(rng.choice([0, 1, 2, 3, 5, 8, 13]), rng.choice([1, 1, 2]))
    names = rng.sample([each.name for each in RESOURCES], rng.choice([0, 1, 1, 2]))
    fields = {
        "calendar": rng.choice([None, None, None, ELAPSED, *(each.name for each in CALENDARS)]),
        "ignores_resource_calendars": rng.random() < 0.1,
        "start_milestone": rng.random() < 0.5,
        "as_late_as_possible": rng.random() < 0.1,
    }
    if rng.random() < 0.3:
        name = rng.choice(DATES.split())
        fields[name] = Moment(day(rng.randint(7, 30)), 0 if name in DATES.split()[:5:2] else DAY)
        fields["overrides_links"] = rng.random() < 0.3
    if duration >= 3 and rng.random() < 0.3:
        fields["splits"] = (Split(Fraction(2), Fraction(3, 2)),)
    if duration >= 3 and names and rng.random() < 0.3:
        fields["spans"] = {names[0]: Span(Fraction(1), rng.choice([None, Fraction(1)]))}
    if running and rng.random() < 0.4:
        start = Moment(day(rng.randint(0, 3)))
        going = Progress(start, None, duration / 2, rng.choice([None, Moment(day(14))]))
        fields["progress"] = rng.choice([going, Progress(start, Moment(day(5), DAY))])
    demands = dict.fromkeys(names, Fraction(1))
    return Activity(str(number), f"Job {number}", duration, demands, parent, **fields)


def random_project(seed):
    rng = random.Random(seed)
    running, count = rng.random() < 0.4, rng.randint(4, 9)
    activities = [Activity("1", "Phase")] + [
        random_activity(rng, number, "1" if number < 4 else None, running)
        for number in range(2, count + 1)
    ]
    links = {}
    for _ in range(count):
        first, second = sorted(rng.sample(range(1, count + 1), 2))
        lag = Fraction(rng.choice([0, 0, -1, 1, 3]))
        percent = first > 1 and rng.random() < 0.2
        calendar = rng.choice([None, None, ELAPSED, "Seven days"])
        kind = rng.choice([LinkType.FS, *LinkType])
        link = Link(str(first), str(second), kind, lag / 4 if percent else lag, calendar, percent)
        if first > 1 or second > 3:
            links[link.key] = link
    rules = Rules(
        started_work=rng.choice(list(StartedWork)),
        lag_calendar=rng.choice(list(LagCalendar)),
        held_finish=rng.choice(list(HeldFinish)),
        waits_for_all_resources=rng.random() < 0.7,
    )
    return Project(
        "Mixed",
        tuple(activities),
        tuple(links.values()),
        RESOURCES,
        STANDARD,
        Moment(day(7)) if running else None,
        start=START,
        calendars=CALENDARS,
        rules=rules,
    )
