import json
import re
import shutil
import subprocess
import sys
import xml.etree.ElementTree as ET
from dataclasses import replace
from datetime import date
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from dcs_desktop.assets import EXAMPLES
from dcs_desktop.editing import edits
from dcs_desktop.formats import msproject
from dcs_desktop.formats.base import FileError, Output, ReadOptions
from dcs_desktop.formats.registry import read_file, write_file
from dcs_desktop.formats.tables import csv, workbook
from dcs_desktop.model.project import Activity, Link, Project, Resource
from tests.formats.samples import ods, unzipped, zipped
from tests.support import TABLES, VERSION_1, solved, spans

SOURCES = [
    VERSION_1,
    EXAMPLES["Community library"],
    TABLES / "formula-names.csv",
    TABLES / "decimal-comma.csv",
]
each_source = pytest.mark.parametrize("source", SOURCES, ids=lambda path: path.stem)
TABLE_FORMS = [(csv, ","), (csv, ";"), (csv, "\t"), (workbook, "")]


def comparable(project):
    """A table holds no positions, and lists links by successor."""
    project = edits.change(project, {each: {"position": None} for each in project.rows})
    return replace(project, links=tuple(sorted(project.links, key=lambda link: link.key)))


@each_source
@pytest.mark.parametrize(("module", "separator"), TABLE_FORMS)
def test_our_tables_open_as_the_same_project(source, module, separator):
    project = read_file(source).project
    again = module.read(module.write(Output(solved(project), separator=separator)), ReadOptions())
    assert comparable(again.project) == comparable(project)
    assert again.notes == []


names = st.text("=+-@'\",;[]%#\\ é基a1.\n_x0", min_size=1, max_size=8).map(str.strip).filter(bool)


@given(
    names,
    names,
    st.sampled_from(["7", "007", "1.10", "A-1", "x;y", "=1", "1FS"]),
    st.sampled_from(TABLE_FORMS),
)
def test_any_name_comes_back_unchanged(name, resource, first_id, form):
    activities = (
        Activity(first_id, name, demands={resource: Fraction(2), "Crew": Fraction(1)}, notes=name),
        Activity("b", "Name"),
    )
    project = Project(
        name,
        activities,
        (Link(first_id, "b"),),
        (Resource(resource, Fraction(2)), Resource("Crew")),
    )
    data = form[0].write(Output(solved(project), separator=form[1]))
    assert form[0].read(data, ReadOptions()).project == project


def test_the_workbook_has_real_dates_and_the_load(tmp_path):
    write_file(
        tmp_path / "a.xlsx", Output(solved(read_file(EXAMPLES["Community library"]).project))
    )
    book = CalamineWorkbook.from_path(tmp_path / "a.xlsx")
    assert book.get_sheet_by_name("Schedule").to_python()[1][5:7] == [
        date(2027, 3, 1),
        date(2027, 3, 3),
    ]
    load = book.get_sheet_by_name("Resource load").to_python()
    assert (load[0][1], load[1][:3]) == ("Labourers", [date(2027, 3, 1), 3, 0])


def test_ods_with_its_usual_empty_filler():
    filler = '<table:table-row table:number-rows-repeated="1048000"><table:table-cell table:number-columns-repeated="1024"/></table:table-row>'
    data = ods(
        [["Id", "Name", "Duration", "Predecessors"], [1, "Dig", 2.5, ""], [2, "Pour", "4h", 1]],
        filler,
    )
    assert solved(workbook.read(data, ReadOptions()).project).makespan == 3


def test_a_workbook_that_unpacks_huge_is_refused():
    parts = unzipped(workbook.write(Output(solved(read_file(TABLES / "plain.csv").project))))
    sheet = "xl/worksheets/sheet1.xml"
    far_cell = parts[sheet].replace(
        b"</sheetData>", b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'
    )
    repeated = '<table:table-row table:number-rows-repeated="1000000"><table:table-cell office:value-type="float" office:value="1" table:number-columns-repeated="9999"/></table:table-row>'
    for data in (
        zipped({**parts, "pad": bytes(200_000_001)}),
        zipped({**parts, sheet: far_cell}),
        ods([], repeated),
    ):
        with pytest.raises(FileError, match="limit of 200 MB"):
            workbook.read(data, ReadOptions())


@each_source
def test_ms_project_xml_keeps_its_dates_without_levelling(source):
    schedule = solved(read_file(source).project)
    again = msproject.read(msproject.write(Output(schedule)), ReadOptions()).project
    assert spans(solved(again, ignore_resources=True)) == spans(schedule)


@pytest.mark.skipif(not shutil.which("java"), reason="MPXJ needs Java")
@pytest.mark.parametrize("source", SOURCES[:2], ids=lambda path: path.stem)
def test_mpxj_reads_our_xml_and_the_schemas_order_is_kept(source, tmp_path):
    pytest.importorskip("mpxj")
    schedule, path = solved(read_file(source).project), tmp_path / "plan.xml"
    write_file(path, Output(schedule))
    # In a process of its own, since a JVM and Qt share one badly.
    script = Path(__file__).with_name("mpxj_view.py")
    seen = json.loads(
        subprocess.run(
            [sys.executable, script, path], capture_output=True, check=True
        ).stdout.splitlines()[-1]
    )
    project = schedule.project
    expected = [
        [
            a.name,
            *map(str, schedule.dates(row)),
            len(project.incoming.get(a.id, ())),
            len(a.demands),
        ]
        for row, a in enumerate(project.activities)
    ]
    assert seen["read"] == expected
    if not project.status:
        assert seen["rescheduled"] == expected

    for element in ET.parse(path).iter():
        if order := seen["schema"].get(re.sub("{.*}", "", element.tag)):
            places = [order.index(re.sub("{.*}", "", child.tag).lower()) for child in element]
            assert places == sorted(places), element.tag
