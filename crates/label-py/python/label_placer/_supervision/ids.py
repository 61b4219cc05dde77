"""A tracker's ids, as numbers that a placer and a palette take."""

from hashlib import blake2b
from typing import Any

import numpy as np


def tracker_ids(given: Any, count: int) -> list[int | None]:
    """None for an object that no track has claimed, which trackers mark with None, NaN, -1 or an empty string."""
    return [None] * count if given is None else [_number(id) for id in given]


def _number(id: Any) -> int | None:
    if id is None or str(id) in ("", "-1"):
        return None
    if isinstance(id, int | float | np.number):
        return int(id) if id >= 0 else None
    name = str(id)
    # Unlike Python's own hash, this is the same in every process, so colours and pickles keep.
    return int.from_bytes(blake2b(name.encode(errors="backslashreplace"), digest_size=7).digest(), "big")
