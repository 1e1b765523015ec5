import random
from dataclasses import replace

import numpy as np
import pytest

from dcs_desktop.model.calendar import DAY, ELAPSED, Calendar
from dcs_desktop.model.project import Resource
from dcs_desktop.ui.gantt.ticks import ticks
from dcs_desktop.ui.gantt.time_scale import TimeScale
from tests.ui.gantt.sites import instant, job, plan


def places(project, *times):
    return TimeScale.of(project).places([instant(*each) for each in times]).tolist()


def test_a_days_work_fills_its_cell_and_lunch_takes_no_room():
    times = (1, 8), (1, 10), (1, 12), (1, 13), (1, 17), (2, 8), (5, 17), (8, 8), (-2, 8)
    assert places(plan(job(1, 1)), *times) == [0, 0.25, 0.5, 0.5, 1, 1, 5, 7, -3]


def test_curing_leaves_the_working_day_its_whole_cell():
    assert places(plan(job(1, 3, calendar=ELAPSED)), (1, 8), (1, 17)) == [0, 1]


def test_a_night_shift_brings_in_all_the_hours():
    by_activity = plan(job(1, 1, calendar="Nights"))
    by_resource = plan(job(1, 1), resources=(Resource("Crew", calendar="Nights"),))
    for project in (by_activity, by_resource):
        assert places(project, (1, 6), (2, 18)) == [0.25, 1.75]


def test_longer_days_widen_the_hours_of_a_cell():
    long_days = Calendar("Long", (((7 * 60, 19 * 60),),) * 7)
    project = replace(plan(job(1, 1, calendar="Long")), calendars=(long_days,))
    assert places(project, (1, 7), (1, 13), (1, 19)) == [0, 0.5, 1]


def test_an_undated_project_counts_working_days():
    project = plan(job(1, 1), start=None)
    days = [-6, 0, 4, 5, 23]
    assert (
        TimeScale.of(project).places([project.clock.instant_after(d) for d in days]).tolist()
        == days
    )


def test_an_undated_weekend_has_room_if_it_is_worked_and_the_ticks_still_count_working_days():
    project = plan(job(1, 7, calendar="Seven days"), start=None)
    time, start = TimeScale.of(project), project.clock.start
    _, marks = ticks(time, start, start + 7 * DAY, room=10)
    assert [(float(time.places(at)), text) for at, text in marks[-2:]] == [(4, "4"), (7, "5")]


@pytest.mark.parametrize("calendar", [None, "Nights", ELAPSED])
@pytest.mark.parametrize("dated", [True, False])
def test_places_never_fall_and_lead_back_to_their_instants(calendar, dated):
    project = plan(job(1, 1, calendar=calendar))
    by_day, rng = TimeScale.of(project if dated else replace(project, start=None)), random.Random(1)
    instants = sorted(by_day.clock.start + rng.randint(-30 * DAY, 30 * DAY) for _ in range(300))
    for time in (by_day, by_day.in_hours):
        found = time.places(instants)
        assert (np.diff(found) >= 0).all()
        assert time.places([time.instant_at(each) for each in found]) == pytest.approx(found)


def test_hours_are_labelled_under_their_day():
    time = TimeScale.of(plan(job(1, 1))).in_hours
    days, hours = ticks(time, instant(2), instant(2, 23), room=35)
    assert days == [(instant(2), "Tue 2 Mar 2027")]
    assert hours[2:4] == [(instant(2, 8), "08:00"), (instant(2, 12), "12:00")]
