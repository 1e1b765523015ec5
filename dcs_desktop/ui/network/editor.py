"""Editing the network by mouse and keyboard."""

from __future__ import annotations

from functools import partial

import numpy as np
from PySide6.QtCore import QLineF, QPoint, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPen
from PySide6.QtWidgets import QApplication

from dcs_desktop.diagram import layout
from dcs_desktop.diagram.layout import BOX_HEIGHT, BOX_WIDTH, COLUMN
from dcs_desktop.editing.entry import retyped_link
from dcs_desktop.editing.fields import ACTIVITY_FIELDS, field_text, is_editable
from dcs_desktop.editing.link_notation import write_link_kind
from dcs_desktop.editing.notation import Notation
from dcs_desktop.model.project import Link, Point
from dcs_desktop.ui.document.document import Document
from dcs_desktop.ui.document.edit_commands import EditCommands
from dcs_desktop.ui.network import gestures
from dcs_desktop.ui.network.canvas import Canvas
from dcs_desktop.ui.network.inplace import InPlaceEditor
from dcs_desktop.ui.network.painting import DETAIL_SCALE, NAME_SCALE, cell
from dcs_desktop.ui.widgets import theme
from dcs_desktop.ui.widgets.gesture import Gesture

_IN_PLACE = ("name", "duration", "resources")
"""The fields that can be typed on a box, in the order in which Tab visits them."""
_REACH = 9
"""Pixels within which a handle can be grabbed."""

_ARROWS = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}
_ADDING = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier
"""The keys with which a click adds to the selection."""


class NetworkEditor(Canvas):
    """The canvas on which activities and links are added, selected, moved and edited."""

    menu_wanted = Signal(QPoint)
    """The context menu should open at this point of the screen."""

    def __init__(self, document: Document, editing: EditCommands) -> None:
        super().__init__(document)
        self._editing = editing
        self.gesture: Gesture | None = None
        self._pressed = self._pointer = QPointF()
        self._dragging = self._space_down = False
        self._hovered: str | None = None
        self.line = InPlaceEditor(self)
        self._edge_timer = QTimer(self, interval=30)
        self._edge_timer.timeout.connect(self._follow_pointer_past_the_edge)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        for signal in (document.history.indexChanged, document.opened):
            signal.connect(self._drop_gesture)
        document.opened.connect(self.line.dismiss)

    def add_activity(self, position: Point | None = None, predecessor: str | None = None) -> None:
        """Adds an activity, linked from `predecessor` if given, and opens its name for typing.

        Without a position it goes next to the predecessor or the selection, or else in view.
        """
        self.line.commit()
        if position is None:
            placed = self.scene.positions()
            near = predecessor or next(
                (e for e in self.document.selection.in_order[::-1] if e in placed), None
            )
            x, y = placed.get(near or "") or gestures.snapped(self.corner + QPointF(24, 24))
            position = layout.FreeSpace(placed.values()).take((x + COLUMN if predecessor else x, y))
        if added := self._editing.add(position, predecessor):
            self.edit_field(added, "name")

    def add_successor(self) -> None:
        """Adds an activity that is linked from the last selected one."""
        self.add_activity(predecessor=next(reversed(self.document.selection.in_order), None))

    def edit_field(self, activity_id: str, field: str) -> None:
        """Opens the in-place editor on a box's name, duration or resources."""
        document = self.document
        if activity_id not in self.scene.number or not is_editable(
            document.project, activity_id, field
        ):
            return
        box = self.scene.box(self.scene.number[activity_id])
        if self.scale < DETAIL_SCALE:
            self.zoom(0.75 / self.scale, self.transform().map(box.center()))
        self.scroll_into_view(box)

        def accept(text: str) -> bool:
            gone = activity_id not in document.project.rows
            return gone or document.enter(
                f"Change {ACTIVITY_FIELDS[field].title.lower()}", [(activity_id, field, text)]
            )

        def tab(step: int) -> None:
            place = _IN_PLACE.index(field) + step
            if place == len(_IN_PLACE):
                self.add_activity(predecessor=activity_id)
            elif place >= 0:
                self.edit_field(activity_id, _IN_PLACE[place])

        row = cell(box, field)
        row.setLeft(box.left() + 3)
        row.setRight(box.right() - 3)
        text, hint = (
            field_text(document.project, activity_id, field),
            ACTIVITY_FIELDS[field].hint or "Name",
        )
        self.line.begin(self.transform().mapRect(row).toRect(), text, hint, accept, tab)

    def edit_link(self, link: Link) -> None:
        """Opens the in-place editor on a link's type and lag."""
        document = self.document
        middle = self.transform().map(self.scene.path(document.project.links.index(link)).middle)

        def accept(text: str) -> bool:
            return document.edit("Change link", partial(retyped_link, old=link, text=text))

        text = write_link_kind(Notation(document.project), link) or link.type
        place = QRectF(middle - QPointF(75, 0), middle).toRect()
        self.line.begin(place, text, "FS, SS+2d, FS+3ed, SS+50%", accept)

    def pan(self, by: QPointF) -> None:
        """Pans the view, after closing the in-place editor and committing its text if valid."""
        if self.line.isVisible() and not self.line.commit():
            self.line.dismiss()
        super().pan(by)

    def link_handles(self) -> dict[str, QPointF]:
        """The selected link's two handles, each keyed by the id of the end that stays in a drag."""
        link, scene = self.document.selection.link, self.scene
        if link is None:
            return {}
        tail, head = (scene.handle(scene.number[end]) for end in link.key[:2])
        return {link.successor: tail, link.predecessor: head - QPointF(BOX_WIDTH, 0)}

    def _near(self, point: QPointF, handle: QPointF) -> bool:
        """Whether a point of the scene is close enough to a handle to grab it."""
        return self.scale >= NAME_SCALE and QLineF(point, handle).length() * self.scale <= _REACH

    def _handle_at(self, point: QPointF) -> str | None:
        """The id of the activity whose handle for new links is under a point, or None."""
        box = self.scene.box_at(point, _REACH / self.scale)
        return (
            self.scene.ids[box]
            if box is not None and self._near(point, self.scene.handle(box))
            else None
        )

    def _link_at(self, point: QPointF) -> Link | None:
        link = self.scene.link_at(point, 7 / self.scale) if self.scale >= NAME_SCALE else None
        return None if link is None else self.document.project.links[link]

    def _begin(self, point: QPointF, adding: bool) -> Gesture:
        """Selects what is under a press, and returns the gesture that dragging from there makes."""
        document, scene = self.document, self.scene
        for anchor, handle in self.link_handles().items():
            if self._near(point, handle):
                return gestures.Connect(document, scene, anchor, document.selection.link)
        if source := self._handle_at(point):
            return gestures.Connect(
                document, scene, source, None, partial(self.add_activity, predecessor=source)
            )
        if (box := scene.box_at(point)) is not None:
            picked = {scene.ids[box]}
            if adding or not picked <= document.selection.ids:
                document.selection.select(document.selection.ids ^ picked if adding else picked)
            return gestures.Move(
                document,
                scene,
                point,
                lambda: None if adding else document.selection.select(picked),
            )
        if link := self._link_at(point):
            document.selection.select((), link)
            handles = self.link_handles()
            anchor = min(handles, key=lambda end: QLineF(point, handles[end]).length())
            return gestures.Connect(document, scene, anchor, link)
        if not adding:
            document.selection.select(())
        return gestures.RubberBand(document, scene, point)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._cancel_gesture()
        self._pressed, point = event.position(), self.to_scene(event.position())
        if event.button() == Qt.MouseButton.LeftButton and not self._space_down:
            self.gesture = self._begin(point, bool(event.modifiers() & _ADDING))
        else:
            self.gesture = gestures.Pan(point, self.pan)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._pointer, point = event.position(), self.to_scene(event.position())
        if self.gesture is None:
            box = self.scene.box_at(point, _REACH / self.scale)
            hovered = None if box is None else self.scene.ids[box]
            self.setCursor(
                Qt.CursorShape.CrossCursor if self._handle_at(point) else Qt.CursorShape.ArrowCursor
            )
            if hovered != self._hovered:
                self._hovered = hovered
                self.update()
        elif (
            self._dragging
            or (self._pointer - self._pressed).manhattanLength()
            >= QApplication.startDragDistance() / 2
        ):
            self._dragging = True
            self.gesture.move(point)
            refused = isinstance(self.gesture, gestures.Connect) and self.gesture.cycle
            self.setCursor(
                Qt.CursorShape.ForbiddenCursor if refused else Qt.CursorShape.ArrowCursor
            )
            if not isinstance(self.gesture, gestures.Pan) and not self._edge_timer.isActive():
                self._edge_timer.start()
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        gesture, dragged, point = self.gesture, self._dragging, self.to_scene(event.position())
        self._drop_gesture()
        if gesture and dragged:
            gesture.finish(point)
        elif gesture and event.button() == Qt.MouseButton.RightButton:
            box = self.scene.box_at(point)
            if box is None or self.scene.ids[box] not in self.document.selection.ids:
                self._begin(point, adding=False)
            self.menu_wanted.emit(event.globalPosition().toPoint())
        elif gesture:
            gesture.click()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        point = self.to_scene(event.position())
        if event.button() != Qt.MouseButton.LeftButton:
            return
        if (box := self.scene.box_at(point)) is not None:
            shown = (
                _IN_PLACE if self.document.project[self.scene.ids[box]].demands else _IN_PLACE[:2]
            )
            fields = shown if self.scale >= DETAIL_SCALE else ()
            hit = (field for field in fields if cell(self.scene.box(box), field).contains(point))
            self.edit_field(self.scene.ids[box], next(hit, "name"))
        elif link := self._link_at(point):
            self.document.selection.select((), link)
            self.edit_link(link)
        else:
            self.add_activity(gestures.snapped(point - QPointF(BOX_WIDTH, BOX_HEIGHT) / 2))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, document = Qt.Key(event.key()), self.document
        if key == Qt.Key.Key_Escape:
            self._cancel_gesture() if self.gesture else document.selection.select(())
        elif key == Qt.Key.Key_Backspace:
            self._editing.delete()
        elif key == Qt.Key.Key_Space:
            self._space_down = True
        elif key in _ARROWS:
            self._arrow(_ARROWS[key], event.modifiers())
        elif key == Qt.Key.Key_Menu:
            self.menu_wanted.emit(self.mapToGlobal(self.rect().center()))
        elif (
            key in (Qt.Key.Key_F2, Qt.Key.Key_Return, Qt.Key.Key_Enter) and document.selection.link
        ):
            self.edit_link(document.selection.link)
        elif key in (Qt.Key.Key_F2, Qt.Key.Key_Return, Qt.Key.Key_Enter) and document.selection.ids:
            self.edit_field(document.selection.in_order[0], "name")
        else:
            super().keyPressEvent(event)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        self._space_down &= event.key() != Qt.Key.Key_Space or event.isAutoRepeat()

    def _arrow(self, step: tuple[int, int], keys: Qt.KeyboardModifier) -> None:
        """Selects the nearest box that way; adds it with Shift; moves the selection with Ctrl."""
        document, scene = self.document, self.scene
        chosen = [scene.number[each] for each in document.selection.ids if each in scene.number]
        if keys & Qt.KeyboardModifier.ControlModifier:
            move = gestures.Move(document, scene, QPointF(), lambda: None)
            move.finish(QPointF(*step) * 2 * gestures.GRID)
        elif scene.ids:
            target = 0
            if chosen:
                offsets = (
                    scene.corners
                    - scene.corners[max(chosen, key=lambda box: scene.corners[box] @ step)]
                )
                ahead, aside = offsets @ step, abs(offsets @ step[::-1])
                if ahead.max() <= 0:
                    return
                target = int(np.where(ahead > 0, ahead + 2.5 * aside, np.inf).argmin())
            kept = document.selection.ids if keys & Qt.KeyboardModifier.ShiftModifier else ()
            document.selection.select({*kept, scene.ids[target]})
            document.visible.reveal(scene.ids[target])

    def _follow_pointer_past_the_edge(self) -> None:
        """Pans the view while a drag holds the pointer outside it."""
        x, y = self._pointer.x(), self._pointer.y()
        beyond = QPointF(
            min(x, 0) + max(x - self.width(), 0), min(y, 0) + max(y - self.height(), 0)
        )
        if self.gesture and not beyond.isNull():
            self.pan(beyond / 2 / self.scale)
            self.gesture.move(self.to_scene(self._pointer))

    def _cancel_gesture(self) -> None:
        if self.gesture:
            self.gesture.cancel()
        self._drop_gesture()

    def _drop_gesture(self) -> None:
        """Forgets the gesture, without finishing or cancelling it."""
        self.gesture, self._dragging = None, False
        self._edge_timer.stop()
        self.update()

    def paint_overlay(self, painter: QPainter) -> None:
        scene, colors = self.scene, theme.colors()
        if self.scale >= NAME_SCALE and not self._dragging:
            offered = {
                self._hovered,
                *(self.document.selection.ids if len(self.document.selection.ids) == 1 else ()),
            }
            handles = [scene.handle(scene.number[each]) for each in offered if each in scene.number]
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(colors.paper, 1.5 / self.scale))
            painter.setBrush(colors.selection)
            for handle in (*handles, *self.link_handles().values()):
                painter.drawEllipse(handle, 6 / self.scale, 6 / self.scale)
        if self.gesture:
            self.gesture.paint(painter)
        if isinstance(self.gesture, gestures.Connect) and self.gesture.refusal:
            painter.resetTransform()
            strip = QRectF(0, 0, self.width(), self.fontMetrics().height() + 10)
            painter.fillRect(strip, colors.danger)
            painter.setPen(colors.paper)
            text = self.fontMetrics().elidedText(
                self.gesture.refusal, Qt.TextElideMode.ElideMiddle, self.width() - 16
            )
            painter.drawText(strip, Qt.AlignmentFlag.AlignCenter, text)
