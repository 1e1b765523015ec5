from datetime import date

import pytest

from dcs_desktop.formats import ganttproject
from dcs_desktop.formats.base import ReadOptions
from dcs_desktop.scheduling.solving import unlevelled_schedule
from tests.formats.samples import GAN
from tests.support import spans


def read(text):
    return ganttproject.read(text.encode(), ReadOptions()).project


def test_a_holiday_without_a_year_recurs():
    assert read(GAN).hours_of(None).on(date(2060, 3, 3)) == ()
    leap = read(GAN.replace('month="3" date="3"', 'month="2" date="29"')).hours_of(None)
    assert list(leap.special_days(date(2027, 1, 1), date(2031, 1, 1))) == [date(2028, 2, 29)]


@pytest.mark.parametrize(("hardness", "span"), [("Strong", (4, 6)), ("Rubber", (9, 11))])
def test_only_a_rubber_link_leaves_the_start_to_the_planner(hardness, span):
    text = GAN.replace("2027-03-08", "2027-03-15").replace(
        'type="2"', f'type="2" hardness="{hardness}"'
    )
    assert spans(unlevelled_schedule(read(text)))["Pour"] == span


@pytest.mark.parametrize("percent", [50, 100])
def test_started_work_stays_where_it_is(percent):
    text = GAN.replace('start="2027-03-08"', f'start="2027-03-02" complete="{percent}"')
    assert spans(unlevelled_schedule(read(text)))["Pour"] == (1, 3)
