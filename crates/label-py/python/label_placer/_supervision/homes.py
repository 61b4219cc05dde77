"""Where a label stands for each `text_position`."""

from typing import NamedTuple

import numpy as np
import supervision as sv
from numpy.typing import NDArray

from .._arrays import Floats
from .._placers import Side


class Home(NamedTuple):
    """A point of the label meets a point of its box. Each is given in shares of the width and height."""

    side: Side
    on_box: tuple[float, float]
    on_label: tuple[float, float]

    def boxes_under(self, corners: Floats, sizes: Floats, boxes: Floats) -> Floats:
        """`boxes`, each shifted so that a label with this top left corner is at home.

        That takes in `text_offset`, a mask's centre of mass, and supervision's rounding.
        """
        shifts = corners + sizes * self.on_label - _point(boxes, self.on_box)
        return boxes + np.tile(shifts, 2)

    def corners_in(self, rooms: Floats, sizes: Floats) -> Floats:
        """The top left corners of labels in the room kept for them, which differs while their text changes."""
        return _point(rooms, self.on_label) - sizes * self.on_label


def _point(xyxy: Floats, shares: tuple[float, float]) -> Floats:
    return xyxy[:, :2] + (xyxy[:, 2:] - xyxy[:, :2]) * shares


HOMES = {
    sv.Position.TOP_LEFT: Home("top_left", (0, 0), (0, 1)),
    sv.Position.TOP_CENTER: Home("top", (0.5, 0), (0.5, 1)),
    sv.Position.TOP_RIGHT: Home("top_right", (1, 0), (1, 1)),
    sv.Position.CENTER_LEFT: Home("left", (0, 0.5), (1, 0.5)),
    sv.Position.CENTER: Home("centre", (0.5, 0.5), (0.5, 0.5)),
    sv.Position.CENTER_OF_MASS: Home("centre", (0.5, 0.5), (0.5, 0.5)),
    sv.Position.CENTER_RIGHT: Home("right", (1, 0.5), (0, 0.5)),
    sv.Position.BOTTOM_LEFT: Home("bottom_left", (0, 1), (0, 0)),
    sv.Position.BOTTOM_CENTER: Home("bottom", (0.5, 1), (0.5, 0)),
    sv.Position.BOTTOM_RIGHT: Home("bottom_right", (1, 1), (1, 0)),
}


def free_to_return(
    homes: Floats, moves: Floats, obstacles: Floats, frame_size: tuple[int, int]
) -> NDArray[np.bool_]:
    """Which labels are within a few pixels of their homes (xyxy), and would touch nothing there.

    A placer lets a box tremble by that much without moving its label, but supervision follows every pixel.
    """
    slack = np.maximum((homes[:, 3] - homes[:, 1]) / 4, 6)
    near = abs(moves).max(1) <= slack
    in_frame = ((homes[:, :2] >= 0) & (homes[:, 2:] <= frame_size)).all(1)
    taken = overlaps(homes, homes + np.tile(moves, 2)) | (overlaps(homes, homes) & near)
    np.fill_diagonal(taken, False)
    return np.asarray(near & in_frame & ~taken.any(1) & ~overlaps(homes, obstacles).any(1))


def overlaps(these: Floats, those: Floats) -> NDArray[np.bool_]:
    return np.asarray(((these[:, None, :2] < those[:, 2:]) & (those[:, :2] < these[:, None, 2:])).all(2))
