"""The texts to place and the caller's wishes, in a `Frame`'s points. Boxes are rows of xyxy."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._arrays import Floats

Flags = NDArray[np.bool_]

#: The share of a text's height up to which a point is still on its edge. A baseline is within it.
EDGE = 0.3


@dataclass
class Wishes:
    """The caller's keywords."""

    avoid_self: bool
    directions: set[str]
    expand: Floats
    hide: bool
    padding: float
    radius: float
    reach: float | None
    options: dict[str, Any]
    #: Whether leaders are asked for in stacks of texts, which they may run through.
    leads_stacks: bool

    @property
    def is_limited(self) -> bool:
        """Whether a text may not move in some direction."""
        return len(self.directions) < 4

    @property
    def axis(self) -> int | None:
        """The one axis along which texts move, if there is but one: 0 for x, and 1 for y."""
        names = {direction[0] for direction in self.directions}
        return "xy".index(names.pop()) if len(names) == 1 else None

    @property
    def touching(self) -> float:
        """The widest gap at which a text is still beside its point."""
        return float(self.radius + self.options.get("offset", 0) + 1.5 * self.padding + 0.01)


@dataclass
class Labels:
    """One row for each text."""

    #: Its place among the texts of its plot.
    numbers: NDArray[np.intp]
    anchors: Floats
    #: Where it stands now.
    homes: Floats
    priorities: Floats
    #: Whether a marker is drawn at its anchor.
    marked: Flags
    #: Whether its anchor is a corner of a line.
    on_line: Flags
    #: Whether it stands on its anchor rather than beside it.
    astride: Flags
    #: Whether it has a leader even where it stands now.
    tied: Flags
    #: The box that it keeps to along one axis, and the one that it takes if that has no room.
    bounds: Floats
    furthest_bounds: Floats
    #: Whether it is spread along x, and whether along y, in a margin of the axes.
    margins: Flags
    #: If it stands round a pie, its wedge's centre and the nearest point of its rim; else NaN.
    hubs: Floats
    rims: Floats

    def __getitem__(self, rows: Any) -> "Labels":
        return Labels(**{name: column[rows] for name, column in vars(self).items()})

    @property
    def round_pies(self) -> Flags:
        return np.asarray(np.isfinite(self.hubs[:, 0]))

    @property
    def stay_outside(self) -> Flags:
        return np.asarray(self.round_pies | self.margins.any(1))

    @property
    def sizes(self) -> Floats:
        return self.homes[:, 2:] - self.homes[:, :2]

    @property
    def centres(self) -> Floats:
        return (self.homes[:, :2] + self.homes[:, 2:]) / 2


class Layout(NamedTuple):
    boxes: Floats
    free: Flags
