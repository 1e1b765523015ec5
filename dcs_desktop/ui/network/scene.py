"""Where the boxes and links are, as arrays, so that a frame costs only what is in view."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPolygonF

from dcs_desktop.diagram import layout
from dcs_desktop.diagram.layout import BOX_HEIGHT, BOX_WIDTH, ROW
from dcs_desktop.diagram.routing import Points, Router, outlet
from dcs_desktop.model.project import Point, Project

Numbers = NDArray[np.intp]
"""An array of the numbers of boxes, links or rows."""


class LinkPath(NamedTuple):
    """A link's route, both as an array of points and as a polygon to paint."""

    points: Points
    polygon: QPolygonF

    @property
    def middle(self) -> QPointF:
        """Where the link's label goes: half way along a level route, and earlier on any other."""
        along = np.concatenate(([0], np.hypot(*np.diff(self.points, axis=0).T).cumsum()))
        # Two links that cross tend to do so half way, where a label would belong to either.
        share = 0.5 if self.points[0, 1] == self.points[-1, 1] else 0.36
        return QPointF(
            *(float(np.interp(along[-1] * share, along, axis)) for axis in self.points.T)
        )


def polygon(points: Points) -> QPolygonF:
    """An array of points as a Qt polygon."""
    return QPolygonF([QPointF(x, y) for x, y in points.tolist()])


class Scene:
    """The geometry of a project's boxes and links, in scene units: pixels at a scale of 1.

    Boxes are numbered by their place in `ids`, and links by theirs in the project.
    """

    def __init__(self) -> None:
        self.project = Project()
        self.ids: list[str] = []
        self.number: dict[str, int] = {}
        """The box number for each activity's id."""
        self.rows: Numbers = np.zeros(0, np.intp)
        """The project's row for each box."""
        self.corners: Points = np.zeros((0, 2))
        """The top left corner of each box."""
        self.ends: Numbers = np.zeros((0, 2), np.intp)
        """The box numbers of each link's predecessor and successor."""
        self._router = Router(self.corners)
        self._paths: dict[tuple[int, int], LinkPath] = {}

    def follow(self, project: Project) -> None:
        """Brings the geometry up to date for a project. Routes are kept if no box has changed."""
        if project is self.project:
            return
        positions = layout.positions(project)
        ids, corners = list(positions), np.array(list(positions.values())).reshape(-1, 2)
        renumbered = ids != self.ids
        if renumbered:
            self.ids, self.number = ids, {each: number for number, each in enumerate(ids)}
        if renumbered or project.links is not self.project.links:
            pairs = [(self.number[k.predecessor], self.number[k.successor]) for k in project.links]
            self.ends = np.array(pairs, np.intp).reshape(-1, 2)
        if renumbered or not np.array_equal(corners, self.corners):
            self.corners = corners
            self.reroute()
        self.rows = np.fromiter(map(project.rows.__getitem__, ids), np.intp, len(ids))
        self.project = project

    def positions(self) -> Mapping[str, Point]:
        """The top left corner of each box, by its activity's id."""
        return {each: (x, y) for each, (x, y) in zip(self.ids, self.corners.tolist(), strict=True)}

    def preview(self, boxes: Numbers, corners: Points) -> None:
        """Moves boxes for the length of a drag. Only their own links are routed again."""
        self.corners[boxes] = corners
        self._router, moved = Router(self.corners), set(boxes.tolist())
        self._paths = {ends: path for ends, path in self._paths.items() if moved.isdisjoint(ends)}

    def reroute(self) -> None:
        """Forgets every route, so that each is worked out again when it is next needed."""
        self._router, self._paths = Router(self.corners), {}

    def path(self, link: int) -> LinkPath:
        """The route of the link with this number."""
        return self.path_between(*self.ends[link].tolist())

    def path_between(self, first: int, second: int) -> LinkPath:
        """The route from one box to another, cached, whether or not they are linked."""
        if (first, second) not in self._paths:
            points = self._router.route(first, second)
            self._paths[first, second] = LinkPath(points, polygon(points))
        return self._paths[first, second]

    def box(self, number: int) -> QRectF:
        """The rectangle of the box with this number."""
        x, y = self.corners[number].tolist()
        return QRectF(x, y, BOX_WIDTH, BOX_HEIGHT)

    def handle(self, number: int) -> QPointF:
        """The point on a box's right edge at which its links leave."""
        return QPointF(*outlet(self.corners[number].tolist()))

    def bounds(self) -> QRectF:
        """The rectangle around all the boxes; the size of one box if there are none."""
        if not self.ids:
            return QRectF(0, 0, BOX_WIDTH, BOX_HEIGHT)
        low, high = self.corners.min(axis=0), self.corners.max(axis=0)
        return QRectF(QPointF(*low), QPointF(high[0] + BOX_WIDTH, high[1] + BOX_HEIGHT))

    def boxes_in(self, area: QRectF) -> Numbers:
        """The numbers of the boxes that touch an area."""
        x, y = self.corners.T
        across = (x <= area.right()) & (x + BOX_WIDTH >= area.left())
        return np.flatnonzero(across & (y <= area.bottom()) & (y + BOX_HEIGHT >= area.top()))

    def links_in(self, area: QRectF) -> Numbers:
        """The numbers of the links that may pass through an area, judged by their ends alone."""
        x, y = self.corners[self.ends].T
        reach = BOX_WIDTH + ROW
        across = (x.min(axis=0) - ROW <= area.right()) & (x.max(axis=0) + reach >= area.left())
        return np.flatnonzero(
            across
            & (y.min(axis=0) - ROW <= area.bottom())
            & (y.max(axis=0) + 2 * ROW >= area.top())
        )

    def box_at(self, point: QPointF, margin: float = 0) -> int | None:
        """The number of the topmost box within `margin` of a point, or None."""
        found = self.boxes_in(QRectF(point, point).adjusted(-margin, -margin, margin, margin))
        return int(found[-1]) if len(found) else None

    def link_at(self, point: QPointF, reach: float) -> int | None:
        """The number of the nearest link within `reach` of a point, or None."""
        at, nearest = np.array((point.x(), point.y())), None
        for link in self.links_in(QRectF(point, point)).tolist():
            path = self.path(link)
            if path.polygon.boundingRect().adjusted(-reach, -reach, reach, reach).contains(point):
                starts, steps = path.points[:-1], np.diff(path.points, axis=0)
                share = ((at - starts) * steps).sum(1) / np.maximum((steps * steps).sum(1), 1e-9)
                distance = np.hypot(*(starts + steps * share.clip(0, 1)[:, None] - at).T).min()
                if distance <= reach:
                    nearest, reach = link, distance
        return nearest
