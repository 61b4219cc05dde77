"""What an annotator is not told: which box is which, and whether a picture continues the last."""

from collections import Counter
from enum import Enum, auto
from typing import NamedTuple

import numpy as np
import supervision as sv

from .. import _native
from .._arrays import Floats
from .._handle import Handle

#: The mean change of a thumbnail, out of 255, from which it shows something else.
OTHER_PICTURE = 25
#: How far a box's edges may be from where they were expected: a share of its size, and at least these pixels.
TREMBLE = 0.2, 8
#: The same for a noisy detector at a few frames a second.
STRIDE = 0.25, 20
#: Seconds for which a box that has gone is remembered.
MEMORY = 2


class Change(Enum):
    """How a picture follows the last."""

    SMOOTH = auto()
    #: A noisy video, or another still with boxes in much the same places.
    ROUGH = auto()
    CUT = auto()


class Sighting(NamedTuple):
    xyxy: Floats
    velocity: Floats
    seconds: float

    def leads_to(self, xyxy: Floats, seconds: float, limit: tuple[float, int]) -> bool:
        share, least = limit
        slack = np.tile(np.maximum(share * (xyxy[2:] - xyxy[:2]), least), 2)
        expected = [self.xyxy, self.xyxy + self.velocity * (seconds - self.seconds)]
        return bool((abs(xyxy - expected) <= slack).all(1).any())


class Sequence:
    """Pictures that come `dt` seconds apart. Give each to `identify`, and then to `advance`."""

    def __init__(self, dt: float) -> None:
        self._dt = dt
        self._seconds = 0.0
        self._tracker = Handle(_native.Tracker)
        self._size: tuple[int, int] | None = None
        self._thumbnail: Floats | None = None
        self._seen: dict[int, Sighting] = {}

    def identify(self, detections: sv.Detections) -> list[int]:
        """The tracker's ids. Boxes that have none, or share one, get negative ones from our simple tracker."""
        given = tracker_ids(detections)
        counts = Counter(given)
        ids = {index: id for index, id in enumerate(given) if id is not None and counts[id] == 1}
        others = [index for index in range(len(given)) if index not in ids]
        with self._tracker as tracker:
            found = tracker.identify(self._seconds, detections.xyxy[others].astype(np.float64).tobytes())
        ids.update({index: -id for index, id in zip(others, found, strict=True)})
        return [ids[index] for index in range(len(given))]

    def advance(self, size: tuple[int, int], thumbnail: Floats, ids: list[int], boxes: Floats) -> Change:
        """Moves on to a picture. It is a cut if it looks different, or if half of the known boxes have leapt."""
        self._seconds += self._dt
        self._seen = {id: last for id, last in self._seen.items() if self._seconds - last.seconds <= MEMORY}
        if self._looks_different(size, thumbnail) or self._share_beyond(STRIDE, ids, boxes) >= 0.5:
            change = Change.CUT
        elif self._share_beyond(TREMBLE, ids, boxes) >= 0.25:
            change = Change.ROUGH
        else:
            change = Change.SMOOTH
        self._size = size
        self._thumbnail = thumbnail
        self._remember(ids, boxes)
        return change

    def _looks_different(self, size: tuple[int, int], thumbnail: Floats) -> bool:
        if self._thumbnail is None:
            return False
        return bool(size != self._size or abs(thumbnail - self._thumbnail).mean() > OTHER_PICTURE)

    def _share_beyond(self, limit: tuple[float, int], ids: list[int], boxes: Floats) -> float:
        known = [(self._seen[id], box) for id, box in zip(ids, boxes, strict=True) if id in self._seen]
        return sum(not last.leads_to(box, self._seconds, limit) for last, box in known) / max(len(known), 1)

    def _remember(self, ids: list[int], boxes: Floats) -> None:
        for id, box in zip(ids, boxes, strict=True):
            last = self._seen.get(id)
            velocity = (box - last.xyxy) / (self._seconds - last.seconds) if last else np.zeros(4)
            self._seen[id] = Sighting(box.copy(), velocity, self._seconds)


def tracker_ids(detections: sv.Detections) -> list[int | None]:
    """None for a box that no track has claimed, which trackers mark with None, NaN or -1."""
    if detections.tracker_id is None:
        return [None] * len(detections)
    return [int(id) if id is not None and id >= 0 else None for id in detections.tracker_id]
