from datetime import date

import pytest

from dcs_desktop.editing.edits import EditError
from dcs_desktop.editing.entry import enter
from dcs_desktop.editing.fields import field_text
from tests.support import table


def typed(*changes):
    """A ten-day activity in a project that is a week old, after each change in turn."""
    project = table(
        "Name,Duration\nDig,10\n\nSetting,Value\nStart date,2027-03-01\nStatus date,2027-03-08"
    ).project
    for name, text in changes:
        project = enter(project, [("1", name, text)])
    return project


STARTED = ("actual_start", "1 Mar 2027")


def test_percent_complete_sets_the_remaining_duration_and_a_start():
    progress = typed(("percent_complete", "40"))["1"].progress
    assert (progress.remaining, progress.actual_start.day) == (6, date(2027, 3, 1))


def test_the_remaining_duration_sets_percent_complete():
    assert field_text(typed(STARTED, ("remaining", "2.5d")), "1", "percent_complete") == "75%"


def test_work_on_plan_stays_so_when_its_percentage_is_typed_again():
    assert field_text(typed(STARTED), "1", "percent_complete") == "50%"
    assert typed(STARTED, ("percent_complete", "50%"))["1"].progress.remaining is None


def test_all_of_it_finishes_by_the_status_date_and_less_opens_it_again():
    done = STARTED, ("percent_complete", "100%")
    assert field_text(typed(*done), "1", "actual_finish") == "5 Mar 2027"
    progress = typed(*done, ("percent_complete", "90%"))["1"].progress
    assert (progress.actual_finish, progress.remaining) == (None, 1)


def test_none_of_it_starts_nothing():
    assert typed(("percent_complete", "0"))["1"].progress is None


@pytest.mark.parametrize(
    ("change", "message"),
    [(("percent_complete", "120"), "more than 100%"), (("remaining", "2d"), "actual start")],
)
def test_refusals(change, message):
    with pytest.raises(EditError, match=message):
        typed(change)
