"""A line of text to type in, over a box or a link."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtCore import QEvent, QRect, Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QLineEdit, QWidget


class InPlaceEditor(QLineEdit):
    """A text field that opens over a box or a link. Enter or Tab commits, and Escape cancels."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._owner = parent
        self._accept: Callable[[str], bool] | None = None
        self._on_tab: Callable[[int], None] | None = None
        self.on_escape: Callable[[], None] | None = None
        """Called if Escape closes the editor this time, with nothing typed."""
        self.hide()

    def begin(
        self,
        place: QRect,
        text: str,
        hint: str,
        accept: Callable[[str], bool],
        on_tab: Callable[[int], None] | None = None,
    ) -> None:
        """Opens the editor over `place`, with `text` selected.

        `accept` gets the typed text, and gives False to keep the editor open. `on_tab` gets 1, or
        -1 with Shift.
        """
        self._accept, self._on_tab, self.on_escape = accept, on_tab, None
        self.setText(text)
        self.setPlaceholderText(hint)
        self.setAccessibleName(hint)
        self.selectAll()
        top = place.center().y() - self.sizeHint().height() // 2
        self.setGeometry(place.left(), top, max(place.width(), 150), self.sizeHint().height())
        self.show()
        self.setFocus()

    def commit(self) -> bool:
        """Hands over any changed text and closes. Gives False, and stays open, if it is refused."""
        accept, self._accept = self._accept, None
        if accept and self.isModified() and not accept(self.text()):
            self._accept = accept
            return False
        self.dismiss()
        return True

    def dismiss(self) -> None:
        """Closes the editor without handing over its text."""
        self._accept = None
        if self.hasFocus():
            self._owner.setFocus()
        self.hide()

    def event(self, event: QEvent) -> bool:
        """Takes Escape, Enter and Tab before the window's shortcuts and focus chain do."""
        if isinstance(event, QKeyEvent):
            key = event.key()
            if event.type() == QEvent.Type.ShortcutOverride and key == Qt.Key.Key_Escape:
                event.accept()
                return True
            if event.type() == QEvent.Type.KeyPress and self._handle(key):
                return True
        return super().event(event)

    def _handle(self, key: int) -> bool:
        """Acts on Escape, Enter or Tab. Gives False for any other key."""
        if key == Qt.Key.Key_Escape:
            self.dismiss()
            if self.on_escape and not self.text():
                self.on_escape()
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.commit()
        elif key in (Qt.Key.Key_Tab, Qt.Key.Key_Backtab):
            if self.commit() and self._on_tab:
                self._on_tab(1 if key == Qt.Key.Key_Tab else -1)
        else:
            return False
        return True

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        elsewhere = (Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason)
        if self._accept and event.reason() not in elsewhere and not self.commit():
            self.dismiss()
