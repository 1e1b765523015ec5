"""Light and dark colours. Hues follow Okabe and Ito's set for colour-blind readers."""

from __future__ import annotations

from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

APPEARANCES = ("System", "Light", "Dark")


@dataclass(frozen=True)
class Colors:
    """The colours of one theme, named by what they are used for."""

    window: QColor
    paper: QColor
    """The background of charts, tables and text fields."""
    shade: QColor
    """The background of non-working days and headings."""
    grid: QColor
    text: QColor
    faint: QColor
    """Secondary text, summary bars and the baseline."""
    link: QColor
    bar: QColor
    """Activities that have float, and resource loads."""
    bar_fill: QColor
    critical: QColor
    critical_fill: QColor
    done: QColor
    """Finished work, and disabled text."""
    danger: QColor
    """Overloads, missed deadlines, faults and refusals."""
    good: QColor
    """Met deadlines, the project's finish and the lower bound."""
    related: QColor
    """What is linked to the selection or sets its start; also pins and the status date."""
    selection: QColor
    selection_fill: QColor

    def of_activity(self, critical: bool) -> tuple[QColor, QColor]:
        """The edge and fill colours of an activity's box or block."""
        return (self.critical, self.critical_fill) if critical else (self.bar, self.bar_fill)


def _colors(**hues: str) -> Colors:
    return Colors(**{name: QColor(hue) for name, hue in hues.items()})


LIGHT = _colors(
    window="#f2f3f5", paper="#ffffff", shade="#f0f2f5", grid="#d9dde3", text="#1b1f24",
    faint="#5c6570", link="#7b8592", bar="#2b83ba", bar_fill="#e6f1f9", critical="#d98200",
    critical_fill="#fff1d6", done="#8d96a0", danger="#c8221a", good="#00805d", related="#a8487f",
    selection="#0b5cad", selection_fill="#d5e7fa",
)  # fmt: skip
DARK = _colors(
    window="#2a2d32", paper="#1d1f23", shade="#272a30", grid="#3b4048", text="#e8eaed",
    faint="#a3abb5", link="#858f9b", bar="#56a8dd", bar_fill="#203443", critical="#eda61c",
    critical_fill="#40331a", done="#6f7882", danger="#ff6b5e", good="#33c49a", related="#e592c0",
    selection="#8cc4ff", selection_fill="#29466a",
)  # fmt: skip


def colors() -> Colors:
    """The colours in use: dark or light, to match the application's palette."""
    return DARK if QGuiApplication.palette().window().color().lightness() < 128 else LIGHT


def apply_appearance(appearance: str) -> None:
    """Sets the application's palette for one of `APPEARANCES`."""
    system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    chosen = DARK if appearance == "Dark" or (appearance == "System" and system_is_dark) else LIGHT
    palette, role = QPalette(chosen.window, chosen.window), QPalette.ColorRole
    for roles, color in (
        ((role.Base, role.ToolTipBase), chosen.paper),
        ((role.AlternateBase,), chosen.shade),
        ((role.Text, role.WindowText, role.ButtonText, role.ToolTipText), chosen.text),
        ((role.Highlight, role.Link, role.Accent), chosen.selection),
        ((role.HighlightedText,), chosen.paper),
        ((role.PlaceholderText,), chosen.link),
    ):
        for each in roles:
            palette.setColor(each, color)
    for each in (role.Text, role.WindowText, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, chosen.done)
    QApplication.setPalette(palette)
    # Fusion outlines a tick box in a darker window colour, which is lost on a dark window.
    palette.setColor(role.Base, chosen.grid.lighter(130) if chosen is DARK else chosen.paper)
    QApplication.setPalette(palette, "QAbstractButton")  # type: ignore[arg-type]


def translucent(color: QColor, alpha: int) -> QColor:
    """A copy of a colour with an opacity from 0 to 255."""
    return QColor(color.red(), color.green(), color.blue(), alpha)
