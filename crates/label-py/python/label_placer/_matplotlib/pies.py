"""Texts round a pie, in a `Frame`'s points. Boxes are rows of xyxy."""

from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.patches import Wedge

from .._arrays import Floats
from .frame import Frame
from .labels import Labels, Layout, Wishes
from .room import Obstacles, cuts, grown
from .spread import spread

#: How deep a leader may dip into its pie, as a share of the radius.
_DIP = 0.04


def wedges_of(all_axes: list[Any]) -> list[Wedge]:
    """Those of pies, and the grounds of polar axes."""
    patches = [patch for axes in all_axes for patch in [axes.patch, *axes.patches]]
    return [patch for patch in patches if isinstance(patch, Wedge) and patch.get_visible()]


def find_wedges(labels: Labels, wedges: list[Wedge], frame: Frame) -> None:
    """Gives each text round a pie its hub and its rim."""
    hubs, rims = labels.hubs, labels.rims
    feet = frame.outward(labels.anchors.clip(labels.homes[:, :2], labels.homes[:, 2:]))
    # In radii of the wedge. A text that is further belongs to none, and one that is on any wedge stays on it.
    nearest = np.full(len(feet), 2.0)
    for wedge in wedges:
        transform = wedge.get_transform()
        arms = transform.inverted().transform(feet) - wedge.center
        distances = np.linalg.norm(arms, axis=1) / wedge.r
        angles = np.degrees(np.arctan2(arms[:, 1], arms[:, 0]))
        span = wedge.theta2 - wedge.theta1
        is_own = ((angles - wedge.theta1 + 1e-6) % 360 <= span + 2e-6) & (distances < nearest)
        nearest[is_own] = distances[is_own]
        is_own &= distances > 0
        hubs[is_own] = frame.inward(transform.transform(wedge.center))
        rims[is_own] = frame.inward(
            transform.transform(wedge.center + arms[is_own] / distances[is_own, None])
        )
    is_inner = (nearest < 0.999) | labels.marked
    hubs[is_inner] = rims[is_inner] = np.nan
    # A share that is written on its wedge need not step off its own point.
    labels.astride &= nearest >= 0.999


def spread_round_pies(labels: Labels, obstacles: Obstacles, wedges: list[Floats], wishes: Wishes) -> Layout:
    """Spreads texts up and down. One that would come nearer to its pie steps aside, if it may."""
    others = [each for each in obstacles.polygons if not any(np.array_equal(each, wedge) for wedge in wedges)]
    if wishes.is_limited:
        axis = 1 if wishes.axis is None else wishes.axis
        return spread(labels, replace(obstacles, polygons=others + wedges), axis, wishes)
    swept = labels.homes
    while True:
        boxes, free = spread(replace(labels, homes=swept), replace(obstacles, polygons=others), 1, wishes)
        boxes[:, ::2] = labels.homes[:, ::2]
        for index in np.flatnonzero((boxes != labels.homes).any(1)):
            boxes[index] = _stepped_aside(boxes[index], labels, int(index), wedges)
        # A text that has stepped aside may meet others, and so takes a wider lane.
        if (boxes[:, 0] >= swept[:, 0]).all() and (boxes[:, 2] <= swept[:, 2]).all():
            return Layout(boxes, free)
        swept = swept.copy()
        swept[:, 0] = np.minimum(swept[:, 0], boxes[:, 0])
        swept[:, 2] = np.maximum(swept[:, 2], boxes[:, 2])


def _stepped_aside(box: Floats, labels: Labels, index: int, wedges: list[Floats]) -> Floats:
    """Outwards, until it is as far from the pie as it was, and its leader does not run across the pie."""
    home, hub, rim = labels.homes[index], labels.hubs[index], labels.rims[index]
    radius = np.linalg.norm(rim - hub)

    def distance(box: Floats) -> float:
        return float(np.linalg.norm(hub.clip(box[:2], box[2:]) - hub))

    def dips(box: Floats) -> bool:
        leader = np.linspace(rim, [np.clip(rim[0], box[0], box[2]), box[1::2].mean()])
        return bool(
            np.linalg.norm(leader - hub, axis=1).min() < (1 - _DIP) * radius < distance(box) < 2 * radius
        )

    step = np.array([1, 0, 1, 0]) * (1 if home[::2].mean() >= hub[0] else -1)
    while (
        distance(box) < distance(home)
        or dips(box)
        or any(cuts(wedge, grown(box, 1), True) for wedge in wedges)
    ):
        box = box + step
    return box
