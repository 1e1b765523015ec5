from datetime import date
from fractions import Fraction

import pytest

from dcs_desktop.formats import msproject
from dcs_desktop.formats.base import ReadOptions
from dcs_desktop.model.calendar import ELAPSED
from dcs_desktop.model.project import Span, Split
from dcs_desktop.scheduling.solving import unlevelled_schedule
from tests.formats.samples import MSPDI
from tests.support import spans

YEARLY = "<Type>3</Type><MonthItem>6</MonthItem><MonthPosition>0</MonthPosition><Month>2</Month>"


def tags(**fields):
    return "".join(f"<{name}>{value}</{name}>" for name, value in fields.items())


def march(day, hour):
    return f"2027-03-{day:02}T{hour:02}:00:00"


def read(*additions):
    """The sample with more XML after each of some pieces of it."""
    text = MSPDI
    for piece, more in additions:
        assert piece in text
        text = text.replace(piece, piece + more)
    return msproject.read(text.encode(), ReadOptions()).project


@pytest.mark.parametrize(
    ("rule", "days"),
    [
        (tags(Type=2, Month=2, MonthDay=17), [17]),
        (tags(Type=4, Period=2, MonthDay=31), [31]),
        (tags(Type=5, MonthItem=8, MonthPosition=4), [26]),
        (tags(Type=5, MonthItem=2, MonthPosition=0), [6]),
        (tags(Type=6, Period=2, DaysOfWeek=34), [8, 12, 22, 26]),
        (tags(Type=7, Period=10), [2, 12, 22]),
        (tags(Type=4, MonthDay=9, EnteredByOccurrences=1, Occurrences=26), []),
    ],
)
def test_recurring_exceptions(rule, days):
    text = MSPDI.replace(YEARLY, rule)
    hours = msproject.read(text.encode(), ReadOptions()).project.hours_of(None)
    found = sorted(each.day for each in hours.special_days(date(2027, 3, 1), date(2027, 3, 31)))
    assert found == days


def test_an_elapsed_duration_stays_one_and_its_lag_is_working_time():
    project = read(("<Name>Pour</Name>", tags(DurationFormat=8)))
    assert (project["3"].duration, project["3"].calendar) == (Fraction(2, 3), ELAPSED)
    assert (project.links[0].lag, project.links[0].calendar) == (1, "Standard")


def test_a_link_from_a_summarys_start_stays_on_the_summary():
    link = tags(PredecessorLink=tags(PredecessorUID=9, Type=3, LinkLag=9600))
    task = tags(UID=4, ID=5, Name="Watch", Duration="PT8H") + link
    project = read(("</ConstraintDate></Task>", tags(Task=task)))
    assert project.incoming["5"][0].predecessor == "1"
    assert spans(unlevelled_schedule(project))["Watch"] == (2, 3)


def test_the_load_is_the_work_over_the_assignments_own_span():
    project = read(
        ("<Name>Dig</Name>", tags(Start=march(1, 8), Finish=march(4, 17))),
        ("<Units>1</Units>", tags(Start=march(2, 8), Finish=march(2, 17), Work="PT2H")),
    )
    assert project["2"].demands == {"Crew": Fraction(1, 4)}
    assert project["2"].spans == {"Crew": Span(Fraction(1), Fraction(1))}


def test_a_split_lengthens_its_task():
    rows = [(1, 1, "PT8H"), (2, 5, "PT0H"), (8, 9, "PT16H")]
    timephased = "".join(
        tags(TimephasedData=tags(Type=1, Start=march(a, 8), Finish=march(b, 17), Value=work))
        for a, b, work in rows
    )
    project = read(("<Units>1</Units>", timephased))
    assert project["2"].splits == (Split(Fraction(1), Fraction(3)),)
    assert spans(unlevelled_schedule(project))["Dig"] == (0, 6)


@pytest.mark.parametrize(("ignore", "last"), [(0, 9), (1, 7)])
def test_a_task_on_its_own_calendar_still_waits_for_its_resources(ignore, last):
    weekend = "".join(tags(WeekDay=tags(DayType=day, DayWorking=1)) for day in (1, 7))
    own = tags(CalendarUID=2, IgnoreResourceCalendar=ignore, ConstraintType=4)
    project = read(
        ("</Calendar>", tags(Calendar=tags(UID=2, Name="Seven days", WeekDays=weekend))),
        ("<Name>Dig</Name>", own + tags(ConstraintDate=march(5, 8))),
    )
    assert unlevelled_schedule(project).dates(1) == (date(2027, 3, 5), date(2027, 3, last))
