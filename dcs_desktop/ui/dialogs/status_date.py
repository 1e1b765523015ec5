"""The dialog that sets the status date."""

from __future__ import annotations

from dataclasses import replace
from datetime import date
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QFormLayout, QSpinBox, QWidget

from dcs_desktop.model.calendar import Moment
from dcs_desktop.model.limits import MOST_DAYS
from dcs_desktop.model.project import ONE, Project
from dcs_desktop.scheduling import replanning
from dcs_desktop.ui.dialogs.calendar import chosen_date, date_edit
from dcs_desktop.ui.document.document import Document
from dcs_desktop.ui.widgets.plain_text import plain_label


class StatusDialog(QDialog):
    """Sets or removes the status date, and can record the work before it as done to schedule."""

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Status date")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._document, project = document, document.project
        start, status = project.calendar.start, project.status
        self.date = date_edit((status and status.day) or max(date.today(), start or date.min))
        self.day = QSpinBox(
            maximum=MOST_DAYS,
            prefix="day ",
            value=int(status.part) if status and not status.day else 0,
        )
        self.as_planned = QCheckBox("Record the work before then as done to schedule")
        self.as_planned.setEnabled(document.scheduler.best is not None)
        self.as_planned.setChecked(document.scheduler.best is not None)
        buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        if status:
            buttons.addButton(
                "Remove the date", QDialogButtonBox.ButtonRole.ResetRole
            ).clicked.connect(self._remove)
        form = QFormLayout(self)
        form.addRow("Plan what is left from the morning of", self.date if start else self.day)
        form.addRow(self.as_planned)
        form.addRow(
            plain_label(
                "Then correct what went otherwise: Actual start, Actual finish and Remaining.",
                wrap=True,
            )
        )
        form.addRow(buttons)

    def accept(self) -> None:
        document, dated = self._document, self._document.project.calendar.start is not None
        status = Moment(chosen_date(self.date)) if dated else Moment(None, ONE * self.day.value())

        def change(project: Project) -> Project:
            if document.scheduler.best and self.as_planned.isChecked():
                return replanning.progress_as_planned(project, document.scheduler.best, status)
            return replace(project, status=status)

        document.edit("Set status date", change)
        super().accept()

    def _remove(self) -> None:
        self._document.edit("Remove status date", partial(replace, status=None))
        self.reject()
