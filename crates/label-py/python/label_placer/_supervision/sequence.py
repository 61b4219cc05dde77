"""What an annotator is not told: which box is which, and whether a picture continues the last."""

from collections import Counter
from enum import Enum, auto
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._arrays import Floats
from .._handle import Handle

#: The mean change of a thumbnail, out of 255, from which it shows something else.
OTHER_PICTURE = 25
#: Thumbnails that correlate by this much show the same thing in another light.
SAME_PATTERN = 0.7
#: The spread of a thumbnail, out of 255, below which it has no pattern.
FLAT = 2
#: How far a camera may shake from one frame to the next, as a share of the picture's longer side.
SHAKE = 0.1
#: So many boxes show how the camera moved, even where only our own tracker says which is which.
WITNESSES = 3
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

    def expected(self, seconds: float) -> Floats:
        """Its box if it has stopped, and if it has gone on."""
        return np.array([self.xyxy, self.xyxy + self.velocity * (seconds - self.seconds)])


class Sequence:
    """Pictures, one after another. For each, call `wait`, `identify` and `advance`."""

    def __init__(self) -> None:
        #: The seconds between the last two pictures.
        self.dt = 0.0
        self._seconds = 0.0
        self._tracker = Handle(_native.Tracker)
        self._size: tuple[int, int] | None = None
        self._thumbnail: Floats | None = None
        self._seen: dict[int, Sighting] = {}

    def wait(self, dt: float) -> None:
        self.dt = dt
        self._seconds += dt

    def identify(self, boxes: Floats, given: list[int | None]) -> list[int]:
        """The `given` ids. Boxes that have none, or share one, get negative ones from our simple tracker."""
        counts = Counter(given)
        ids = {index: id for index, id in enumerate(given) if id is not None and counts[id] == 1}
        others = [index for index in range(len(given)) if index not in ids]
        with self._tracker as tracker:
            found = tracker.identify(self._seconds, boxes[others].tobytes())
        ids.update({index: -id for index, id in zip(others, found, strict=True)})
        return [ids[index] for index in range(len(given))]

    def advance(self, size: tuple[int, int], thumbnail: Floats, ids: list[int], boxes: Floats) -> Change:
        """Moves on to a picture. It is a cut if it shows something else, or if half of the known boxes have leapt."""
        self._seen = {id: last for id, last in self._seen.items() if self._seconds - last.seconds <= MEMORY}
        change = Change.CUT if self._looks_different(size, thumbnail) else self._change_of(size, ids, boxes)
        self._size = size
        self._thumbnail = thumbnail
        self._remember(ids, boxes)
        return change

    def _looks_different(self, size: tuple[int, int], thumbnail: Floats) -> bool:
        last = self._thumbnail
        if last is None:
            return False
        has_changed = abs(thumbnail - last).mean() > OTHER_PICTURE
        return bool(size != self._size or has_changed and not _may_be_exposure(thumbnail, last))

    def _change_of(self, size: tuple[int, int], ids: list[int], boxes: Floats) -> Change:
        is_known = [id in self._seen for id in ids]
        known = [id for id in ids if id in self._seen]
        if not known:
            return Change.SMOOTH
        boxes = boxes[is_known]
        is_ours = np.array(known) < 0
        # By box, guess and edge.
        misses = boxes[:, None] - np.array([self._seen[id].expected(self._seconds) for id in known])
        if len(known) >= WITNESSES or not is_ours.any():
            misses = np.hstack([misses, misses - _shake(misses, SHAKE * max(size))])
        if _beyond(STRIDE, misses, boxes).mean() >= 0.5:
            return Change.CUT
        # Stills have no tracker, so boxes with its ids may tremble as they like.
        return Change.ROUGH if (_beyond(TREMBLE, misses, boxes) & is_ours).mean() >= 0.25 else Change.SMOOTH

    def _remember(self, ids: list[int], boxes: Floats) -> None:
        for id, box in zip(ids, boxes, strict=True):
            last = self._seen.get(id)
            if last is None or last.seconds == self._seconds:
                velocity = np.zeros(4)
            else:
                velocity = (box - last.xyxy) / (self._seconds - last.seconds)
            self._seen[id] = Sighting(box.copy(), velocity, self._seconds)


def _may_be_exposure(this: Floats, last: Floats) -> bool:
    """A flash or a black frame has no pattern, and leaves it to the boxes to tell a cut."""
    if min(this.std(), last.std()) < FLAT:
        return True
    return bool(np.corrcoef(this.ravel(), last.ravel())[0, 1] >= SAME_PATTERN)


def _shake(misses: Floats, most: float) -> Floats:
    """For each guess, the shift that the boxes have in common."""
    of_centres = (misses[..., :2] + misses[..., 2:]) / 2
    return np.tile(np.median(np.nan_to_num(of_centres), 0).clip(-most, most), 2)


def _beyond(limit: tuple[float, int], misses: Floats, boxes: Floats) -> NDArray[np.bool_]:
    """Which boxes are further than `limit` from every guess."""
    share, least = limit
    slack = np.tile(np.maximum(share * (boxes[:, 2:] - boxes[:, :2]), least), 2)
    fits = np.asarray((abs(misses) <= slack[:, None]).all(2))
    return np.asarray(~fits.any(1))
