"""`adjust_text`, judged by what the real matplotlib draws."""

import itertools
import pickle
from datetime import datetime, timedelta

import numpy as np
import pytest
from label_placer.matplotlib import adjust_text
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.path import Path
from matplotlib.text import Annotation, Text
from matplotlib.transforms import Bbox
from scipy.optimize import linprog

# A text that is not free is a failure, unless the test expects it.
pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def unit_axes(size=(6, 5)):
    return Figure(size, 100).add_subplot(xlim=(0, 1), ylim=(0, 1))


def scatter(axes, count, seed=0, spread=0.15, **style):
    x, y = np.random.default_rng(seed).normal(0.5, spread, (2, count)).clip(0.02, 0.98)
    axes.scatter(x, y, s=12)
    return [axes.text(x[n], y[n], f"gene {n}", **{"fontsize": 9, **style}) for n in range(count)]


def drawn(texts):
    texts[0].figure.draw_without_rendering()
    patches = [text.get_bbox_patch() for text in texts]
    return [
        patch.get_window_extent() if patch else Text.get_window_extent(text)
        for text, patch in zip(texts, patches, strict=True)
    ]


def overlaps(boxes):
    return sum(a.padded(-0.01).overlaps(b) for a, b in itertools.combinations(boxes, 2))


def crosses(line, boxes):
    return any(Path(line).intersects_bbox(box.padded(-0.01), filled=False) for box in boxes)


def ends(leader):
    return leader.axes.transData.transform([leader.xy, leader.xyann])


@pytest.mark.parametrize(
    ("keywords", "says"),
    [
        ({"texts": ["a"]}, "Text objects"),
        ({"x": [1]}, "`x` and `y`"),
        ({"target_x": [1, 2], "target_y": [1, 2]}, "one for each text"),
        ({"only_move": "z"}, "`only_move` has 'z'"),
        ({"expand": (1, -1)}, "`expand`"),
        ({"objects": [3]}, "artists or boxes, not int"),
        ({"raech": 3}, "raech"),
    ],
)
def test_bad_input_raises_value_error_with_its_cause(keywords, says):
    with pytest.raises(ValueError, match=says):
        adjust_text(**{"texts": scatter(unit_axes(), 1), **keywords})


def test_no_texts():
    assert adjust_text([]) == ([], [])


def test_where_there_is_room_no_leader_runs_through_a_text():
    texts, leaders = adjust_text(scatter(unit_axes((6.4, 4.8)), 40))
    boxes = drawn(texts)
    assert overlaps(boxes) == 0
    assert leaders and not any(crosses(ends(leader), boxes) for leader in leaders)


def test_a_crowded_scatter_keeps_every_text_free():
    texts, leaders = adjust_text(scatter(unit_axes((6.4, 4.8)), 70))
    boxes = drawn(texts)
    assert all(text.get_visible() for text in texts) and overlaps(boxes) == 0
    assert sum(crosses(ends(leader), boxes) for leader in leaders) < 35


def test_texts_without_room_are_shown_with_a_warning_or_hidden_on_request():
    with pytest.warns(UserWarning, match=r"\d+ of 40 texts"):
        texts, _ = adjust_text(scatter(unit_axes((2, 1.5)), 40))
    assert all(text.get_visible() for text in texts)
    texts, _ = adjust_text(scatter(unit_axes((2, 1.5)), 40), hide=True, priorities=np.arange(40))
    shown = [text for text in texts if text.get_visible()]
    assert 0 < len(shown) < 40 and overlaps(drawn(shown)) == 0


def test_a_text_just_outside_is_brought_in_and_one_out_of_sight_is_left_with_a_warning():
    axes = unit_axes()
    near, far = axes.text(1.05, 0.5, "near"), axes.text(3, 0.5, "far")
    with pytest.warns(UserWarning, match="1 of 2 texts, such as 'far', .* out of sight"):
        adjust_text([near, far])
    assert drawn([near])[0].x1 <= axes.bbox.x1
    assert far.get_visible() and far.get_position() == (3, 0.5)


@pytest.mark.parametrize("keywords", [{}, {"only_move": "y+"}, {"expand": (1.05, 1.2)}])
def test_texts_that_fit_on_their_bars_stay(keywords):
    axes = Figure().add_subplot(ylim=(0, 6))
    bars = axes.bar(["a", "b", "c"], [3, 5, 2])
    texts = [axes.text(n, top, f"{top}.0", ha="center", va="bottom") for n, top in enumerate([3, 5, 2])]
    _, leaders = adjust_text(texts, add_objects=bars, **keywords)
    assert [text.get_position() for text in texts] == [(0, 3), (1, 5), (2, 2)] and not leaders


@pytest.mark.parametrize(
    ("only_move", "axis", "sign"),
    [("y", 1, 0), ("y+", 1, 1), ("y-", 1, -1), ("x-", 0, -1), ({"text": "x+", "static": "x+"}, 0, 1)],
)
def test_only_move_keeps_texts_on_their_axis_and_side(only_move, axis, sign):
    axes = unit_axes()
    texts = [axes.text(0.5 + n / 500, 0.5 + n / 500, "text", ha="center", va="center") for n in range(4)]
    before = np.array([text.get_position() for text in texts])
    adjust_text(texts, only_move=only_move)
    shifts = np.array([text.get_position() for text in texts]) - before
    np.testing.assert_allclose(shifts[:, 1 - axis], 0, atol=1e-9)
    assert (shifts[:, axis] * sign >= 0).all() and overlaps(drawn(texts)) == 0


def test_expand_keeps_texts_further_apart():
    texts, _ = adjust_text(scatter(unit_axes(), 20), expand=(1.3, 2))
    assert overlaps([box.expanded(1.3, 2) for box in drawn(texts)]) == 0


def test_leaders_end_at_the_targets():
    axes = unit_axes()
    texts = [axes.text(0.1, 0.8, "one"), axes.text(0.1, 0.2, "two")]
    _, leaders = adjust_text(texts, target_x=[0.7, 0.8], target_y=[0.6, 0.3])
    np.testing.assert_allclose([leader.xy for leader in leaders], [[0.7, 0.6], [0.8, 0.3]])


@pytest.mark.parametrize("collected", [False, True])
def test_a_line_is_avoided_by_its_path(collected):
    axes, x = unit_axes(), np.linspace(0.1, 0.9, 8)
    diagonal = [[0, 0], [1, 1]]
    line = axes.add_collection(LineCollection([diagonal])) if collected else axes.plot([0, 1], [0, 1])
    texts = [axes.text(at, at, "on the line") for at in x]
    _, leaders = adjust_text(texts, objects=line)
    assert not crosses(axes.transData.transform(diagonal), drawn(texts)) and len(leaders) < 3


def test_boxes_are_in_data_coordinates_and_polygons_have_their_shape():
    axes, box = unit_axes(), Bbox([[0.2, 0.7], [0.4, 0.9]])
    triangle = axes.fill([0.3, 1, 1], [0, 0, 0.7])
    texts = [axes.text(0.3, 0.8, "boxed"), axes.text(0.75, 0.4, "covered"), axes.text(0.35, 0.5, "free")]
    adjust_text(texts, objects=[box, triangle])
    boxed, covered, _ = drawn(texts)
    assert not boxed.overlaps(box.transformed(axes.transData))
    assert not axes.transData.transform_path(triangle[0].get_path()).intersects_bbox(covered)
    assert texts[2].get_position() == (0.35, 0.5)


def test_a_nan_is_skipped():
    axes = unit_axes()
    line = axes.plot([0, 0.2, np.nan, 0.8, 1], [0.5] * 5)
    texts = [axes.text(np.nan, 0.5, "nowhere"), axes.text(0.4, 0.5, "in the gap", va="center")]
    adjust_text(texts, x=[np.nan, 0.9], y=[0.5, np.nan], objects=[line, axes.scatter([np.nan], [0.5])])
    assert texts[1].get_position() == (0.4, 0.5) and texts[0].get_visible()


def test_keywords_that_tune_an_iteration_change_nothing():
    tuning = {"force_text": 2, "max_move": None, "time_lim": 1, "iter_lim": 5, "lim": 9, "autoalign": "y"}
    plain, _ = adjust_text(scatter(unit_axes(), 15))
    tuned, _ = adjust_text(scatter(unit_axes(), 15), None, None, None, **tuning)
    assert [text.get_position() for text in plain] == [text.get_position() for text in tuned]


def test_leaders_take_short_names_and_answer_as_annotations_and_as_arrows():
    axes = unit_axes()
    arrowprops = {"arrowstyle": "->", "ec": "r", "lw": 2}
    _, leaders = adjust_text(scatter(axes, 5), arrowprops=arrowprops, ls=":", min_arrow_len=0)
    assert len(leaders) == 5 and isinstance(leaders[0], Annotation)
    assert leaders[0].get_linewidth() == 2 and leaders[0].arrow_patch.get_edgecolor() == to_rgba("r")
    assert leaders[0].get_linestyle() == ":"
    leaders[0].set_color("b")
    assert leaders[0].arrow_patch.get_edgecolor() == to_rgba("b")
    assert len(pickle.loads(pickle.dumps(axes.figure)).axes[0].texts) == 10


@pytest.mark.parametrize("twin", [False, True])
@pytest.mark.parametrize("calls", [1, 2])
def test_twin_axes_and_later_calls_keep_off_what_is_there(twin, calls):
    axes = unit_axes()
    first = scatter(axes, 15, seed=1)
    second = scatter(axes.twinx() if twin else axes, 15, seed=2)
    batches = [first, second] if calls == 2 else [first + second]
    leaders = [leader for batch in batches for leader in adjust_text(batch)[1]]
    boxes = drawn(first + second)
    assert overlaps(boxes) == 0 and sum(crosses(ends(leader), boxes) for leader in leaders) <= 6


def test_a_second_call_on_the_same_texts_replaces_the_first():
    axes = unit_axes()
    texts, leaders = adjust_text(scatter(axes, 40))
    before = [text.get_position() for text in texts]
    adjust_text(texts)
    np.testing.assert_allclose([text.get_position() for text in texts], before)
    assert leaders and len(axes.texts) == 40 + len(leaders)


def test_texts_in_3d_are_apart_as_drawn_and_keep_their_points():
    axes = Figure((6, 5), 100).add_subplot(projection="3d")
    points = np.random.default_rng(0).normal(size=(25, 3))
    axes.scatter(*points.T)
    # A patch is where the text was really drawn.
    texts = [axes.text(*point, "a point", bbox={"pad": 0}) for point in points]
    assert overlaps(drawn(texts)) > 0
    adjust_text(texts)
    assert overlaps(drawn(texts)) == 0
    np.testing.assert_allclose([text.get_position_3d() for text in texts], points)


def test_texts_may_leave_the_axes_or_widen_them():
    axes = unit_axes()
    text = axes.text(0.99, 0.5, "edge")
    adjust_text([text], ensure_inside_axes=False)
    assert text.get_position() == (0.99, 0.5)
    adjust_text([text], expand_axes=True)
    assert text.get_position() == (0.99, 0.5) and drawn([text])[0].x1 <= axes.bbox.x1


@pytest.mark.parametrize("dpi", [72, 300])
def test_texts_are_placed_on_log_date_and_inverted_axes_in_subplots(dpi):
    rng, figure = np.random.default_rng(0), Figure((10, 8), dpi, layout="constrained")
    plain, log, dated, inverted = figure.subplots(2, 2).flat
    days = [datetime(2024, 1, 1) + timedelta(days=day) for day in rng.uniform(0, 300, 25)]
    texts, points = [], []
    for axes, xs in [
        (plain, rng.normal(size=25)),
        (log, rng.lognormal(0, 3, 25)),
        (dated, days),
        (inverted, rng.normal(size=25) * 1e9),
    ]:
        ys = rng.normal(size=25)
        axes.scatter(xs, ys)
        for number, (x, y) in enumerate(zip(xs, ys, strict=True)):
            texts.append(
                axes.annotate(f"p{number}", (x, y))
                if axes is plain
                else axes.text(x, y, f"p{number}", ha="right", rotation=20 * (number % 2))
            )
            points.append((float(axes.convert_xunits(x)), y))
    log.set_xscale("log")
    inverted.invert_xaxis()
    inverted.invert_yaxis()
    adjust_text(texts)
    figure.draw_without_rendering()
    boxes = [text.get_window_extent() for text in texts]
    assert all(text.get_visible() for text in texts) and not any(
        a.overlaps(b) for a, b in itertools.combinations(boxes, 2)
    )
    gaps = []
    for text, box, point in zip(texts, boxes, points, strict=True):
        anchor = text.axes.transData.transform(point)
        gaps.append(np.linalg.norm(anchor.clip(box.min, box.max) - anchor) * 72 / dpi)
        assert text.axes.bbox.contains(*box.min) and text.axes.bbox.contains(*box.max)
    assert min(gaps) > 3 and np.median(gaps) < 5


def test_texts_keep_their_patches_off_each_other_and_off_a_scatters_markers():
    rng, axes = np.random.default_rng(1), Figure((6, 5), 100).subplots()
    spots, others = rng.uniform(size=(2, 20, 2))
    markers = axes.scatter(*others.T, s=400)
    texts = [axes.text(x, y, "text", bbox={"boxstyle": "square"}) for x, y in spots]
    adjust_text(texts, objects=[markers])
    axes.figure.draw_without_rendering()
    boxes = [text.get_bbox_patch().get_window_extent() for text in texts if text.get_visible()]
    assert len(boxes) >= 18 and not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))
    centres = axes.transData.transform(others)
    assert min(np.linalg.norm(centres.clip(box.min, box.max) - centres, axis=1).min() for box in boxes) > 13


def centres(boxes):
    return np.array([box.get_points().mean(0) for box in boxes])


def from_the_top(texts):
    return [texts[index].get_text() for index in np.argsort(-centres(drawn(texts))[:, 1])]


def least_movement(boxes, order, axis, limits):
    """By a linear program, whose unknowns are how far each box moves on, and how far back."""
    corners = np.array([boxes[index].get_points() for index in order])
    along, across, moves = corners[:, :, axis], corners[:, :, 1 - axis], np.eye(len(order))
    rows, room = [*-moves, *moves], [*along[:, 0] - limits[0], *limits[1] - along[:, 1]]
    for first, second in itertools.combinations(range(len(order)), 2):
        if across[[first, second], 1].min() > across[[first, second], 0].max():
            rows.append(moves[first] - moves[second])
            room.append(along[second, 0] - along[first, 1])
    return linprog(np.ones(2 * len(order)), np.hstack([rows, np.negative(rows)]), room).fun


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("only_move", ["x", "y"])
def test_along_one_axis_texts_move_as_little_as_a_linear_program_allows(only_move, seed):
    rng, axes, axis = np.random.default_rng(seed), unit_axes((9, 7)), "xy".index(only_move)
    # In one column or a loose one, and near an edge or not.
    points = rng.normal([0.5, 0.5], 0.03 * (seed % 3), (14, 2))
    points[:, axis] = rng.normal(0.9 if seed % 2 else 0.5, 0.05, 14)
    texts = [axes.text(*point, "n" * rng.integers(1, 4), size=rng.integers(8, 16)) for point in points]
    before = drawn(texts)
    adjust_text(texts, only_move=only_move, padding=0)
    after = drawn(texts)
    least = least_movement(before, np.argsort(points[:, axis]), axis, axes.bbox.get_points()[:, axis])
    assert overlaps(after) == 0 and least > 0
    assert np.abs(centres(after) - centres(before)).sum() == pytest.approx(least, abs=0.01)


ENDS = [137.6, 132.2, 129.6, 129, 128.6, 128.1, 128, 124.7, 123.6, 121.9, 119.1, 116.5]


@pytest.mark.parametrize("variant", ["plain", "markers", "obstacle", "inverted", "log", "y-"])
def test_names_keep_the_order_of_their_lines(variant):
    axes, names = Figure((7, 4.5)).add_subplot(xlim=(0, 1.2), ylim=(96, 140)), list("ABCDEFGHIJKL")
    texts = [axes.text(1, y, name, va="center") for name, y in zip(names, ENDS, strict=True)]
    fixed = [axes.text(1, 128.5, "fixed", va="center")] if variant == "obstacle" else []
    if variant == "markers":
        axes.plot([0, 1], [np.full(12, 100), ENDS], marker="o")
    if variant == "inverted":
        axes.invert_yaxis()
        names.reverse()
    if variant == "log":
        axes.set_yscale("log")
    adjust_text(texts[1::2] + texts[::2], only_move="y-" if variant == "y-" else "y")
    assert from_the_top(texts) == names and overlaps(drawn(texts + fixed)) == 0
    assert max(abs(text.get_position()[1] - y) for text, y in zip(texts, ENDS, strict=True)) < 9


def test_two_that_overlap_give_way_alike():
    axes = unit_axes()
    texts = [axes.text(0.5, y, "text", ha="center", va="center") for y in (0.49, 0.51)]
    adjust_text(texts, only_move="y")
    assert sum(text.get_position()[1] for text in texts) == pytest.approx(1) and overlaps(drawn(texts)) == 0


def test_a_stack_passes_lines_and_polygons_in_order():
    axes = unit_axes()
    line, triangle = [[0, 0.3], [1, 0.6]], axes.fill([0.2, 0.9, 0.5], [0.6, 0.6, 0.8])[0]
    texts = [axes.text(0.45, 0.7 - n / 30, f"text {n}") for n in range(9)]
    adjust_text(texts, objects=[axes.plot(*np.transpose(line)), triangle], only_move="y")
    boxes = drawn(texts)
    assert from_the_top(texts) == [f"text {n}" for n in range(9)] and overlaps(boxes) == 0
    assert not crosses(axes.transData.transform(line), boxes)
    assert not any(axes.transData.transform_path(triangle.get_path()).intersects_bbox(box) for box in boxes)


def test_a_stack_that_is_too_long_keeps_its_order_and_its_greatest():
    def stack():
        axes = unit_axes((3, 2))
        return [axes.text(0.5, 0.9 - n / 40, str(n)) for n in range(30)]

    with pytest.warns(UserWarning, match="found no free place"):
        texts, _ = adjust_text(stack(), only_move="y")
    assert from_the_top(texts) == [str(n) for n in range(30)]
    texts, _ = adjust_text(stack(), only_move="y", hide=True, priorities=np.arange(30) % 3 == 0)
    assert all(text.get_visible() for text in texts[::3])
    assert overlaps(drawn([text for text in texts if text.get_visible()])) == 0


@pytest.mark.parametrize("keywords", [{}, {"only_move": {"text": "y"}}, {"ensure_inside_axes": False}])
@pytest.mark.parametrize("way", ["edge", "beyond", "astride", "left", "offset", "fraction"])
def test_names_at_the_ends_of_lines_are_spread_outside(way, keywords):
    axes, ends = Figure().add_subplot(xlim=(0, 10.3 if way == "astride" else 10)), [60, 31, 30.4, 30]
    axes.plot(np.linspace(0, 10, 2000), np.tile(ends, (2000, 1)))
    write = {
        "beyond": lambda y, name: axes.text(10.2, y, name, va="center"),
        "left": lambda y, name: axes.text(0, y, name, ha="right", va="center"),
        "offset": lambda y, name: axes.annotate(name, (10, y), (4, 0), textcoords="offset points"),
        "fraction": lambda y, name: axes.annotate(name, (1.01, y), xycoords=axes.get_yaxis_transform()),
    }.get(way, lambda y, name: axes.text(10, y, name, va="center"))
    names = ["a", "second", "c", "fourth"]
    texts = [write(y, name) for y, name in zip(ends, names, strict=True)]
    before = centres(drawn(texts))
    adjust_text(texts, **keywords)
    after = drawn(texts)
    assert overlaps(after) == 0 and from_the_top(texts) == names
    np.testing.assert_allclose(centres(after)[:, 0], before[:, 0])
    np.testing.assert_allclose(centres(after)[0], before[0])


@pytest.mark.parametrize("keywords", [{}, {"only_move": "x"}])
def test_a_row_above_the_axes_is_spread_there(keywords):
    axes = unit_axes()
    texts = [axes.text(0.5 + n / 100, 1.02, "event" * (3 - n), ha="center") for n in range(3)]
    adjust_text(texts + scatter(axes, 3), **keywords)
    x, y = np.transpose([text.get_position() for text in texts])
    assert overlaps(drawn(texts)) == 0 and (np.diff(x) > 0).all() and y == pytest.approx(1.02)


@pytest.mark.parametrize("helped", [False, True])
@pytest.mark.parametrize(
    "style", [{}, {"startangle": 100}, {"startangle": 215, "explode": [0] * 8 + [0.15, 0]}, {"autopct": "%d"}]
)
def test_the_names_round_a_pie_stay_off_it(style, helped):
    axes, shares = Figure().add_subplot(), [40, 25, 15, 6, 3, 2, 1.5, 1, 1, 0.8]
    wedges, texts, *_ = axes.pie(shares, labels=[f"share {n}" for n in range(10)], **style)
    before = drawn(texts)
    _, leaders = adjust_text(texts, **({"objects": wedges, "ensure_inside_axes": False} if helped else {}))
    boxes = drawn(texts)
    paths = [wedge.get_transform().transform_path(wedge.get_path()) for wedge in wedges]
    assert overlaps(before) > 0 and overlaps(boxes) == 0
    assert not any(path.intersects_bbox(box) for path in paths for box in boxes)
    moved = np.flatnonzero((centres(boxes) != centres(before)).any(1))
    assert 0 not in moved and len(leaders) == len(moved)
    for index, leader in zip(moved, leaders, strict=True):
        angle = np.radians(wedges[index].theta1 + wedges[index].theta2) / 2
        assert np.subtract(leader.xy, wedges[index].center) == pytest.approx([np.cos(angle), np.sin(angle)])
        assert not crosses(ends(leader), boxes)


def test_shares_that_fit_on_their_wedges_stay():
    _, names, shares = Figure().add_subplot().pie([5, 3, 2], labels=list("abc"), autopct="%d%%")
    before = [text.get_position() for text in names + shares]
    texts, leaders = adjust_text(names + shares)
    assert [text.get_position() for text in texts] == before and not leaders


def test_a_line_with_a_text_at_each_point_keeps_the_last_inside():
    axes, points = unit_axes(), [(0.2, 0.2), (0.6, 0.7), (0.99, 0.5)]
    axes.plot(*np.transpose(points), marker="o")
    texts, _ = adjust_text([axes.text(*point, "a point") for point in points])
    assert drawn(texts)[-1].x1 <= axes.bbox.x1


def test_leaders_in_a_dense_cloud_do_not_cross():
    rng, axes = np.random.default_rng(2), Figure((9, 6)).subplots(2, 3)[1, 0]
    x = rng.normal(0, 1, 4000)
    y = abs(x) * rng.gamma(2, 1, 4000)
    axes.scatter(x, y, s=3)
    texts = [axes.text(x[n], y[n], f"GENE{n}", fontsize=8) for n in range(4)]
    _, leaders = adjust_text(texts, x=x, y=y, ax=axes)
    paths = [Path(ends(leader)) for leader in leaders]
    assert len(paths) > 1 and not any(
        a.intersects_path(b, False) for a, b in itertools.combinations(paths, 2)
    )
