from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arrays import Floats, PolicyFile, areas, as_json, floats, keys, ranks, read_policy, sizes, unpacked
from ._base import BasePlacer
from ._handle import Handle
from ._placers import Camera


class Tags(NamedTuple):
    """One row for each object, in pixels from the top left corner. All is zero for one that is not in view."""

    xyxy: Floats
    #: Where the line from a tag's centre meets the rectangle around its object.
    leaders: Floats
    #: From 0 to 1, as a tag fades.
    opacity: Floats
    #: How far the object is along the line of sight, in the world's units. Draw the deepest first.
    depth: Floats
    #: The corners of what is on the screen of the object.
    objects: Floats
    in_view: NDArray[np.bool_]


class PlacedTags(Tags):
    """The same six arrays, with one more by name."""

    #: A point on the object itself. Draw a dot there, and a line to the tag's centre.
    anchors: Floats


class TagPlacer(BasePlacer[_native.Tags]):
    """Places tags of a fixed size in pixels over objects in 3D, one frame at a time.

    `method` and `policy` are as for `TrackPlacer`. Keywords: `reach`, `max_speed`, `max_acceleration`,
    `least_distance` and `fade`.
    """

    def __init__(self, method: str | None = None, policy: PolicyFile = None, **tags: Any) -> None:
        self._handle = Handle(_native.Tags, method or "", read_policy(policy), as_json(tags))

    @property
    def method(self) -> str:
        """The name of its method."""
        with self._handle as native:
            return native.method()

    def place(
        self,
        ids: ArrayLike,
        positions: ArrayLike,
        extents: ArrayLike,
        tag_sizes: ArrayLike,
        camera: Camera,
        frame_size: ArrayLike,
        dt: float,
        priorities: ArrayLike | None = None,
        hidden: ArrayLike | None = None,
    ) -> PlacedTags:
        """Places the tags of objects that stand at `positions` (n, 3), `dt` seconds after the last frame.

        `extents` are their width, height and length, and `tag_sizes` are pixels; one row will do for all. When
        there is no room, the tag of lower priority fades, and of equals the farther. So does one that is `hidden`.
        """
        points = floats("positions", positions, (-1, 3))
        count = len(points)
        columns = [
            points,
            sizes("extents", extents, count, axes=3),
            sizes("tag_sizes", tag_sizes, count),
            ranks(priorities, count),
            np.zeros(count) if hidden is None else floats("hidden", hidden, (count,)),
        ]
        objects = np.column_stack(columns).tobytes()
        frame = floats("frame_size", frame_size, (2,)).tolist()
        with self._handle as native:
            rows = unpacked(native.place(camera._native, frame, dt, keys(ids, count), objects), 15)
        tags = PlacedTags(
            xyxy=rows[:, :4],
            leaders=rows[:, 4:6],
            objects=rows[:, 6:10],
            opacity=rows[:, 12],
            depth=rows[:, 13],
            in_view=rows[:, 14] > 0,
        )
        tags.anchors = rows[:, 10:12]
        return tags

    def set_obstacles(self, obstacles: ArrayLike) -> None:
        """Keeps tags off these areas (n, 4) from now on, such as a HUD. Each row is xyxy, in pixels."""
        self._handle.set("set_obstacles", areas(obstacles))

    def freeze(self, frozen: bool = True) -> None:
        """While frozen, tags keep their offsets and none fades for want of room."""
        self._handle.set("freeze", frozen)

    def hit(self, x: float, y: float) -> int | None:
        """The id of the tag at a pixel."""
        with self._handle as native:
            return native.hit(x, y)

    def reset(self) -> None:
        """Forgets all tags, as after a change of scene."""
        with self._handle as native:
            native.reset()
