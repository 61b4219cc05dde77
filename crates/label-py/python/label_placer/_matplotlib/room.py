"""What is in the way of texts, in a `Frame`'s points. Boxes are rows of xyxy, and may touch."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.path import Path
from matplotlib.transforms import Bbox

from .._arrays import Floats

#: An overlap of this many points is only rounding.
TOUCH = 0.01
_OUTWARDS = np.array([-1, -1, 1, 1])


@dataclass
class Obstacles:
    points: Floats
    boxes: Floats
    #: Other texts, which leaders avoid too.
    texts: Floats
    lines: list[Floats]
    line_widths: list[float]
    polygons: list[Floats]


def grown(boxes: Floats, margin: Any) -> Floats:
    """By one margin, or by one for each axis."""
    return np.asarray(boxes + np.tile(margin * np.ones(2), 2) * _OUTWARDS)


def shared(boxes: Floats, others: Floats) -> Floats:
    """The area of `others` that each box covers."""
    span = np.concatenate([boxes[:, :2].min(0), boxes[:, 2:].max(0)])
    near = others[_meet(others, span)]
    sides = np.minimum(boxes[:, None, 2:], near[:, 2:]) - np.maximum(boxes[:, None, :2], near[:, :2])
    return np.asarray((sides - TOUCH).clip(0).prod(2).sum(1))


def cuts(line: Floats, box: Floats, filled: bool = False) -> bool:
    return bool(Path(line).intersects_bbox(Bbox(grown(box, -TOUCH).reshape(2, 2)), filled))


def are_among(points: Floats, others: Floats) -> Any:
    """Whether each of `points` is within half a point of one of `others`."""
    others = others[np.argsort(others[:, 0])]
    windows = np.searchsorted(others[:, 0], points[:, [0]] + [-0.5, 0.5])
    rows = zip(points, windows, strict=True)
    return np.array([(np.abs(others[start:end, 1] - y) < 0.5).any() for (_, y), (start, end) in rows], bool)


def _meet(boxes: Floats, box: Floats) -> Any:
    return (boxes[:, :2] <= box[2:]).all(1) & (boxes[:, 2:] >= box[:2]).all(1)


class Room:
    """A frame that fills up with texts."""

    def __init__(self, size: Floats, obstacles: Obstacles, dots: Floats, radius: float) -> None:
        self.size = size
        self.texts = obstacles.texts
        self._boxes = np.vstack([obstacles.boxes, grown(np.hstack([dots, dots]), radius)])
        closed = [np.vstack([polygon, polygon[:1]]) for polygon in obstacles.polygons]
        self._paths = [*closed, *obstacles.lines]
        self._filled = len(closed)
        self._margins = np.concatenate([np.zeros(len(closed)), obstacles.line_widths]) / 2
        bounds = np.reshape([[path.min(0), path.max(0)] for path in self._paths], (-1, 4))
        self._bounds = grown(bounds, self._margins[:, None])

    def holds(self, boxes: Floats) -> Any:
        return (boxes[:, :2] > -TOUCH).all(1) & (boxes[:, 2:] < self.size + TOUCH).all(1)

    def covered(self, boxes: Floats, margin: Floats) -> Floats:
        """The area of boxes and dots under each of `boxes`, and of texts within `margin` of it."""
        return shared(boxes, self._boxes) + shared(grown(boxes, margin), self.texts)

    def is_on_path(self, box: Floats) -> bool:
        """Whether it covers a line or polygon."""
        return any(
            cuts(self._paths[index], grown(box, self._margins[index]), index < self._filled)
            for index in np.flatnonzero(_meet(self._bounds, box)).tolist()
        )

    def take(self, box: Floats) -> None:
        self.texts = np.vstack([self.texts, box])
