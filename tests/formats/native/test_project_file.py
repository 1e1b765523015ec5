from datetime import date
from fractions import Fraction as F

import pytest

from dcs_desktop.formats import native
from dcs_desktop.formats.base import FileError, ReadOptions
from dcs_desktop.formats.registry import read_file
from dcs_desktop.model.calendar import Calendar, Moment
from dcs_desktop.model.project import Activity, CapacityRange, Link, Progress, Project, Resource
from dcs_desktop.scheduling.solving import find_schedule
from dcs_desktop.scheduling.to_problem import to_problem
from solver import LinkType, Params
from tests.support import VERSION_1


def march(day, part=0):
    return Moment(date(2027, 3, day), F(part))


EVERY_FIELD = Project(
    name="Café <b>Ost</b>",
    activities=(
        Activity("S", "Shell", earliest_start=march(2), deadline=march(31, 1)),
        Activity(
            "1",
            "Dig",
            F(2),
            {"Crew": F(2)},
            "S",
            'Line one\n"Two"',
            (0.0, -96.5),
            progress=Progress(march(1), march(2, 1)),
        ),
        Activity(
            "2",
            "Pour",
            F(3),
            {"Crew": F(3, 2)},
            "S",
            progress=Progress(march(3, "1/2"), None, F(5, 2)),
        ),
        Activity(
            "3",
            "=Frame",
            F(1, 3),
            {"Crane": F(2), "Skip": F(4)},
            "S",
            earliest_start=Moment(None, F(6)),
        ),
        Activity("A 4", "基础", F(4), {"Crew": F(1)}, pin=march(22)),
        Activity("5", "Handover", F(0), deadline=Moment(None, F(30)), start_milestone=True),
    ),
    links=(
        Link("1", "2"),
        Link("2", "3", LinkType.SS, F(1, 2)),
        Link("3", "A 4", LinkType.FF, F(-1)),
        Link("A 4", "5", LinkType.SF, F(5)),
        Link("S", "5"),
    ),
    resources=(
        Resource("Crew", F(5, 2)),
        Resource("Crane", F(1), (CapacityRange(march(15), march(19, 1), F(2)),)),
        Resource("Skip", F(1), levelled=False),
    ),
    calendar=Calendar(
        date(2027, 3, 1),
        frozenset({0, 1, 2, 3, 5}),
        ((date(2027, 3, 10), "Fair"),),
        (date(2027, 3, 14),),
        F(15, 2),
    ),
    status=march(6),
    baseline={"1": (march(1), march(2, 1)), "3": (march(8, "1/3"), march(8, "2/3"))},
)
PARAMS = Params(
    algorithm="classic",
    schedules=5000,
    seconds=2.5,
    seed=7,
    threads=2,
    nests=20,
    abandon_rate=0.3,
    max_steps=3,
    levy_exponent=1.2,
)


def test_version_1_opens_whole_with_its_schedule():
    """The file is permanent: users have files like it. Never change it to make this pass."""
    contents = read_file(VERSION_1)
    assert (contents.project, contents.params) == (EVERY_FIELD, PARAMS)
    schedule = find_schedule(to_problem(contents.project), starts=contents.starts)
    assert [schedule.start(row) for row in range(1, 6)] == [0, F(5, 2), 10, 15, 20]


def test_saving_gives_the_same_bytes():
    contents = read_file(VERSION_1)
    schedule = find_schedule(to_problem(contents.project), starts=contents.starts)
    assert native.dump(contents.project, contents.params, schedule.starts) == VERSION_1.read_bytes()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            '"format_version": 1',
            '"format_version": 2, "new": 1',
            "newer DCS Desktop, in format version 2",
        ),
        ('"duration": 3', '"duration": -3', r"activities\[2\].duration should not be negative"),
        ('"duration": 3', '"duration": 1e999999999', "should be a number"),
        ('"duration": 3', '"colour": 1, "duration": 3', "unknown entry 'colour'"),
        ('"to": "2"', '"to": "9"', 'unknown activity "9"'),
        ('"id": "5", "name"', '"id": "3", "name"', "used twice"),
        ('"name": "Shell"', '"parent": "1"', "parent"),
        ('"name": "Skip"', '"name": "Bin"', 'unknown resource "Skip"'),
        ('"2027-03-10"', '"2027-13-10"', r"holidays\[0\].date"),
        ('"nests": 20', '"nests": 1', "nests"),
        ('"links": [', '"links": ', r"Line \d+"),
    ],
)
def test_damage_is_named(old, new, message):
    text = VERSION_1.read_text("utf-8")
    with pytest.raises(FileError, match=message):
        native.read(text.replace(old, new).encode(), ReadOptions())
