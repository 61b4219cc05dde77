"""What artists cover, in display pixels."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from matplotlib.collections import Collection, PathCollection, QuadMesh
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch, Patch
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import Affine2D, BboxBase, TransformedBbox

from .._arrays import Floats
from .texts import extent, is_drawn

_NO_STYLE = ("None", "none", "", " ", None)


@dataclass
class Shapes:
    """Obstacles. What is not finite is left out."""

    #: Pairs of opposite corners.
    boxes: list[Floats] = field(default_factory=list)
    texts: list[Floats] = field(default_factory=list)
    lines: list[Floats] = field(default_factory=list)
    #: In typographic points.
    line_widths: list[float] = field(default_factory=list)
    polygons: list[Floats] = field(default_factory=list)

    def add(self, thing: Any, axes: Any) -> None:
        """Adds an artist, a `Bbox` in the data coordinates of `axes`, or any nesting of those."""
        if thing is None or (hasattr(thing, "get_visible") and not thing.get_visible()):
            return
        if isinstance(thing, TransformedBbox):
            # Such as `axes.bbox`, which is in pixels already.
            self.add_box(thing.get_points())
        elif isinstance(thing, BboxBase):
            self.add_box(axes.transData.transform(thing.get_points()))
        elif isinstance(thing, Text):
            if is_drawn(thing):
                self.texts.append(extent(thing).get_points())
            self.add(getattr(thing, "arrow_patch", None), axes)
        elif isinstance(thing, Line2D):
            self._add_line(thing)
        elif isinstance(thing, Patch):
            path = thing.get_transform().transform_path(thing.get_path())
            filled = thing.get_fill() and not isinstance(thing, FancyArrowPatch)
            self._add_path(path, filled, thing.get_linewidth())
        elif isinstance(thing, Collection) and not isinstance(thing, QuadMesh):
            self._add_collection(thing)
        elif hasattr(thing, "get_window_extent"):
            self.add_box(thing.get_window_extent().get_points())
        elif isinstance(thing, Iterable) and not isinstance(thing, str):
            for part in thing:
                self.add(part, axes)
        else:
            raise ValueError(f"`objects` must be artists or boxes, not {type(thing).__name__}")

    def add_box(self, corners: Floats) -> None:
        if np.isfinite(corners).all():
            self.boxes.append(corners)

    def _add_path(self, path: Path, filled: bool, width: float) -> None:
        # This flattens curves, and breaks the path at each NaN.
        for part in path.to_polygons(closed_only=False):
            vertices = np.asarray(part)
            if filled and len(vertices) > 2:
                self.polygons.append(vertices)
            elif len(vertices) > 1:
                self.lines.append(vertices)
                self.line_widths.append(width)

    def _add_line(self, line: Any) -> None:
        if line.get_linestyle() not in _NO_STYLE:
            path = line.get_transform().transform_path(line.get_path())
            self._add_path(path, filled=False, width=line.get_linewidth())
        radius = line.get_markersize() / 2 * line.figure.dpi / 72
        for centre in _markers(line):
            self.add_box(np.array([centre - radius, centre + radius]))

    def _add_collection(self, collection: Any) -> None:
        paths = collection.get_paths()
        offsets = _offsets(collection)
        if not len(paths) or not len(offsets):
            return
        scales = [Affine2D(matrix) for matrix in collection.get_transforms()]
        transform = collection.get_transform()
        filled = len(collection.get_facecolor()) > 0
        width = max(collection.get_linewidth(), default=0)
        for part in range(max(len(paths), len(offsets))):
            offset = offsets[part % len(offsets)]
            path = paths[part % len(paths)]
            if not np.isfinite(offset).all() or not len(path.vertices):
                continue
            if scales:
                path = scales[part % len(scales)].transform_path(path)
            path = transform.transform_path(path)
            if scales and isinstance(collection, PathCollection):
                # A scatter's markers are many and small, so their bounds do.
                self.add_box(np.array([path.vertices.min(0), path.vertices.max(0)]) + offset)
            else:
                self._add_path(Path(path.vertices + offset, path.codes), filled, width)


def markers(axes: Any) -> Floats:
    """The centres of the markers that are drawn in `axes`."""
    scatters = [each for each in axes.collections if isinstance(each, PathCollection)]
    centres = [_offsets(scatter) for scatter in scatters if scatter.get_visible()]
    centres += [_markers(line) for line in axes.lines if line.get_visible()]
    return np.vstack([np.empty((0, 2)), *centres])


def lines(axes: Any) -> list[Floats]:
    """The corners of each line that is drawn in `axes`."""
    drawn = [line for line in axes.lines if line.get_visible() and line.get_linestyle() not in _NO_STYLE]
    corners = [line.get_transform().transform(line.get_xydata()) for line in drawn]
    finite = [each[np.isfinite(each).all(1)] for each in corners]
    return [each for each in finite if len(each) > 1]


def _markers(line: Any) -> Floats:
    if line.get_marker() in _NO_STYLE:
        return np.empty((0, 2))
    return np.asarray(line.get_transform().transform(line.get_xydata()))


def _offsets(collection: Any) -> Floats:
    offsets: Floats = np.ma.filled(np.ma.asarray(collection.get_offsets(), float), np.nan)
    return np.asarray(collection.get_offset_transform().transform(offsets))
