"""Seeded projects that mix calendars, summaries, progress, constraints and all link types."""

import random
from dataclasses import replace
from datetime import date, timedelta
from fractions import Fraction as F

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
from dcs_desktop.model.precedence import Precedence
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
from solver import LinkType

START = date(2027, 3, 1)


def on(day, minute=0):
    return Moment(START + timedelta(day), minute)


def calendars(coarse):
    fridays = SpecialDays(
        START, date(2030, 1, 1), repeat=Recurrence(Period.WEEK, 1, frozenset({4}))
    )
    days = [
        Calendar("Seven", (OFFICE_HOURS,) * 7),
        Calendar("Short", INHERITED_WEEK, (fridays,), "Standard"),
    ]
    nights = Calendar("Nights", (*[((22 * 60, DAY + 6 * 60),)] * 5, (), ()))
    return (
        days
        if coarse
        else [*days, nights, Calendar("Odd", (*[((7 * 60 + 10, 17 * 60 + 26),)] * 6, ()))]
    )


def random_project(seed, count=None, *, coarse=False, any_rules=False):
    """With `coarse`, all is in whole days, so that an exhaustive search can try every start."""
    rng = random.Random(seed)
    own = rng.sample(calendars(coarse), rng.choice([0, 1, 2, 2]))
    names = [None, None, *(each.name for each in own), *[ELAPSED] * (bool(own) and not coarse)]

    def maybe(chance, value):
        return value if rng.random() < chance else None

    def days(most):
        return (
            F(rng.randint(1, most))
            if coarse or rng.random() < 0.6
            else F(rng.randint(1, 4 * most), 4)
        )

    def moment(first, last, evening=False):
        whole = coarse or rng.random() < 0.7
        return on(rng.randint(first, last), DAY * evening if whole else rng.randint(1, 47) * 30)

    resources = []
    for name in ("Ann", "Crew")[: rng.randint(1, 2)]:
        first, other = rng.randint(0, 12), rng.randint(0, 12)
        resources.append(
            Resource(
                name,
                F(rng.randint(1, 2)),
                maybe(0.25, (CapacityRange(on(first), on(first + 3, DAY), F(rng.randint(0, 3))),))
                or (),
                calendar=maybe(0.3, rng.choice([None, *(each.name for each in own)])),
                leave=maybe(
                    0.3 * bool(own), (Leave(on(other), on(other + rng.randint(0, 3), DAY)),)
                )
                or (),
            )
        )
    status, activities, parent = maybe(0.4, moment(4, 9)), [], None
    running = bool(status) or rng.random() < 0.2
    for number in range(count or rng.randint(2, 9)):
        if rng.random() < 0.25:
            summary = Activity(
                f"S{number}",
                parent=maybe(0.3, parent),
                deadline=maybe(0.3, moment(3, 20, True)),
                earliest_start=maybe(0.15, moment(0, 9)),
            )
            activities.append(summary)
            parent = summary.id
        elif rng.random() < 0.25:
            parent = None
        duration = F(0) if rng.random() < 0.15 else days(4)
        demands = {
            each.name: F(rng.randint(1, int(each.capacity)))
            for each in resources
            if rng.random() < 0.6
        }
        activity = Activity(
            str(number), f"Job {number}", duration, demands, parent,
            calendar=rng.choice(names),
            earliest_start=maybe(0.12, moment(-2, 12)),
            earliest_finish=maybe(0.06, moment(2, 15, True)),
            pin=maybe(0.08, moment(-3, 15)),
            pinned_finish=maybe(0.03, moment(3, 15, True)),
            latest_start=maybe(0.06, moment(0, 15)),
            deadline=maybe(0.15, moment(2, 20, True)),
            start_milestone=rng.random() < 0.4,
            as_late_as_possible=any_rules and rng.random() < 0.15,
            overrides_links=any_rules and rng.random() < 0.3,
        )  # fmt: skip
        if duration > 1 and demands and rng.random() < 0.2:
            activity = replace(
                activity,
                spans={rng.choice(list(demands)): Span(F(rng.randint(0, 1 - coarse)), F(1))},
            )
        if duration > 1 and not coarse and rng.random() < 0.12:
            activity = replace(activity, splits=(Split(F(1), days(2)),))
        if running and (kind := rng.random()) < 0.45:
            finish = moment(2, 3, True) if kind < 0.22 else None
            remaining = None if finish else maybe(0.7, days(3))
            activity = replace(
                activity,
                progress=Progress(
                    moment(-2, 1), finish, remaining, None if finish else maybe(0.2, moment(8, 12))
                ),
            )
        activities.append(activity)
    holiday = SpecialDays(*[START + timedelta(rng.randint(0, 15))] * 2)
    project = Project(
        "",
        tuple(activities),
        (),
        tuple(resources),
        Calendar(exceptions=(holiday,)),
        status,
        start=START,
        calendars=tuple(own),
    )
    for _ in range(rng.randint(0, 3 * len(activities) // 2)):
        first, second = (each.id for each in rng.sample(activities, 2))
        link = Link(first, second, rng.choice([LinkType.FS, *LinkType]))
        if rng.random() < 0.45:
            percent = not coarse and rng.random() < 0.2
            lag = F(1, 2) if percent else days(2) * rng.choice([1, 1, -1])
            link = replace(link, lag=lag, calendar=maybe(0.4, rng.choice(names)), percent=percent)
        if link.key not in {each.key for each in project.links} and not Precedence(project).cycle(
            first, second
        ):
            project = replace(project, links=(*project.links, link))
    if any_rules:
        kinds = (rng.choice(list(each)) for each in (StartedWork, LagCalendar, HeldFinish))
        project = replace(project, rules=Rules(*kinds, *(rng.random() < 0.6 for _ in range(5))))
    return project
