"""A text field that refuses bad text where it stands."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit

from dcs_desktop.editing.edits import EditError
from dcs_desktop.editing.numbers import NotationError, sentence
from dcs_desktop.ui.widgets import theme

ENTER_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter)


class CheckedLine(QLineEdit):
    """Hands over what was typed when it is left. Refused text stays, in red, until it is mended.

    Escape takes back what was typed.
    """

    judged = Signal()
    """`fault` has changed."""

    def __init__(self, name: str, take: Callable[[str], object]) -> None:
        """`take` gets the text, and raises NotationError or EditError to refuse it."""
        super().__init__()
        self.setAccessibleName(name)
        self._take, self._value = take, ""
        self.fault = ""
        """Why its text was refused; empty if it was not."""
        self.editingFinished.connect(self.commit)

    def show_value(self, text: str, *, force: bool = False) -> None:
        """Shows the text of the value. Only `force` replaces text that is being typed."""
        self._value = text
        if force or not self.isModified():
            if text != self.text():
                self.setText(text)
                self.setCursorPosition(0)
            self.setModified(False)
            self._judge("")

    def commit(self) -> None:
        """Hands over the text, if it has been changed."""
        if not self.isModified():
            return
        self.setModified(False)
        try:
            self._take(self.text().strip())
        except (NotationError, EditError) as error:
            self.setModified(True)
            self._judge(f"{self.accessibleName()}: {sentence(str(error)).removesuffix('.')}.")
        else:
            self._judge("")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.isModified():
            self.show_value(self._value, force=True)
        elif event.key() in ENTER_KEYS and (self.isModified() or self.hasSelectedText()):
            self.commit()
            self.deselect()
        else:
            super().keyPressEvent(event)

    def _judge(self, fault: str) -> None:
        if fault != self.fault:
            self.fault = fault
            self.setStyleSheet(f"color: {theme.colors().danger.name()}" if fault else "")
            self.judged.emit()
