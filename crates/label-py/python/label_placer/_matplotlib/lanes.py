"""Where a text that moves along one axis is clear of obstacles, in a `Frame`'s points."""

from typing import NamedTuple

import numpy as np
from matplotlib.path import Path

from .._arrays import Floats
from .room import TOUCH, Obstacles, grown


class Lane(NamedTuple):
    """The stretches in which a text's centre may be, in their order."""

    starts: Floats
    ends: Floats

    def onwards(self, place: float) -> float:
        """The first free place from `place` on, or inf."""
        index = np.searchsorted(self.ends, place - 1e-6)
        return max(place, float(self.starts[index])) if index < len(self.ends) else np.inf

    def mirrored(self) -> "Lane":
        return Lane(-self.ends[::-1], -self.starts[::-1])


class Barriers:
    """Obstacles, as a text that moves along `axis` meets them."""

    def __init__(self, obstacles: Obstacles, radius: float, axis: int) -> None:
        self._axis = axis
        self._texts = obstacles.texts
        self._boxes = np.vstack([obstacles.boxes, grown(np.tile(obstacles.points, 2), radius)])
        closed = [np.vstack([polygon, polygon[:1]]) for polygon in obstacles.polygons]
        self._polygons = [Path(polygon) for polygon in closed]
        paths = [*closed, *obstacles.lines]
        self._segments = np.vstack([np.empty((0, 4)), *(np.hstack([path[:-1], path[1:]]) for path in paths)])
        widths = [0] * len(closed) + obstacles.line_widths
        self._margins = np.repeat(widths, [len(path) - 1 for path in paths]) / 2 if paths else np.empty(0)

    def lane(self, box: Floats, body: Floats, limits: Floats, padding: float) -> Lane:
        """That of the text in `box`, whose centre keeps to `limits`. Only texts count beyond its `body`."""
        along, across = self._axis, 1 - self._axis
        home, half = box[along::2].mean(), np.ptp(box[along::2]) / 2
        blocks = np.vstack(
            [
                self._spans(self._texts, box),
                self._spans(self._boxes, body),
                self._spans(self._clipped_segments(body[across::2]), body),
            ]
        )
        starts, ends = blocks[:, 0] - half, blocks[:, 1] + half
        # A text that fits needs no padding, as on top of a bar.
        starts = np.where(home <= starts + TOUCH, np.maximum(starts - padding, home), starts - padding)
        ends = np.where(home >= ends - TOUCH, np.minimum(ends + padding, home), ends + padding)
        order = np.argsort(starts)
        free_from = np.maximum.accumulate(np.append(limits[0], ends[order]))
        free_to = np.append(starts[order], np.inf).clip(max=limits[1])
        is_free = free_from <= free_to
        free_from, free_to = free_from[is_free], free_to[is_free]
        # No outline crosses such a stretch, so it is inside a polygon as a whole, or not at all.
        middles = np.full((len(free_from), 2), body[across::2].mean())
        middles[:, along] = (free_from + free_to) / 2
        is_free = ~np.any(
            [np.zeros(len(middles)), *(each.contains_points(middles) for each in self._polygons)], 0
        )
        return Lane(free_from[is_free], free_to[is_free])

    def _spans(self, boxes: Floats, box: Floats) -> Floats:
        """From where to where each of `boxes` stands in the way of `box`."""
        low, high = box[1 - self._axis :: 2]
        sides = boxes[:, 1 - self._axis :: 2]
        return np.asarray(boxes[(sides[:, 0] < high - TOUCH) & (sides[:, 1] > low + TOUCH), self._axis :: 2])

    def _clipped_segments(self, sides: Floats) -> Floats:
        """The box around the part of each segment that is nearest to the strip between `sides`."""
        start, step = self._segments[:, :2], self._segments[:, 2:] - self._segments[:, :2]
        across = 1 - self._axis
        edges = sides + self._margins[:, None] * [-1, 1]
        shares = np.tile([0.0, 1.0], (len(start), 1))
        np.divide(edges - start[:, [across]], step[:, [across]], out=shares, where=step[:, [across]] != 0)
        ends = start[:, None] + shares.clip(0, 1)[:, :, None] * step[:, None]
        return grown(np.hstack([ends.min(1), ends.max(1)]), self._margins[:, None])
