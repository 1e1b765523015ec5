"""Draws the network with any painter whose transform is set. Less is drawn when zoomed out."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen

from dcs_desktop.analysis.reasons import Cause
from dcs_desktop.analysis.schedule_analysis import Analysis
from dcs_desktop.diagram.layout import BOX_HEIGHT, BOX_WIDTH, ROW
from dcs_desktop.editing.link_notation import write_link_kind
from dcs_desktop.editing.notation import Notation
from dcs_desktop.model.progress import share_done
from dcs_desktop.model.project import Link
from dcs_desktop.ui.network.scene import Numbers, Scene
from dcs_desktop.ui.widgets.activity_text import needs_text, percent_text, span_text
from dcs_desktop.ui.widgets.batch_painting import draw_lines, draw_rects
from dcs_desktop.ui.widgets.chart_style import LEFT_MIDDLE, RIGHT_MIDDLE, chain_pen
from dcs_desktop.ui.widgets.theme import Colors, translucent

DETAIL_SCALE, NAME_SCALE = 0.62, 0.3
"""The smallest scales at which boxes show all their fields, and at which they show a name."""
_MOST_ROUTED, _MOST_SKETCHED = 900, 6000
"""With more links in view than the first they are straight; than the second, only a sample."""
_PADDING = 8

_CELLS = {
    "name": QRectF(_PADDING, 3, BOX_WIDTH - 2 * _PADDING, 32),
    "duration": QRectF(_PADDING, 36, 46, 16),
    "resources": QRectF(_PADDING, 36, BOX_WIDTH - 2 * _PADDING, 16),
    "dates": QRectF(_PADDING, 53, BOX_WIDTH - 2 * _PADDING, 16),
}


def cell(box: QRectF, field: str) -> QRectF:
    """The rectangle within a box that shows its "name", "duration", "resources" or "dates"."""
    return _CELLS[field].translated(box.topLeft())


@lru_cache
def _font(pixels: int, bold: bool = False) -> QFont:
    font = QFont()
    font.setPixelSize(pixels)
    font.setBold(bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


@lru_cache(8192)
def _fitted(text: str, pixels: int, width: float, lines: int = 1, bold: bool = False) -> str:
    """Text broken between words into at most `lines` of `width`, and cut short at the end.

    `pixels` is the font's size.
    """
    metrics, words = QFontMetricsF(_font(pixels, bold)), text[:200].split()
    done: list[str] = []
    while words and len(done) < lines - 1:
        count = 1
        while (
            count < len(words) and metrics.horizontalAdvance(" ".join(words[: count + 1])) <= width
        ):
            count += 1
        done.append(" ".join(words[:count]))
        words = words[count:]
    done += [" ".join(words)] if words else []
    return "\n".join(metrics.elidedText(line, Qt.TextElideMode.ElideRight, width) for line in done)


def paint_arrowhead(painter: QPainter, tip: QPointF, color: QColor) -> None:
    """Paints an arrowhead that points right and ends at `tip`."""
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(color)
    painter.drawPolygon([tip, tip + QPointF(-9, -4), tip + QPointF(-9, 4)])


@dataclass
class NetworkDrawing:
    """One picture of the network: what it shows, and what is highlighted."""

    scene: Scene
    analysis: Analysis | None
    colors: Colors
    scale: float
    """Pixels a scene unit, which decides how much detail is drawn."""
    selection: frozenset[str] = frozenset()
    selected_link: Link | None = None
    at_fault: frozenset[str] = frozenset()
    """The ids of the activities that a fault names, which are outlined in red."""
    driving_selection: frozenset[str] = frozenset()
    """The ids of the activities that set the selected one's start, which are ringed."""
    on_page: bool = False
    """Whether the picture is for export, where every link is routed."""

    def paint(self, painter: QPainter, area: QRectF) -> None:
        """Paints the driving chain, links and boxes that lie in an area of the scene."""
        scene = self.scene
        boxes, links = scene.boxes_in(area.adjusted(-8, -8, 8, 8)), scene.links_in(area)
        chosen = np.zeros(len(scene.ids), bool)
        chosen[[scene.number[each] for each in self.selection if each in scene.number]] = True
        lit = chosen[scene.ends[:, 0]] | chosen[scene.ends[:, 1]]
        related = np.zeros_like(chosen)
        related[scene.ends[lit].ravel()] = True
        related[[scene.number[each] for each in self.driving_selection]] = True
        painter.save()
        self._paint_chain(painter, area)
        if self.on_page or (self.scale >= NAME_SCALE and len(links) <= _MOST_ROUTED):
            self._paint_links(painter, links, lit)
        else:
            self._sketch_links(painter, links, lit)
        if self.scale >= NAME_SCALE:
            for box in boxes.tolist():
                self._paint_box(painter, box, chosen[box], related[box])
        else:
            self._sketch_boxes(painter, boxes, chosen, related)
        painter.restore()

    def _paint_chain(self, painter: QPainter, area: QRectF) -> None:
        scene, activities = self.scene, self.scene.project.activities
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for *rows, cause in (
            self.analysis.reasons.steps if self.analysis and self.analysis.complete else ()
        ):
            first, second = (scene.number[activities[row].id] for row in rows)
            if (
                scene.box(first)
                .united(scene.box(second))
                .adjusted(-ROW, -ROW, ROW, ROW)
                .intersects(area)
            ):
                painter.setPen(chain_pen(self.colors, cause, 4 if cause == Cause.LINK else 2.5))
                painter.drawPolyline(scene.path_between(first, second).polygon)

    def _sketch_links(self, painter: QPainter, links: Numbers, lit: np.ndarray) -> None:
        """Paints links as straight lines; only a sample, where all would make a grey cloud."""
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, len(links) < _MOST_ROUTED)
        to_sides = np.array((BOX_WIDTH, BOX_HEIGHT / 2, 0, BOX_HEIGHT / 2))
        faint = self.colors.link if len(links) < _MOST_ROUTED else self.colors.grid
        for color, some in ((faint, links[~lit[links]]), (self.colors.related, links[lit[links]])):
            painter.setPen(QPen(color, 0))
            sample = some[some % (len(some) // _MOST_SKETCHED + 1) == 0]
            draw_lines(
                painter, self.scene.corners[self.scene.ends[sample]].reshape(-1, 4) + to_sides
            )

    def _sketch_boxes(
        self, painter: QPainter, boxes: Numbers, chosen: np.ndarray, related: np.ndarray
    ) -> None:
        """Paints boxes as plain rectangles of colour, for a scale too small for names."""
        colors, scene = self.colors, self.scene
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.setPen(Qt.PenStyle.NoPen)
        critical = self.analysis.critical[scene.rows] if self.analysis else np.zeros_like(chosen)
        size = np.maximum((BOX_WIDTH, BOX_HEIGHT), 1.2 / self.scale)
        for color, mask in (
            (colors.bar, ~critical),
            (colors.critical, critical),
            (colors.related, related),
            (colors.text, chosen),
        ):
            corners = scene.corners[boxes[mask[boxes]]]
            painter.setBrush(color)
            draw_rects(painter, np.hstack((corners, np.broadcast_to(size, corners.shape))))

    def _paint_links(self, painter: QPainter, links: Numbers, lit: np.ndarray) -> None:
        """Paints routed links and their labels. `lit` marks the links of selected boxes."""
        colors, project = self.colors, self.scene.project
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        plain: list[int] = links[~lit[links]].tolist()
        selected = [number for number in plain if project.links[number] is self.selected_link]
        # Qt draws a hairline several times faster than any wider line.
        usual = colors.link if len(links) < 300 else translucent(colors.link, 130)
        self._stroke(painter, plain, usual, 1 if self.on_page else 0)
        self._stroke(
            painter, links[lit[links]].tolist(), colors.related, 2 if lit.sum() < 60 else 0
        )
        self._stroke(painter, selected, colors.selection, 3)
        if self.scale >= DETAIL_SCALE:
            notation = Notation(project)
            painter.setFont(_font(10))
            for number in links.tolist():
                if text := write_link_kind(notation, project.links[number]):
                    self._paint_label(painter, text, self.scene.path(number).middle)

    def _stroke(self, painter: QPainter, links: Sequence[int], color: QColor, width: float) -> None:
        """Paints links and their arrowheads in one colour and width."""
        painter.setPen(QPen(color, width))
        for link in links:
            painter.drawPolyline(self.scene.path(link).polygon)
        for box in set(self.scene.ends[list(links), 1].tolist()):
            paint_arrowhead(painter, self.scene.handle(box) - QPointF(BOX_WIDTH, 0), color)

    def _paint_label(self, painter: QPainter, text: str, centre: QPointF) -> None:
        chip = QRectF(0, 0, painter.fontMetrics().horizontalAdvance(text) + 6, 14)
        chip.moveCenter(centre)
        painter.setPen(QPen(self.colors.grid, 1))
        painter.setBrush(self.colors.paper)
        painter.drawRoundedRect(chip, 4, 4)
        painter.setPen(self.colors.text)
        painter.drawText(chip, Qt.AlignmentFlag.AlignCenter, text)

    def _paint_box(self, painter: QPainter, number: int, chosen: bool, related: bool) -> None:
        colors, project, box = self.colors, self.scene.project, self.scene.box(number)
        row = int(self.scene.rows[number])
        activity, detailed = project.activities[row], self.scale >= DETAIL_SCALE
        critical = bool(self.analysis and self.analysis.critical[row])
        edge, fill = colors.of_activity(critical)
        if activity.id in project.summaries or (
            activity.progress and activity.progress.actual_finish
        ):
            edge, fill = colors.done, colors.shade
        if activity.id in self.at_fault:
            edge = colors.danger
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, detailed)
        if chosen or related:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colors.selection if chosen else translucent(colors.related, 150))
            ring = max(4, 2.5 / self.scale)
            painter.drawRoundedRect(box.adjusted(-ring, -ring, ring, ring), 9, 9)
        painter.setPen(QPen(edge, 2.5 if critical or activity.id in self.at_fault else 1))
        painter.setBrush(fill)
        painter.drawRoundedRect(box, 6, 6) if detailed else painter.drawRect(box)
        if (share := self._share_done(row)) is not None:
            track = QRectF(box.left() + _PADDING, box.bottom() - 5, BOX_WIDTH - 2 * _PADDING, 3)
            painter.fillRect(track, colors.grid)
            track.setWidth(track.width() * float(share))
            painter.fillRect(track, colors.done)
        painter.setPen(colors.text)
        if detailed:
            self._paint_details(painter, row, box, share)
        else:
            pixels = 20 if self.scale > 0.45 else 26
            painter.setFont(_font(pixels))
            title = _fitted(activity.title, pixels, BOX_WIDTH - 8, 2)
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, title)

    def _share_done(self, row: int) -> Fraction | None:
        """How much is done of an activity that is under way; None for any other."""
        activity = self.scene.project.activities[row]
        schedule = self.analysis.schedule if self.analysis else None
        if schedule and activity.progress and activity.id in schedule.mapping.index:
            return share_done(schedule.project, activity, schedule.calendar(row))
        return None

    def _paint_details(
        self, painter: QPainter, row: int, box: QRectF, share: Fraction | None
    ) -> None:
        project = self.scene.project
        activity = project.activities[row]

        def write(
            field: str, text: str, align: Qt.AlignmentFlag = LEFT_MIDDLE, less: float = 0
        ) -> None:
            painter.drawText(
                cell(box, field), align, _fitted(text, 11, _CELLS[field].width() - less)
            )

        painter.setFont(_font(12, True))
        title = _fitted(activity.title, 12, _CELLS["name"].width(), 2, True)
        painter.drawText(cell(box, "name"), LEFT_MIDDLE, title)
        painter.setFont(_font(11))
        if activity.id in project.summaries:
            write("resources", "Summary", RIGHT_MIDDLE)
        else:
            days = Notation(project).on(activity.calendar).write_duration(activity.duration)
            duration = _fitted(days if activity.duration else "◆ 0d", 11, 46)
            duration += "" if share is None else f" · {percent_text(share)}"
            write("resources", duration)
            taken = painter.fontMetrics().horizontalAdvance(duration) + 6
            write("resources", needs_text(project, activity), RIGHT_MIDDLE, taken)
        painter.setPen(self.colors.faint)
        label = _fitted(f"#{activity.id}", 11, 48)
        write("dates", label, RIGHT_MIDDLE)
        if self.analysis:
            dates = span_text(self.analysis.schedule, row, brief=True)
            write("dates", dates, less=painter.fontMetrics().horizontalAdvance(label) + 4)
