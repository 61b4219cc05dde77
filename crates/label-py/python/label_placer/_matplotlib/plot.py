"""The texts that share one area of a figure, and all that is in their way."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.text import Annotation, Text

from .._arrays import Floats
from . import leaders, texts
from .frame import Frame
from .layout import Labels, Wishes, lay_out
from .room import Obstacles
from .shapes import Shapes, markers

#: The share of a text's height up to which a point is still on its edge. A baseline is within it.
_EDGE = 0.3


@dataclass
class Entry:
    """A text to place."""

    text: Text
    axes: Any
    priority: float
    #: The x and y of the point that it labels, if that is not where it stands.
    target: list[Any] | None = None

    def anchor(self) -> Floats:
        if self.target is None:
            return texts.anchor(self.text, self.axes)
        return texts.points_of(self.text, self.axes, self.target[:1], self.target[1:]).ravel()

    def is_drawn(self) -> bool:
        return texts.is_drawn(self.text) and bool(np.isfinite(self.anchor()).all())

    def has_arrow(self) -> bool:
        return getattr(self.text, "arrow_patch", None) is not None


def by_plot(entries: list[Entry]) -> list[list[Entry]]:
    """Twin axes are one plot."""
    groups: dict[Any, list[Entry]] = {}
    for entry in entries:
        place = entry.axes.figure.figure, tuple(np.round(entry.axes.bbox.bounds))
        groups.setdefault(place, []).append(entry)
    return list(groups.values())


def widen(entries: list[Entry]) -> None:
    """Widens the limits of flat axes until their texts are inside."""
    for axes in {entry.axes for entry in entries if entry.axes.name != "3d"}:
        own = [entry for entry in entries if entry.axes is axes and entry.is_drawn()]
        anchors = np.reshape([texts.anchor(entry.text, axes) for entry in own], (-1, 1, 2))
        # Texts keep their size while the data shrink, and a few pixels more keep them off the spines.
        arms = np.reshape([texts.extent(entry.text).padded(2).get_points() for entry in own], (-1, 2, 2))
        arms -= anchors
        view, zoom = axes.bbox.get_points(), np.ones(2)
        for _ in range(10):
            corners = np.vstack([axes.bbox.get_points(), (anchors + arms * zoom).reshape(-1, 2)])
            view = np.array([corners.min(0), corners.max(0)])
            zoom = np.minimum(np.ptp(view, axis=0) / axes.bbox.size, 1e6)
        x_limits, y_limits = axes.transData.inverted().transform(view).T
        axes.set(xlim=x_limits, ylim=y_limits)


class Plot:
    """Places the texts of one axes and its twins."""

    def __init__(self, entries: list[Entry], inside_axes: bool) -> None:
        self.entries = entries
        first = entries[0].axes
        figure = first.figure.figure
        area = first.bbox if inside_axes else figure.bbox
        self._frame = Frame(area, figure.dpi)
        #: All that reach into the area.
        self.axes = [axes for axes in _all_axes(figure.axes) if axes.bbox.padded(-1).overlaps(area)]
        self.shapes = Shapes()
        self._points: list[Floats] = []
        #: The texts that found no free place, and those whose points are out of sight.
        self.crowded: list[Text] = []
        self.outside: list[Text] = []

    def avoid_points(self, pixels: Floats) -> None:
        self._points.append(pixels)

    def place(self, wishes: Wishes, arrow: dict[str, Any], least_leader: float | None) -> list[Annotation]:
        """Moves the texts, and returns their leaders. `least_leader` is in pixels."""
        frame, inside = self._frame, []
        for entry in filter(Entry.is_drawn, self.entries):
            if self._is_in_sight(entry):
                inside.append(entry)
            else:
                self.outside.append(entry.text)
                entry.text.set_visible(not wishes.hide)
        if not inside:
            return []
        self._avoid_the_rest({entry.text for entry in inside})
        labels = self._labels(inside)
        boxes, free = lay_out(labels, self._obstacles(), frame.size, wishes)

        least_gap = wishes.touching if least_leader is None else least_leader * frame.scale
        drawn: list[Annotation] = []
        for entry, anchor, home, box, is_free in zip(
            inside, labels.anchors, labels.homes, boxes, free, strict=True
        ):
            if not is_free:
                self.crowded.append(entry.text)
            if is_free or not wishes.hide:
                drawn += self._move(entry, anchor, home, box, arrow, least_gap)
            else:
                entry.text.set_visible(False)
        return drawn

    def _is_in_sight(self, entry: Entry) -> bool:
        """Texts do not widen the limits, so one may well be seen just outside. It is brought in."""
        anchor = entry.anchor()
        if self._frame.holds(self._frame.inward(anchor)):
            return True
        return not entry.text.get_clip_on() and bool(entry.axes.figure.figure.bbox.contains(*anchor))

    def _move(
        self, entry: Entry, anchor: Floats, home: Floats, box: Floats, arrow: dict[str, Any], least_gap: float
    ) -> list[Annotation]:
        """Moves one text from `home` to `box`, and draws its leader if it needs one."""
        frame, point = self._frame, self._frame.outward(anchor)
        shift = frame.outward(box[:2]) - frame.outward(home[:2])
        record = texts.move(entry.text, shift, entry.axes.transData.inverted().transform(point))
        end = anchor.clip(box[:2], box[2:])
        needs_none = entry.target is None and (entry.has_arrow() or not shift.any())
        if needs_none or np.linalg.norm(end - anchor) <= least_gap:
            return []
        record.leader = leaders.draw(entry.axes, entry.text, point, frame.outward(end), arrow)
        return [record.leader]

    def _avoid_the_rest(self, placed: set[Text]) -> None:
        """Legends, insets and other texts, with the points and leaders of earlier calls."""
        first = self.entries[0].axes
        figure = first.figure.figure
        others = [text for text in figure.texts if text not in placed]
        self.shapes.add([others, figure.legends, [inset.bbox for inset in first.child_axes]], first)
        for axes in self.axes:
            self.shapes.add(axes.get_legend(), axes)
            for text in axes.texts:
                if text in placed:
                    continue
                self.shapes.add(text, axes)
                if record := texts.record(text):
                    self.avoid_points(axes.transData.transform([record.point]))

    def _labels(self, entries: list[Entry]) -> Labels:
        frame = self._frame
        anchors = frame.inward([entry.anchor() for entry in entries])
        letters = frame.boxes([texts.letters(entry.text).get_points() for entry in entries])
        depths = np.minimum(anchors - letters[:, :2], letters[:, 2:] - anchors).min(1)
        dots = frame.inward(np.vstack([np.empty((0, 2)), *self._points, *map(markers, self.axes)]))
        return Labels(
            anchors=anchors,
            homes=frame.boxes([texts.extent(entry.text).get_points() for entry in entries]),
            priorities=np.array([entry.priority for entry in entries]),
            marked=np.array([(np.abs(dots - anchor).max(1) < 0.5).any() for anchor in anchors]),
            astride=depths > _EDGE * (letters[:, 2:] - letters[:, :2]).min(1),
            tied=np.array([entry.target is not None or entry.has_arrow() for entry in entries]),
        )

    def _obstacles(self) -> Obstacles:
        frame = self._frame
        points = frame.inward(np.vstack([np.empty((0, 2)), *self._points]))
        return Obstacles(
            points=points[frame.holds(points)],
            boxes=frame.boxes(self.shapes.boxes),
            texts=frame.boxes(self.shapes.texts),
            line_widths=self.shapes.line_widths,
            lines=[frame.inward(line) for line in self.shapes.lines],
            polygons=[frame.inward(polygon) for polygon in self.shapes.polygons],
        )


def _all_axes(parents: list[Any]) -> list[Any]:
    """With their insets."""
    return [axes for parent in parents for axes in [parent, *_all_axes(parent.child_axes)]]
