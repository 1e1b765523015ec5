from datetime import date
from fractions import Fraction as F

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dcs_desktop.editing.dates import parse_date
from dcs_desktop.editing.notation import Notation
from dcs_desktop.editing.numbers import NotationError, parse_number, write_number
from dcs_desktop.editing.references import References, ResourceNames
from dcs_desktop.model.calendar import Calendar
from dcs_desktop.model.project import Activity, Link
from solver import LinkType

IDS = {"1", "2", "3", "4", "5", "12", "A210", "A-1", "1.2", "x,y"}


def links(text, decimal="."):
    known = References([Activity(each, duration=F(4)) for each in IDS])
    found = Notation(Calendar(), decimal).links(text, "z", known)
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
    assert Notation(Calendar()).duration(text) == days


@pytest.mark.parametrize("text", ["soon", "-3", "3 apples", "", "3 4", "1..2", "1/0", "nan", "3-5"])
def test_what_is_no_duration(text):
    with pytest.raises(NotationError):
        Notation(Calendar()).duration(text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("4;5", {("4", "FS", 0), ("5", "FS", 0)}),
        ("4, 5", {("4", "FS", 0), ("5", "FS", 0)}),
        ("4 5", {("4", "FS", 0), ("5", "FS", 0)}),
        ("3FS+2d", {("3", "FS", 2)}),
        ("3SS -1 day", {("3", "SS", -1)}),
        ("2FF+50%", {("2", "FF", 2)}),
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
    assert Notation(Calendar()).demands(text, ResourceNames(["Crew", "Lee, Ann"])) == expected


@given(
    st.fractions(-500, 500, max_denominator=2000),
    st.sampled_from(list(LinkType)),
    st.sampled_from(".,"),
)
def test_what_is_written_reads_back(lag, kind, decimal):
    assert parse_number(write_number(abs(lag)), decimal) == abs(lag)
    text = Notation(Calendar()).write_links([Link("1", "z", kind, lag), Link("2", "z")])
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
