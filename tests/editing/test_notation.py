from datetime import date
from fractions import Fraction as F

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dcs_desktop.editing.calendar_edits import TEMPLATES
from dcs_desktop.editing.dates import parse_date, parse_moment, write_moment
from dcs_desktop.editing.demand_notation import (
    parse_demands,
    parse_splits,
    write_needs,
    write_splits,
)
from dcs_desktop.editing.link_notation import parse_links, write_links
from dcs_desktop.editing.notation import Notation, is_elapsed
from dcs_desktop.editing.numbers import NotationError, parse_number, write_number
from dcs_desktop.editing.references import References, ResourceNames
from dcs_desktop.model.calendar import DAY, ELAPSED, Moment
from dcs_desktop.model.project import Activity, Link, Project, Span, Split
from solver import LinkType

IDS = {"1", "2", "3", "4", "5", "12", "A210", "A-1", "1.2", "x,y"}


def links(text, decimal="."):
    known = References([Activity(each, duration=F(4)) for each in IDS])
    found = parse_links(Notation(decimal=decimal), text, "z", known)
    return {(link.predecessor, link.type, link.lag) for link in found}


@pytest.mark.parametrize(
    ("text", "days"),
    [
        ("3", 3), ("3d", 3), ("3 days?", 3), ("16 hrs", 2), ("1 wk", 5), ("2,5 días", 2.5),
        ("1 sem.", 5), ("2 Wochen", 10), ("3 Std.", 0.375), ("4 jours", 4), ("1 mon", 20),
        ("1d 4h", 1.5), ("PT16H0M0S", 2), ("P2D", 2), ("120 min", 0.25), ("7 edays", 5),
        ("1,000.5", 1000.5), ("1 000", 1000), (".5", 0.5), ("3.0", 3), ("4:00", 0.5),
    ],
)  # fmt: skip
def test_durations(text, days):
    assert Notation().duration(text) == days


@pytest.mark.parametrize("text", ["soon", "-3", "3 apples", "", "3 4", "1..2", "1/0", "nan", "3-5"])
def test_what_is_no_duration(text):
    with pytest.raises(NotationError):
        Notation().duration(text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("4;5", {("4", "FS", 0), ("5", "FS", 0)}),
        ("4, 5", {("4", "FS", 0), ("5", "FS", 0)}),
        ("4 5", {("4", "FS", 0), ("5", "FS", 0)}),
        ("3FS+2d", {("3", "FS", 2)}),
        ("3SS -1 day", {("3", "SS", -1)}),
        ("5-FS=P2D", {("5", "FS", 2)}),
        ("5-SS=P-2D", {("5", "SS", -2)}),
        ("A210: FF 10, A-1: SS", {("A210", "FF", 10), ("A-1", "SS", 0)}),
        ("1FC+2,5 días;2CC", {("1", "FS", 2.5), ("2", "SS", 0)}),
        ("1FS+2,3SS", {("1", "FS", 2), ("3", "SS", 0)}),
        ("1FS+2,3", {("1", "FS", 2), ("3", "FS", 0)}),
        ("1EA;2AA;3EE;4AE", {("1", "FS", 0), ("2", "SS", 0), ("3", "FF", 0), ("4", "SF", 0)}),
        ("1FD;2DD;3DF;4TI", {("1", "FS", 0), ("2", "SS", 0), ("3", "SF", 0), ("4", "FS", 0)}),
        ("1II;2TT;3IT;4CF", {("1", "SS", 0), ("2", "FF", 0), ("3", "SF", 0), ("4", "SF", 0)}),
        ("12+4h;1.2;x,y", {("12", "FS", 0.5), ("1.2", "FS", 0), ("x,y", "FS", 0)}),
        ("-", set()),
    ],
)
def test_links(text, expected):
    assert links(text) == expected


@pytest.mark.parametrize("text", ["27", "13", "1XX", "3FS+soon"])
def test_an_unknown_predecessor_is_not_read_as_a_known_one(text):
    with pytest.raises(NotationError):
        links(text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Crew[2];Crane", {"Crew": 2, "Crane": 1}),
        ("crew [200%], Crane[0,5]", {"Crew": 2, "Crane": 0.5}),
        ("Smith, John;Crew", {"Smith, John": 1, "Crew": 1}),
        ("Lee, Ann[50%],Crew", {"Lee, Ann": 0.5, "Crew": 1}),
        ("Crew,Concrete[5 tons]", {"Crew": 1}),
    ],
)
def test_demands(text, expected):
    assert parse_demands(Notation(), text, ResourceNames(["Crew", "Lee, Ann"])).demands == expected


@given(
    st.fractions(-500, 500, max_denominator=2000),
    st.sampled_from(list(LinkType)),
    st.sampled_from(".,"),
)
def test_what_is_written_reads_back(lag, kind, decimal):
    assert parse_number(write_number(abs(lag)), decimal) == abs(lag)
    text = write_links(Notation(), [Link("1", "z", kind, lag), Link("2", "z")])
    assert links(text, decimal) == {("1", kind, lag), ("2", "FS", 0)}


@pytest.mark.parametrize(
    "text",
    [
        "2027-03-15", "2027-03-15T08:00:00", "15.03.2027", "3/15/27", "Mon 3/15/27 8:00 AM",
        "15-Mar-27 A", "March 15, 2027", "15 de marzo de 2027", "15. März 2027", "20270315",
    ],
)  # fmt: skip
def test_dates(text):
    assert parse_date(text) == date(2027, 3, 15)


def test_a_date_that_reads_both_ways_is_not_guessed():
    with pytest.raises(NotationError, match="4 Mar 2027 or 3 Apr 2027"):
        parse_date("3/4/27")


CALENDARS = Notation(Project(calendars=TEMPLATES))


@pytest.mark.parametrize(
    ("text", "evening", "minute"),
    [
        ("2027-03-15", False, 0), ("2027-03-15", True, DAY), ("15 Mar 2027 14:30", False, 870),
        ("3/15/27 2:30 PM", True, 870), ("3/15/27 12:15 am", False, 15),
        ("2027-03-15T00:00:00", True, DAY), ("2027-03-15 23:59", True, DAY),
        ("2027-03-15 +4h", False, 13 * 60), ("2027-03-15 +4h", True, 12 * 60),
    ],
)  # fmt: skip
def test_times_of_day(text, evening, minute):
    assert parse_moment(text, Notation(), evening=evening) == Moment(date(2027, 3, 15), minute)


@pytest.mark.parametrize("text", ["2027-03-15 25:00", "2027-03-15 08:61"])
def test_what_is_no_time_of_day(text):
    with pytest.raises(NotationError, match="time of day"):
        parse_moment(text, Notation(), evening=False)


@pytest.mark.parametrize("minute", [0, 1, 480, F(961, 2), DAY - 1, DAY])
@pytest.mark.parametrize("evening", [False, True])
@pytest.mark.parametrize("iso", [False, True])
def test_moments_read_back(minute, evening, iso):
    moment = Moment(date(2027, 3, 15), minute)
    text = write_moment(moment, evening=evening, iso=iso)
    assert parse_moment(text, Notation(), evening=evening) == moment


def test_a_duration_is_in_days_of_its_calendar():
    assert CALENDARS.on("24 hours").duration("12h") == CALENDARS.duration("4h") == 0.5
    assert CALENDARS.on("Four days").duration("1 wk") == 4


@pytest.mark.parametrize(("text", "days"), [("3ed", 3), ("36 ehrs", 1.5), ("1 ewk", 7)])
def test_elapsed_durations(text, days):
    assert is_elapsed(text)
    assert CALENDARS.on(ELAPSED).duration(text) == days
    assert CALENDARS.on(ELAPSED).write_duration(F(days)) == f"{days}ed"


@pytest.mark.parametrize("text", ["3d", "1e3", "2 semaines", "3 Tage"])
def test_what_is_not_elapsed(text):
    assert not is_elapsed(text)


@pytest.mark.parametrize(
    ("text", "lag", "calendar", "percent"),
    [
        ("1FS+50%", F(1, 2), None, True),
        ("1FS-25e%", F(-1, 4), ELAPSED, True),
        ("1FS+3ed", 3, ELAPSED, False),
        ("1FS+2d[Seven days]", 2, "Seven days", False),
        ("1FS+1h[24 hours]", F(1, 24), "24 hours", False),
    ],
)
def test_lags_stay_what_they_are(text, lag, calendar, percent):
    found = parse_links(CALENDARS, text, "z", References([Activity("1")]))
    assert found == [Link("1", "z", LinkType.FS, lag, calendar, percent)]
    assert write_links(CALENDARS, found) == text


def test_a_lag_cannot_name_an_unknown_calendar():
    with pytest.raises(NotationError, match='no calendar "Moon"'):
        parse_links(CALENDARS, "1FS+1d[Moon]", "z", References([Activity("1")]))


@pytest.mark.parametrize(
    ("text", "units", "span"),
    [
        ("Crane[2 for 1d]", 2, Span(0, 1)),
        ("Crane[for 4h after 1 wk]", 1, Span(5, F(1, 2))),
        ("Crane[50% after 2d]", F(1, 2), Span(2, None)),
    ],
)
def test_demands_for_part_of_an_activity(text, units, span):
    needs = parse_demands(Notation(), text, ResourceNames())
    assert needs == ({"Crane": units}, {"Crane": span})
    assert parse_demands(Notation(), write_needs(Notation(), needs), ResourceNames()) == needs


def test_splits_are_put_in_order():
    splits = parse_splits(Notation(), "4h after 5d; 2d after 3")
    assert splits == (Split(3, 2), Split(5, F(1, 2)))
    assert write_splits(Notation(), splits) == "2d after 3d; 0.5d after 5d"
    with pytest.raises(NotationError, match="not a split"):
        parse_splits(Notation(), "2d")
