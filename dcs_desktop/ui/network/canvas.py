"""The network on the screen: zoom, pan and the overview map. `editor` adds the editing."""

from __future__ import annotations

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import (
    QHelpEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPixmap,
    QResizeEvent,
    QTransform,
    QWheelEvent,
)
from PySide6.QtWidgets import QToolTip, QWidget

from dcs_desktop.diagram.layout import BOX_HEIGHT, BOX_WIDTH
from dcs_desktop.ui.document.document import Document
from dcs_desktop.ui.network.painting import DETAIL_SCALE, NAME_SCALE, NetworkDrawing
from dcs_desktop.ui.network.scene import Scene
from dcs_desktop.ui.widgets import theme
from dcs_desktop.ui.widgets.activity_text import describe
from dcs_desktop.ui.widgets.batch_painting import draw_rects
from dcs_desktop.ui.widgets.chart_style import ZOOM_STEP
from dcs_desktop.ui.widgets.plain_text import plain_tip

_MARGIN = 24
_LARGEST_SCALE = 2.5
_EMPTY = (
    "Double-click to add an activity.\n"
    "Then drag from the dot on its right edge: to another box to link them, "
    "or into the open to add the next one."
)


class Canvas(QWidget):
    """A view of the network that can be zoomed and panned, but not edited."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.scale, self.corner = 1.0, QPointF(-_MARGIN, -_MARGIN)
        """`scale` is pixels a scene unit; `corner` is the point of the scene at the top left."""
        self._scene = Scene()
        self._just_opened = False
        self.overview = Overview(self)
        self.setAccessibleName("Network")
        self.setMinimumHeight(100)
        document.changed.connect(self.refresh)
        document.selection.changed.connect(self.update)
        document.opened.connect(self.show_start)
        document.visible.revealed.connect(self.reveal)

    @property
    def scene(self) -> Scene:
        """The network's geometry, brought up to date on use so a hidden canvas costs nothing."""
        self._scene.follow(self.document.project)
        return self._scene

    def transform(self) -> QTransform:
        """The transform from the scene's coordinates to the widget's pixels."""
        return (
            QTransform().scale(self.scale, self.scale).translate(-self.corner.x(), -self.corner.y())
        )

    def to_scene(self, point: QPointF) -> QPointF:
        """Converts a point from the widget's pixels to the scene's coordinates."""
        return self.corner + point / self.scale

    def area(self) -> QRectF:
        """The part of the scene that is in view."""
        return QRectF(self.corner, QSizeF(self.size()) / self.scale)

    def refresh(self) -> None:
        """Repaints, and shows the overview only if some of the network is out of view."""
        if self.isVisible():
            self.overview.setVisible(
                bool(self.scene.ids) and not self.area().contains(self.scene.bounds())
            )
        self.update()

    def pan(self, by: QPointF) -> None:
        """Pans the view by a distance in scene units."""
        self.corner += by
        self._just_opened = False
        self.refresh()

    def centre_on(self, point: QPointF) -> None:
        """Pans so that a point of the scene is in the middle."""
        self.pan(point - self.area().center())

    def zoom(self, factor: float, at: QPointF | None = None) -> None:
        """Multiplies the scale by `factor`, about the pixel `at` or else the middle."""
        at = QPointF(self.rect().center()) if at is None else at
        fixed = self.to_scene(at)
        self.scale = max(
            min(self.scale * factor, _LARGEST_SCALE), min(self._fitting_scale() / 2, 0.2)
        )
        self.pan(fixed - self.to_scene(at))

    def fit(self) -> None:
        """Shows the whole network, at no more than its natural size."""
        self.scale = self._fitting_scale()
        self.centre_on(self.scene.bounds().center())

    def reveal(self, activity_id: str) -> None:
        """Brings an activity's box into view, zooming in if names are too small to show."""
        if self.isVisible() and activity_id in self.scene.number:
            box = self.scene.box(self.scene.number[activity_id])
            if self.scale < NAME_SCALE:
                self.scale = DETAIL_SCALE
                self.centre_on(box.center())
            self.scroll_into_view(box)

    def scroll_into_view(self, box: QRectF) -> None:
        """Pans a rectangle of the scene into view: as little as it takes, or centred if far off."""
        area, margin = self.area(), _MARGIN / self.scale
        if box.bottom() > area.bottom() - (self.overview.height() + 12) / self.scale:
            area.setRight(area.right() - (self.overview.width() + 12) / self.scale)
        if not area.adjusted(
            -area.width() / 2, -area.height() / 2, area.width() / 2, area.height() / 2
        ).intersects(box):
            self.centre_on(box.center())
        elif not area.contains(box):
            box = box.adjusted(-margin, -margin, 3 * margin, margin)
            across = min(box.left() - area.left(), max(0, box.right() - area.right()))
            self.pan(
                QPointF(across, min(box.top() - area.top(), max(0, box.bottom() - area.bottom())))
            )

    def _fitting_scale(self) -> float:
        bounds = self.scene.bounds()
        width, height = max(50, self.width() - _MARGIN), max(50, self.height() - _MARGIN)
        return min(1.0, width / bounds.width(), height / bounds.height())

    def show_start(self) -> None:
        """Shows all of a small network, or the beginning of a large one at a readable size."""
        self.fit()
        if self.scale < 1.4 * NAME_SCALE or len(self.scene.ids) < 2:
            scene = self.scene
            self.scale = 0.75 if scene.ids else 1.0
            first = scene.box(int(scene.corners[:, 0].argmin())) if scene.ids else scene.bounds()
            self.centre_on(first.center())
            self.corner.setX(first.left() - _MARGIN)
        self._just_opened = True

    def drawing(self) -> NetworkDrawing:
        """A drawing of the network at the present scale, with its selection and faults."""
        document = self.document
        at_fault = frozenset(
            each for fault in document.scheduler.faults for each in fault.activities
        )
        return NetworkDrawing(
            self.scene,
            document.analysis,
            theme.colors(),
            self.scale,
            document.selection.ids,
            document.selection.link,
            at_fault,
            document.driving_selection,
        )

    def paint_overlay(self, painter: QPainter) -> None:
        """Lets a subclass paint over the network, in the scene's coordinates."""

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.colors().paper)
            if not self.scene.ids:
                painter.setPen(theme.colors().faint)
                painter.drawText(
                    self.rect(), Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, _EMPTY
                )
            painter.setTransform(self.transform())
            self.drawing().paint(painter, self.area())
            self.paint_overlay(painter)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.overview.move(
            self.width() - self.overview.width() - 6, self.height() - self.overview.height() - 6
        )
        if self._just_opened:
            self.show_start()
        self.refresh()

    def wheelEvent(self, event: QWheelEvent) -> None:
        """A wheel zooms. A touchpad pans, as does the wheel with Shift."""
        turn, keys = event.angleDelta(), event.modifiers()
        touchpad = event.phase() != Qt.ScrollPhase.NoScrollPhase or turn.x() != 0
        if keys & Qt.KeyboardModifier.ControlModifier or not (touchpad or keys):
            self.zoom(ZOOM_STEP ** (turn.y() / 120), event.position())
        else:
            by = QPointF(event.pixelDelta() if not event.pixelDelta().isNull() else turn)
            self.pan(-(by if touchpad else QPointF(by.y(), 0)) / self.scale)

    def event(self, event: QEvent) -> bool:
        """Shows the tooltip of the box under the pointer."""
        if isinstance(event, QHelpEvent):
            box, analysis = (
                self.scene.box_at(self.to_scene(QPointF(event.pos()))),
                self.document.analysis,
            )
            tip = (
                describe(analysis, int(self.scene.rows[box]))
                if analysis and box is not None
                else ""
            )
            QToolTip.showText(event.globalPos(), plain_tip(tip), self)
            return True
        return super().event(event)


class Overview(QWidget):
    """The whole network in small, with the part in view marked. Click or drag to go there."""

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self._picture: tuple[object, QPixmap] = None, QPixmap()
        self.setFixedSize(170, 70)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.hide()

    def _transform(self) -> QTransform:
        """The transform from the scene's coordinates to the overview's pixels."""
        bounds = self._canvas.scene.bounds()
        across, down = (self.width() - 8) / bounds.width(), (self.height() - 8) / bounds.height()
        return (
            QTransform()
            .translate(4, 4)
            .scale(across, down)
            .translate(-bounds.left(), -bounds.top())
        )

    def paintEvent(self, event: QPaintEvent) -> None:
        colors, scene, transform = theme.colors(), self._canvas.scene, self._transform()
        shown = id(colors), scene.project
        if self._picture[0] != shown:
            picture = QPixmap(self.size() * self.devicePixelRatioF())
            picture.setDevicePixelRatio(self.devicePixelRatioF())
            picture.fill(colors.shade)
            with QPainter(picture) as painter:
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(colors.link)
                scales = transform.m11(), transform.m22()
                corners = scene.corners * scales + (transform.dx(), transform.dy())
                sizes = np.maximum(1, np.multiply(scales, (BOX_WIDTH, BOX_HEIGHT)))
                draw_rects(painter, np.hstack((corners, np.broadcast_to(sizes, corners.shape))))
            self._picture = shown, picture
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._picture[1])
            painter.setPen(colors.grid)
            painter.drawRect(self.rect().adjusted(0, 0, -1, -1))
            painter.setPen(colors.selection)
            painter.setBrush(theme.translucent(colors.selection, 40))
            painter.drawRect(transform.mapRect(self._canvas.area()))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._canvas.centre_on(self._transform().inverted()[0].map(event.position()))

    mouseMoveEvent = mouseDoubleClickEvent = mousePressEvent
