"""Placers that wait to see what happens: the method `hindsight`."""

from collections.abc import Callable
from functools import partial
from typing import Any, Generic, TypeVar

from numpy.typing import ArrayLike

from . import _native
from ._arrays import Floats, areas, as_json, boxes, floats, objects, unpacked
from ._placers import _STANDARD, BoxLabels, Camera, Side, box_labels

_Frame = TypeVar("_Frame")


class _Delayed(Generic[_Frame]):
    """A native placer, and what makes a frame of the bytes that it gives back."""

    def __init__(self, native: Any, unpack: Callable[[bytes], _Frame]) -> None:
        self._native = native
        self._unpack = unpack

    def _frame(self, placed: bytes | None) -> _Frame | None:
        return None if placed is None else self._unpack(placed)

    def flush(self) -> list[_Frame]:
        """Places all frames that still wait. Call it at the end, or before a cut."""
        return [self._unpack(placed) for placed in iter(self._native.flush, None)]

    def reset(self) -> None:
        """Forgets all labels, and the frames that wait."""
        self._native.reset()


class DelayedPlacer(_Delayed[Floats]):
    """A `Placer` that gives each frame back `seconds` late, in order, for a recording or a broadcast."""

    def __init__(self, seconds: float = 2.0, **world: Any) -> None:
        super().__init__(_native.DelayedWorld(seconds, as_json(world)), partial(unpacked, columns=3))

    def place(
        self,
        ids: ArrayLike,
        positions: ArrayLike,
        dt: float,
        camera: Camera = _STANDARD,
        label_sizes: ArrayLike | None = None,
    ) -> Floats | None:
        """Takes in a frame as `Placer.place` does. Gives the centres of the oldest, if that has waited enough."""
        return self._frame(self._native.place(camera._native, dt, *objects(ids, positions, label_sizes)))


class DelayedTrackPlacer(_Delayed[BoxLabels]):
    """A `TrackPlacer` that gives each frame back `seconds` late, in order."""

    def __init__(self, seconds: float = 2.0, **tracks: Any) -> None:
        super().__init__(_native.DelayedTracks(seconds, as_json(tracks)), box_labels)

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
        return self._frame(self._native.place(frame, dt, *boxes(ids, xyxy, label_sizes, priorities)))

    def set_obstacles(self, obstacles: ArrayLike) -> None:
        """Keeps labels off these areas (n, 4) from now on, such as a scoreboard. Each row is xyxy, in pixels."""
        self._native.set_obstacles(areas(obstacles))

    def set_preferred(self, side: Side) -> None:
        """Where a label stands while that place is free; at first, "top_left"."""
        self._native.set_preferred(side)
