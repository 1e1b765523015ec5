"""Messages and questions."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QSettings, Qt
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QApplication,
    QFileDialog,
    QLineEdit,
    QMessageBox,
    QPlainTextEdit,
    QWidget,
)

_LINES_SHOWN = 12


def _box(parent: QWidget | None, icon: QMessageBox.Icon, title: str, text: str) -> QMessageBox:
    box = QMessageBox(parent)
    box.setIcon(icon)
    box.setWindowTitle(title)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    return box


def show_error(parent: QWidget | None, title: str, text: str, details: str = "") -> None:
    """Shows an error without waiting for an answer. A long text goes on under Show Details."""
    lines = text.split("\n")
    if len(lines) > _LINES_SHOWN:
        details, text = text, "\n".join([*lines[:_LINES_SHOWN], "Show Details lists the rest."])
    box = _box(parent, QMessageBox.Icon.Warning, title, text)
    box.setDetailedText(details)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()


def choose(parent: QWidget, title: str, text: str, choices: Sequence[str]) -> str | None:
    """Asks a question and returns the choice, or None for Cancel. The first is the default."""
    box = _box(parent, QMessageBox.Icon.Question, title, text)
    buttons = [box.addButton(choice, QMessageBox.ButtonRole.AcceptRole) for choice in choices]
    box.addButton(QMessageBox.StandardButton.Cancel)
    box.setDefaultButton(buttons[0])
    box.exec()
    box.deleteLater()
    return next(
        (c for c, b in zip(choices, buttons, strict=True) if b is box.clickedButton()), None
    )


def finish_typing() -> None:
    """Makes a field that is being typed in hand over its text, as if the user had left it."""
    field = QApplication.focusWidget()
    if isinstance(field, QLineEdit | QPlainTextEdit | QAbstractSpinBox):
        owner = field.parentWidget()
        field.clearFocus()
        (field if field.isVisible() or owner is None else owner).setFocus()


@contextmanager
def busy() -> Iterator[None]:
    """Shows the wait cursor for the length of a `with` block."""
    QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
    try:
        yield
    finally:
        QApplication.restoreOverrideCursor()


def last_folder() -> Path:
    """The folder in which file dialogs begin: the last one used, or else the home folder."""
    return Path(str(QSettings().value("folder", str(Path.home()))))


def remember_folder(file: Path) -> None:
    """Makes a file's folder the one in which file dialogs begin."""
    QSettings().setValue("folder", str(file.absolute().parent))


def choose_target(
    parent: QWidget, title: str, stem: str, kinds: Mapping[str, str]
) -> tuple[Path, str] | None:
    """Asks for a file to write. Returns its path and kind, or None if the user cancels.

    `kinds` maps names to suffixes, and the typed name's ending decides among them.
    """
    filters = {f"{name} (*{suffix})": name for name, suffix in kinds.items()}
    suggestion = last_folder() / (
        re.sub(r'[\\/:*?"<>|\s]+', " ", stem) + next(iter(kinds.values()))
    )
    name, chosen = QFileDialog.getSaveFileName(parent, title, str(suggestion), ";;".join(filters))
    if not name:
        return None
    path, kind = Path(name), filters.get(chosen, next(iter(kinds)))
    typed = [each for each, suffix in kinds.items() if suffix == path.suffix.lower()]
    if not typed:
        path = path.with_name(path.name + kinds[kind])
        if path.exists() and not choose(parent, title, f"Replace {path.name}?", ("Replace",)):
            return None
    remember_folder(path)
    return path, kind if kind in typed or not typed else typed[0]
