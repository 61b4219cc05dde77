"""A map that zooms: its trace, and its page in a real browser."""

import json

import label_placer
import numpy as np
import pytest
from conftest import HOSTILE, ROOT

TOWNS = ROOT / "datasets/towns.csv"
TEXTS = """[...document.querySelectorAll("#labels > g")].map((label) => {
  const { x, y, width, height } = label.getBoundingClientRect();
  return [label.textContent.trim(), [x, y, width, height]];
})"""


def numbers(rows, *names):
    return np.array([[float(row[name] or "inf") for name in names] for row in rows])


def overlaps(corners, sizes):
    shared = np.minimum((corners + sizes)[:, None], corners + sizes) - np.maximum(corners[:, None], corners)
    return int(np.triu(shared.min(axis=2) > 1e-3, 1).sum())


def texts(page):
    page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
    return dict(page.evaluate(TEXTS))


def test_swiss_towns_are_named_in_time_and_no_labels_overlap(cli, data):
    cli("place", data / "points/ne_places.csv", "--zoom", 64, "-o", "out.csv")
    rows = cli.rows("out.csv")
    anchors, corners, sizes = (numbers(rows, *names) for names in [("anchor_x", "anchor_y"), "xy", "wh"])
    starts = numbers(rows, "min_zoom")[:, 0]
    assert {"Zürich", "Geneva", "Bern", "Basel"} <= {row["text"] for row in np.array(rows)[starts <= 32]}
    assert [row["shown"] == "1" for row in rows] == (starts == 1).tolist()
    for zoom in [1, 1.37, 2, 2.9, 5.5]:
        shown = starts <= zoom
        assert overlaps((corners + anchors * (zoom - 1))[shown], sizes[shown]) == 0


def test_min_zoom_is_written_only_with_a_zoom(cli):
    crowded = TOWNS, "--size", "300x200"
    cli("place", *crowded, "-o", "still.csv")
    assert "min_zoom" not in cli.rows("still.csv")[0]
    for name in ["out.csv", "out.json", "out.geojson"]:
        cli("place", *crowded, "--zoom", 1.5, "-o", name)
    starts = [float(row["min_zoom"]) if row["min_zoom"] else None for row in cli.rows("out.csv")]
    assert None in starts and 1 in starts and 1 < max(filter(None, starts)) <= 1.5
    assert [row["min_zoom"] for row in json.loads((cli.folder / "out.json").read_text())] == starts
    features = json.loads((cli.folder / "out.geojson").read_text())["features"]
    assert [feature["properties"]["min_zoom"] for feature in features] == starts
    cli.fails("place", TOWNS, "--zoom", 0.5, "-o", "out.csv", code=2, says=["from 1 to 4096"])


def test_python_gives_each_label_its_min_zoom():
    arguments = [[0, 0], [0, 5]], (100, 20), (100, 100)
    options = {"priorities": [1, 0], "method": "greedy", "positions": 4}
    assert label_placer.place_points(*arguments, zoom=8, **options).min_zoom.tolist() == [1, 4.402]
    assert np.isnan(label_placer.place_points(*arguments, **options).min_zoom).all()
    with pytest.raises(ValueError, match="only_move"):
        label_placer.place_points(*arguments, zoom=8, only_move="y")


def test_the_page_shows_the_traces_labels_at_their_size_by_whatever_way(cli, visit):
    for name in ["out.html", "out.csv"]:
        cli("place", TOWNS, "--size", "400x300", "--zoom", 8, "-o", name)
    starts = {row["text"]: float(row["min_zoom"] or "inf") for row in cli.rows("out.csv")}
    page = visit("out.html", viewport={"width": 400, "height": 300})
    whole = texts(page)
    assert set(whole) == {text for text, start in starts.items() if start == 1}
    page.keyboard.type("++")
    twice = texts(page)
    assert page.inner_text("#zoom") == "2×" and 1 < max(starts[text] for text in twice) <= 2
    for text in set(whole) & set(twice):
        assert twice[text][2:] == pytest.approx(whole[text][2:], abs=0.1)
    page.keyboard.type("+++")
    page.keyboard.press("ArrowLeft")
    assert texts(page) != twice
    page.keyboard.press("ArrowRight")
    page.keyboard.type("---")
    again = texts(page)
    assert set(again) == set(twice)
    np.testing.assert_allclose([again[text] for text in twice], list(twice.values()), atol=0.1)
    page.click("#all")
    assert set(texts(page)) == set(whole)


@pytest.fixture
def trio(cli):
    """A page, and where the dot of `middle` is on it."""
    table = f"name,lon,lat\n{HOSTILE[0]},0,0\nfar,1,1\nmiddle,0.4,0.6\n"
    for name in ["out.html", "out.csv"]:
        cli("place", cli.write("in.csv", table), "--size", "800x600", "-o", name)
    return numbers(cli.rows("out.csv"), "anchor_x", "anchor_y")[2]


def test_the_mouse_zooms_about_its_pointer_drags_and_asks_for_a_name(visit, trio):
    page = visit("out.html", viewport={"width": 800, "height": 600})
    before = texts(page)
    assert HOSTILE[0] in before
    page.mouse.move(*trio)
    assert page.inner_text("#tip") == "middle"
    page.mouse.wheel(0, -600)
    page.wait_for_function("document.getElementById('zoom').textContent == '4×'")
    assert texts(page)["middle"] == pytest.approx(before["middle"], abs=3)
    left = texts(page)["middle"][0]
    page.mouse.down()
    page.mouse.move(trio[0] + 50, trio[1])
    page.mouse.up()
    assert texts(page)["middle"][0] == pytest.approx(left + 50, abs=1)


def test_fingers_pinch_and_tap(visit, trio):
    page = visit("out.html", viewport={"width": 800, "height": 600}, has_touch=True)
    page.touchscreen.tap(*trio)
    assert page.inner_text("#tip") == "middle"
    device = page.context.new_cdp_session(page)
    for kind, apart in [("touchStart", 40), ("touchMove", 80), ("touchMove", 120), ("touchEnd", 0)]:
        fingers = [{"x": trio[0] + side * apart, "y": trio[1], "id": side + 1} for side in (-1, 1) if apart]
        device.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    assert "middle" in texts(page) and page.inner_text("#zoom") == "3×"
