"""Placers that wait to see what happens: the method `hindsight`."""

from typing import Any

from numpy.typing import ArrayLike

from . import _native
from ._arrays import Floats, as_json, objects, unpacked
from ._placers import _STANDARD, Camera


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
