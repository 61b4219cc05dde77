"""Finds places in order, each in a free stretch of its lane. Numbers and gaps are as in `order`."""

from typing import Any

import numpy as np

from .._arrays import Floats
from .labels import Flags
from .lanes import Lane
from .order import chained, nearest_in_order


def stack(homes: Floats, gaps: Floats, lanes: list[Lane], priorities: Floats) -> tuple[Floats, Flags]:
    """The places, and which of them are free. Those that are not still keep the order."""
    fits = _fitting(homes, gaps, lanes, priorities)
    kept = np.flatnonzero(fits)
    places = homes.copy()
    if len(kept):
        places[kept] = _settle(homes[kept], chained(gaps[np.ix_(kept, kept)]), [lanes[each] for each in kept])
    meet = np.isfinite(gaps)
    for index in np.flatnonzero(~fits):
        low = places[meet[:, index]].max(initial=-np.inf)
        high = places[meet[index] & fits].min(initial=np.inf)
        places[index] = np.clip(homes[index], low + 1e-3, high - 1e-3)
    return places, fits


def _fitting(homes: Floats, gaps: Floats, lanes: list[Lane], priorities: Floats) -> Flags:
    """Which have room. Of a stack that is too long, the least goes, and of equals the most crowded."""
    fits = np.array([len(lane.starts) > 0 for lane in lanes])
    lowest = np.full(len(homes), -np.inf)
    pushers = np.full(len(homes), -1)
    index = 0
    while index < len(homes):
        if fits[index]:
            pushes = lowest + gaps[:, index]
            pushers[index] = pushes.argmax() if pushes.max() > lanes[index].starts[0] else -1
            lowest[index] = lanes[index].onwards(pushes.max())
        if lowest[index] == np.inf:
            members = [index]
            while pushers[members[0]] >= 0:
                members.insert(0, pushers[members[0]])
            index = _most_dispensable(np.array(members), homes, gaps, priorities)
            fits[index] = False
            lowest[index:] = -np.inf
        index += 1
    return fits


def _most_dispensable(members: Any, homes: Floats, gaps: Floats, priorities: Floats) -> int:
    lacks = gaps[members[:-1], members[1:]] - np.diff(homes[members])
    crowding = np.append(lacks, 0) + np.append(0, lacks)
    return int(members[np.lexsort([-crowding, priorities[members]])[0]])


def _settle(homes: Floats, gaps: Floats, lanes: list[Lane]) -> Floats:
    """Solves exactly with no obstacles, sends each that lands on one to its cheaper side, and solves again."""
    mirrored = [lane.mirrored() for lane in lanes]
    low = _pushed(np.full(len(homes), -np.inf), gaps, lanes)
    high = _pulled(np.full(len(homes), np.inf), gaps, mirrored)
    while True:
        places = nearest_in_order(homes, gaps, low, high)
        is_settled = True
        for index, lane in enumerate(lanes):
            after = lane.onwards(places[index])
            if after - places[index] < 1e-6:
                continue
            is_settled = False
            before = -mirrored[index].onwards(-places[index])
            onwards = np.maximum(places, after + gaps[index])
            backwards = np.minimum(places, before - gaps[:, index])
            if np.abs(onwards - homes).sum() < np.abs(backwards - homes).sum():
                low = _pushed(low, gaps, lanes, after + gaps[index])
                places = np.maximum(onwards, low)
            else:
                high = _pulled(high, gaps, mirrored, before - gaps[:, index])
                places = np.minimum(backwards, high)
        if is_settled:
            return places


def _pushed(low: Floats, gaps: Floats, lanes: list[Lane], further: Floats | None = None) -> Floats:
    """The first free places that keep the gaps. With `further`, `low` is such already, and rises to that."""
    raised = low if further is None else np.maximum(low, further)
    for index, lane in enumerate(lanes):
        if further is None or raised[index] > low[index]:
            raised = np.maximum(raised, lane.onwards(raised[index]) + gaps[index])
    return raised


def _pulled(high: Floats, gaps: Floats, mirrored: list[Lane], further: Floats | None = None) -> Floats:
    """The same from the other end."""
    back = None if further is None else -further[::-1]
    return -_pushed(-high[::-1], gaps.T[::-1, ::-1], mirrored[::-1], back)[::-1]
