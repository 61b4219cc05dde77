"""supervision measures the labels, we move them, and supervision draws them."""

import copy
from dataclasses import dataclass
from typing import Any

import numpy as np
import supervision as sv
from numpy.typing import ArrayLike, NDArray

from .._handle import OneThread
from .._placers import BoxLabels, TrackPlacer
from .homes import HOMES, Home, free_to_return, overlaps
from .pictures import Pixels, draw_on, size_of, thumbnail
from .sequence import Change, Sequence, tracker_ids


@dataclass
class Label:
    text: str
    #: Its corners, then whatever else this version of supervision needs to draw it.
    properties: NDArray[Any]
    #: Two points, if it has left its home and stands apart from its box.
    leader: NDArray[Any] | None
    color: sv.Color
    text_color: sv.Color
    opacity: float


class PlacingAnnotator:
    """Goes before one of supervision's label annotators in a list of base classes."""

    color: Any
    text_color: Any
    color_lookup: sv.ColorLookup
    text_anchor: sv.Position

    def __init__(self, *args: Any, fps: float = 30, placer: TrackPlacer | None = None, **style: Any) -> None:
        if not 0 < fps < np.inf:
            raise ValueError("`fps` must be above 0")
        super().__init__(*args, **style)
        self.placer = placer or TrackPlacer()
        self._dt = 1 / fps
        self._sequence = Sequence(self._dt)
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

    def annotate(
        self,
        scene: Any,
        detections: sv.Detections,
        labels: list[str] | None = None,
        custom_color_lookup: Any = None,
        priorities: ArrayLike | None = None,
    ) -> Any:
        """Draws on `scene`, an array or a PIL image, and returns it. Detections need no tracker ids."""
        with self._one_thread:
            return self._annotate(scene, detections, labels, custom_color_lookup, priorities)

    def _annotate(
        self,
        scene: Any,
        detections: sv.Detections,
        labels: list[str] | None,
        custom_color_lookup: Any,
        priorities: ArrayLike | None,
    ) -> Any:
        frame_size = size_of(scene)
        texts = _texts(detections, labels)
        shades = _shades(
            detections, self.color_lookup if custom_color_lookup is None else custom_color_lookup
        )
        boxes = np.asarray(detections.xyxy, np.float64)
        ids = self._sequence.identify(detections)
        change = self._sequence.advance(frame_size, thumbnail(scene), ids, boxes)

        home = HOMES[self.text_anchor]
        if home != self._home:
            self._home = home
            self.placer.set_preferred(home.side)
        properties = self._measure(detections, texts) if texts else np.zeros((0, 4), int)
        corners = properties[:, :2]
        # supervision fills the pixels of both corners.
        sizes = properties[:, 2:4] - corners + 1
        placed = self._place(
            change, ids, home.boxes_under(corners, sizes, boxes), sizes, frame_size, self._dt, priorities
        )
        self._faded = _faded(placed)
        moves = (home.corners_in(placed.xyxy, sizes) - corners).round()
        visible = np.flatnonzero(placed.opacity > 0)
        homes = np.hstack([corners, corners + sizes])[visible]
        moves[visible[free_to_return(homes, moves[visible], self.placer.obstacles, frame_size)]] = 0

        shown = []
        for index in visible:
            moved = _shifted(properties[index], moves[index])
            shade = shades[index]
            label = Label(
                text=texts[index],
                properties=moved,
                leader=_leader(moved[:4], boxes[index]) if moves[index].any() else None,
                color=sv.Color(128, 128, 128) if shade is None else _color(self.color, shade),
                text_color=_color(self.text_color, -1 if shade is None else shade),
                opacity=placed.opacity[index],
            )
            shown.append(label)
        if shown:
            draw_on(scene, lambda pixels: self._draw(pixels, shown))
        return scene

    def _place(self, change: Change, *frame: Any) -> BoxLabels:
        """Carries the last picture's labels over, unless this one has nothing to do with it."""
        if change is not Change.CUT:
            placed = self.placer.place(*frame)
            suits = change is Change.SMOOTH or not (_collide(placed) or _faded(placed) > self._faded)
            if suits:
                return placed
        self.placer.reset()
        return self.placer.place(*frame)

    def _measure(self, detections: sv.Detections, texts: list[str]) -> NDArray[Any]:
        """The properties of each label, where supervision would draw it."""
        raise NotImplementedError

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
            if label.leader is not None:
                start, end = label.leader - origin
                sv.draw_line(area, sv.Point(*start), sv.Point(*end), label.color, 2)
        properties = np.array([_shifted(label.properties, -origin) for label in labels])
        # A copy that finds each label's place and colours ready.
        painter: Any = object.__new__(type(self))
        vars(painter).update(vars(self))
        painter._get_label_properties = lambda *args, **keywords: properties
        painter.smart_position = False
        painter.color_lookup = sv.ColorLookup.INDEX
        painter.color = sv.ColorPalette([label.color for label in labels])
        painter.text_color = sv.ColorPalette([label.text_color for label in labels])
        theirs: Any = super(PlacingAnnotator, painter)
        theirs.annotate(area, sv.Detections(properties[:, :4]), [label.text for label in labels])
        return area


def _faded(labels: BoxLabels) -> int:
    return int((labels.opacity < 1).sum())


def _collide(labels: BoxLabels) -> bool:
    # Less a margin, as labels may touch.
    rects = labels.xyxy[labels.opacity > 0] + (0.5, 0.5, -0.5, -0.5)
    return bool(np.triu(overlaps(rects, rects), 1).any())


def _shifted(properties: NDArray[Any], move: NDArray[Any]) -> NDArray[Any]:
    shifted = properties.copy()
    shifted[:4] += np.tile(move, 2).astype(shifted.dtype)
    return shifted


def _leader(label: NDArray[Any], box: NDArray[Any]) -> NDArray[Any] | None:
    gap = np.maximum(label[:2] - box[2:], box[:2] - label[2:]).max()
    centre = (label[:2] + label[2:]) / 2
    return np.array([centre.clip(box[:2], box[2:]), centre]) if gap > 2 else None


def _extent(labels: list[Label]) -> NDArray[np.int_]:
    """The corners of all that these labels draw. Without padding, letters hang out of their label."""
    rects = np.array([label.properties[:4] for label in labels])
    points = np.vstack(
        [rects.reshape(-1, 2), *(label.leader for label in labels if label.leader is not None)]
    )
    margin = (rects[:, 3] - rects[:, 1]).max() + 4
    return np.concatenate([points.min(0) - margin, points.max(0) + margin]).clip(0).astype(int)


def _texts(detections: sv.Detections, labels: Any) -> list[str]:
    if labels is None:
        labels = detections.data.get("class_name", detections.class_id)
    texts = [str(label) for label in (range(len(detections)) if labels is None else labels)]
    if len(texts) != len(detections):
        raise ValueError(f"there are {len(texts)} labels for {len(detections)} detections")
    return texts


def _shades(detections: sv.Detections, lookup: Any) -> list[int | None]:
    """Each label's index in a palette. A pending track has none, and is grey."""
    if lookup is sv.ColorLookup.TRACK and detections.tracker_id is not None:
        return tracker_ids(detections)
    if isinstance(lookup, sv.ColorLookup):
        has_class = lookup is sv.ColorLookup.CLASS and detections.class_id is not None
        lookup = detections.class_id if has_class else range(len(detections))
    if len(lookup) != len(detections):
        raise ValueError(f"there are {len(lookup)} colours for {len(detections)} detections")
    return [int(shade) for shade in lookup]


def _color(colors: sv.Color | sv.ColorPalette, shade: int) -> sv.Color:
    return colors.by_idx(shade % len(colors.colors)) if isinstance(colors, sv.ColorPalette) else colors
