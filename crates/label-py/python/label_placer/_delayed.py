"""Placers that wait to see what happens: the method `hindsight`."""

from typing import Any

from numpy.typing import ArrayLike

from . import _native
from ._arrays import Floats, areas, as_json, boxes, floats, objects, unpacked
from ._placers import _STANDARD, BoxLabels, Camera, Side, box_labels


class DelayedPlacer:
    """A `Placer` that gives each frame back `seconds` late, in order, for a recording or a broadcast."""

    def __init__(self, seconds: float = 2.0, **world: Any) -> None:
        self._native = _native.DelayedWorld(seconds, as_json(world))

    def place(
        self,
        ids: ArrayLike,
        positions: ArrayLike,
        dt: float,
        camera: Camera = _STANDARD,
        label_sizes: ArrayLike | None = None,
    ) -> Floats | None:
        """Takes in a frame as `Placer.place` does. Gives the centres of the oldest, if that has waited enough."""
        placed = self._native.place(camera._native, dt, *objects(ids, positions, label_sizes))
        return None if placed is None else unpacked(placed, 3)

    def flush(self) -> list[Floats]:
        """Places all frames that still wait. Call it at the end, or before a cut."""
        return [unpacked(placed, 3) for placed in iter(self._native.flush, None)]

    def reset(self) -> None:
        """Forgets all labels, and the frames that wait."""
        self._native.reset()


class DelayedTrackPlacer:
    """A `TrackPlacer` that gives each frame back `seconds` late, in order."""

    def __init__(self, seconds: float = 2.0, **tracks: Any) -> None:
        self._native = _native.DelayedTracks(seconds, as_json(tracks))

    def place(
        self,
        ids: ArrayLike,
        xyxy: ArrayLike,
        label_sizes: ArrayLike,
        frame_size: ArrayLike,
        dt: float,
        priorities: ArrayLike | None = None,
    ) -> BoxLabels | None:
        """Takes in a frame as `TrackPlacer.place` does. Gives the labels of the oldest, if that has waited enough."""
        frame = floats("frame_size", frame_size, (2,)).tolist()
        placed = self._native.place(frame, dt, *boxes(ids, xyxy, label_sizes, priorities))
        return None if placed is None else box_labels(placed)

    def flush(self) -> list[BoxLabels]:
        """Places all frames that still wait. Call it at the end, or before a cut."""
        return [box_labels(placed) for placed in iter(self._native.flush, None)]

    def set_obstacles(self, obstacles: ArrayLike) -> None:
        """Keeps labels off these areas (n, 4) from now on, such as a scoreboard. Each row is xyxy, in pixels."""
        self._native.set_obstacles(areas(obstacles))

    def set_preferred(self, side: Side) -> None:
        """Where a label stands while that place is free; at first, "top_left"."""
        self._native.set_preferred(side)

    def reset(self) -> None:
        """Forgets all labels, and the frames that wait."""
        self._native.reset()
