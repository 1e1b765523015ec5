from dataclasses import replace
from datetime import date
from fractions import Fraction

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QLabel

from dcs_desktop.editing.calendar_edits import TEMPLATES
from dcs_desktop.model.calendar import OFFICE_HOURS, SpecialDays
from dcs_desktop.ui.dialogs.calendars.dialog import CalendarDialog

PLAN = "Id,Name,Duration,Predecessors,Resources\n1,Dig,2,,Crew\n2,Pour,3,1,Crew"
MORNINGS = ((480, 720),)


def march(day):
    return date(2027, 3, day)


class Editor:
    """The open calendar editor, and the planner who uses it."""

    def __init__(self, user):
        self.user = user
        user.press("Ctrl+K")
        self.dialog = next(d for d in user.window.findChildren(CalendarDialog) if d.isVisible())
        with user.qtbot.waitActive(self.dialog):
            self.dialog.activateWindow()

    def __getattr__(self, name):
        return getattr(self.dialog, name)

    def click(self, widget):
        self.user.click(QPoint(8, widget.height() // 2), widget)

    def type(self, field, text):
        field.setFocus()
        field.selectAll()
        self.user.press("Del")
        self.user.type(text)

    def at(self, day):
        return dict(self.months.cells())[day].center()

    def drag(self, first, last):
        self.user.drag(self.at(first), self.at(last), self.months)

    def add(self, text):
        next(each for each in self.calendars.menu.actions() if each.text() == text).trigger()

    def choose(self, row):
        names = self.calendars.names
        self.user.click(names.visualItemRect(names.item(row)).center(), names.viewport())

    def listed(self):
        items = map(self.exceptions.topLevelItem, range(self.exceptions.topLevelItemCount()))
        return [[item.text(column) for column in range(3)] for item in items]

    def ok(self):
        self.dialog.accept()
        with self.user.qtbot.waitActive(self.user.window):
            self.user.window.activateWindow()
        return self.user.project


@pytest.fixture
def dated(user):
    user.load(PLAN)
    user.document.edit("Start", lambda project: replace(project, start=march(1)))
    return user


@pytest.fixture
def editor(dated):
    return Editor(dated)


@pytest.fixture
def with_six_days(dated):
    dated.document.edit("Add", lambda project: replace(project, calendars=TEMPLATES[1:2]))
    dated.document.enter("Use", [("2", "calendar", "Six days")])
    return Editor(dated)


def days_off(project, first=1, last=31):
    special = project.hours_of(None).special_days(march(first), march(last))
    return sorted(day.day for day, each in special.items() if not each.hours)


def test_an_undated_project_stays_undated_and_is_told_why_it_has_no_exceptions(user):
    user.load(PLAN)
    editor = Editor(user)
    assert "need a start date" in editor.hint.text()
    assert not any(each.isEnabled() for each in (editor.months, editor.holidays))
    assert not any(
        each.isVisible() for each in (editor.form, editor.exceptions, editor.week.based_on)
    )
    assert editor.ok().start is None
    assert user.document.history.count() == 0


def test_a_start_a_saturday_and_a_countrys_holidays_are_one_step(user):
    user.load(PLAN)
    before, editor = user.project, Editor(user)
    editor.click(editor.dated)
    editor.start.setFocus()
    editor.start.selectAll()
    user.type("25 Mar 2027")
    editor.holidays.country.setCurrentIndex(editor.holidays.country.findData("DE"))
    editor.click(editor.holidays.add)
    editor.click(editor.holidays.add)
    assert editor.news.text().startswith("Added 0 public holidays")
    editor.click(editor.week.ticks[5])
    editor.ok()
    # Good Friday, Sunday and Easter Monday are free.
    assert user.document.schedule.finish_date == date(2027, 4, 1)
    user.press("Ctrl+Z")
    assert user.project == before


def test_a_shutdown_is_dragged_backwards_named_changed_and_removed(editor, dated):
    before = editor.months.grab().toImage().pixel(editor.at(march(3)) - QPoint(12, 0))
    editor.drag(march(9), march(3))
    editor.type(editor.form.name, "Shutdown\n")
    assert editor.listed() == [["Wed 3 Mar to Tue 9 Mar 2027", "off", "Shutdown"]]
    assert editor.months.grab().toImage().pixel(editor.at(march(3)) - QPoint(12, 0)) != before
    editor.ok()
    assert dated.document.schedule.finish_date == march(12)

    editor = Editor(dated)
    dated.click(QPoint(20, 5), editor.exceptions.viewport())
    editor.click(editor.change)
    editor.type(editor.form.name, "Refit\n")
    assert editor.draft.calendar.exceptions == (SpecialDays(march(3), march(9), name="Refit"),)
    dated.click(QPoint(20, 5), editor.exceptions.viewport())
    dated.press("Del")
    assert editor.ok().calendar.exceptions == ()


def test_the_keyboard_makes_a_working_weekend(editor, dated):
    editor.months.setFocus()
    dated.press("Down", "Left", "Left", "Shift+Right", "Return", "Tab")
    dated.type("8-12\n")
    assert editor.ok().calendar.exceptions == (SpecialDays(march(6), march(7), MORNINGS),)


def test_other_hours_leave_weekends_and_holidays_off(editor):
    editor.drag(march(10), march(10))
    editor.click(editor.form.off)
    editor.drag(march(4), march(16))
    editor.type(editor.form.hours, "08:00-12:00")
    editor.click(editor.form.other)
    hours = editor.ok().hours_of(None)
    assert [d for d in range(1, 32) if hours.on(march(d)) == MORNINGS] == [
        4,
        5,
        8,
        9,
        11,
        12,
        15,
        16,
    ]
    assert not any(hours.on(march(day)) for day in (6, 7, 10, 13, 14))


@pytest.mark.parametrize(
    ("first", "last", "repeat", "off"),
    [
        (5, 5, "every 2 weeks on Fri", [5, 19]),
        (7, 8, "every 2 weeks on Mon Sun", [7, 8, 21, 22]),
        (1, 1, "every Tue", [2, 9, 16, 23, 30]),
    ],
)
def test_days_off_repeat(editor, first, last, repeat, off):
    editor.drag(march(first), march(last))
    editor.type(editor.form.repeat.lineEdit(), repeat + "\n")
    assert days_off(editor.ok()) == off


def test_a_shutdown_over_the_months_end_repeats_every_year(editor, dated):
    editor.drag(march(30), march(30))
    editor.click(editor.turns[2])
    dated.click(editor.at(date(2027, 4, 1)), editor.months, Qt.KeyboardModifier.ShiftModifier)
    editor.form.repeat.setCurrentIndex(editor.form.repeat.findText("every year on these dates"))
    editor.click(editor.form.off)
    found = editor.ok().hours_of(None).special_days(date(2028, 1, 1), date(2028, 12, 31))
    assert sorted(found) == [date(2028, 3, 30), date(2028, 3, 31), date(2028, 4, 1)]


def test_working_saturdays_leave_a_shutdown_alone_and_so_does_a_new_name(editor, dated):
    editor.drag(march(12), march(15))
    editor.click(editor.form.off)
    editor.drag(march(6), march(6))
    editor.type(editor.form.repeat.lineEdit(), "every Sat")
    editor.click(editor.form.working)
    editor.drag(march(15), march(15))
    editor.click(editor.form.working)
    shutdown = editor.exceptions.visualItemRect(editor.exceptions.topLevelItem(1))
    dated.click(shutdown.center(), editor.exceptions.viewport())
    dated.press("Return")
    editor.type(editor.form.name, "Refit\n")
    assert editor.listed()[1][2] == "Refit"
    project = editor.ok()
    assert days_off(project) == [12, 13, 14]
    assert project.hours_of(None).on(march(20)) == OFFICE_HOURS


def test_a_bad_or_half_done_exception_keeps_the_editor_open(editor, dated):
    editor.drag(march(3), march(4))
    editor.type(editor.form.repeat.lineEdit(), "often\n")
    assert '"often" is not a repeat' in editor.news.text()
    editor.dialog.accept()
    assert "Choose what the selected days become" in editor.news.text()
    dated.press("Esc")
    assert editor.dialog.isVisible()
    assert editor.ok().calendar.exceptions == ()


def test_bad_hours_stay_in_place_until_they_are_mended(editor, dated):
    monday = editor.week.days[0]
    editor.type(monday, "8 till late\t")
    editor.dialog.accept()
    assert (editor.dialog.isVisible(), monday.text(), monday.hasFocus()) == (
        True,
        "8 till late",
        True,
    )
    assert editor.news.text().startswith('Mon: "8 till late" are not working hours')
    dated.press("Esc")
    assert (monday.text(), editor.news.text()) == ("08:00-12:00 13:00-17:00", "")
    editor.type(monday, "22-6\n")
    editor.click(editor.week.copy)
    editor.type(editor.week.day_length, "25\n")
    assert "24 hours" in editor.news.text()
    editor.type(editor.week.day_length, "7.5")
    calendar = editor.ok().calendar
    assert (calendar.week, calendar.hours_per_day) == (TEMPLATES[3].week, Fraction(15, 2))


def test_a_week_without_work_is_refused(editor):
    for tick in editor.week.ticks[:5]:
        editor.click(tick)
    editor.dialog.accept()
    assert editor.news.text() == '"Standard" needs at least one working day.'
    editor.dialog.reject()


def test_a_calendar_inherits_its_days_and_keeps_them_when_its_parent_goes(editor, dated, answers):
    editor.add("Six days")
    editor.drag(march(3), march(3))
    editor.click(editor.form.off)
    editor.add("Based on Six days")
    dated.type("Ann\n")
    assert editor.week.days[5].placeholderText() == "08:00-12:00 13:00-17:00 (inherited)"
    assert editor.listed() == [["Wed 3 Mar 2027", "off", "(inherited)"]]
    editor.click(editor.week.ticks[0])
    assert editor.draft.calendar.week == ((), *[None] * 6)
    editor.choose(1)
    assert editor.draft.possible_parents() == ["Standard"]
    editor.click(editor.calendars.delete)
    assert '"Ann" will keep' in answers.asked[0]
    project = editor.ok()
    (ann,) = project.calendars
    assert (ann.name, ann.parent, ann.week) == ("Ann", "Standard", ((), *[OFFICE_HOURS] * 5, ()))
    assert project.hours_of("Ann").on(march(3)) == ()


def test_activities_follow_a_new_name_which_stays_text(with_six_days):
    editor, name = with_six_days, "<b>A & B</b>"
    editor.choose(1)
    editor.type(editor.week.name, "standard\n")
    assert "already is a calendar" in editor.news.text()
    assert not editor.calendars.isEnabled()
    assert editor.news.textFormat() == Qt.TextFormat.PlainText
    editor.type(editor.week.name, name + "\n")
    assert editor.calendars.menu.actions()[-1].text() == "Based on <b>A && B</b>"
    assert not [each for each in editor.findChildren(QLabel) if name in each.text()]
    assert editor.ok()["2"].calendar == name


def test_deleting_says_what_uses_a_calendar_and_a_namesake_is_another(with_six_days, answers):
    editor = with_six_days
    editor.choose(1)
    answers.append(None)
    editor.click(editor.calendars.delete)
    assert "used by 1 activity" in answers.asked[0]
    assert len(editor.draft.calendars) == 2
    editor.click(editor.calendars.delete)
    editor.add("Six days")
    assert editor.ok()["2"].calendar is None


def test_another_calendar_becomes_the_projects(editor, dated):
    editor.add("Four days")
    editor.click(editor.calendars.promote)
    assert list(editor.ok().calendars_by_name)[:2] == ["Four days", "Standard"]
    assert dated.document.schedule.finish_date == march(8)
