"""What shows whose a label is: a leader across a gap, or a pointer into the box that it touches."""

from typing import Any, NamedTuple

import numpy as np
import supervision as sv
from numpy.typing import NDArray

from .._arrays import Floats
from .pictures import Pixels

#: The pixels within which a label touches a box.
TOUCH = 2
#: A pointer's length and half its width, in label heights.
POINTER = 0.45, 0.3
#: Half the side of the dot on a key point.
DOT = 2


class Mark(NamedTuple):
    #: A leader's two ends, from its object on, or a pointer's three corners.
    points: Floats
    has_dot: bool = False

    def draw(self, area: Pixels, origin: NDArray[Any], color: sv.Color) -> None:
        points = self.points - origin
        if len(points) == 2:
            sv.draw_line(area, sv.Point(*points[0]), sv.Point(*points[1]), color, 2)
        else:
            sv.draw_filled_polygon(area, points.round().astype(np.int32), color)
        if self.has_dot:
            corners = points[0] + DOT * np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])
            sv.draw_filled_polygon(area, corners.astype(np.int32), color)


def gaps(label: NDArray[Any], boxes: Floats) -> Floats:
    """From a label to each box, along the axis that parts them most. It is below 0 where they overlap."""
    return np.asarray(np.maximum(label[:2] - boxes[..., 2:], boxes[..., :2] - label[2:]).max(-1))


def mark_for_box(label: NDArray[Any], box: Floats, has_moved: bool, is_in_doubt: bool) -> Mark | None:
    if gaps(label, box) <= TOUCH:
        return _pointer(label, box) if is_in_doubt else None
    centre = _centre(label)
    return Mark(np.array([centre.clip(box[:2], box[2:]), centre])) if has_moved or is_in_doubt else None


def mark_for_point(label: NDArray[Any], point: Floats) -> Mark | None:
    is_covered = gaps(label, np.tile(point, 2)) < -DOT
    return None if is_covered else Mark(np.array([point, _centre(label)]), has_dot=True)


def _pointer(label: NDArray[Any], box: Floats) -> Mark | None:
    length, half_width = np.multiply(POINTER, label[3] - label[1])
    inset = np.minimum(length, (box[2:] - box[:2]) / 2)
    tip = np.minimum(np.maximum(_centre(label), box[:2] + inset), box[2:] - inset)
    if gaps(label, np.tile(tip, 2)) <= 0:
        return None
    # Its base lies under the label, clear of a rounded corner.
    margin = np.minimum(half_width, (label[2:] - label[:2]) / 2)
    base = tip.clip(label[:2] + margin, label[2:] - margin)
    along = (tip - base) / np.linalg.norm(tip - base)
    across = along[::-1] * (1, -1) * half_width
    return Mark(np.array([tip, base + across, base - across]))


def _centre(xyxy: NDArray[Any]) -> Floats:
    return np.asarray((xyxy[:2] + xyxy[2:]) / 2)
