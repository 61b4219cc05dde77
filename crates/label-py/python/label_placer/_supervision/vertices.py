"""The labels of key points."""

import copy
from typing import Any, NamedTuple

import numpy as np
import supervision as sv
from numpy.typing import NDArray

from .._arrays import Floats
from .annotator import Label, PlacingAnnotator, color_of, shifted
from .homes import HOMES
from .ids import tracker_ids
from .marks import mark_for_point
from .pictures import Pixels, size_of

#: A key point's box, which other labels keep off.
AROUND = np.array([-4, -4, 4, 4])
#: A label's id is its skeleton's times this, plus its vertex.
VERTICES = 2**16


class Vertex(NamedTuple):
    """A key point that supervision labels."""

    skeleton: int
    number: int
    text: str
    point: Floats
    #: The corners of its label.
    rect: NDArray[Any]


class PointLabelAnnotator(PlacingAnnotator):
    text_padding: int
    get_text_bounding_box: Any

    def annotate(
        self, scene: Any, key_points: sv.KeyPoints, labels: Any = None, dt: float | None = None
    ) -> Any:
        """Draws on `scene`, an array or a PIL image, and returns it.

        Skeletons may come in any order. `key_points.data["tracker_id"]` tells them apart, if it is there.
        `dt` is the seconds since the last frame, where frames come unevenly.
        """
        with self._one_thread:
            size_of(scene)
            vertices = self._vertices(key_points, labels)
            self._start_frame(dt)
            self._show(scene, self._labels(scene, key_points, vertices))
        return scene

    def _vertices(self, key_points: sv.KeyPoints, labels: Any) -> list[Vertex]:
        """Which points get a label, and its text, differ between versions. So supervision rehearses, and we watch."""
        xy = np.asarray(key_points.xy[..., :2], np.float64)
        # In the rehearsal, a point's coordinates are its number from 1. A zero still says that it is missing.
        numbers = np.arange(xy.size // 2).reshape(*xy.shape[:2], 1) + 1
        numbered = copy.copy(key_points)
        numbered.xy = (numbers * (xy != 0) * np.isfinite(xy).all(2, keepdims=True)).astype(np.float32)
        padding = np.array([-1, -1, 1, 1]) * self.text_padding
        vertices = []

        def note(text: str, center_coordinates: tuple[int, int], **font: Any) -> tuple[int, ...]:
            skeleton, number = divmod(int(max(center_coordinates)) - 1, xy.shape[1])
            point = np.trunc(xy[skeleton, number])
            rect = self.get_text_bounding_box(text=text, center_coordinates=tuple(map(int, point)), **font)
            vertices.append(Vertex(skeleton, number, str(text), point, np.add(rect, padding)))
            return 0, 0, 0, 0

        self._theirs(get_text_bounding_box=note).annotate(np.zeros((1, 1, 3), np.uint8), numbered, labels)
        return vertices

    def _labels(self, scene: Any, key_points: sv.KeyPoints, vertices: list[Vertex]) -> list[Label]:
        boxes = np.reshape([np.tile(vertex.point, 2) + AROUND for vertex in vertices], (-1, 4))
        rects = np.reshape([vertex.rect for vertex in vertices], (-1, 4))
        ids = self._identify(key_points, vertices, boxes)
        moves, opacity = self._arrange(scene, ids, boxes, HOMES[sv.Position.CENTER], rects, None)
        labels = []
        for index in np.flatnonzero(opacity > 0):
            vertex = vertices[index]
            moved = shifted(vertex.rect, moves[index])
            label = Label(
                text=vertex.text,
                properties=moved,
                mark=mark_for_point(moved, vertex.point) if moves[index].any() else None,
                color=self._color(self.color, key_points, vertex),
                text_color=self._color(self.text_color, key_points, vertex),
                opacity=opacity[index],
            )
            labels.append(label)
        return labels

    def _identify(self, key_points: sv.KeyPoints, vertices: list[Vertex], boxes: Floats) -> list[int]:
        owners = np.array([vertex.skeleton for vertex in vertices], int)
        skeletons = np.unique(owners)
        parts = [boxes[owners == skeleton] for skeleton in skeletons]
        outlines = np.reshape([[*part[:, :2].min(0), *part[:, 2:].max(0)] for part in parts], (-1, 4))
        given = tracker_ids(key_points.data.get("tracker_id"), len(key_points.xy))
        found = self._sequence.identify(outlines, [given[skeleton] for skeleton in skeletons])
        # Within 64 bits, and with the sign that says whose tracker gave it.
        ids = {skeleton: min(id, id % 2**47) for skeleton, id in zip(skeletons.tolist(), found, strict=True)}
        return [ids[vertex.skeleton] * VERTICES + vertex.number for vertex in vertices]

    def _color(self, colors: Any, key_points: sv.KeyPoints, vertex: Vertex) -> sv.Color:
        if isinstance(colors, list):
            return color_of(colors[vertex.number], 0)
        # Older versions have no palettes here, nor a lookup.
        lookup = getattr(getattr(self, "color_lookup", None), "name", "")
        if lookup == "CLASS" and key_points.class_id is not None:
            return color_of(colors, int(key_points.class_id[vertex.skeleton]))
        return color_of(colors, vertex.number if lookup == "KEYPOINT" else vertex.skeleton)

    def _paint(self, area: Pixels, properties: NDArray[Any], labels: list[Label]) -> None:
        anywhere = sv.KeyPoints(np.ones((1, 1, 2), np.float32))
        inner = properties + np.array([1, 1, -1, -1]) * self.text_padding
        for rect, label in zip(inner, labels, strict=True):
            theirs = self._theirs(
                get_text_bounding_box=lambda rect=rect, **keywords: tuple(rect),
                color=label.color,
                text_color=label.text_color,
            )
            theirs.annotate(area, anywhere, [label.text])
