"""Any run of edits, fully undone, restores the project; and saving then opening changes nothing."""

from dataclasses import replace
from datetime import date
from functools import partial

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule, run_state_machine_as_test

from dcs_desktop.editing import edits, outline
from dcs_desktop.formats import native
from dcs_desktop.formats.base import ReadOptions
from dcs_desktop.formats.registry import read_file
from dcs_desktop.model.calendar import Calendar
from dcs_desktop.model.project import in_outline_order
from dcs_desktop.ui.document.document import Document
from dcs_desktop.ui.shell.workspace import Workspace
from dcs_desktop.ui.solving.search import Search
from tests.support import TABLES

DAYS = st.sampled_from(["", "day 2", "day 7.5", "3 Mar 2027", "2027-03-09 +4h"])
TYPED = st.one_of(
    st.tuples(st.sampled_from(["name", "notes"]), st.text(max_size=8)),
    st.tuples(
        st.sampled_from(["duration", "remaining"]), st.sampled_from(["0", "3h", "1/3", "2w"])
    ),
    st.tuples(st.just("predecessors"), st.sampled_from(["", "1", "2SS-1d;3", "5FF+2h", "7SF"])),
    st.tuples(st.just("resources"), st.sampled_from(["", "Crew[2]", "Ann[50%];Crane", "Crew[9]"])),
    st.tuples(
        st.sampled_from(["earliest_start", "pin", "deadline", "actual_start", "actual_finish"]),
        DAYS,
    ),
)
RESTRUCTURINGS = [
    outline.indent,
    outline.outdent,
    partial(outline.nudge, up=True),
    partial(outline.nudge, up=False),
]


class Session(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.document = Document()
        self.views = Workspace(self.document, Search(self.document, self.document))
        self.document.scheduler.use_solver()
        self.document.open(read_file(TABLES / "plain.csv"), None)
        self.editing, self.first = self.views.editing, self.document.project

    def pick(self, numbers):
        ids = list(self.document.project.rows)
        self.document.selection.select(ids[number % len(ids)] for number in numbers if ids)

    @rule(numbers=st.sets(st.integers(0, 20), min_size=1, max_size=2), typed=TYPED)
    def type(self, numbers, typed):
        self.pick(numbers)
        self.document.enter("Type", [(each, *typed) for each in self.document.selection.in_order])

    @rule(
        numbers=st.sets(st.integers(0, 20), max_size=3),
        command=st.sampled_from(
            ["add", "delete", "cut", "paste", "duplicate", "link", "unlink", "arrange"]
        ),
    )
    def command(self, numbers, command):
        self.pick(numbers)
        getattr(self.editing, command)()

    @rule(numbers=st.sets(st.integers(0, 20), max_size=3), change=st.sampled_from(RESTRUCTURINGS))
    def restructure(self, numbers, change):
        self.pick(numbers)
        self.editing.restructure("Restructure", change)

    @rule(start=st.sampled_from([None, date(2027, 3, 1), date(2027, 3, 6)]), days=st.integers(1, 7))
    def change_calendar(self, start, days):
        self.document.edit(
            "Calendar", partial(replace, calendar=Calendar(start, frozenset(range(days))))
        )

    @rule(name=st.sampled_from(["Crew", "Crane", "Ann"]))
    def remove_resource(self, name):
        self.document.edit("Remove", lambda project: edits.remove_resources(project, {name}))

    @rule(forward=st.booleans())
    def undo_or_redo(self, forward):
        self.document.history.redo() if forward else self.document.history.undo()

    @invariant()
    def is_sound_and_saves_whole(self):
        document, project = self.document, self.document.project
        assert project.activities == in_outline_order(project.activities)
        assert bool(document.schedule) != bool(document.scheduler.faults)
        data = native.dump(project, document.params, document.scheduler.starts)
        opened = native.read(data, ReadOptions())
        assert (opened.project, opened.params) == (project, document.params)

    def teardown(self):
        history, last = self.document.history, self.document.project
        for view in (self.views, self.views.activities, self.views.resource_chart):
            view.grab()
        index = history.index()
        history.setIndex(0)
        assert self.document.project == self.first
        history.setIndex(index)
        assert self.document.project == last
        self.views.deleteLater()
        self.document.deleteLater()


def test_any_run_of_edits(qtbot):
    run_state_machine_as_test(Session, settings=settings(max_examples=40, stateful_step_count=30))
