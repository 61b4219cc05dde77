"""The labels of detections."""

from typing import Any

import numpy as np
import supervision as sv
from numpy.typing import ArrayLike, NDArray

from .._arrays import Floats
from .annotator import Label, PlacingAnnotator, color_of, shifted
from .homes import HOMES
from .ids import tracker_ids
from .marks import TOUCH, gaps, mark_for_box
from .pictures import Pixels, size_of


class BoxLabelAnnotator(PlacingAnnotator):
    color_lookup: sv.ColorLookup
    text_anchor: sv.Position
    #: The labels that touched another's box in the last frame.
    _in_doubt: frozenset[int] = frozenset()

    def annotate(
        self,
        scene: Any,
        detections: sv.Detections,
        labels: list[str] | None = None,
        custom_color_lookup: Any = None,
        priorities: ArrayLike | None = None,
        dt: float | None = None,
    ) -> Any:
        """Draws on `scene`, an array or a PIL image, and returns it. Detections need no tracker ids.

        `dt` is the seconds since the last frame, where frames come unevenly.
        """
        with self._one_thread:
            size_of(scene)
            texts = _texts(detections, labels)
            lookup = self.color_lookup if custom_color_lookup is None else custom_color_lookup
            shades = _shades(detections, lookup)
            self._start_frame(dt)
            self._show(scene, self._labels(scene, detections, texts, shades, priorities))
        return scene

    def _labels(
        self,
        scene: Any,
        detections: sv.Detections,
        texts: list[str],
        shades: list[int | None],
        priorities: ArrayLike | None,
    ) -> list[Label]:
        boxes = np.asarray(detections.xyxy, np.float64)
        ids = self._sequence.identify(boxes, tracker_ids(detections.tracker_id, len(boxes)))
        properties = self._measure(detections, texts) if texts else np.zeros((0, 4), int)
        home = HOMES[self.text_anchor]
        moves, opacity = self._arrange(scene, ids, boxes, home, properties[:, :4], priorities)
        moved = {index: shifted(properties[index], moves[index]) for index in np.flatnonzero(opacity > 0)}
        self._in_doubt = frozenset(
            ids[index]
            for index, label in moved.items()
            if self._touches(ids[index], label[:4], np.delete(boxes, index, 0))
        )
        labels = []
        for index, label in moved.items():
            shade = shades[index]
            labels.append(
                Label(
                    text=texts[index],
                    properties=label,
                    mark=mark_for_box(
                        label[:4], boxes[index], moves[index].any(), ids[index] in self._in_doubt
                    ),
                    color=sv.Color(128, 128, 128) if shade is None else color_of(self.color, shade),
                    text_color=color_of(self.text_color, -1 if shade is None else shade),
                    opacity=opacity[index],
                )
            )
        return labels

    def _touches(self, id: int, label: NDArray[Any], others: Floats) -> bool:
        # A pointer stays a little longer, or a trembling box would make it flicker.
        slack = (label[3] - label[1]) / 4 if id in self._in_doubt else 0
        return bool((gaps(label, others) <= TOUCH + slack).any())

    def _measure(self, detections: sv.Detections, texts: list[str]) -> NDArray[Any]:
        """The properties of each label, where supervision would draw it."""
        raise NotImplementedError

    def _paint(self, area: Pixels, properties: NDArray[Any], labels: list[Label]) -> None:
        theirs = self._theirs(
            _get_label_properties=lambda *args, **keywords: properties,
            color_lookup=sv.ColorLookup.INDEX,
            color=sv.ColorPalette([label.color for label in labels]),
            text_color=sv.ColorPalette([label.text_color for label in labels]),
        )
        theirs.annotate(area, sv.Detections(properties[:, :4]), [label.text for label in labels])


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
        return tracker_ids(detections.tracker_id, len(detections))
    if isinstance(lookup, sv.ColorLookup):
        has_class = lookup is sv.ColorLookup.CLASS and detections.class_id is not None
        lookup = detections.class_id if has_class else range(len(detections))
    if len(lookup) != len(detections):
        raise ValueError(f"there are {len(lookup)} colours for {len(detections)} detections")
    return [int(shade) for shade in lookup]
