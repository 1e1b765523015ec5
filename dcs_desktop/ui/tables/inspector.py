"""The fields of whatever is selected: activities, a link, or else the project."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QComboBox,
    QFormLayout,
    QFrame,
    QLineEdit,
    QPlainTextEdit,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from dcs_desktop.editing import fields
from dcs_desktop.editing.entry import retyped_link
from dcs_desktop.editing.field_types import Text
from dcs_desktop.editing.notation import Notation
from dcs_desktop.editing.numbers import count_of
from dcs_desktop.ui.document.document import Document
from dcs_desktop.ui.widgets.activity_text import explanation, span_text
from dcs_desktop.ui.widgets.plain_text import plain_label
from solver import LinkType

_LINK_TYPES = {
    LinkType.FS: "Finish to start (FS)",
    LinkType.SS: "Start to start (SS)",
    LinkType.FF: "Finish to finish (FF)",
    LinkType.SF: "Start to finish (SF)",
}
_LAG = fields.Field(name="lag", title="Lag", type=Text(), hint="2d, -4h")
_MOST_COMPARED = 200
"""With more activities selected than this, every field reads "various" without being compared."""


class _Line(QLineEdit):
    """A one-line field in which Escape takes back what was typed.

    Until something is typed, undo is the project's.
    """

    escaped = Signal()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent):
            if event.type() == QEvent.Type.ShortcutOverride and self._is_window_shortcut(event):
                return False
            if event.key() == Qt.Key.Key_Escape and self.isModified():
                if event.type() == QEvent.Type.KeyPress:
                    self.setModified(False)
                    self.escaped.emit()
                event.accept()
                return True
        return super().event(event)

    def _is_window_shortcut(self, event: QKeyEvent) -> bool:
        """Whether a key should go to the window's shortcuts and not to this field.

        X11 would use Ctrl+U, Ctrl+K and others for deleting text.
        """
        keys = QKeySequence.StandardKey
        if event.matches(keys.Undo) or event.matches(keys.Redo):
            return not self.isModified()
        letter = (
            Qt.Key.Key_A <= event.key() <= Qt.Key.Key_Z
            and event.modifiers() & Qt.KeyboardModifier.ControlModifier
        )
        return bool(letter) and not any(
            map(event.matches, (keys.Cut, keys.Copy, keys.Paste, keys.SelectAll))
        )


class _Notes(QPlainTextEdit):
    """A field of several lines, with the methods and signal of `QLineEdit` that are used here."""

    editingFinished = Signal()

    def __init__(self) -> None:
        super().__init__(tabChangesFocus=True)
        self.setFixedHeight(4 * self.fontMetrics().height())

    def text(self) -> str:
        return self.toPlainText()

    def setText(self, text: str) -> None:
        self.setPlainText(text)

    def isModified(self) -> bool:
        return self.document().isModified()

    def setModified(self, modified: bool) -> None:
        self.document().setModified(modified)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.editingFinished.emit()


class Inspector(QScrollArea):
    """The side panel that shows and edits the selected activities, link or else the project."""

    def __init__(self, document: Document) -> None:
        super().__init__(widgetResizable=True)
        self._document = document
        self._ids: list[str] = []
        """The ids that are shown. What is typed goes to them, even if the selection moves."""
        self.heading, self.dates = plain_label(wrap=True, bold=True), plain_label(wrap=True)
        # Room for the longest reason, so that the fields below hold still.
        self.dates.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        self.dates.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.editors: dict[str, QLineEdit | _Notes] = {}
        self._activity, self._link, self._project = _Form(), _Form(), _Form()
        for name, field in fields.WINDOW_FIELDS.items():
            self._add(self._activity, name, field, partial(self._enter, name))
        self.link_type = QComboBox()
        self.link_type.addItems(list(_LINK_TYPES.values()))
        self.link_type.activated.connect(self._retype_link)
        self._link.rows.addRow("Type", self.link_type)
        self._add(self._link, "lag", _LAG, self._retype_link)
        self._add(self._project, "project", fields.ACTIVITY_FIELDS["name"], self._rename_project)

        content = QWidget()
        layout = QVBoxLayout(content)
        layout.setContentsMargins(8, 4, 8, 4)
        layout.setSpacing(3)
        for widget in (self.heading, self.dates, self._activity, self._link, self._project):
            layout.addWidget(widget)
        layout.addStretch()
        self.setWidget(content)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

        document.changed.connect(self._show)
        document.selection.changed.connect(self._show)
        self._show()

    def _add(
        self, form: _Form, name: str, field: fields.Field, apply: Callable[[str], object]
    ) -> None:
        """Adds a field's editor to a form. `apply` gets changed text, and gives False to refuse."""
        self.editors[name] = editor = _Notes() if field.type == Text(multiline=True) else _Line()
        if isinstance(editor, _Line):
            editor.escaped.connect(self._show)
        editor.setToolTip(field.hint and f"For example: {field.hint}")

        def finish() -> None:
            if editor.isModified():
                editor.setModified(False)
                if apply(editor.text()) is False:
                    editor.setModified(editor.hasFocus())

        editor.editingFinished.connect(finish)
        form.rows.addRow(field.title, editor)

    def _enter(self, field: str, text: str) -> bool:
        """Enters text into one field of every activity that is shown."""
        entries = [(each, field, text) for each in self._ids if each in self._document.project.rows]
        return self._document.enter(f"Change {fields.WINDOW_FIELDS[field].title.lower()}", entries)

    def _retype_link(self, _: object) -> bool:
        """Gives the selected link the type and lag that the form holds."""
        link, lag = self._document.selection.link, self.editors["lag"].text()
        text = f"{list(_LINK_TYPES)[self.link_type.currentIndex()]} {lag}"
        return link is None or self._document.edit(
            "Change link", partial(retyped_link, old=link, text=text)
        )

    def _rename_project(self, text: str) -> None:
        self._document.edit("Rename project", lambda project: replace(project, name=text.strip()))

    def _set(self, name: str, text: str) -> None:
        """Shows text in an editor, unless the user is typing there."""
        editor = self.editors[name]
        if not editor.isModified() and editor.text() != text:
            editor.setText(text)
            if isinstance(editor, QLineEdit):
                editor.setCursorPosition(0)

    def _show(self) -> None:
        document, project, link = (
            self._document,
            self._document.project,
            self._document.selection.link,
        )
        if (ids := document.selection.in_order) != self._ids:
            for editor in self.editors.values():
                editor.setModified(False)
            self._ids = ids
        self._activity.setVisible(bool(ids))
        self._link.setVisible(not ids and link is not None)
        self._project.setVisible(not ids and link is None)
        self.setFocusProxy(self.editors["name" if ids else "lag" if link else "project"])
        if ids:
            heading, about = self._show_activities()
        elif link:
            heading, about = (
                "Link",
                f"{project[link.predecessor].title} → {project[link.successor].title}",
            )
            self.link_type.setCurrentIndex(list(_LINK_TYPES).index(link.type))
            self._set("lag", Notation(project.calendar).write_link_kind(link)[2:] or "0d")
        else:
            count = count_of(
                len(project.activities) - len(project.summaries), "activity", "activities"
            )
            heading, about = "Project", f"{count}. Select one to see it here."
            self._set("project", project.name)
        self.heading.setText(heading)
        self.dates.setText(about)

    def _show_activities(self) -> tuple[str, str]:
        """Fills in the activities' fields, and returns the heading and the text under it."""
        project, analysis, ids = self._document.project, self._document.analysis, self._ids
        for name, field in fields.WINDOW_FIELDS.items():
            texts = {fields.field_text(project, each, name) for each in ids[:_MOST_COMPARED]}
            same = len(texts) == 1 and len(ids) <= _MOST_COMPARED
            self._set(name, texts.pop() if same else "")
            editor = self.editors[name]
            editor.setPlaceholderText("" if same else "various")
            editor.setEnabled(field.on_summary or not project.summaries.issuperset(ids))
        if len(ids) > 1:
            return f"{len(ids):,} activities", "What you type here goes to all of them."
        kind = "Summary" if ids[0] in project.summaries else "Activity"
        if analysis is None:
            return f"{kind} {ids[0]}", ""
        row = project.rows[ids[0]]
        return f"{kind} {ids[0]} · {span_text(analysis.schedule, row)}", explanation(analysis, row)


class _Form(QWidget):
    """A compact form of labelled fields, which is shown or hidden as one."""

    def __init__(self) -> None:
        super().__init__()
        self.rows = QFormLayout(self)
        self.rows.setContentsMargins(0, 0, 0, 0)
        self.rows.setVerticalSpacing(2)
        self.rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
