"""The drop-down list of a field that has only a few values."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QPoint, QPointF, QRect, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QMenu, QWidget

from dcs_desktop.ui.widgets import theme
from dcs_desktop.ui.widgets.disclosure import paint_disclosure
from dcs_desktop.ui.widgets.plain_text import plain_menu_text

DROP_KEY = Qt.Key.Key_F4
"""Opens the list, as it does a combo box."""
ARROW_WIDTH = 18


def arrow_box(field: QRect) -> QRect:
    """The part of a cell or a field in which a click opens its list."""
    return QRect(field.right() - ARROW_WIDTH + 1, field.top(), ARROW_WIDTH, field.height())


def paint_arrow(painter: QPainter, field: QRect) -> None:
    """Marks a cell or a field as having a list."""
    centre = QPointF(arrow_box(field).center()) + QPointF(0, 1)
    paint_disclosure(painter, centre, False, theme.colors().link)


def drop_down(
    view: QWidget,
    field: QRect,
    choices: Sequence[str],
    current: str,
    choose: Callable[[str], object],
) -> None:
    """Opens a list under the `field` of a view. `choose` gets the choice, or "" to empty it."""
    menu = QMenu(view)
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    menu.setMinimumWidth(field.width())
    for choice in ("", *choices):
        action = menu.addAction(plain_menu_text(choice) or "(empty)", partial(choose, choice))
        action.setCheckable(True)
        action.setChecked(choice == current)
        if choice == current:
            menu.setActiveAction(action)
    menu.popup(view.mapToGlobal(field.bottomLeft() + QPoint(0, 1)))
