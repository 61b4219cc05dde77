"""Keeps labels readable and calm on things that move, and on maps and plots.

`label_placer.supervision`, `.matplotlib` and `.pettingzoo` each need the package of that name.
"""

from ._delayed import DelayedPlacer, DelayedTrackPlacer
from ._placers import BoxLabels, Camera, Placer, PointLabels, Side, TrackPlacer, place_points
from ._tags import TagPlacer, Tags

__all__ = [
    "BoxLabels",
    "Camera",
    "DelayedPlacer",
    "DelayedTrackPlacer",
    "Placer",
    "PointLabels",
    "Side",
    "TagPlacer",
    "Tags",
    "TrackPlacer",
    "place_points",
]
