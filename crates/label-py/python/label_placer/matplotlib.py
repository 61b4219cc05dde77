"""Moves matplotlib's `Text` objects so that they overlap neither each other nor their points."""

import warnings
from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.text import Annotation, Text
from numpy.typing import ArrayLike

from ._arrays import ranks
from ._matplotlib import keywords, leaders
from ._matplotlib.keywords import OnlyMove
from ._matplotlib.labels import Wishes
from ._matplotlib.plot import Entry, Plot, by_plot, widen
from ._matplotlib.texts import points_of, restore


def adjust_text(
    texts: Iterable[Text],
    x: ArrayLike | None = None,
    y: ArrayLike | None = None,
    objects: Any = None,
    target_x: ArrayLike | None = None,
    target_y: ArrayLike | None = None,
    avoid_self: bool = True,
    prevent_crossings: bool = True,
    force_text: Any = None,
    force_static: Any = None,
    force_pull: Any = None,
    force_explode: Any = None,
    pull_threshold: Any = None,
    expand: ArrayLike = (1, 1),
    max_move: Any = None,
    explode_radius: Any = None,
    ensure_inside_axes: bool = True,
    expand_axes: bool = False,
    only_move: OnlyMove = None,
    ax: Any = None,
    min_arrow_len: float | None = None,
    time_lim: Any = None,
    iter_lim: Any = None,
    *,
    add_objects: Any = None,
    arrowprops: dict[str, Any] | None = None,
    hide: bool = False,
    priorities: ArrayLike | None = None,
    radius: float = 3,
    padding: float = 1,
    reach: float | None = None,
    **options: Any,
) -> tuple[list[Text], list[Annotation]]:
    """Places texts that were put at their points, and returns them and the leader lines that it drew.

    Call it last, once limits and scales are set. Texts may belong to several axes, and each stays in its own.
    A text that fits is not moved. One with no free place is shown with a warning, or made invisible with `hide`.
    Along one axis, and outside the axes, as at the ends of lines or round a pie, texts keep their order.
    A text whose point is out of sight is left alone, with a warning, and one at NaN is skipped.
    In 3D, texts keep their coordinates and are placed for the present view.

    Legends, insets, other texts and the leaders of earlier calls are avoided. A second call on the same texts
    replaces the first. A leader runs through another text only where its own would otherwise overlap one.
    It is an `Annotation` without text, which also has the getters and setters of its `FancyArrowPatch`.

    The arguments up to `iter_lim` are adjustText's. Those that only tune its iteration, such as `force_text`
    and `time_lim`, have no effect.

    Args:
        x, y: Further points in `ax` to keep clear of.
        objects, add_objects: Artists, collections, containers, or `Bbox`es in data coordinates, to keep clear
            of. Lines and polygons count by their shape.
        target_x, target_y: The points that the texts label, if they do not stand there.
        avoid_self: If false, a text that covers its own point may stay.
        expand: Factors for the room that a text takes.
        ensure_inside_axes: If false, texts may use the whole figure.
        expand_axes: Widens the limits to hold the texts.
        only_move: "y", "x-", "xy+" and so on, where + is right or up. A dict allows what any of its entries
            does. Texts may then stack, so leaders need `arrowprops` and may cross them.
        arrowprops: The leaders' style, thin and grey by default.
        min_arrow_len: The shortest leader in pixels; `math.inf` draws none.
        hide, priorities: Texts with no free place are made invisible, those of a low priority first.
        radius, padding: The markers' radius and the space around a text, in points.
        reach: The longest leader in text heights. By default it is 5, then 12 and 30 if a text is not free.
        options: Other keywords style the leaders, or go to `place_points`.
    """
    texts = list(texts)
    if any(not isinstance(text, Text) or text.figure is None for text in texts):
        raise ValueError("`texts` must be Text objects that belong to axes or a figure")
    _check_pair("`x` and `y`", x, y)
    _check_pair("`target_x` and `target_y`", target_x, target_y)
    if target_x is not None and np.shape(target_x) != (len(texts),):
        raise ValueError("`target_x` and `target_y` must have one for each text")
    ranked = ranks(priorities, len(texts))
    expand = options.pop("expand_text", expand)
    arrow_options, placer_options = keywords.split(options)
    wishes = Wishes(
        avoid_self=avoid_self,
        directions=keywords.directions(only_move),
        expand=keywords.factors(expand),
        hide=hide,
        padding=padding,
        radius=radius,
        reach=reach,
        options=placer_options,
        leads_stacks=arrowprops is not None or min_arrow_len is not None,
    )
    arrow = leaders.style({**arrow_options, **(arrowprops or {})})
    if not texts:
        return [], []

    entries = [Entry(text, _axes_of(text, ax), rank) for text, rank in zip(texts, ranked, strict=True)]
    if target_x is not None and target_y is not None:
        for entry, *target in zip(entries, np.asarray(target_x), np.asarray(target_y), strict=True):
            entry.target = target
    for text in texts:
        restore(text)
        # A text that has left its axes would otherwise make a layout engine move them again.
        text.set_in_layout(False)
    _draw(entries)
    if expand_axes:
        widen(entries)
        _draw(entries)

    # Each plot looks through them, so an iterator must not be used up by the first.
    avoided = [list(each) if hasattr(each, "__next__") else each for each in (objects, add_objects)]
    plots = [Plot(group, ensure_inside_axes) for group in by_plot(entries)]
    for plot in plots:
        owner = next((entry for entry in plot.entries if entry.axes is ax), plot.entries[0])
        plot.shapes.add(avoided, owner.axes)
        if x is not None and y is not None and (ax is None or ax in plot.axes or len(plots) == 1):
            plot.avoid_points(points_of(owner.text, ax or owner.axes, x, y))
    drawn = [leader for plot in plots for leader in plot.place(wishes, arrow, min_arrow_len)]

    crowded = [text for plot in plots for text in plot.crowded]
    outside = [text for plot in plots for text in plot.outside]
    if not hide:
        _warn(crowded, texts, "found no free place, and overlap. Enlarge the figure, or pass `hide=True`")
        _warn(outside, texts, "label points that are out of sight, and were not moved. See `expand_axes`")
    return texts, drawn


def _check_pair(names: str, x: ArrayLike | None, y: ArrayLike | None) -> None:
    if (x is None) != (y is None) or np.shape(np.asarray(x)) != np.shape(np.asarray(y)):
        raise ValueError(f"{names} must be given together, with one shape")


def _axes_of(text: Any, ax: Any) -> Any:
    return text.axes or ax or text.figure.gca()


def _draw(entries: list[Entry]) -> None:
    for figure in {entry.axes.figure.figure for entry in entries}:
        figure.draw_without_rendering()


def _warn(some: list[Text], texts: list[Text], what: str) -> None:
    if some:
        example = some[0].get_text()
        warnings.warn(f"{len(some)} of {len(texts)} texts, such as {example!r}, {what}.", stacklevel=3)
