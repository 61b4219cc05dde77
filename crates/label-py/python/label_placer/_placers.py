from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arrays import (
    Floats,
    PolicyFile,
    areas,
    as_json,
    boxes,
    floats,
    objects,
    ranks,
    read_policy,
    sizes,
    unpacked,
)
from ._base import BasePlacer
from ._handle import Handle

#: Where a label stands by its box. "top_left" is above it, flush with its left edge; "left" is beside it.
Side = Literal[
    "top_left", "top", "top_right", "left", "right", "bottom_left", "bottom", "bottom_right", "centre"
]


class Camera:
    """A view at one moment. With no arguments, the standard one.

    Keywords: `position` (x, y, z in metres, y up), `pitch`, `yaw`, `fov` (degrees) and `aspect`.
    """

    def __init__(self, **view: Any) -> None:
        self.__setstate__({"_view": as_json(view)})

    @classmethod
    def from_matrices(cls, view: ArrayLike, projection: ArrayLike, up: ArrayLike | None = None) -> "Camera":
        """Your own camera, as 4 x 4 arrays with `clip = projection @ view @ point`.

        It may be a perspective or orthographic, of either handedness, and far from the origin. `up` is the way up,
        such as (0, 0, 1) or the vertical on a globe. Without it, up is y unless the views show that it is z.
        """
        camera = cls.__new__(cls)
        columns = floats("view", view, (4, 4)).T.ravel(), floats("projection", projection, (4, 4)).T.ravel()
        way_up = None if up is None else floats("up", up, (3,)).tolist()
        camera.__setstate__({"_matrices": (columns[0].tolist(), columns[1].tolist(), way_up)})
        return camera

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_native"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if "_matrices" in state:
            self._native = _native.Camera.from_matrices(*state["_matrices"])
        else:
            self._native = _native.Camera(state["_view"])


_STANDARD = Camera()


class Placer(BasePlacer[_native.World]):
    """Places the labels of objects that a camera sees, one frame at a time.

    `method` is a name that `label-cli place --help` lists, such as "search"; by default, the best.
    `policy` is a run's folder or a .safetensors file.
    Keywords are those of a config's `[world]`, such as `reach` and `label_size`; the rest are as the policy was trained.
    """

    def __init__(self, method: str | None = None, policy: PolicyFile = None, **world: Any) -> None:
        self._handle = Handle(_native.World, method or "", read_policy(policy), as_json(world))

    def place(
        self,
        ids: ArrayLike,
        positions: ArrayLike,
        dt: float,
        camera: Camera = _STANDARD,
        label_sizes: ArrayLike | None = None,
    ) -> Floats:
        """The labels' centres (n, 3) for objects that stand at `positions` (n, 3), `dt` seconds after the last frame.

        A label that is behind the camera, or whose object's position is not finite, is NaN.
        """
        with self._handle as native:
            return unpacked(native.place(camera._native, dt, *objects(ids, positions, label_sizes)), 3)

    def freeze(self, frozen: bool = True) -> None:
        """While frozen, labels keep their offsets."""
        self._handle.set("freeze", frozen)

    def hit(self, x: float, y: float) -> int | None:
        """The id of the label at a point, which runs from -1 to 1 across the screen and up it."""
        with self._handle as native:
            return native.hit(x, y)

    def reset(self) -> None:
        """Forgets all labels, as after a cut."""
        with self._handle as native:
            native.reset()


class BoxLabels(NamedTuple):
    """One row for each box, in pixels."""

    xyxy: Floats
    #: Where the line from a label's centre meets its box.
    leaders: Floats
    #: From 0 to 1, as a label fades.
    opacity: Floats


def box_labels(placed: bytes) -> BoxLabels:
    rows = unpacked(placed, 7)
    return BoxLabels(rows[:, :4], rows[:, 4:6], rows[:, 6])


class TrackPlacer(BasePlacer[_native.Tracks]):
    """Places the labels of boxes on a screen, one frame at a time.

    `method` and `policy` are as for `Placer`. Keywords are those of a config's `[tracks]`, such as `reach`,
    `least_distance` and `fade`.
    """

    def __init__(self, method: str | None = None, policy: PolicyFile = None, **tracks: Any) -> None:
        self._handle = Handle(_native.Tracks, method or "", read_policy(policy), as_json(tracks))
        self._obstacles = b""

    @property
    def obstacles(self) -> Floats:
        """A copy of what `set_obstacles` was last given."""
        return unpacked(self._obstacles, 4)

    @property
    def method(self) -> str:
        """The name of its method."""
        with self._handle as native:
            return native.method()

    def place(
        self,
        ids: ArrayLike,
        xyxy: ArrayLike,
        label_sizes: ArrayLike,
        frame_size: ArrayLike,
        dt: float,
        priorities: ArrayLike | None = None,
        saliency: ArrayLike | None = None,
    ) -> BoxLabels:
        """Places the labels of boxes (n, 4), `dt` seconds after the last frame.

        `saliency` is a map of the frame from 0 to 1, of any resolution, for the method of that name. It
        holds until another is given, or until `reset`.
        """
        frame = floats("frame_size", frame_size, (2,)).tolist()
        given = boxes(ids, xyxy, label_sizes, priorities)
        with self._handle as native:
            if saliency is not None:
                cells = floats("saliency", saliency, (-1, -1))
                native.set_saliency(cells.tobytes(), cells.shape[1], frame)
            return box_labels(native.place(frame, dt, *given))

    def set_obstacles(self, obstacles: ArrayLike) -> None:
        """Keeps labels off these areas (n, 4) from now on, such as a scoreboard. Each row is xyxy, in pixels."""
        given = areas(obstacles)
        self._handle.set("set_obstacles", given)
        self._obstacles = given

    def set_preferred(self, side: Side) -> None:
        """Where a label stands while that place is free; at first, "top_left"."""
        self._handle.set("set_preferred", side)

    def freeze(self, frozen: bool = True) -> None:
        """While frozen, labels keep their offsets."""
        self._handle.set("freeze", frozen)

    def hit(self, x: float, y: float) -> int | None:
        """The id of the label at a pixel."""
        with self._handle as native:
            return native.hit(x, y)

    def reset(self) -> None:
        """Forgets all labels, as after a cut."""
        with self._handle as native:
            native.reset()


class PointLabels(NamedTuple):
    """One row for each point, in pixels."""

    xyxy: Floats
    #: For a label that stands apart, where the line from its anchor meets it; else NaN.
    leaders: Floats
    shown: NDArray[np.bool_]


class PlacedPoints(PointLabels):
    """The same three arrays, with two more by name."""

    #: Whether it is shown though it is not free, as `show_all` asks.
    forced: NDArray[np.bool_]
    #: With a `zoom`, the magnification from which it shows; NaN if it never does, and on a still map.
    min_zoom: Floats


def _rings(name: str, polygon: Any) -> list[bytes]:
    """The outline and holes of a polygon, which may be given as its outline alone."""
    is_one_ring = len(polygon) > 0 and np.ndim(polygon[0]) == 1
    return [floats(name, ring, (-1, 2)).tobytes() for ring in ([polygon] if is_one_ring else polygon)]


def place_points(
    anchors: ArrayLike,
    label_sizes: ArrayLike,
    frame_size: ArrayLike,
    *,
    priorities: ArrayLike | None = None,
    preferred: ArrayLike | None = None,
    pinned: ArrayLike | None = None,
    obstacles: ArrayLike = (),
    lines: Sequence[ArrayLike] = (),
    line_widths: ArrayLike = 0.0,
    circles: ArrayLike = (),
    polygons: Sequence[Any] = (),
    areas: Sequence[Any] | None = None,
    starts: ArrayLike | None = None,
    only_move: Literal["x", "y"] | None = None,
    keep_dots_clear: bool = False,
    show_all: bool = False,
    zoom: float | None = None,
    method: str | None = None,
    policy: PolicyFile = None,
    positions: int | str = 8,
    **points: float,
) -> PlacedPoints:
    """Places still labels around `anchors` (n, 2), in pixels with y down. What does not fit is not shown.

    `preferred` holds sides such as (1, -1) for the upper right, and `pinned` the centres of labels that must
    stay; NaN rows mean none. `obstacles` are rows of xyxy. `method` is "solve" (the default), "greedy",
    "anneal", "prl" or "rl". `positions` is 4, 8 or "slide". Keywords: `reach`, `radius`, `offset`, `padding`.

    Labels also avoid `lines`, each (n, 2) with NaN for a gap, of one or each its own of `line_widths`;
    `circles`, rows of x, y and radius; and `polygons`, each a ring (n, 2) or a list of its outline and holes.
    `areas` has for each anchor None, or a polygon for its label to lie in. `starts` holds the centres at
    which labels stay if those are free, and `only_move` the one axis along which they leave them. A label
    may cover unlabelled dots of a lower priority, unless `keep_dots_clear`. With `show_all`, a label that
    cannot be free is shown at its least bad position, and marked in the result's `forced`.

    With `zoom`, labels serve each magnification z from 1 to that. A label shows from the result's `min_zoom`
    on, and keeps its size and its offset from z times its anchor.
    """
    spots = floats("anchors", anchors, (-1, 2))
    count = len(spots)
    optional = [
        np.full((count, 2), np.nan) if rows is None else floats(name, rows, (count, 2))
        for name, rows in (("preferred", preferred), ("pinned", pinned))
    ]
    rows = np.concatenate(
        [spots, sizes("label_sizes", label_sizes, count), ranks(priorities, count)[:, None], *optional], 1
    )
    config, frame = (
        as_json({"positions": str(positions), **points}),
        floats("frame_size", frame_size, (2,)).tolist(),
    )
    if areas is not None and len(areas) != count:
        raise ValueError(f"`areas` has {len(areas)} entries, but there are {count} anchors")
    widths = [line_widths] * len(lines) if np.ndim(line_widths) == 0 else line_widths
    paths = [floats("lines", line, (-1, 2)).tobytes() for line in lines]
    named = enumerate(() if areas is None else areas)
    surroundings: dict[str, object] = {
        "obstacles": floats("obstacles", obstacles, (-1, 4)).tobytes(),
        "lines": list(zip(paths, floats("line_widths", np.asarray(widths), (len(paths),)), strict=True)),
        "circles": floats("circles", circles, (-1, 3)).tobytes(),
        "polygons": [_rings("polygons", polygon) for polygon in polygons],
        "areas": [(index, _rings("areas", area)) for index, area in named if area is not None],
        "starts": b"" if starts is None else floats("starts", starts, (count, 2)).tobytes(),
        "only_move": only_move,
        "keep_dots_clear": bool(keep_dots_clear),
        "show_all": bool(show_all),
        "zoom": zoom,
    }
    placed = unpacked(
        _native.place_points(method or "", read_policy(policy), config, frame, rows.tobytes(), surroundings),
        9,
    )
    labels = PlacedPoints(placed[:, :4], placed[:, 4:6], placed[:, 6] > 0)
    labels.forced = placed[:, 7] > 0
    labels.min_zoom = placed[:, 8]
    return labels
