"""The HTML player in a real browser."""

import numpy as np
import pytest
from conftest import HOSTILE, hostile_table


def frame(page):
    return int(page.input_value("#scrub"))


def test_the_demo_plays_and_obeys_its_controls(cli, visit):
    cli("demo")
    page = visit("demo.html")
    assert page.locator("figcaption strong").all_inner_texts() == ["none", "rl", "guided"]
    page.wait_for_function("document.getElementById('scrub').value > 3")
    page.click("#play")
    assert page.inner_text("#play") == "Play"
    page.locator("#scrub").fill("100")
    picture = page.locator("figure canvas").last.screenshot()
    for key, expected in [("ArrowRight", 101), ("Shift+ArrowLeft", 76), ("Home", 0), ("End", 374)]:
        page.keyboard.press(key)
        assert frame(page) == expected
    assert page.locator("figure canvas").last.screenshot() != picture
    none, _, rl = (
        float(caption.locator("b").first.inner_text().rstrip("%"))
        for caption in page.locator("figcaption").all()
    )
    assert rl < none / 3
    for key in ("ArrowDown", "+", "z"):
        page.keyboard.press(key)
    assert (page.input_value("#speed"), page.is_checked("#zoom"), frame(page)) == ("2", False, 0)
    page.select_option("#scene", "Crowd, looking about")
    page.keyboard.press("End")
    page.locator("h1").click()
    page.keyboard.press(" ")
    page.wait_for_function("document.getElementById('scrub').value < 300")


def test_it_fits_a_phone_and_follows_dark_mode(cli, visit):
    cli("place", "court", "--scene", "4", "--method", "none,rl", "-o", "out.html")
    page = visit("out.html", viewport={"width": 360, "height": 740}, color_scheme="dark")
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert page.locator("canvas").first.bounding_box()["width"] > 320
    assert page.evaluate("getComputedStyle(document.body).backgroundColor") == "rgb(13, 17, 23)"


def test_text_stays_text(cli, visit):
    cli("place", cli.write("<i>&in.csv", hostile_table()), "-o", "out.html")
    page = visit(
        "out.html",
        before="window.drawn = new Set(); CanvasRenderingContext2D.prototype.fillText = (text) => drawn.add(text)",
    )
    assert set(page.evaluate("[...drawn]")) == set(HOSTILE)
    assert page.inner_text("h1") == "<i>&in.csv"


def test_the_page_takes_a_style(cli, visit):
    rows = [f"{frame},1,40,80,40,80,#ff8800\n" for frame in (1, 2, 3)]
    boxes = cli.write("in.csv", "frame,id,left,top,width,height,color\n" + "".join(rows))
    style = cli.write("style.toml", 'line_width = 5\ntext_colour = "#123456"')
    cli("place", boxes, "--size", "320x240", "--style", style, "-o", "out.html")
    spy = """window.drawn = new Set();
        CanvasRenderingContext2D.prototype.stroke = function () { drawn.add(`${this.strokeStyle} ${this.lineWidth}`) };
        CanvasRenderingContext2D.prototype.fillText = function () { drawn.add(this.fillStyle) };"""
    assert {"#ff8800 5", "#123456"} <= set(visit("out.html", before=spy).evaluate("[...drawn]"))


def crossing_boxes(seconds):
    """Ten frames a second from second 30 on. One box stands, and every 20 s another walks by just above it."""
    rows = ["frame,id,left,top,width,height"]
    for frame in range(300, 300 + 10 * seconds):
        rows += [f"{frame},1,300,200,40,80", f"{frame},2,{abs(frame % 400 - 200) * 2.5 + 20},140,40,55"]
    return "\n".join(rows)


@pytest.fixture
def recording(cli):
    """A page and a trace of the same 70 seconds."""

    def place(*flags):
        boxes = cli.write("in.csv", crossing_boxes(70))
        for name in ("out.csv", "out.html"):
            cli(
                "place",
                boxes,
                "--size",
                "640x480",
                "--fps",
                "10",
                "--label-size",
                "60x20",
                *flags,
                "-o",
                name,
            )
        return cli.rows("out.csv")

    return place


STILL = {"reduced_motion": "reduce"}
LABELS = "animation.panels[0].frames.map((numbers, frame) => annotationsOf(numbers, frame))"


def test_a_page_plays_the_whole_trace_of_boxes(recording, visit):
    rows = recording()
    page = visit("out.html", **STILL)
    shown = [label["label"] for labels in page.evaluate(LABELS) for label in labels]
    corners = [(x - w, y - h) for x, y, w, h in shown]
    np.testing.assert_allclose(corners, [(float(row["x"]), float(row["y"])) for row in rows], atol=0.3)
    page.keyboard.press("End")
    assert page.inner_text("#time").endswith(f"frame {rows[-1]['frame']}")


def test_a_page_of_a_world_keeps_the_files_clock_and_the_traces_figures(cli, visit):
    rows = [
        f"{time},{id},{(id - 1) * (abs(time % 8 - 4) - 2)},{id / 3}"
        for time in range(30, 71)
        for id in range(3)
    ]
    cli.write("in.csv", "time,id,x,y\n" + "\n".join(rows))
    for name in ("out.csv", "out.html"):
        cli("place", "in.csv", "-o", name)
    trace = cli.rows("out.csv")
    page = visit("out.html", **STILL)
    for index in (0, 100, 380, 1000):
        page.locator("#scrub").fill(str(index))
        row = trace[3 * index]
        assert page.inner_text("#time") == f"{float(row['time']):.1f} s · frame {row['frame']}"
    # Each object lies in a straight line between whole seconds, so the trace gives the offsets.
    centres = np.array([(row["x"], row["z"]) for row in trace], float).reshape(-1, 3, 2)
    centres[..., 0] -= np.outer(abs(np.linspace(30, 70, len(centres)) % 8 - 4) - 2, [-1, 0, 1])
    travel = np.linalg.norm(np.diff(centres, axis=0), axis=2).sum() / 3
    assert float(page.locator("figcaption b").last.inner_text().split()[0]) == pytest.approx(travel, abs=0.1)


@pytest.mark.parametrize("seconds", [5, 40])
def test_seconds_set_the_length_of_a_page(cli, visit, seconds):
    boxes = cli.write("in.csv", crossing_boxes(70))
    cli("place", boxes, "--size", "640x480", "--fps", "10", "--seconds", seconds, "-o", "out.html")
    assert visit("out.html").get_attribute("#scrub", "max") == str(10 * seconds - 1)


def test_seconds_that_a_scene_lacks_are_a_warning(cli):
    done = cli.run("place", "court", "--scene", "0", "--seconds", "90", "-o", "out.html")
    assert "--seconds 90 has no effect, as there are only 15 s" in done.stderr


def test_a_label_on_a_box_is_red_and_a_key_finds_it(recording, visit):
    recording("--method", "none")
    page = visit("out.html", **STILL)
    # The first label spans 300 to 360 across, and the second box is 40 wide.
    lefts = [abs(frame % 400 - 200) * 2.5 + 20 for frame in range(300, 1000)]
    expected = [260 < left < 360 for left in lefts]
    assert [bool(labels[0]["hides"]) for labels in page.evaluate(LABELS)] == expected
    starts = [index for index in range(1, 700) if expected[index] and not expected[index - 1]]
    for key, index in [("n", starts[0]), ("n", starts[1]), ("p", starts[0])]:
        page.keyboard.press(key)
        assert frame(page) == index


def test_a_click_follows_an_object_and_a_drag_pans(recording, visit):
    recording()
    page = visit("out.html", **STILL)
    x, y = page.evaluate("[320, 240].map((value, axis) => value * views[0].scale + views[0].shift[axis])")
    page.locator("figure canvas").click(position={"x": x, "y": y})
    assert page.inner_text("#next") == "Next conflict of 1 in search"
    page.keyboard.press("Escape")
    assert page.inner_text("#next") == "Next conflict in search"
    for _ in range(8):
        page.mouse.wheel(0, -100)
    page.wait_for_function("byHand.magnified > 4")
    before = page.evaluate("views[0].shift[0]")
    page.mouse.move(600, 400)
    page.mouse.down()
    page.mouse.move(550, 400)
    assert page.evaluate("views[0].shift[0]") == pytest.approx(before - 50)


def test_the_demo_crops_no_label_and_shows_the_best_method_first_on_a_phone(cli, visit):
    cli("demo")
    page = visit("demo.html", viewport={"width": 360, "height": 740}, **STILL)
    assert page.inner_text(".winner strong") == "guided"
    assert page.locator(".winner canvas").bounding_box()["y"] < 400
    cropped = """() => bounds.flatMap((_, frame) => frame % 10 ? [] : views.flatMap((view) => {
        seek(frame);
        const room = [view.canvas.clientWidth, view.canvas.clientHeight];
        const isCropped = (label, axis) => {
            const at = label[axis] * view.scale + view.shift[axis];
            return label[axis] > 0 && label[axis] < animation.size[axis] && (at < 0 || at > room[axis]);
        };
        return annotationsOf(view.panel.frames[frame], frame).filter(({ label }) => isCropped(label, 0) || isCropped(label, 1));
    })).length"""
    for index in range(page.locator("#scene option").count()):
        page.select_option("#scene", index=index)
        assert page.evaluate(cropped) == 0
