"""Placers that wait to see what happens: the method `hindsight`."""

from typing import Any, Generic, TypeVar

from numpy.typing import ArrayLike

from . import _native
from ._arrays import Floats, areas, as_json, boxes, floats, objects, unpacked
from ._base import BasePlacer
from ._handle import Handle
from ._placers import _STANDARD, BoxLabels, Camera, Side, box_labels

_Frame = TypeVar("_Frame")


class _Delayed(BasePlacer[Any], Generic[_Frame]):
    def _unpack(self, placed: bytes) -> _Frame:
        """Makes a frame of the bytes that the native placer gives back."""
        raise NotImplementedError

    def _oldest(self, *frame: Any) -> _Frame | None:
        with self._handle as native:
            placed = native.place(*frame)
        return None if placed is None else self._unpack(placed)

    def _all_due(self, *frame: Any) -> list[_Frame]:
        with self._handle as native:
            first = native.place(*frame)
            due = [] if first is None else [first, *iter(native.next_due, None)]
        return [self._unpack(placed) for placed in due]

    def flush(self) -> list[_Frame]:
        """Places all frames that still wait. Call it at the end, or before a cut."""
        with self._handle as native:
            return [self._unpack(placed) for placed in iter(native.flush, None)]

    def reset(self) -> None:
        """Forgets all labels, and the frames that wait."""
        with self._handle as native:
            native.reset()


class DelayedPlacer(_Delayed[Floats]):
    """A `Placer` that gives each frame back `seconds` late, in order, for a recording or a broadcast."""

    def __init__(self, seconds: float = 2.0, **world: Any) -> None:
        self._handle = Handle(_native.DelayedWorld, seconds, as_json(world))

    def _unpack(self, placed: bytes) -> Floats:
        return unpacked(placed, 3)

    def place_due(
        self,
        ids: ArrayLike,
        positions: ArrayLike,
        dt: float,
        camera: Camera = _STANDARD,
        label_sizes: ArrayLike | None = None,
    ) -> list[Floats]:
        """Takes in a frame as `Placer.place` does. Gives the centres of all that have waited enough, oldest first."""
        return self._all_due(camera._native, dt, *objects(ids, positions, label_sizes))

    def place(
        self,
        ids: ArrayLike,
        positions: ArrayLike,
        dt: float,
        camera: Camera = _STANDARD,
        label_sizes: ArrayLike | None = None,
    ) -> Floats | None:
        """As `place_due`, but gives one frame at most, though more may be due.

        So the delay grows with every pause or drop in the frame rate, and never shrinks.
        """
        return self._oldest(camera._native, dt, *objects(ids, positions, label_sizes))


class DelayedTrackPlacer(_Delayed[BoxLabels]):
    """A `TrackPlacer` that gives each frame back `seconds` late, in order."""

    def __init__(self, seconds: float = 2.0, **tracks: Any) -> None:
        self._handle = Handle(_native.DelayedTracks, seconds, as_json(tracks))

    def _unpack(self, placed: bytes) -> BoxLabels:
        return box_labels(placed)

    def place_due(
        self,
        ids: ArrayLike,
        xyxy: ArrayLike,
        label_sizes: ArrayLike,
        frame_size: ArrayLike,
        dt: float,
        priorities: ArrayLike | None = None,
    ) -> list[BoxLabels]:
        """Takes in a frame as `TrackPlacer.place` does. Gives the labels of all that have waited enough, oldest first."""
        frame = floats("frame_size", frame_size, (2,)).tolist()
        return self._all_due(frame, dt, *boxes(ids, xyxy, label_sizes, priorities))

    def place(
        self,
        ids: ArrayLike,
        xyxy: ArrayLike,
        label_sizes: ArrayLike,
        frame_size: ArrayLike,
        dt: float,
        priorities: ArrayLike | None = None,
    ) -> BoxLabels | None:
        """As `place_due`, but gives one frame at most, though more may be due.

        So the delay grows with every pause or drop in the frame rate, and never shrinks.
        """
        frame = floats("frame_size", frame_size, (2,)).tolist()
        return self._oldest(frame, dt, *boxes(ids, xyxy, label_sizes, priorities))

    def set_obstacles(self, obstacles: ArrayLike) -> None:
        """Keeps labels off these areas (n, 4) from now on, such as a scoreboard. Each row is xyxy, in pixels."""
        self._handle.set("set_obstacles", areas(obstacles))

    def set_preferred(self, side: Side) -> None:
        """Where a label stands while that place is free; at first, "top_left"."""
        self._handle.set("set_preferred", side)
