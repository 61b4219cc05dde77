"""Tells the texts that stand outside on purpose, in a `Frame`'s points. Boxes are rows of xyxy."""

import numpy as np

from .._arrays import Floats
from .labels import Flags, Labels
from .room import TOUCH, are_among

#: A text that is this near to an edge stands on it.
_NEAR = 0.5
#: How far a name may be from its line's end inside the axes, in text heights.
_NAME_GAP = 3


def in_margins(labels: Labels, in_data: Flags, lines: list[Floats], area: Floats) -> Flags:
    """For each text, whether it belongs in a row above or below `area`, and whether in a column beside it.

    A lone text that is outside at a place in the data is in neither: the limits merely did not widen for it.
    """
    starts, ends = labels.homes[:, :2], labels.homes[:, 2:]
    is_beyond = (starts > area[2:] - _NEAR) | (ends < area[:2] + _NEAR)
    sticks_out = (starts[:, 0] < area[0] - _NEAR) | (ends[:, 0] > area[2] + _NEAR)
    aligned = (np.abs(labels.anchors[:, None] - labels.anchors) < TOUCH) & ~labels.marked[:, None, None]
    aligned &= aligned.transpose(1, 0, 2)
    has_company = aligned.sum(1) > 1
    all_are_beyond = len(starts) > 1 and is_beyond.any(1).all()
    is_meant = labels.tied | ~in_data | all_are_beyond
    in_row = is_beyond[:, 1] & (is_meant | has_company[:, 1])
    in_column = is_beyond[:, 0] & is_meant | sticks_out & has_company[:, 0]
    names_line = _names_a_line(labels, lines, is_beyond[:, 0])
    # Short names that happen to fit inside are stacked with the others.
    in_column |= names_line & (names_line & sticks_out).any()
    in_column |= aligned[in_column, :, 0].any(0)
    return np.column_stack([in_row & ~in_column, in_column])


def _names_a_line(labels: Labels, lines: list[Floats], is_beyond: Flags) -> Flags:
    """Whether each stands level with the left or the right end of a line that has no texts along its way."""
    heights = labels.sizes[:, 1]
    names = np.zeros(len(heights), bool)
    for line in lines:
        left, right = sorted([line[0], line[-1]], key=lambda end: end[0])
        at_ends = np.zeros(len(heights), bool)
        for end, gaps in [(left, left[0] - labels.homes[:, 2]), (right, labels.homes[:, 0] - right[0])]:
            is_level = np.abs(labels.anchors[:, 1] - end[1]) < heights / 2
            at_ends |= is_level & (gaps > -heights / 2) & (is_beyond | (gaps < _NAME_GAP * heights))
        across = labels.anchors[:, 0]
        on_the_way = labels.anchors[labels.on_line & (across > left[0] + _NEAR) & (across < right[0] - _NEAR)]
        if at_ends.any() and not are_among(on_the_way, line[1:-1]).any():
            names |= at_ends
    return names


def between(others: Floats, area: Floats, figure: Floats) -> Floats:
    """The part of `figure` around `area` that ends at the `others` beside, above and below it."""
    is_after, is_before = others[:, :2] > area[2:] - _NEAR, others[:, 2:] < area[:2] + _NEAR
    is_abreast = ~(is_after | is_before)[:, ::-1]
    starts = np.vstack([figure[:2], np.where(is_before & is_abreast, others[:, 2:], -np.inf)])
    ends = np.vstack([figure[2:], np.where(is_after & is_abreast, others[:, :2], np.inf)])
    return np.concatenate([starts.max(0), ends.min(0)])


def bounds(homes: Floats, area: Floats, room: Floats) -> tuple[Floats, Floats]:
    """What texts outside `area` keep to if they can, and at the furthest. None is let in from beyond an edge."""
    usual = np.concatenate(
        [np.minimum(area[:2], homes[:, :2].min(0)), np.maximum(area[2:], homes[:, 2:].max(0))]
    )
    furthest = np.concatenate([np.minimum(room[:2], usual[:2]), np.maximum(room[2:], usual[2:])])
    both = np.stack([np.tile(usual, (len(homes), 1)), np.tile(furthest, (len(homes), 1))])
    is_after = homes[:, :2] > area[2:] - _NEAR
    is_before = homes[:, 2:] < area[:2] + _NEAR
    # One in a corner is beyond two edges, and may move along either.
    is_at_one_edge = ((is_after | is_before).sum(1) == 1)[:, None]
    both[..., :2] = np.where(is_after & is_at_one_edge, np.minimum(area[2:], homes[:, :2]), both[..., :2])
    both[..., 2:] = np.where(is_before & is_at_one_edge, np.maximum(area[:2], homes[:, 2:]), both[..., 2:])
    return both[0], both[1]
