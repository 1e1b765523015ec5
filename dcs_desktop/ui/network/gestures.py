"""The drags of the network editor. Points are in the scene's coordinates."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from dcs_desktop.diagram import routing
from dcs_desktop.diagram.layout import BOX_HEIGHT
from dcs_desktop.editing import edits
from dcs_desktop.model.precedence import Precedence, describe_cycle
from dcs_desktop.model.project import Link, Point
from dcs_desktop.ui.document.document import Document
from dcs_desktop.ui.network.painting import paint_arrowhead
from dcs_desktop.ui.network.scene import Scene, polygon
from dcs_desktop.ui.widgets import theme
from dcs_desktop.ui.widgets.gesture import Gesture

GRID = 12
"""The spacing of the grid that boxes snap to, in scene units."""


def snapped(point: QPointF) -> Point:
    """The point of the grid that is nearest to `point`."""
    return float(round(point.x() / GRID) * GRID), float(round(point.y() / GRID) * GRID)


class Move(Gesture):
    """Drags the selected boxes, in steps of the grid."""

    def __init__(
        self, document: Document, scene: Scene, origin: QPointF, on_click: Callable[[], None]
    ) -> None:
        self._document, self._scene, self._origin, self._on_click = (
            document,
            scene,
            origin,
            on_click,
        )
        self._boxes = np.array(
            [scene.number[e] for e in document.selection.ids if e in scene.number], np.intp
        )
        self._corners = scene.corners[self._boxes]

    def move(self, point: QPointF) -> None:
        self._scene.preview(self._boxes, self._corners + snapped(point - self._origin))

    def finish(self, point: QPointF) -> None:
        self.move(point)
        positions = self._scene.positions()
        self.cancel()
        self._document.edit("Move", lambda project: edits.move(project, positions))

    def click(self) -> None:
        self._on_click()

    def cancel(self) -> None:
        self._scene.preview(self._boxes, self._corners)


class RubberBand(Gesture):
    """Drags out a rubber band, and adds the boxes that it touches to the selection."""

    def __init__(self, document: Document, scene: Scene, origin: QPointF) -> None:
        self._document, self._scene, self._kept = document, scene, document.selection.ids
        self._origin, self._area = origin, QRectF()

    def move(self, point: QPointF) -> None:
        self._area = QRectF(self._origin, point).normalized()
        inside = (self._scene.ids[box] for box in self._scene.boxes_in(self._area).tolist())
        self._document.selection.select(self._kept.union(inside))

    def cancel(self) -> None:
        self._document.selection.select(self._kept)

    def paint(self, painter: QPainter) -> None:
        painter.setPen(QPen(theme.colors().selection, 0))
        painter.setBrush(theme.translucent(theme.colors().selection, 30))
        painter.drawRect(self._area)


class Pan(Gesture):
    """Drags the view across the scene."""

    def __init__(self, origin: QPointF, pan: Callable[[QPointF], None]) -> None:
        self._origin, self._pan = origin, pan

    def move(self, point: QPointF) -> None:
        self._pan(self._origin - point)


class Connect(Gesture):
    """Draws a new link from `anchor`, or moves the other end of `old`.

    A drop on empty space calls `on_empty` with the position for a new box.
    """

    def __init__(
        self,
        document: Document,
        scene: Scene,
        anchor: str,
        old: Link | None,
        on_empty: Callable[[Point], None] | None = None,
    ) -> None:
        self._document, self._scene, self._anchor = document, scene, anchor
        self._old, self._on_empty = old, on_empty
        self._forward = old is None or old.predecessor == anchor
        self._precedence = Precedence(document.project, old)
        self._point: QPointF | None = None
        self._target: int | None = None
        self.cycle: list[str] | None = None
        """The ids on the cycle that a link to the box under the pointer would close, or None."""

    def _link(self, target: int) -> Link:
        """The link that dropping on the box numbered `target` would make."""
        other = self._scene.ids[target]
        first, second = (self._anchor, other) if self._forward else (other, self._anchor)
        return replace(self._old or Link("", ""), predecessor=first, successor=second)

    def move(self, point: QPointF) -> None:
        self._point, target = point, self._scene.box_at(point, 6)
        if target == self._scene.number[self._anchor]:
            target = None
        if target != self._target:
            self._target = target
            self.cycle = (
                None if target is None else self._precedence.cycle(*self._link(target).key[:2])
            )

    def finish(self, point: QPointF) -> None:
        self.move(point)
        if self._target is not None:
            link, old = self._link(self._target), self._old
            if (
                self._document.edit(
                    "Reconnect" if old else "Link", lambda p: edits.link(p, link, old)
                )
                and old
            ):
                self._document.selection.select((), link)
        elif self._on_empty and self._scene.box_at(point, GRID) is None:
            self._on_empty(snapped(point - QPointF(0, BOX_HEIGHT / 2)))

    def click(self) -> None:
        if self._old is None:
            self._document.selection.select([self._anchor])

    def paint(self, painter: QPainter) -> None:
        if self._point is None:
            return
        scene, colors = self._scene, theme.colors()
        color = colors.danger if self.cycle else colors.selection
        fixed, free = (
            scene.corners[scene.number[self._anchor]].tolist(),
            (self._point.x(), self._point.y()),
        )
        if self._target is not None:
            free = (routing.inlet if self._forward else routing.outlet)(
                scene.corners[self._target].tolist()
            )
        start, end = (
            (routing.outlet(fixed), free) if self._forward else (free, routing.inlet(fixed))
        )
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(
            QPen(color, 2.5, Qt.PenStyle.DashLine if self.cycle else Qt.PenStyle.SolidLine)
        )
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawPolyline(polygon(routing.curve(start, end)))
        painter.setPen(QPen(color, 3))
        marked = [scene.number[each] for each in self.cycle or () if each in scene.number]
        for box in {*marked, self._target} - {None}:
            painter.drawRoundedRect(scene.box(box or 0).adjusted(-3, -3, 3, 3), 8, 8)
        steps = set(pairwise(marked))
        for link, ends in enumerate(scene.ends.tolist() if steps else ()):
            if tuple(ends) in steps:
                painter.drawPolyline(scene.path(link).polygon)
        paint_arrowhead(painter, QPointF(*end), color)

    @property
    def refusal(self) -> str:
        """The message about the cycle that the link would close, or "" if there is none."""
        return describe_cycle(self._document.project, self.cycle) if self.cycle else ""
