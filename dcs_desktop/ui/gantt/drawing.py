"""Draws rows of a Gantt chart with any painter, on the screen or on a page."""

from __future__ import annotations

import heapq
import math
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetrics, QPainter, QPen

from dcs_desktop.model.project import Project
from dcs_desktop.ui.gantt import marks
from dcs_desktop.ui.gantt.bar_shapes import paint_bars
from dcs_desktop.ui.gantt.rows import GanttRows
from dcs_desktop.ui.gantt.time_scale import Floats
from dcs_desktop.ui.widgets.activity_text import start_and_finish
from dcs_desktop.ui.widgets.batch_painting import draw_lines
from dcs_desktop.ui.widgets.chart_style import LEFT_MIDDLE, RIGHT_MIDDLE
from dcs_desktop.ui.widgets.disclosure import INDENT, paint_disclosure
from dcs_desktop.ui.widgets.theme import translucent

_LOWEST_WITH_LINKS = 9
"""The smallest row height, in pixels, at which links are drawn."""
_MOST_LINKS = 1500


def date_width(project: Project, metrics: QFontMetrics) -> float:
    """The width of each of the two columns of dates, in pixels."""
    return metrics.horizontalAdvance("28 Mar 2028" if project.start else "Finish") + 10.0


def name_indent(project: Project, row: int) -> int:
    """How far a row's name is indented in the outline, in pixels."""
    return INDENT * (project.depths[row] + 1) if project.summaries else 0


def names_width(project: Project, metrics: QFontMetrics) -> float:
    """The width that the names and dates need, in pixels.

    It grows in steps of 40, which keeps it still while one types.
    """
    longest = heapq.nlargest(
        10, range(len(project.activities)), lambda r: len(project.activities[r].title)
    )
    widths = (
        metrics.horizontalAdvance(project.activities[r].title[:60]) + name_indent(project, r)
        for r in longest
    )
    return math.ceil(max([80, *widths]) / 40) * 40 + 2 * date_width(project, metrics) + 24


class GanttDrawing(GanttRows):
    """Paints the rows: their names, links and bars."""

    def paint(self, painter: QPainter) -> None:
        """Paints the rows in view, and the headings above them."""
        timeline, colors, height = self.timeline, self.colors, self.bottom - self.header
        painter.save()
        painter.setClipRect(
            QRectF(timeline.left, self.header, timeline.right - timeline.left, height)
        )
        timeline.paint_background(painter, self.header, self.bottom, colors)
        painter.setClipRect(QRectF(0, self.header, timeline.right, height))
        for line in self.lines:
            activity_id = self.schedule.project.activities[self.rows[line]].id
            band = QRectF(0, self.top_of(line), timeline.right, max(1.0, self.line_height))
            if activity_id in self.selection:
                painter.fillRect(band, colors.selection_fill)
            elif activity_id in self.driving_selection:
                painter.fillRect(band, translucent(colors.related, 55))
        if self.line_height >= painter.fontMetrics().height():
            self._paint_names(painter)
        painter.setClipRect(
            QRectF(timeline.left, self.header, timeline.right - timeline.left, height)
        )
        ends = timeline.x(self.schedule.spans)
        if self.line_height >= _LOWEST_WITH_LINKS:
            self._paint_links(painter, *ends)
        lefts, rights = (each.tolist() for each in ends)
        marks.paint_chain(painter, self, lefts, rights)
        paint_bars(painter, self, lefts, rights)
        finish = float(timeline.x(float(self.schedule.end)))
        painter.setPen(QPen(colors.good, 1, Qt.PenStyle.DashLine))
        painter.drawLine(QLineF(finish, self.header, finish, self.bottom))
        marks.paint_marks(painter, self, lefts, rights)
        painter.restore()
        self._paint_headings(painter)

    def _date_width(self, painter: QPainter) -> float:
        """The width of a column of dates in pixels, or 0 if names would be left no room."""
        width = date_width(self.schedule.project, painter.fontMetrics())
        return width if self.timeline.left > 2 * width + 70 else 0.0

    def _paint_headings(self, painter: QPainter) -> None:
        left, colors, width = self.timeline.left, self.colors, self._date_width(painter)
        painter.fillRect(QRectF(0, 0, left, self.header), colors.shade)
        self.timeline.paint_header(painter, 0, self.header, colors)
        painter.setPen(colors.faint)
        half = self.header / 2
        painter.drawText(QRectF(8, half, left, half), LEFT_MIDDLE, "Activity")
        key = QRectF(8, 0, left, half)
        keys = [(colors.critical, "Critical"), (colors.bar, "Has float")]
        keys += [(colors.done, "Done")] * bool(self.schedule.mapping.network.recorded)
        for color, text in keys if width and not self.on_page else ():
            painter.fillRect(QRectF(key.left(), half / 2 - 3, 12, 7), color)
            painter.drawText(key.adjusted(16, 0, 0, 0), LEFT_MIDDLE, text)
            key.setLeft(key.left() + painter.fontMetrics().horizontalAdvance(text) + 28)
        for column, text in enumerate(("Finish", "Start") if width else ()):
            painter.drawText(QRectF(0, half, left - 8 - column * width, half), RIGHT_MIDDLE, text)
        painter.setPen(QPen(colors.grid, 0))
        painter.drawLine(QLineF(left, 0, left, self.bottom))
        painter.drawLine(QLineF(0, self.header, self.timeline.right, self.header))

    def _paint_names(self, painter: QPainter) -> None:
        project, width = self.schedule.project, self._date_width(painter)
        plain, bold = painter.font(), QFont(painter.font())
        bold.setBold(True)
        for line in self.lines:
            row = self.rows[line]
            activity = project.activities[row]
            cell = QRectF(8, self.top_of(line), self.timeline.left - 16, self.line_height)
            painter.setFont(plain)
            painter.setPen(self.colors.faint)
            for column, text in enumerate(
                start_and_finish(self.schedule, row)[::-1] if width else ()
            ):
                painter.drawText(cell.adjusted(0, 0, -column * width, 0), RIGHT_MIDDLE, text)
            cell.adjust(name_indent(project, row), 0, -2 * width, 0)
            if activity.id in project.summaries and not self.on_page:
                centre = QPointF(cell.left() - INDENT / 2 - 2, cell.center().y())
                paint_disclosure(painter, centre, activity.id in self.collapsed, self.colors.faint)
            painter.setFont(bold if activity.id in project.summaries else plain)
            painter.setPen(self.colors.text)
            title = " ".join(activity.title.split())
            elided = painter.fontMetrics().elidedText(
                title, Qt.TextElideMode.ElideRight, int(cell.width())
            )
            painter.drawText(cell, LEFT_MIDDLE, elided)
        painter.setFont(plain)

    def _paint_links(self, painter: QPainter, lefts: Floats, rights: Floats) -> None:
        """Paints the links that have an end in view.

        A finish-to-start link that runs forward is an elbow; any other makes a detour.
        """
        project, lines, line_of = self.schedule.project, self.lines, self.line_of
        table = project.link_table
        ends = line_of[table[:, :2]]
        shown = (ends >= 0).all(axis=1) & ((ends >= lines.start) & (ends < lines.stop)).any(axis=1)
        chosen = [project.rows[each] for each in self.selection]
        lit = np.isin(table[:, :2], chosen).any(axis=1)
        for color, mask in (
            (translucent(self.colors.link, 170), shown & ~lit),
            (self.colors.related, shown & lit),
        ):
            first, second, from_finish, to_finish = table[mask][
                : None if self.on_page else _MOST_LINKS
            ].T
            y1, y2 = (
                np.clip(
                    self.header + (line_of[r] + 0.5) * self.line_height - self.scrolled,
                    -50,
                    self.bottom + 50,
                ).round()
                for r in (first, second)
            )
            x1 = np.where(from_finish, rights[first], lefts[first]).round()
            x2 = np.where(to_finish, rights[second], lefts[second]).round()
            down, inward = np.sign(y2 - y1), np.where(to_finish, -1, 1)
            # A link into a start that is not behind it drops straight onto the bar.
            drops = (from_finish == 1) & (to_finish == 0) & (x2 >= x1)
            out = np.where(drops, x2 + 3, x1 + np.where(from_finish, 6, -6))
            lane = np.where(drops, y1, y2 - down * self.line_height / 2)
            back = np.where(drops, out, x2 - 7 * inward)
            tip_x, tip_y = (
                np.where(drops, out, x2),
                np.where(drops, y2 - down * self.line_height * 0.3, y2),
            )
            corners = [
                (x1, y1),
                (out, y1),
                (out, lane),
                (back, lane),
                (back, tip_y),
                (tip_x, tip_y),
            ]
            dx, dy = np.where(drops, 0, inward), np.where(drops, down, 0)
            barbs = [
                ((tip_x - 3 * (dx + side * dy), tip_y - 3 * (dy + side * dx)), (tip_x, tip_y))
                for side in (1, -1)
            ]
            painter.setPen(QPen(color, 1))
            draw_lines(
                painter,
                np.vstack([np.column_stack((*a, *b)) for a, b in (*pairwise(corners), *barbs)]),
            )
