"""The structures of format 1, which had one calendar of whole days. They never change."""

from __future__ import annotations

from fractions import Fraction
from typing import Annotated

import msgspec
from msgspec import Meta, field

from dcs_desktop.formats.native.structure import Entry
from dcs_desktop.formats.native.values import Day, Notated, Signed, Weekdays, from_json
from solver import LinkType

Coordinate = Annotated[float, Meta(ge=-1e8, le=1e8)]


class PartOfDay(Entry):
    """A date, and the share of its work that has passed: 0 is its morning and 1 its evening."""

    date: Day
    part: Fraction


class When(Notated[PartOfDay | Fraction]):
    """A moment: a part of a day, or working days from the start."""

    @staticmethod
    def parse(raw: object) -> PartOfDay | Fraction:
        try:
            if not isinstance(raw, dict):
                return Fraction(from_json(Fraction, raw))
            if (moment := msgspec.convert(raw, PartOfDay, dec_hook=from_json)).part <= 1:
                return moment
        except ValueError:
            pass
        raise ValueError(
            'should be a number of days, or a "date" such as 2027-03-15 and a "part" from 0 to 1'
        )


class Calendar(Entry):
    """The start date and the working week."""

    hours_per_day: Fraction
    start: Day | None = None
    weekdays: Weekdays | None = None

    def __post_init__(self) -> None:
        if not 0 < self.hours_per_day <= 24:
            raise ValueError("should have hours_per_day above 0 and at most 24")


class Holiday(Entry):
    """A day off, unless it is also one of the extra days."""

    date: Day
    name: str | None = None


class CapacityRange(Entry):
    """A stretch of time in which a resource has another capacity."""

    start: When
    end: When
    capacity: Fraction


class Resource(Entry):
    """A resource, which is levelled unless it says otherwise."""

    name: str
    capacity: Fraction
    levelled: bool | None = None
    ranges: list[CapacityRange] | None = None


class Progress(Entry):
    """Started work, which kept its dates whatever links and capacities said."""

    actual_start: When
    actual_finish: When | None = None
    remaining: Fraction | None = None


class Activity(Entry):
    """An activity, with the start and the finish of its baseline."""

    id: str
    duration: Fraction
    name: str | None = None
    demands: dict[str, Fraction] | None = None
    parent: str | None = None
    notes: str | None = None
    position: tuple[Coordinate, Coordinate] | None = None
    earliest_start: When | None = None
    pin: When | None = None
    deadline: When | None = None
    progress: Progress | None = None
    start_milestone: bool | None = None
    baseline: tuple[When, When] | None = None


class Link(Entry):
    """A link. One from a summary's start waited until all of its activities had started."""

    predecessor: str = field(name="from")
    successor: str = field(name="to")
    type: LinkType = LinkType.FS
    lag: Signed | None = None


class Solver(Entry):
    """The fields of `solver.Params`. One that is left out has its default."""

    algorithm: str | None = None
    schedules: int | None = None
    seconds: float | None = None
    seed: int | None = None
    threads: int | None = None
    nests: int | None = None
    abandon_rate: float | None = None
    max_steps: int | None = None
    levy_exponent: float | None = None


class Start(Entry):
    """An activity's start in working days. For started work it is the actual start."""

    id: str
    start: Fraction


class Document(Entry):
    """A whole file."""

    format_version: int
    calendar: Calendar
    name: str | None = None
    holidays: list[Holiday] | None = None
    extra_days: list[Day] | None = None
    status: When | None = None
    resources: list[Resource] | None = None
    activities: list[Activity] | None = None
    links: list[Link] | None = None
    solver: Solver | None = None
    schedule: list[Start] | None = None
