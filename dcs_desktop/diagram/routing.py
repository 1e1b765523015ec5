"""The path of a link between two boxes, round whatever boxes lie between them."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from dcs_desktop.diagram.layout import BOX_HEIGHT, BOX_WIDTH, COLUMN, ROW
from dcs_desktop.model.project import Point

Points = NDArray[np.float64]

_GAP = COLUMN - BOX_WIDTH
_CLEARANCE = 4.0
_TRACKS = 5
"""The tracks in a gutter, on which links from different boxes run side by side."""
_STRAIGHT_END = 9.0
_T = np.linspace(0, 1, 11)[:, None]
_BEZIER = np.hstack(((1 - _T) ** 3, 3 * (1 - _T) ** 2 * _T, 3 * (1 - _T) * _T**2, _T**3))


def outlet(box: Point) -> Point:
    """Where links leave the box with this top left corner: the middle of its right side."""
    return box[0] + BOX_WIDTH, box[1] + BOX_HEIGHT / 2


def inlet(box: Point) -> Point:
    """Where links enter the box with this top left corner: the middle of its left side."""
    return box[0], box[1] + BOX_HEIGHT / 2


def curve(start: Point, end: Point, leave: float = 1, arrive: float = 1) -> Points:
    """The points of a Bézier curve from `start` to `end` that is level at both ends.

    `leave` and `arrive` are its directions there: 1 for rightward and -1 for leftward.
    """
    reach = max(
        abs(end[0] - start[0]) / 2, 0 if end[0] > start[0] and leave == arrive else _GAP / 2
    )
    controls = (start, (start[0] + leave * reach, start[1]), (end[0] - arrive * reach, end[1]), end)
    return np.asarray(_BEZIER @ np.array(controls))


class Router:
    """Finds the paths of links among a fixed set of boxes, in pixels."""

    def __init__(self, boxes: Points) -> None:
        """`boxes` holds each box's top left corner."""
        self._boxes = boxes
        self._by_x = boxes[np.argsort(boxes[:, 0])]
        self._xs = np.ascontiguousarray(self._by_x[:, 0])

    def route(self, first: int, second: int) -> Points:
        """The points of a link's path from box `first` to box `second`, both by index."""
        start, end = outlet(self._boxes[first].tolist()), inlet(self._boxes[second].tolist())
        approach = end[0] - _STRAIGHT_END, end[1]
        if end[0] < start[0] + _STRAIGHT_END:
            lane = self._lane(self._tops(end[0] - _GAP / 2, start[0] + _GAP / 2), start, end, first)
            parts = [
                curve(start, (start[0], lane), 1, -1),
                curve((approach[0], lane), approach, -1, 1),
            ]
            return np.vstack((*parts, end))
        if end[0] - start[0] <= 2 * _GAP:
            return np.vstack((curve(start, approach), end))

        tops = self._tops(start[0] + 1, end[0] - 1)
        if not _blocks(tops, min(start[1], end[1]), max(start[1], end[1])):
            return np.vstack((curve(start, approach), end))
        lane = end[1] if not _blocks(tops, end[1], end[1]) else self._lane(tops, start, end, first)
        leaving = curve(start, (start[0] + _GAP - _CLEARANCE, lane))
        return np.vstack((leaving, curve((end[0] - _GAP + _CLEARANCE, lane), approach), end))

    def _tops(self, left: float, right: float) -> Points:
        """The top edges of the boxes that reach between x = `left` and x = `right`."""
        low, high = self._xs.searchsorted((left - BOX_WIDTH, right))
        return self._by_x[low:high, 1]

    def _lane(self, tops: Points, start: Point, end: Point, source: int) -> float:
        """The y of the free horizontal lane nearest to the start, on the side of the end."""
        tops = np.sort(tops)
        lows = np.concatenate(([-np.inf], tops + BOX_HEIGHT)) + _CLEARANCE
        highs = np.concatenate((tops, [np.inf])) - _CLEARANCE
        free = lows <= highs
        lows, highs = lows[free], highs[free]
        track = (source % _TRACKS + 0.5) / _TRACKS * (ROW - BOX_HEIGHT - 2 * _CLEARANCE)
        wanted = start[1] + (track if end[1] >= start[1] else -track)
        inset = np.minimum(track, highs - lows)
        lanes = np.where(
            wanted < lows, lows + inset, np.where(wanted > highs, highs - inset, wanted)
        )
        return float(lanes[np.argmin(2 * abs(lanes - start[1]) + abs(lanes - end[1]))])


def _blocks(tops: Points, high: float, low: float) -> bool:
    """Whether a box with one of these top edges is in the way between two values of y."""
    return bool(((tops - _CLEARANCE < low) & (tops + BOX_HEIGHT + _CLEARANCE > high)).any())
