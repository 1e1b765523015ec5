"""Small files that each show one rule of a tool. The expected answers are model-labelled."""

import json
from pathlib import Path

import pytest

from dcs_desktop.analysis.schedule_analysis import Analysis
from dcs_desktop.formats.registry import read_file
from tests.support import solved

CASES = Path(__file__).with_name("cases")
EXPECTED = json.loads((CASES / "expected.json").read_text("utf-8"))


@pytest.mark.parametrize("name", EXPECTED)
def test_case(name):
    expected, project = EXPECTED[name], read_file(CASES / name).project
    schedule = solved(project, ignore_resources="flags" in expected)
    dates = {
        each.name: dict(
            zip(("start_date", "finish_date"), map(str, schedule.dates(row)), strict=True)
        )
        for row, each in enumerate(project.activities)
    }
    found = {
        "makespan": schedule.makespan,
        "finish_date": str(schedule.finish_date),
        "activities": {each: dates[each] for each in expected.get("activities", ())},
    }
    for key in found.keys() & expected.keys():
        assert found[key] == expected[key], expected["why"]
    for word in expected.get("notes_naming", ()):
        assert word in str(Analysis(schedule).misses)
