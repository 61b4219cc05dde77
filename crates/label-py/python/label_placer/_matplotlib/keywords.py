"""Reads adjustText's keywords, of its present and its earlier versions."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from .._arrays import Floats, floats
from .leaders import is_arrow_keyword

#: They only tune an iteration, which we do not have.
_TUNING = {
    *("force_points", "force_objects", "expand_align", "autoalign", "ha", "va", "lim", "precision"),
    *("avoid_text", "avoid_points", "text_from_text", "text_from_points", "on_basemap", "draggable"),
    *("save_steps", "save_prefix", "save_format", "add_step_numbers", "expand_points", "expand_objects"),
}

OnlyMove = str | Mapping[str, str] | None


def split(options: dict[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """The keywords for the arrows, and those for `place_points`, which refuses what it does not know."""
    arrows = {name: value for name, value in options.items() if is_arrow_keyword(name)}
    placer = {name: value for name, value in options.items() if name not in arrows and name not in _TUNING}
    return arrows, placer


def factors(expand: Any) -> Floats:
    both = floats("expand", [expand, expand] if np.ndim(expand) == 0 else expand, (2,))
    if not ((both > 0) & (both < np.inf)).all():
        raise ValueError("`expand` must be finite and above zero")
    return both


def directions(only_move: OnlyMove) -> set[str]:
    """Which of "x+", "x-", "y+" and "y-" a text may move in: those that any of the given entries allows."""
    entries = [only_move] if isinstance(only_move, str) else list((only_move or {"text": "xy"}).values())
    allowed = set()
    for entry in entries:
        if not isinstance(entry, str) or not re.fullmatch(r"([xy][+-]?|[ ,])*", entry):
            raise ValueError(f'`only_move` has {entry!r}, but must name axes, as "xy", "y" and "x-y+" do')
        for axis, signs in re.findall(r"([xy])([+-]?)", entry):
            allowed |= {axis + sign for sign in signs or "+-"}
    return allowed
