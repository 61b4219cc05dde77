"""Between a figure's pixels and the placer's frame."""

from typing import Any

import numpy as np
from matplotlib.transforms import BboxBase
from numpy.typing import ArrayLike

from .._arrays import Floats


class Frame:
    """An area of a figure in typographic points, with y down."""

    def __init__(self, area: BboxBase, dpi: float) -> None:
        self.scale = 72 / dpi
        self.size = np.asarray(area.size) * self.scale
        self._corner = np.array([area.xmin, area.ymax])
        self._factor = np.array([self.scale, -self.scale])

    def inward(self, pixels: ArrayLike) -> Floats:
        return np.asarray((np.asarray(pixels) - self._corner) * self._factor)

    def outward(self, points: Floats) -> Floats:
        return np.asarray(points / self._factor + self._corner)

    def boxes(self, pixels: ArrayLike) -> Floats:
        """Rows of xyxy, for pairs of opposite corners."""
        corners = self.inward(np.reshape(pixels, (-1, 2, 2)))
        return np.hstack([corners.min(1), corners.max(1)])

    def holds(self, points: Floats) -> Any:
        """Whether each is inside, or on the edge but for rounding."""
        return ((points > -1e-6) & (points < self.size + 1e-6)).all(-1)
