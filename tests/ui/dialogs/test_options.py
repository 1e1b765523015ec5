from dataclasses import fields, replace
from datetime import date

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QCheckBox

from dcs_desktop.model.calendar import Moment
from dcs_desktop.model.rules import Rules
from dcs_desktop.ui.dialogs.options import OptionsDialog
from dcs_desktop.ui.dialogs.status_date import StatusDialog


def test_every_rule_can_be_changed_in_one_step(user):
    user.window.commands["options"].trigger()
    dialog = user.window.findChild(OptionsDialog)
    for editor in dialog.editors.values():
        if isinstance(editor, QCheckBox):
            user.click(QPoint(8, editor.height() // 2), editor)
        else:
            user.qtbot.keyClick(editor, Qt.Key.Key_Down)
    dialog.accept()
    for field in fields(Rules):
        assert getattr(user.project.rules, field.name) != field.default
    user.document.history.undo()
    assert user.project.rules == Rules()


def test_a_status_date_keeps_its_time_of_day(user):
    status = Moment(date(2027, 3, 3), 17 * 60)
    user.document.edit("Set", lambda p: replace(p, start=date(2027, 3, 1), status=status))
    user.press("Ctrl+U")
    user.window.findChild(StatusDialog).accept()
    assert user.project.status == status
