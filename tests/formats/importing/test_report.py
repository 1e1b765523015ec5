"""The import report leads with a verdict, and has one note for each cause."""

import re
from datetime import date

import pytest

from benchmarks.dates import equal_dates
from dcs_desktop.formats.base import ReadOptions
from dcs_desktop.formats.importing.verdict import against_file
from dcs_desktop.formats.registry import read_file
from tests.formats.samples import MSPDI
from tests.support import solved

STORED = {"Dig": (1, 4), "Pour": (8, 9), "Fence": (2, 2)}


@pytest.fixture
def opened(tmp_path):
    def read(*changes, stored=STORED, **options):
        text = MSPDI
        for name, (first, last) in stored.items():
            dates = f"<Start>2027-03-{first:02}T08:00:00</Start><Finish>2027-03-{last:02}T17:00:00</Finish>"
            text = text.replace(f"<Name>{name}</Name>", f"<Name>{name}</Name>{dates}")
        for old, new in changes:
            text = text.replace(old, new)
        (tmp_path / "plan.xml").write_text(text)
        return read_file(tmp_path / "plan.xml", ReadOptions(**options))

    return read


def test_the_verdict_comes_first(opened):
    assert opened().notes == [
        "All 3 dates match the file. 1 resource is overloaded: Solve levels it.",
        "Overloaded before levelling: Crew, 2 needed and 1 available on 2 Mar 2027.",
    ]
    assert opened(capacities={"Crew": 2}).notes == [
        "All 3 dates match the file. No resource is overloaded."
    ]


def test_dates_that_differ_are_grouped_by_their_cause_and_not_pinned(opened):
    contents = opened(stored=STORED | {"Dig": (8, 10), "Pour": (12, 15)})
    assert contents.project == opened().project
    verdict, _, cause, follower = contents.notes
    assert verdict.startswith("1 of 3 dates match the file.")
    assert re.fullmatch(
        r'Later in the file .*: "Dig" \(2\), 8 Mar 2027 to 10 Mar 2027 there and 1 Mar .*', cause
    )
    assert re.fullmatch(r'Dated differently .* because a predecessor is: "Pour" .*', follower)
    assert contents.comparison.finish == date(2027, 3, 15)
    assert against_file(contents.comparison, solved(contents.project)) == (
        "Finishes on 9 Mar 2027, 4 working days before the file's own finish of 15 Mar 2027."
    )


def test_a_thousand_things_with_one_cause_are_one_note(opened):
    tasks = "".join(
        f"<Task><UID>{n}</UID><ID>{n}</ID><Active>0</Active></Task>" for n in range(10, 1010)
    )
    (note,) = opened(("</Tasks>", tasks + "</Tasks>")).notes[2:]
    assert note.endswith("(1000 activities): activity 10; activity 11; activity 12 and 997 more.")
    assert len(note.subjects) == 1000


@pytest.mark.parametrize(("limit", "doubtful"), [("1", ["Crew"]), ("2", [])])
def test_a_limit_of_one_that_one_assignment_exceeds_looks_like_a_default(opened, limit, doubtful):
    contents = opened(("<Units>1<", "<Units>3<"), ("<MaxUnits>1<", f"<MaxUnits>{limit}<"))
    assert contents.comparison.doubtful == doubtful
    assert any("untouched defaults" in each for each in contents.notes) == bool(doubtful)


@pytest.mark.parametrize(
    ("header", "levelled"),
    [
        ("", False),
        ("<SaveVersion>14</SaveVersion><AdminProject>0</AdminProject>", True),
        (
            "<SaveVersion>14</SaveVersion><BuildNumber>16</BuildNumber><AdminProject>0</AdminProject>",
            False,
        ),
    ],
)
def test_that_nothing_can_be_levelled_is_believed_unless_a_converter_wrote_it(
    opened, header, levelled
):
    contents = opened(
        ("<MaxUnits>", "<CanLevel>0</CanLevel><MaxUnits>"), ("<Title>", header + "<Title>")
    )
    assert contents.project.resources[0].levelled == levelled
    assert ("set not to be levelled" in contents.notes[0]) != levelled


@pytest.mark.parametrize(
    ("name", "counts"),
    [
        ("HarbourPointe.xer", (117, 131)),
        ("OzBuild.xer", (161, 169)),
        ("MDL4RA.xer", (62, 62)),
        ("msproject/mspditimephasedsegments.xml", (20, 20)),
    ],
)
def test_real_files_get_their_dates_with_the_stored_ones_blanked(shared_data, name, counts):
    """Those that differ are stale, or were levelled in P6."""
    assert equal_dates(shared_data / "formats" / name) == counts
    assert len(read_file(shared_data / "formats" / name).notes) < 18
