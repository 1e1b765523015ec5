"""The activity table's columns that the schedule fills."""

from __future__ import annotations

from dcs_desktop.analysis.schedule_analysis import Analysis
from dcs_desktop.editing.dates import write_moment
from dcs_desktop.editing.field_types import Text
from dcs_desktop.editing.fields import Field
from dcs_desktop.editing.numbers import show_number
from dcs_desktop.ui.widgets.activity_text import start_and_finish


def _result(title: str, width: int, hint: str, *, rare: bool = True) -> tuple[str, Field]:
    return title, Field(name=title, title=title, type=Text(), width=width, hint=hint, rare=rare)


RESULTS = dict(
    (
        _result("Start", 12, "Set by the schedule. To fix it, use Pinned start.", rare=False),
        _result("Finish", 12, "The last day worked.", rare=False),
        _result(
            "Float",
            7,
            "How far it can slip before the finish moves or a date is missed, with resources "
            "respected. Below 0, a date is missed already.",
            rare=False,
        ),
        _result("Free float", 10, "How far it can slip before any other activity moves."),
        _result("Early start", 12, "Its start, if no work is put off."),
        _result("Early finish", 12, "Its finish, if no work is put off."),
        _result("Late start", 12, "Its start, once its float is used up."),
        _result("Late finish", 12, "Its finish, once its float is used up."),
    )
)
"""The columns by name, from left to right."""


def result_text(analysis: Analysis, row: int, name: str) -> str:
    """A row's text in one of `RESULTS`, or for "duration" the working days that it spans."""
    schedule, is_finish = analysis.schedule, name.lower().endswith("finish")
    if name == "duration":
        return show_number(schedule.finish(row) - schedule.start(row)) + "d"
    if name in ("Start", "Finish"):
        return start_and_finish(schedule, row)[is_finish]
    if name not in RESULTS or not (analysis.complete and analysis.unfinished[row]):
        return ""
    if name in ("Float", "Free float"):
        return (
            show_number((analysis.floats if name == "Float" else analysis.free_floats)[row]) + "d"
        )
    starts, finishes = analysis.early if name.startswith("Early") else analysis.late
    instant, clock = (finishes if is_finish else starts)[row], schedule.project.clock
    if instant == schedule.instants[is_finish][row]:
        return start_and_finish(schedule, row)[is_finish]
    if not clock.dated:
        return show_number(clock.days(instant))
    calendar = schedule.calendar(row)
    is_milestone = starts[row] == finishes[row]
    evening = calendar.last_work(instant) == instant if is_milestone else is_finish
    moment = clock.moment(instant, evening=evening, calendar=calendar)
    return write_moment(moment, evening=evening, iso=False)
