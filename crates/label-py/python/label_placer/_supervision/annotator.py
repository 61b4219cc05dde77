"""supervision measures the labels, we move them, and supervision draws them."""

import copy
from dataclasses import dataclass
from typing import Any

import numpy as np
import supervision as sv
from numpy.typing import ArrayLike, NDArray

from .._arrays import Floats
from .._base import BasePlacer
from .._delayed import DelayedPlacer, DelayedTrackPlacer
from .._handle import OneThread
from .._placers import BoxLabels, TrackPlacer
from .homes import Home, free_to_return, overlaps
from .marks import Mark
from .pictures import Pixels, draw_on, size_of, thumbnail
from .sequence import Change, Sequence


@dataclass
class Label:
    text: str
    #: Its corners, then whatever else this version of supervision needs to draw it.
    properties: NDArray[Any]
    #: What shows whose it is, if its place does not.
    mark: Mark | None
    color: sv.Color
    text_color: sv.Color
    opacity: float


class PlacingAnnotator:
    """Goes before one of supervision's annotators in a list of base classes."""

    color: Any
    text_color: Any

    def __init__(self, *args: Any, fps: float = 30, placer: TrackPlacer | None = None, **style: Any) -> None:
        if not 0 < fps < np.inf:
            raise ValueError("`fps` must be above 0")
        _check_placer(placer)
        super().__init__(*args, **style)
        self.placer = placer or TrackPlacer()
        self._dt = 1 / fps
        self._sequence = Sequence()
        self._home: Home | None = None
        self._faded = 0
        self._one_thread = OneThread("annotator")

    def __getstate__(self) -> dict[str, Any]:
        with self._one_thread:
            # Copied here, so that no other thread's frame comes between the two.
            return vars(self) | {"placer": copy.copy(self.placer), "_sequence": copy.deepcopy(self._sequence)}

    def __copy__(self) -> "PlacingAnnotator":
        """An annotator of its own: two that shared their labels would spoil each other's frames."""
        return copy.deepcopy(self)

    def _start_frame(self, dt: float | None) -> None:
        if dt is not None and not 0 <= dt < np.inf:
            raise ValueError(f"`dt` is {dt}, but must be the seconds since the last frame, from 0 on")
        self._sequence.wait(self._dt if dt is None else float(dt))

    def _arrange(
        self,
        scene: Any,
        ids: list[int],
        boxes: Floats,
        home: Home,
        rects: NDArray[Any],
        priorities: ArrayLike | None,
    ) -> tuple[Floats, Floats]:
        """How far each label moves from where supervision has it (`rects`), and its opacity."""
        frame_size = size_of(scene)
        change = self._sequence.advance(frame_size, thumbnail(scene), ids, boxes)
        if home != self._home:
            self._home = home
            self.placer.set_preferred(home.side)
        corners = rects[:, :2]
        # supervision fills the pixels of both corners.
        sizes = rects[:, 2:] - corners + 1
        under = home.boxes_under(corners, sizes, boxes)
        placed = self._place(change, ids, under, sizes, frame_size, self._sequence.dt, priorities)
        self._faded = _faded(placed)
        moves = (home.corners_in(placed.xyxy, sizes) - corners).round()
        visible = np.flatnonzero(placed.opacity > 0)
        homes = np.hstack([corners, corners + sizes])[visible]
        moves[visible[free_to_return(homes, moves[visible], self.placer.obstacles, frame_size)]] = 0
        return moves, placed.opacity

    def _place(self, change: Change, *frame: Any) -> BoxLabels:
        """Carries the last picture's labels over, unless this one has nothing to do with it."""
        if change is not Change.CUT:
            placed = self.placer.place(*frame)
            suits = change is Change.SMOOTH or not (_collide(placed) or _faded(placed) > self._faded)
            if suits:
                return placed
        self.placer.reset()
        return self.placer.place(*frame)

    def _show(self, scene: Any, labels: list[Label]) -> None:
        if labels:
            draw_on(scene, lambda pixels: self._draw(pixels, labels))

    def _draw(self, pixels: Pixels, labels: list[Label]) -> None:
        for opacity in sorted({label.opacity for label in labels}):
            alike = [label for label in labels if label.opacity == opacity]
            # Blending a whole frame would take far longer than all else.
            left, top, right, bottom = _extent(alike)
            under = pixels[top:bottom, left:right]
            if under.size:
                over = self._painted(under.copy(), np.array([left, top]), alike)
                under[...] = over if opacity == 1 else (over * opacity + under * (1 - opacity)).round()

    def _painted(self, area: Pixels, origin: NDArray[Any], labels: list[Label]) -> Pixels:
        for label in labels:
            if label.mark is not None:
                label.mark.draw(area, origin, label.color)
        self._paint(area, np.array([shifted(label.properties, -origin) for label in labels]), labels)
        return area

    def _paint(self, area: Pixels, properties: NDArray[Any], labels: list[Label]) -> None:
        """Has supervision draw `labels`, where `properties` say."""
        raise NotImplementedError

    def _theirs(self, **changes: Any) -> Any:
        """supervision's own annotator in our style, but for these attributes."""
        theirs: Any = object.__new__(type(self))
        vars(theirs).update(vars(self), smart_position=False, **changes)
        return super(PlacingAnnotator, theirs)


def _check_placer(placer: object) -> None:
    if isinstance(placer, DelayedPlacer | DelayedTrackPlacer):
        raise ValueError(
            "a delayed placer answers seconds late, but `annotate` must draw on the frame that it is given; "
            "pass a TrackPlacer as `placer`"
        )
    if isinstance(placer, BasePlacer) and not isinstance(placer, TrackPlacer):
        raise TypeError(f"`placer` must be a TrackPlacer, not a {type(placer).__name__}")


def _faded(labels: BoxLabels) -> int:
    return int((labels.opacity < 1).sum())


def _collide(labels: BoxLabels) -> bool:
    # Less a margin, as labels may touch.
    rects = labels.xyxy[labels.opacity > 0] + (0.5, 0.5, -0.5, -0.5)
    return bool(np.triu(overlaps(rects, rects), 1).any())


def _extent(labels: list[Label]) -> NDArray[np.int_]:
    """The corners of all that these labels draw. Without padding, letters hang out of their label."""
    rects = np.array([label.properties[:4] for label in labels])
    points = np.vstack([rects.reshape(-1, 2), *(label.mark.points for label in labels if label.mark)])
    margin = (rects[:, 3] - rects[:, 1]).max() + 4
    return np.concatenate([points.min(0) - margin, points.max(0) + margin]).clip(0).astype(int)


def shifted(properties: NDArray[Any], move: NDArray[Any]) -> NDArray[Any]:
    moved = properties.copy()
    moved[:4] += np.tile(move, 2).astype(moved.dtype)
    return moved


def color_of(colors: sv.Color | sv.ColorPalette, shade: int) -> sv.Color:
    return colors.by_idx(shade % len(colors.colors)) if isinstance(colors, sv.ColorPalette) else colors
