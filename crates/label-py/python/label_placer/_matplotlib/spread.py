"""Spreads texts along one axis in their order, in a `Frame`'s points. Boxes are rows of xyxy."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from .._arrays import Floats
from .labels import EDGE, Labels, Layout, Wishes
from .lanes import Barriers
from .room import TOUCH, Obstacles, grown
from .stack import stack

#: The directions in which each axis falls and rises. The frame's y is down.
_DIRECTIONS = (("x-", "x+"), ("y+", "y-"))


def spread(labels: Labels, obstacles: Obstacles, axis: int, wishes: Wishes) -> Layout:
    """Takes more room, and then less padding, only if some text has no place otherwise."""
    attempts = [(labels.bounds, wishes.padding)]
    if (labels.furthest_bounds != labels.bounds).any():
        attempts.append((labels.furthest_bounds, wishes.padding))
    attempts.append((labels.furthest_bounds, min(wishes.padding, TOUCH)))
    layouts = []
    for bounds, padding in attempts:
        layouts.append(_spread(labels, obstacles, axis, bounds, replace(wishes, padding=padding)))
        if layouts[-1].free.all():
            break
    return max(layouts, key=lambda layout: layout.free.sum())


def _spread(labels: Labels, obstacles: Obstacles, axis: int, bounds: Floats, wishes: Wishes) -> Layout:
    order = _order(labels, axis)
    labels, bounds = labels[order], bounds[order]
    homes = labels.centres[:, axis]
    claims = grown(labels.homes, labels.sizes * (wishes.expand - 1) / 2)
    limits = _limits(labels, bounds, axis, wishes)

    # Where nothing is drawn at its point, a text has no reason to leave it.
    dots = labels.anchors[(labels.marked | labels.astride & labels.on_line) & wishes.avoid_self]
    margin = (claims - labels.homes)[:, 2:].max(0)
    obstacles = replace(
        obstacles, points=np.vstack([obstacles.points, dots]), texts=grown(obstacles.texts, margin)
    )
    barriers = Barriers(obstacles, wishes.radius, axis)
    rows = zip(labels.homes, _bodies(labels, axis, wishes.radius), limits, strict=True)
    lanes = [barriers.lane(box, body, limit, wishes.padding) for box, body, limit in rows]

    places, free = stack(homes, _gaps(claims, axis, wishes.padding), lanes, labels.priorities)
    shifts = (places - homes).clip(*_allowed_shifts(axis, wishes))
    boxes = labels.homes.copy()
    boxes[:, axis::2] += np.where(np.abs(shifts) < 1e-6, 0, shifts)[:, None]
    back = np.argsort(order)
    return Layout(boxes[back], free[back])


def _order(labels: Labels, axis: int) -> NDArray[np.intp]:
    """As their points are, unless the texts already stand clear of each other in another order."""
    anchors = labels.anchors[:, axis]
    feet = anchors.clip(*labels.homes[:, axis::2].T)
    if labels.round_pies.all():
        # By their angles, since a wedge that is pulled out takes its text past its neighbour's.
        arms = labels.anchors - labels.hubs
        feet = arms[:, axis] / np.linalg.norm(arms, axis=1)
    return np.asarray(np.lexsort(np.round([labels.centres[:, axis], anchors, feet], 6)))


def _gaps(claims: Floats, axis: int, padding: float) -> Floats:
    """How far each centre must be beyond each earlier one. Two that fit where they are need no more padding."""
    starts, ends = claims[:, axis::2].T
    low, high = claims[:, 1 - axis :: 2].T
    meet = np.minimum.outer(high, high) - np.maximum.outer(low, low) > TOUCH
    halves = (ends - starts) / 2
    space = starts - ends[:, None]
    paddings = np.where(space > -TOUCH, space.clip(max=2 * padding), 2 * padding)
    return np.where(np.triu(meet, 1), halves[:, None] + halves + paddings, -np.inf)


def _allowed_shifts(axis: int, wishes: Wishes) -> Floats:
    return np.where([name in wishes.directions for name in _DIRECTIONS[axis]], [-np.inf, np.inf], 0)


def _limits(labels: Labels, bounds: Floats, axis: int, wishes: Wishes) -> Floats:
    """The least and the greatest place of each centre."""
    homes = labels.centres[:, [axis]]
    reaches = labels.sizes[:, [1]] * (np.inf if wishes.reach is None else wishes.reach)
    allowed = homes + _allowed_shifts(axis, wishes).clip(-reaches, reaches)
    inside = bounds[:, axis::2] + labels.sizes[:, [axis]] / 2 * [1, -1]
    inside = np.where(np.abs(inside - homes) < TOUCH, homes, inside)
    return np.column_stack([np.maximum(allowed, inside)[:, 0], np.minimum(allowed, inside)[:, 1]])


def _bodies(labels: Labels, axis: int, radius: float) -> Floats:
    """The boxes that keep off dots and lines.

    A text that starts level with its point, as at a line's end, may brush the markers there. To dodge them,
    it would have to leave its level.
    """
    across = 1 - axis
    anchors, bodies = labels.anchors, labels.homes.copy()
    is_level = np.abs(anchors - labels.centres)[:, axis] < (0.5 - EDGE) * labels.sizes[:, axis]
    is_beside = is_level & ~labels.astride
    is_after = is_beside & (labels.centres[:, across] > anchors[:, across])
    is_before = is_beside & ~is_after
    bodies[is_after, across] = np.maximum(bodies[:, across], anchors[:, across] + radius)[is_after]
    bodies[is_before, across + 2] = np.minimum(bodies[:, across + 2], anchors[:, across] - radius)[is_before]
    return bodies
