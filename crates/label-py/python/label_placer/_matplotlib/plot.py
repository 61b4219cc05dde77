"""The texts that share one area of a figure, and all that is in their way."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.text import Annotation, Text

from .._arrays import Floats
from . import leaders, outside, pies, texts
from .frame import Frame
from .labels import EDGE, Labels, Wishes
from .layout import lay_out
from .room import Obstacles, are_among
from .shapes import Shapes, lines, markers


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
        self._inside_axes = inside_axes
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
        labels = self._labels(inside)
        wedges = pies.wedges_of(list(dict.fromkeys(entry.axes for entry in inside)))
        pies.find_wedges(labels, wedges, frame)
        self._find_margins(labels, inside)
        self._avoid_the_rest({entry.text for entry in inside}, bool(labels.stay_outside.any()))
        boxes, free = lay_out(labels, self._obstacles(), self._outlines(wedges), frame.size, wishes)

        least_gap = wishes.touching if least_leader is None else least_leader * frame.scale
        ends = leaders.ends(labels, boxes, least_gap, wishes)
        drawn: list[Annotation] = []
        for index, entry in enumerate(inside):
            if not free[index]:
                self.crowded.append(entry.text)
            if free[index] or not wishes.hide:
                drawn += self._move(
                    entry, labels.anchors[index], labels.homes[index], boxes[index], ends[index], arrow
                )
            else:
                entry.text.set_visible(False)
        return drawn

    def _is_in_sight(self, entry: Entry) -> bool:
        """Texts do not widen the limits, so one may well be seen just outside."""
        anchor = entry.anchor()
        if self._frame.holds(self._frame.inward(anchor)):
            return True
        return not texts.is_clipped(entry.text) and bool(entry.axes.figure.figure.bbox.contains(*anchor))

    def _move(
        self,
        entry: Entry,
        anchor: Floats,
        home: Floats,
        box: Floats,
        leader: Floats | None,
        arrow: dict[str, Any],
    ) -> list[Annotation]:
        """Moves one text from `home` to `box`, and draws its `leader`, from head to tail, if it needs one."""
        frame, point = self._frame, self._frame.outward(anchor)
        shift = frame.outward(box[:2]) - frame.outward(home[:2])
        record = texts.move(entry.text, shift, entry.axes.transData.inverted().transform(point))
        needs_none = entry.target is None and (entry.has_arrow() or not shift.any())
        if needs_none or leader is None:
            return []
        head, tail = frame.outward(leader)
        record.leader = leaders.draw(entry.axes, entry.text, head, tail, arrow)
        return [record.leader]

    def _find_margins(self, labels: Labels, entries: list[Entry]) -> None:
        """Marks the texts that stand outside the axes on purpose, and gives them room there."""
        frame, first = self._frame, entries[0].axes
        area, figure = frame.boxes([first.bbox.get_points(), first.figure.figure.bbox.get_points()])
        if first.name == "rectilinear":
            in_data = np.array([texts.is_in_data(entry.text, entry.axes) for entry in entries])
            labels.margins = outside.in_margins(labels, in_data, self._lines(), area)
            labels.margins[labels.round_pies] = False
        rows = labels.stay_outside
        if rows.any():
            others = frame.boxes([axes.bbox.get_points() for axes in first.figure.figure.axes])
            room = outside.between(others, area, figure)
            labels.bounds[rows], labels.furthest_bounds[rows] = outside.bounds(labels.homes[rows], area, room)
        if not self._inside_axes:
            labels.bounds = labels.furthest_bounds

    def _lines(self) -> list[Floats]:
        return [self._frame.inward(line) for axes in self.axes for line in lines(axes)]

    def _outlines(self, wedges: list[Any]) -> list[Floats]:
        shapes = Shapes()
        shapes.add(wedges, self.entries[0].axes)
        return [self._frame.inward(polygon) for polygon in shapes.polygons]

    def _avoid_the_rest(self, placed: set[Text], outside_too: bool) -> None:
        """Legends, insets and other texts, with the points and leaders of earlier calls."""
        first = self.entries[0].axes
        figure = first.figure.figure
        others = [text for text in figure.texts if text not in placed]
        self.shapes.add([others, figure.legends, [inset.bbox for inset in first.child_axes]], first)
        if outside_too:
            self.shapes.add([axes.title for axes in figure.axes if axes.title not in placed], first)
        for axes in _all_axes(figure.axes) if outside_too else self.axes:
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
        corners = np.vstack([np.empty((0, 2)), *self._lines()])
        bounds = np.tile([0, 0, *frame.size], (len(entries), 1))
        return Labels(
            numbers=np.arange(len(entries)),
            anchors=anchors,
            homes=frame.boxes([texts.extent(entry.text).get_points() for entry in entries]),
            priorities=np.array([entry.priority for entry in entries]),
            marked=are_among(anchors, dots),
            on_line=are_among(anchors, corners),
            astride=depths > EDGE * (letters[:, 2:] - letters[:, :2]).min(1),
            tied=np.array([entry.target is not None or entry.has_arrow() for entry in entries]),
            bounds=bounds,
            furthest_bounds=bounds.copy(),
            margins=np.zeros(anchors.shape, bool),
            hubs=np.full(anchors.shape, np.nan),
            rims=np.full(anchors.shape, np.nan),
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
