"""Measures and moves one text, in display pixels."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.text import Annotation, Text
from matplotlib.transforms import Bbox, ScaledTranslation, Transform
from mpl_toolkits.mplot3d import proj3d
from mpl_toolkits.mplot3d.art3d import Text3D
from numpy.typing import ArrayLike

from .._arrays import Floats

#: The attribute of a text that holds its `Record`.
_RECORD = "_label_placer_record"


@dataclass
class Record:
    """What a call did to a text, so that a later one can avoid its point or start again."""

    #: In the data coordinates of its axes.
    point: Floats
    position_before: Any
    transform_before: Transform
    position_after: Any = None
    leader: Annotation | None = None


def record(text: Text) -> Record | None:
    return getattr(text, _RECORD, None)


def restore(text: Text) -> None:
    """Removes the leader of an earlier call, and puts the text back unless it has been moved since."""
    earlier = record(text)
    if earlier is None:
        return
    delattr(text, _RECORD)
    if earlier.leader is not None and earlier.leader.axes is not None:
        earlier.leader.remove()
    if np.array_equal(text.get_unitless_position(), earlier.position_after):
        text.set_position(earlier.position_before)
        text.set_transform(earlier.transform_before)


def is_drawn(text: Text) -> bool:
    """Whether there is anything to see, which there is not at a NaN."""
    if not text.get_visible() or not text.get_text().strip():
        return False
    axes: Any = text.axes
    if isinstance(text, Annotation) and axes is not None:
        clip = text.get_annotation_clip()
        needs_its_point = text.xycoords == "data" if clip is None else clip
        if needs_its_point and not axes.contains_point(anchor(text, axes)):
            return False
    position = _projected(text) if isinstance(text, Text3D) else text.get_unitless_position()
    return bool(np.isfinite(text.get_transform().transform(position)).all())


def is_clipped(text: Text) -> bool:
    """Whether it is cut off at the edge of its axes."""
    return text.get_clip_on() and (text.get_clip_box() is not None or text.get_clip_path() is not None)


def is_in_data(text: Text, axes: Any) -> bool:
    """Whether its point is given in the coordinates of the data."""
    if isinstance(text, Annotation):
        return text.xycoords in ("data", axes.transData)
    return text.get_transform().contains_branch(axes.transData)


def extent(text: Text) -> Bbox:
    """With the patch around it, but without an annotation's arrow."""
    patch = text.get_bbox_patch()
    return patch.get_window_extent() if patch else letters(text)


def letters(text: Text) -> Bbox:
    """Without the patch around it."""
    if not isinstance(text, Text3D):
        return Text.get_window_extent(text)
    # A text in 3D is projected only while it is drawn.
    flat = Text(*_projected(text), text.get_text(), rotation_mode=text.get_rotation_mode())
    flat.update_from(text)
    flat.set_figure(text.figure)
    return flat.get_window_extent()


def anchor(text: Text, axes: Any) -> Floats:
    """The point that a text labels."""
    if isinstance(text, Text3D):
        return np.asarray(axes.transData.transform(_projected(text)))
    if isinstance(text, Annotation) and text.xycoords == "data":
        return _in_pixels(axes, axes.transData, [text.xy[0]], [text.xy[1]]).ravel()
    if isinstance(text, Annotation) and isinstance(text.xycoords, Transform):
        return _in_pixels(axes, text.xycoords, [text.xy[0]], [text.xy[1]]).ravel()
    return np.asarray(text.get_transform().transform(text.get_unitless_position()))


def points_of(text: Text, axes: Any, x: ArrayLike, y: ArrayLike) -> Floats:
    """Points in data coordinates, or in those that a text has on top of them, such as a map's degrees."""
    own = text.get_transform()
    is_own = not isinstance(text, Annotation) and own.contains_branch(axes.transData)
    return _in_pixels(axes, own if is_own else axes.transData, x, y)


def _in_pixels(axes: Any, transform: Transform, x: ArrayLike, y: ArrayLike) -> Floats:
    """Points that may be dates, categories or masked."""
    columns = axes.convert_xunits(x), axes.convert_yunits(y)
    plain: list[Floats] = [np.ma.filled(np.ma.asarray(column, float), np.nan).ravel() for column in columns]
    return np.asarray(transform.transform(np.column_stack(plain)))


def move(text: Text, shift: Floats, point: Floats) -> Record:
    """Moves a text that labels `point`."""
    transform = text.get_transform()
    done = Record(point, text.get_position(), transform)
    if shift.any():
        goal = transform.transform(text.get_unitless_position()) + shift
        position = transform.inverted().transform(goal)
        if isinstance(text, Text3D) or not np.allclose(transform.transform(position), goal, atol=0.01):
            # No coordinates of its own lead there, as in 3D or beside a globe.
            figure: Any = text.figure
            across, up = shift / figure.dpi
            text.set_transform(transform + ScaledTranslation(across, up, figure.dpi_scale_trans))
        else:
            text.set_position(tuple(position))
    done.position_after = text.get_unitless_position()
    setattr(text, _RECORD, done)
    return done


def _projected(text: Any) -> tuple[float, float]:
    x, y, _ = proj3d.proj_transform(*text.get_position_3d(), text.axes.get_proj())
    return float(x), float(y)
