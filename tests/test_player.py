"""The HTML player in a real browser."""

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
    picture = page.locator("canvas").last.screenshot()
    for key, expected in [("ArrowRight", 101), ("Shift+ArrowLeft", 76), ("Home", 0), ("End", 374)]:
        page.keyboard.press(key)
        assert frame(page) == expected
    assert page.locator("canvas").last.screenshot() != picture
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
