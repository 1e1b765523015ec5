"""A format 1 file opens whole, with the dates that it was saved with."""

import json
import subprocess
import sys
from datetime import date
from fractions import Fraction as F

import pytest

from dcs_desktop.formats import native
from dcs_desktop.formats.base import ReadOptions
from dcs_desktop.formats.registry import read_file
from dcs_desktop.model.calendar import Calendar
from dcs_desktop.model.rules import Rules, StartedWork
from dcs_desktop.scheduling.faults import PlanError
from dcs_desktop.scheduling.solving import reopened
from dcs_desktop.scheduling.to_problem import to_problem
from tests.formats.native.every_field import IN_VERSION_1, PARAMS, SAMPLES, march
from tests.support import ROOT, VERSION_1

SAVED = [
    json.loads(line) for line in (SAMPLES / "version-1-dates.jsonl").read_text("utf-8").splitlines()
]
"""Random projects as format 1's own writer saved them, each with the dates that it showed."""
OFFICE = {"start": "2027-03-01", "weekdays": "Mon Tue Wed Thu Fri", "hours_per_day": 8}


def old_file(starts=None, **entries):
    schedule = [{"id": each, "start": days} for each, days in (starts or {}).items()]
    document = {"format_version": 1, "calendar": OFFICE, "schedule": schedule, **entries}
    return json.dumps(document).encode()


def opened(starts=None, **entries):
    return native.read(old_file(starts, **entries), ReadOptions())


def schedule_of(contents):
    return reopened(to_problem(contents.project), contents.starts)


def test_version_1_opens_whole_with_its_schedule():
    """The file is permanent: users have files like it. Never change it to make this pass."""
    contents = read_file(VERSION_1)
    assert (contents.project, contents.params, contents.notes) == (IN_VERSION_1, PARAMS, [])
    schedule = schedule_of(contents)
    assert [schedule.start(row) for row in range(1, 6)] == [0, F(5, 2), 10, 15, 20]


@pytest.mark.parametrize("saved", SAVED, ids=lambda saved: str(saved["seed"]))
def test_saved_dates_are_kept_and_survive_saving_again(saved):
    first = native.read(json.dumps(saved["file"]).encode(), ReadOptions())
    second = native.read(native.dump(first.project, starts=first.starts), ReadOptions())
    assert (second.project, second.starts, second.notes) == (first.project, first.starts, [])
    schedule = schedule_of(first)
    assert saved["dates"] == {
        each: [*map(str, (schedule.start(row), schedule.finish(row), *(schedule.dates(row) or ())))]
        for each, row in first.project.rows.items()
    }


def test_the_usual_week_becomes_the_usual_calendar():
    assert opened().project.calendar == Calendar()


def test_hours_are_rounded_to_the_minute():
    contents = opened(calendar={**OFFICE, "hours_per_day": 7.37})
    assert contents.project.calendar.week[0] == ((480, 720), (780, 982))
    assert contents.notes == ["The working day of 7.37 hours was rounded to 442 minutes."]


def test_an_extra_day_wins_over_a_holiday():
    holidays = [{"date": "2027-03-02"}, {"date": "2027-03-03"}]
    hours = opened(holidays=holidays, extra_days=["2027-03-02"]).project.clock.hours
    assert [bool(hours.on(date(2027, 3, day))) for day in (1, 2, 3)] == [True, True, False]


def test_a_part_of_a_day_becomes_a_minute():
    half, seventh = ({"date": "2027-03-02", "part": part} for part in (0.5, "1/7"))
    row = {"id": "1", "duration": 1, "earliest_start": half, "deadline": half, "pin": seventh}
    activity = opened(activities=[row]).project["1"]
    assert (activity.earliest_start, activity.deadline) == (march(2, 13 * 60), march(2, 12 * 60))
    assert activity.pin == march(2, 480 + F(480, 7))


def running(link=None, crew=2):
    """On day 2, A has 3 days left and B, which started on day 1, has 1."""
    return {
        "status": 2,
        "resources": [{"name": "Crew", "capacity": crew}],
        "activities": [
            {"id": "A", "duration": 5, "demands": {"Crew": 1}, "progress": {"actual_start": 0}},
            {"id": "B", "duration": 2, "demands": {"Crew": 1}, "progress": {"actual_start": 1}},
        ],
        "links": [{"from": "A", "to": "B", "type": link}] if link else [],
    }


@pytest.mark.parametrize(
    ("entries", "rule"),
    [
        (running(), StartedWork.RETAINED_LOGIC),
        (running("SS"), StartedWork.RETAINED_LOGIC),
        (running("FS"), StartedWork.PROGRESS_OVERRIDE),
        (
            running() | {"links": [{"from": "A", "to": "B"}, {"from": "B", "to": "A"}]},
            StartedWork.PROGRESS_OVERRIDE,
        ),
        (running("FF"), StartedWork.AS_RECORDED),
        (running(crew=1), StartedWork.AS_RECORDED),
    ],
)
def test_started_work_gets_the_mildest_rule_that_keeps_its_dates(entries, rule):
    contents = opened({"A": 0, "B": 1}, **entries)
    assert contents.project.rules == Rules(rule)
    noted = [f'the rule for started work is "{rule}"' in each for each in contents.notes]
    assert noted == [True] * (rule != StartedWork.RETAINED_LOGIC)
    assert [schedule_of(contents).finish(row) for row in (0, 1)] == [5, 3]


@pytest.mark.parametrize("starts", [None, {"A": 0}])
def test_without_a_whole_schedule_the_rules_are_the_usual_ones(starts):
    contents = opened(starts, **running("FS"))
    assert (contents.project.rules, contents.notes) == (Rules(), [])


def test_a_link_from_a_summarys_start_is_noted_and_keeps_its_dates():
    contents = opened(
        {"1": 0, "2": 2, "3": 2},
        activities=[
            {"id": "S", "name": "Shell", "duration": 1},
            *({"id": each, "duration": 2, "parent": "S"} for each in "12"),
            {"id": "3", "duration": 9},
        ],
        links=[{"from": "1", "to": "2"}, {"from": "S", "to": "3", "type": "SS"}],
    )
    (note,) = contents.notes
    assert note.startswith('A link from the start of "Shell" (S) used to wait until all')
    assert schedule_of(contents).start(3) == 2


@pytest.mark.parametrize(
    "fault",
    [
        {
            "activities": [*running()["activities"], {"id": "C", "duration": 1}],
            "links": [{"from": "C", "to": "C"}],
        },
        {"calendar": {"hours_per_day": 6}},
        {"calendar": {"weekdays": "Mon", "hours_per_day": 8}, "status": {"date": "2027-03-02", "part": 0}},
        {"status": 10**30},
    ],
    ids=["cycle", "no weekday", "no start date", "too late"],
)  # fmt: skip
def test_a_file_with_faults_still_opens(fault):
    contents = opened({"A": 0, "B": 10**30, "gone": 1}, **running() | fault)
    assert (list(contents.starts), contents.project.rules) == (["A", "B"], Rules())
    with pytest.raises(PlanError):
        to_problem(contents.project)


def test_migrating_needs_no_compiled_kernels():
    code = (
        "import sys; from dcs_desktop.formats import base, native; "
        "contents = native.read(sys.stdin.buffer.read(), base.ReadOptions()); "
        "print(contents.project.rules.started_work, 'numba' in sys.modules)"
    )
    data = old_file({"A": 0, "B": 1}, **running("FF"))
    run = subprocess.run([sys.executable, "-c", code], input=data, capture_output=True, cwd=ROOT)
    assert run.stdout.strip() == b"as recorded False"
