"""Editing the network by mouse and keyboard."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

import numpy as np
from PySide6.QtCore import QLineF, QPoint, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter
from PySide6.QtWidgets import QApplication

from dcs_desktop.diagram.grid import BOX_HEIGHT, BOX_WIDTH, FRAME_TITLE
from dcs_desktop.editing import outline
from dcs_desktop.editing.entry import retyped_link
from dcs_desktop.editing.fields import ACTIVITY_FIELDS, field_text, is_editable
from dcs_desktop.editing.link_notation import write_link_kind
from dcs_desktop.editing.notation import Notation
from dcs_desktop.editing.suggestions import suggestions
from dcs_desktop.model.choices import asked
from dcs_desktop.model.project import Link, Point
from dcs_desktop.ui.document.document import Document
from dcs_desktop.ui.document.edit_commands import EditCommands
from dcs_desktop.ui.network import gestures, placing
from dcs_desktop.ui.network.box_painting import cell
from dcs_desktop.ui.network.canvas import Canvas
from dcs_desktop.ui.network.connecting import Connect, paint_handles
from dcs_desktop.ui.network.frame_painting import FOLD_WIDTH, fold_mark
from dcs_desktop.ui.network.inplace import InPlaceEditor
from dcs_desktop.ui.network.strokes import DETAIL_SCALE, NAME_SCALE
from dcs_desktop.ui.widgets import theme
from dcs_desktop.ui.widgets.gesture import Gesture
from dcs_desktop.ui.widgets.suggestion_list import Suggester
from solver import LinkType

_IN_PLACE: tuple[str, ...] = ("name", "duration", "resources")
"""The fields that can be typed on a box, in the order in which Tab visits them."""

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
        self._gesture_began_on = document.project
        self._pressed = self._pointer = QPointF()
        self._dragging = self._space_down = self._pressing = False
        self._hovered: str | None = None
        self.line, self._field = InPlaceEditor(self), "name"
        """`_field` is the one that is being typed."""
        Suggester(self.line, lambda typed: suggestions(document.project, self._field, typed))
        self._edge_timer = QTimer(self, interval=30)
        self._edge_timer.timeout.connect(self._follow_pointer_past_the_edge)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        document.changed.connect(self._drop_outdated_gesture)
        document.opened.connect(self._cancel_gesture)
        document.opened.connect(self.line.dismiss)

    def is_held(self) -> bool:
        return self._pressing or self.gesture is not None

    def add_activity(self, position: Point | None = None, predecessor: str | None = None) -> None:
        """Adds an activity, linked from `predecessor` if given, and opens its name for typing.

        It joins the summary of the predecessor, or else that of the selection. Without a position
        it goes next to either, or else in view.
        """
        self.line.commit()
        scene, document = self.scene, self.document
        sibling = predecessor or next(
            reversed(outline.topmost(document.project, document.selection.ids)), None
        )
        if position is None:
            in_view = placing.snapped(self.corner + QPointF(24, 24))
            position = placing.free_place(scene, sibling, in_view, after=bool(predecessor))
        scene.keep_places(position)
        added = self._editing.add(placing.in_whole_network(scene, position, sibling), predecessor)
        self.scene.forget_places()
        if added:
            self.options.let_through(added)
            if added not in self.scene.number:
                document.visible.reveal(added)
            self.edit_field(added, "name")

    def _add_at(self, point: QPointF) -> None:
        """Adds an activity around a point of the scene, to the frame that is there."""
        project, frame = self.document.project, self.picker().frame(point)
        if frame is not None:
            summary = self.scene.ids[frame]
            held = (project.activities[row] for row in reversed(project.branch(summary)))
            # A new activity follows the selected one in the outline.
            with self._holding():
                self.document.selection.select([next(e.id for e in held if e.parent == summary)])
        self.add_activity(placing.snapped(point - QPointF(BOX_WIDTH, BOX_HEIGHT) / 2))

    def add_successor(self) -> None:
        """Adds an activity that is linked from the last selected one."""
        self.add_activity(predecessor=next(reversed(self.document.selection.in_order), None))

    def _go_on_from(self, activity_id: str) -> None:
        """Adds the next activity of a chain. Escape ends the chain, and takes that one back."""
        document, before = self.document, self.document.project
        self.add_activity(predecessor=activity_id)
        if (after := document.project) is not before:
            self.line.on_escape = lambda: (
                document.history.undo() if document.project is after else None
            )

    def edit_field(self, activity_id: str, field: str) -> None:
        """Opens the in-place editor on a node's name, or on a box's duration or resources."""
        document = self.document
        if activity_id not in self.scene.number or not is_editable(
            document.project, activity_id, field
        ):
            return
        node = self.scene.number[activity_id]
        box = self.scene.box(node)
        if node >= self.scene.box_count:
            left = fold_mark(box, self.area()).x() + FOLD_WIDTH / 2
            box = QRectF(left, box.top() - 4, 2 * BOX_WIDTH, FRAME_TITLE)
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
                self._go_on_from(activity_id)
            elif place >= 0:
                self.edit_field(activity_id, _IN_PLACE[place])

        row = cell(box, field)
        row.setLeft(box.left() + 3)
        row.setRight(box.right() - 3)
        text, hint = (
            field_text(document.project, activity_id, field),
            ACTIVITY_FIELDS[field].hint or "Name",
        )
        self._field = field
        self.line.begin(self.transform().mapRect(row).toRect(), text, hint, accept, tab)

    def edit_link(self, link: Link) -> None:
        """Opens the in-place editor on a link's type and lag."""
        document, scene = self.document, self.scene
        if not scene.shows(link):
            return
        middle = self.transform().map(scene.path_of(link).middle)

        def accept(text: str) -> bool:
            return document.edit("Change link", partial(retyped_link, old=link, text=text))

        text = write_link_kind(Notation(document.project), link) or link.type
        place = QRectF(middle - QPointF(75, 0), middle).toRect()
        self._field = "name"
        self.line.begin(place, text, "FS, SS+2d, FS+3ed, SS+50%", accept)

    def pan(self, by: QPointF) -> None:
        """Pans the view, after closing the in-place editor and committing its text if valid."""
        if self.line.isVisible() and not self.line.commit():
            self.line.dismiss()
        super().pan(by)

    def follow_view(self) -> None:
        """Also lets go of a selected link that is now hidden, which Del would remove unseen."""
        super().follow_view()
        link = self.document.selection.link
        if link and self.isVisible() and not self.scene.shows(link):
            self.document.selection.select(())

    def link_handles(self) -> dict[str, QPointF]:
        """The selected link's two handles, each keyed by the id of the end that stays in a drag."""
        link, scene = self.document.selection.link, self.scene
        if link is None or not scene.shows(link):
            return {}
        tail, head = scene.path_of(link).points[[0, -1]].tolist()
        return {link.successor: QPointF(*tail), link.predecessor: QPointF(*head)}

    def _begin(self, point: QPointF, adding: bool) -> Gesture:
        """Selects what is under a press, and returns the gesture that dragging from there makes."""
        document, scene, picker = self.document, self.scene, self.picker()
        selection = document.selection
        for anchor, handle in self.link_handles().items():
            if selection.link and picker.near(point, handle):
                return Connect(document, self.picker, anchor, selection.link)
        if (summary := picker.fold(point)) is not None:
            return gestures.Fold(document, scene.ids[summary])
        if grabbed := picker.handle(point):
            source = scene.ids[grabbed[0]]
            if not grabbed[1]:
                return Connect(document, self.picker, source, Link(source, "", LinkType.SS))
            add = partial(self.add_activity, predecessor=source)
            return Connect(document, self.picker, source, Link(source, ""), add)
        if link := picker.link(point) if picker.box(point) is None else None:
            selection.select((), link)
            handles = self.link_handles()
            anchor = min(handles, key=lambda end: QLineF(point, handles[end]).length())
            return Connect(document, self.picker, anchor, link)
        if (node := picker.node(point)) is not None:
            picked = {scene.ids[node]}
            if adding or not picked <= selection.ids:
                selection.select(selection.ids ^ picked if adding else picked)
            return gestures.Move(
                document, scene, point, lambda: None if adding else selection.select(picked)
            )
        if not adding:
            selection.select(())
        return gestures.RubberBand(document, scene, point)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._cancel_gesture()
        self._pressed, point = event.position(), self.to_scene(event.position())
        self._gesture_began_on = self.document.project
        if event.button() == Qt.MouseButton.LeftButton and not self._space_down:
            with self._holding():
                self.gesture = self._begin(point, bool(event.modifiers() & _ADDING))
        else:
            self.gesture = gestures.Pan(point, self.pan)

    @contextmanager
    def _holding(self) -> Iterator[None]:
        """Keeps a trace from following the selection for now."""
        self._pressing = True
        try:
            yield
        finally:
            self._pressing = False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._pointer, point = event.position(), self.to_scene(event.position())
        if self.gesture is None:
            self._hover(point)
        elif (
            self._dragging
            or (self._pointer - self._pressed).manhattanLength()
            >= QApplication.startDragDistance() / 2
        ):
            self._dragging = True
            self.gesture.move(point)
            refused = isinstance(self.gesture, Connect) and self.gesture.cycle
            self.setCursor(
                Qt.CursorShape.ForbiddenCursor if refused else Qt.CursorShape.ArrowCursor
            )
            if not isinstance(self.gesture, gestures.Pan) and not self._edge_timer.isActive():
                self._edge_timer.start()
            self.update()

    def _hover(self, point: QPointF) -> None:
        """Offers the handles of the node under the pointer."""
        picker, shape = self.picker(), Qt.CursorShape.ArrowCursor
        node, handle = picker.hovered(point), picker.handle(point)
        if picker.fold(point) is not None:
            shape = Qt.CursorShape.PointingHandCursor
        elif handle:
            node, shape = handle[0], Qt.CursorShape.CrossCursor
        self.setCursor(shape)
        hovered = None if node is None else self.scene.ids[node]
        if hovered != self._hovered:
            self._hovered = hovered
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        gesture, dragged, point = self.gesture, self._dragging, self.to_scene(event.position())
        self._drop_gesture()
        if gesture and dragged:
            gesture.finish(point)
        elif gesture and event.button() == Qt.MouseButton.RightButton:
            node = self.picker().node(point)
            if node is None or self.scene.ids[node] not in self.document.selection.ids:
                self._begin(point, adding=False)
            self.menu_wanted.emit(event.globalPosition().toPoint())
        elif gesture:
            gesture.click()
        self.follow_view()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        point = self.to_scene(event.position())
        if event.button() != Qt.MouseButton.LeftButton:
            return
        picker, project = self.picker(), self.document.project
        if picker.fold(point) is not None:
            return
        if link := picker.link(point) if picker.box(point) is None else None:
            self.document.selection.select((), link)
            self.edit_link(link)
        elif (node := picker.node(point)) is not None:
            activity = project[self.scene.ids[node]]
            fields = _IN_PLACE if asked(activity) else _IN_PLACE[:2]
            if self.scale < DETAIL_SCALE or activity.id in project.summaries:
                fields = _IN_PLACE[:1]
            hit = (field for field in fields if cell(self.scene.box(node), field).contains(point))
            self.edit_field(activity.id, next(hit, "name"))
        elif picker.arrow(point) is None:
            self._add_at(point)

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
        """Selects the nearest node that way; adds it with Shift; moves the selection with Ctrl."""
        document, scene = self.document, self.scene
        chosen = [scene.number[each] for each in document.selection.ids if each in scene.number]
        if keys & Qt.KeyboardModifier.ControlModifier:
            move = gestures.Move(document, scene, QPointF(), lambda: None)
            move.finish(QPointF(*step) * 2 * placing.GRID)
            self.refresh()
        elif scene.ids:
            target = 0
            if chosen:
                corners = scene.rects[:, :2]
                offsets = corners - corners[max(chosen, key=lambda node: corners[node] @ step)]
                # A frame's title lies above its boxes, so only Up and Down stop at one.
                offsets = offsets if step[1] else offsets[: scene.box_count]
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
            self.follow_view()

    def _drop_outdated_gesture(self) -> None:
        """Ends a gesture if the project has changed under it, but not for a new schedule."""
        if self.gesture and self.document.project is not self._gesture_began_on:
            self._drop_gesture()
            self.follow_view()

    def _drop_gesture(self) -> None:
        """Forgets the gesture, without finishing or cancelling it."""
        self.gesture, self._dragging = None, False
        self._edge_timer.stop()
        self.update()

    def paint_overlay(self, painter: QPainter) -> None:
        scene, colors = self.scene, theme.colors()
        if self.scale >= NAME_SCALE and not self._dragging:
            selected = self.document.selection.ids
            for each in selected if len(selected) == 1 else ():
                if each in scene.number:
                    handle = scene.handle(scene.number[each])
                    paint_handles(painter, {True: handle}, self.scale, usual=True)
            if self._hovered in scene.number:
                handles = self.picker().handles(scene.number[self._hovered], leaving=True)
                paint_handles(painter, handles, self.scale, usual=True)
            for handle in self.link_handles().values():
                paint_handles(painter, {True: handle}, self.scale, usual=True)
        if self.gesture:
            self.gesture.paint(painter)
        if isinstance(self.gesture, Connect) and self.gesture.refusal:
            painter.resetTransform()
            strip = QRectF(0, 0, self.width(), self.fontMetrics().height() + 10)
            painter.fillRect(strip, colors.danger)
            painter.setPen(colors.paper)
            text = self.fontMetrics().elidedText(
                self.gesture.refusal, Qt.TextElideMode.ElideMiddle, self.width() - 16
            )
            painter.drawText(strip, Qt.AlignmentFlag.AlignCenter, text)
