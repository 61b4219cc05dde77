"""A plain picture of an environment's screen, with NumPy alone."""

import colorsys

import numpy as np
from numpy.typing import NDArray

HEIGHT = 480
Picture = NDArray[np.uint8]


def sketch(aspect: float, rows: list[list[float]]) -> Picture:
    """Objects, leaders and labels from the rows of `Simulator.shapes`. A label in conflict is red."""
    picture = np.full((HEIGHT, round(HEIGHT * aspect), 3), 238, np.uint8)
    shapes = [(_colour(row[0]), row[1], np.array(row[2:]).reshape(2, 2, 2) * HEIGHT) for row in rows]
    for colour, _, (body, label) in shapes:
        _fill(picture, body, colour)
        for point in np.linspace(body.mean(0), label.mean(0), HEIGHT // 2):
            _fill(picture, point + [[-0.5], [0.5]], colour)
    for colour, is_in_conflict, (_, label) in shapes:
        _fill(picture, label, colour)
        _fill(picture, label + [[2], [-2]], [255, 120, 120] if is_in_conflict else [255, 255, 255])
    return picture


def _colour(number: float) -> list[int]:
    return [round(255 * part) for part in colorsys.hsv_to_rgb(number * 0.618 % 1, 0.7, 0.7)]


def _fill(picture: Picture, corners: NDArray[np.float64], colour: list[int]) -> None:
    (left, top), (right, bottom) = corners.clip(0, 1e6).round().astype(int)
    picture[top:bottom, left:right] = colour
