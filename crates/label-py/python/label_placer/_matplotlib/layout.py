"""Decides where texts go, in a `Frame`'s points. Boxes are rows of xyxy."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from .._arrays import Floats, floats
from .._placers import place_points
from .labels import Flags, Labels, Layout, Wishes
from .pies import spread_round_pies
from .room import Obstacles, Room, cuts, grown
from .spread import spread

#: The longest leaders that are tried in turn, in text heights.
_REACHES = (5, 12, 30)
#: How many places along an axis are judged at once.
_BATCH = 64


def lay_out(
    labels: Labels, obstacles: Obstacles, wedges: list[Floats], size: Floats, wishes: Wishes
) -> Layout:
    """Places the texts that are least free to move first, and the others around them."""
    layout = Layout(labels.homes.copy(), np.zeros(len(labels.homes), bool))
    placed = layout.free.copy()

    def place(group: Flags, method: Callable[[Labels, Obstacles], Layout]) -> None:
        group = group & ~placed
        if not group.any():
            return
        texts = layout.boxes[placed & (layout.free | (not wishes.hide))]
        dots = labels.anchors[~group & labels.marked & wishes.avoid_self]
        in_the_way = replace(
            obstacles, texts=np.vstack([obstacles.texts, texts]), points=np.vstack([obstacles.points, dots])
        )
        layout.boxes[group], layout.free[group] = method(labels[group], in_the_way)
        placed[group] = True

    place(labels.round_pies, partial(spread_round_pies, wedges=wedges, wishes=wishes))
    if wishes.axis is not None:
        place(~placed, partial(spread, axis=wishes.axis, wishes=wishes))
    for axis in (1, 0):
        place(labels.margins[:, axis], partial(spread, axis=axis, wishes=wishes))
    place(~placed, partial(_around_points, size=size, wishes=wishes))
    return layout


def _around_points(labels: Labels, obstacles: Obstacles, size: Floats, wishes: Wishes) -> Layout:
    """Leaves the texts that fit, and finds places for the others."""
    own_dots = labels.anchors[(labels.marked | labels.astride) & wishes.avoid_self]
    room = Room(size, obstacles, np.vstack([obstacles.points, own_dots]), wishes.radius)
    margins = labels.sizes * (wishes.expand - 1) / 2
    order = np.argsort(-labels.priorities, kind="stable")
    stays = _stay(labels, room, margins, order)
    layout = Layout(labels.homes.copy(), stays.copy())
    if not wishes.is_limited:
        layout = _place(labels, stays, obstacles, size, wishes)
        for index in np.flatnonzero(layout.free & ~stays):
            room.take(grown(layout.boxes[index], margins[index]))
    # The placer runs no leader through a text, which can wall a point in. That is still better than an overlap.
    for index in order[~layout.free[order]]:
        box, layout.free[index] = _slide(labels.homes[index], margins[index], room, wishes)
        layout.boxes[index] = box
        if layout.free[index] or not wishes.hide:
            room.take(grown(box, margins[index]))
    return layout


def _stay(labels: Labels, room: Room, margins: Floats, order: Any) -> Flags:
    """Which texts fit where they are. They need no padding, as on top of a bar."""
    stays = np.zeros(len(order), bool)
    leaders: list[Floats] = []
    for index in order:
        home, anchor = labels.homes[index], labels.anchors[index]
        if not room.holds(home[None]) or room.covered(home[None], margins[index]) or room.is_on_path(home):
            continue
        if any(cuts(leader, home) for leader in leaders):
            continue
        if labels.tied[index]:
            leader = np.array([anchor, anchor.clip(home[:2], home[2:])])
            if any(cuts(leader, text) for text in room.texts):
                continue
            leaders.append(leader)
        stays[index] = True
        room.take(grown(home, margins[index]))
    return stays


def _place(labels: Labels, stays: Flags, obstacles: Obstacles, size: Floats, wishes: Wishes) -> Layout:
    """Asks the placer, with longer leaders until every text is free."""
    count, texts = len(stays), obstacles.texts
    text_centres = (texts[:, :2] + texts[:, 2:]) / 2
    anchors = np.vstack([labels.anchors, text_centres, obstacles.points])

    def for_all(rows: Floats, rest: float) -> Floats:
        return np.concatenate([rows, np.full((len(anchors) - len(rows), *rows.shape[1:]), rest)])

    # A text likes the side of its point that it was aligned to.
    sides = np.round(2 * (labels.centres - labels.anchors) / labels.sizes).clip(-1, 1)
    sides[~sides.any(1)] = np.nan
    pins = np.where(stays[:, None], labels.centres, np.nan)
    options = {"positions": "slide", "keep_dots_clear": True, **wishes.options}
    for name, rows in (("preferred", sides), ("pinned", pins)):
        given = options.pop(name, None)
        if given is not None:
            given = floats(name, given, (-1, 2))[labels.numbers]
            np.copyto(rows, given, where=np.isfinite(given))

    best = None
    for reach in _REACHES if wishes.reach is None else [wishes.reach]:
        placed = place_points(
            anchors,
            for_all(np.vstack([labels.sizes * wishes.expand, texts[:, 2:] - texts[:, :2]]), 0),
            size,
            priorities=for_all(labels.priorities, labels.priorities.min()),
            preferred=for_all(sides, np.nan),
            pinned=for_all(np.vstack([pins, text_centres]), np.nan),
            obstacles=obstacles.boxes,
            lines=obstacles.lines,
            line_widths=obstacles.line_widths,
            polygons=obstacles.polygons,
            show_all=not wishes.hide,
            radius=wishes.radius,
            padding=wishes.padding,
            reach=reach,
            **options,
        )
        shifts = (placed.xyxy[:count, :2] + placed.xyxy[:count, 2:]) / 2 - labels.centres
        shifts[(np.abs(shifts) < 1e-6).all(1) | ~placed.shown[:count]] = 0
        layout = Layout(labels.homes + np.tile(shifts, 2), (placed.shown & ~placed.forced)[:count])
        if best is None or layout.free.sum() > best.free.sum():
            best = layout
        if best.free.all():
            break
    assert best is not None
    return best


def _slide(home: Floats, margin: Floats, room: Room, wishes: Wishes) -> tuple[Floats, bool]:
    """The nearest free place in the allowed directions, or else the least covered, and whether it is free.

    The placer moves to all sides, and never stacks texts, as their leaders would cut them.
    """
    across = [0, *(step for name, step in (("x+", 1), ("x-", -1)) if name in wishes.directions)]
    down = [0, *(step for name, step in (("y+", -1), ("y-", 1)) if name in wishes.directions)]
    rays = np.reshape([np.divide([x, y], np.hypot(x, y)) for x in across for y in down if x or y], (-1, 2))
    furthest = room.size.max() if wishes.reach is None else wishes.reach * (home[3] - home[1])
    shifts = (np.arange(1, furthest)[:, None, None] * rays).reshape(-1, 2)
    places = home + np.tile(shifts, 2)
    places = np.vstack([home, places[room.holds(places)]])
    costs = []
    for start in range(0, len(places), _BATCH):
        batch = places[start : start + _BATCH]
        # Between two texts there is the padding of both.
        cost = room.covered(grown(batch, wishes.padding), margin + wishes.padding)
        for box in batch[(cost == 0) & room.holds(batch)]:
            if not room.is_on_path(grown(box, wishes.padding)):
                return box, True
        costs.append(cost)
    return places[np.concatenate(costs).argmin()], False
