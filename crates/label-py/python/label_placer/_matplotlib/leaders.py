"""The lines from texts to their points."""

from typing import Any

import numpy as np
from matplotlib.cbook import normalize_kwargs
from matplotlib.patches import FancyArrowPatch
from matplotlib.text import Annotation, Text

from .._arrays import Floats
from .labels import Labels, Wishes

_LINE = {"arrowstyle": "-", "linewidth": 0.6, "shrinkA": 0, "shrinkB": 0}
_COLOURS = {"color", "edgecolor", "facecolor"}


class Leader(Annotation):
    """An annotation without text. It has its arrow's getters and setters too, as adjustText returns arrows."""

    #: None while the text is set up, whose colour is not the arrow's.
    _arrow: FancyArrowPatch | None = None

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__("", *args, **kwargs)
        self._arrow = self.arrow_patch

    def __getattr__(self, name: str) -> Any:
        if name.startswith(("get_", "set_")) and hasattr(FancyArrowPatch, name):
            return getattr(self.arrow_patch, name)
        raise AttributeError(f"a leader has no attribute {name!r}")

    def set_color(self, color: Any) -> None:
        super().set_color(color)
        if self._arrow:
            self._arrow.set_color(color)

    def set_alpha(self, alpha: float | None) -> None:
        super().set_alpha(alpha)
        if self._arrow:
            self._arrow.set_alpha(alpha)


def is_arrow_keyword(name: str) -> bool:
    return name in ("shrinkA", "shrinkB") or hasattr(FancyArrowPatch, f"set_{name}")


def style(arrowprops: dict[str, Any]) -> dict[str, Any]:
    """A thin grey line, but for what `arrowprops` says in long or short names."""
    given = normalize_kwargs(arrowprops, FancyArrowPatch)
    grey = {} if _COLOURS & given.keys() else {"color": "0.5"}
    return {**_LINE, **grey, **given}


def ends(labels: Labels, boxes: Floats, least_gap: float, wishes: Wishes) -> list[Floats | None]:
    """The head and the tail of the leader to each of `boxes`, if one is wanted. All is in a `Frame`'s points."""
    # The name of a wedge points to the wedge.
    heads = np.where((labels.round_pies & ~labels.tied)[:, None], labels.rims, labels.anchors)
    tails = heads.clip(boxes[:, :2], boxes[:, 2:])
    is_apart = np.linalg.norm(tails - heads, axis=1) > least_gap
    is_stacked = (labels.margins.any(1) | wishes.is_limited) & ~labels.round_pies
    is_wanted = is_apart & (~is_stacked | wishes.leads_stacks)

    # In a column, a corner lies between two texts, so a leader meets the middle of a side.
    in_column = labels.round_pies | labels.margins[:, 1] | (wishes.axis == 1)
    is_beside = in_column & ((heads[:, 0] < boxes[:, 0] + 0.5) | (heads[:, 0] > boxes[:, 2] - 0.5))
    tails[is_beside, 1] = boxes[is_beside, 1::2].mean(1)
    both = np.stack([heads, tails], 1)
    return [leader if wanted else None for leader, wanted in zip(both, is_wanted, strict=True)]


def draw(axes: Any, text: Text, point: Floats, end: Floats, arrowprops: dict[str, Any]) -> Leader:
    """Draws a leader from `end`, on the text, to its `point`. Both are in display pixels."""
    head, tail = axes.transData.inverted().transform([point, end])
    zorder = arrowprops.get("zorder", text.get_zorder() - 0.1)
    leader = Leader(tuple(head), tuple(tail), arrowprops=arrowprops, zorder=zorder, annotation_clip=False)
    leader.set_in_layout(False)
    leader.set_clip_on(False)
    axes.add_artist(leader)
    return leader
