"""Shaped text, held against Chromium's with Debian's Noto fonts."""

import csv
import io
import os
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest
from conftest import BINARY, ROOT, needs
from PIL import Image, ImageFilter

SCRIPTS = ROOT / "tests/cases/points/scripts.csv"
NAMES = [row["name"] for row in csv.DictReader(SCRIPTS.read_text(encoding="utf-8").splitlines())]
TEXTS = [
    *NAMES,
    "Sheffield AVATAR Wharf",
    "Ha\u0300 No\u0323\u0302i",
    "الإسكندرية (2024)",
    "مُحَمَّد",
    "תל אביב-יפו, Israel!",
    "Gate 3: ירושלים 12",
    "श्री क्षेत्र त्र्यंबकेश्वर",
    "เชียงใหม่ น้ำ",
    "北京市 Beijing",
    "さいたま・ニュータウン",
    "சென்னை",
    "কলকাতা",
    "Fox 🦊",
]
SIZE = 40
# Chromium picks its own fallbacks.
STYLE = f"font: {SIZE}px 'DejaVu Sans', sans-serif; white-space: pre; text-rendering: geometricPrecision"


@pytest.fixture
def noto():
    families = subprocess.run("fc-list : family", shell=True, capture_output=True, text=True).stdout
    wanted = ("DejaVu Sans", "Noto Sans CJK", "Noto Sans Devanagari", "Noto Color Emoji")
    if not all(family in families for family in wanted) and not os.environ.get("CI"):
        pytest.skip("needs fonts-dejavu-core, fonts-noto-core, fonts-noto-cjk and fonts-noto-color-emoji")


@pytest.fixture
def no_fonts(cli):
    """The environment of a system that has no font."""
    (cli.folder / "empty").mkdir()
    cli.write("fonts.conf", f"<fontconfig><dir>{cli.folder / 'empty'}</dir></fontconfig>")
    return os.environ | {"FONTCONFIG_FILE": str(cli.folder / "fonts.conf")}


def table(cli, texts):
    rows = "".join(f'{row % 2},{row},"{text}"\n' for row, text in enumerate(texts))
    return cli.write("in.csv", "x,y,text\n" + rows)


def place(cli, output):
    """Places `TEXTS` well apart, and returns their rows."""
    for name in (output, "out.csv"):
        done = cli.run("place", table(cli, TEXTS), "--font-size", SIZE, "--size", "2400x2400", "-o", name)
        assert done.returncode == 0 and "warning" not in done.stderr, done.stderr
    return cli.rows("out.csv")


def ink(picture, row):
    """How dark each pixel of a label is, blurred by about what two painters differ in."""
    x, y, w, h = (float(row[key]) for key in "xywh")
    label = picture.convert("L").crop((round(x), round(y), round(x + w), round(y + h)))
    return 255 - np.asarray(label.filter(ImageFilter.GaussianBlur(1)), float).ravel()


def likeness(ours, theirs, row):
    return np.corrcoef(ink(ours, row), ink(theirs, row))[0, 1]


def chromiums(cli, visit, rows, style=""):
    """A picture of the same texts in the same places."""
    elements = "".join(
        f'<text x="{float(row["x"]) + float(row["w"]) / 2}" y="{float(row["y"]) + 0.95 * SIZE}">'
        f"{row['text']}</text>"
        for row in rows
    )
    sheet = f"text {{ {STYLE}; text-anchor: middle; unicode-bidi: plaintext; {style} }} body {{ margin: 0 }}"
    content = f'<meta charset="utf-8"><style>{sheet}</style><svg width="2400" height="2400">{elements}</svg>'
    return screenshot(visit, cli.write("theirs.html", content))


def screenshot(visit, name):
    return Image.open(io.BytesIO(visit(name, viewport={"width": 2400, "height": 2400}).screenshot()))


def test_widths_agree_with_chromiums(cli, visit, noto):
    rows = place(cli, "out.csv")
    spans = "".join(f'<p><span style="{STYLE}">{row["text"]}</span>' for row in rows)
    page = visit(cli.write("spans.html", '<meta charset="utf-8">' + spans))
    theirs = [span.bounding_box()["width"] for span in page.locator("span").all()]
    assert {row["text"]: float(row["w"]) for row in rows} == pytest.approx(
        dict(zip(TEXTS, theirs, strict=True)), rel=0.02
    )


@pytest.mark.parametrize("name", ["out.png", "out.svg", "out.html"])
def test_each_script_is_drawn_as_chromium_draws_it(cli, visit, noto, name):
    rows = place(cli, name)
    ours = Image.open(cli.folder / name) if name == "out.png" else screenshot(visit, name)
    theirs = chromiums(cli, visit, rows)
    scores = {row["text"]: likeness(ours, theirs, row) for row in rows}
    assert {text: score for text, score in scores.items() if not score > 0.95} == {}


def test_the_comparison_sees_letters_in_the_wrong_order(cli, visit, noto):
    rows = place(cli, "out.png")
    backwards = chromiums(cli, visit, rows, "unicode-bidi: bidi-override")
    scores = {row["text"]: likeness(Image.open(cli.folder / "out.png"), backwards, row) for row in rows}
    assert scores["القاهرة"] < 0.9 and scores["חיפה"] < 0.9


def test_an_svg_keeps_its_text_and_names_the_fonts_that_measured_it(cli, noto):
    cli("place", SCRIPTS, "-o", "out.svg")
    elements = ElementTree.parse(cli.folder / "out.svg").iterfind(".//{*}text")
    families = {element.text: element.get("font-family") for element in elements}
    assert set(NAMES) <= set(families) and families["Hà Nội"] is None
    assert "'Noto Sans Devanagari'" in families["दिल्ली"]


def test_the_player_gives_each_line_its_own_direction(cli, visit):
    directions = {"חיפה, Israel!": "rtl", "12 القاهرة": "rtl", "Gate ירושלים": "ltr", "12": "ltr"}
    rows = [
        f'{time},{id},{id * 3},{time},"{text}"\n' for id, text in enumerate(directions) for time in (0, 1)
    ]
    cli("place", cli.write("in.csv", "time,id,x,y,text\n" + "".join(rows)), "-o", "out.html")
    spy = "window.drawn = {}; CanvasRenderingContext2D.prototype.fillText = function (text) { drawn[text] = this.direction }"
    page = visit("out.html", before=spy)
    page.wait_for_function("Object.keys(drawn).length >= 4")
    assert page.evaluate("drawn") == directions


def test_only_what_no_installed_font_has_gets_a_warning(cli, noto, no_fonts):
    # Unicode never assigns U+FDD0.
    source = table(cli, ["東京 \ufdd0", "Oslo\u200d", "חיפה"])
    assert "no installed font has \ufdd0;" in cli.run("place", source, "-o", "out.png").stderr
    assert (
        "no installed font has 京東\ufdd0;" in cli.run("place", source, "-o", "out.png", env=no_fonts).stderr
    )


def test_latin_text_does_not_look_for_the_systems_fonts(cli):
    # To open a pipe that nobody writes to would take for ever.
    os.mkfifo(cli.folder / "fonts.conf")
    command = [BINARY, "place", table(cli, ["Hà Nội", "Zürich", "Łódź"]), "-o", "out.png"]
    environment = os.environ | {"FONTCONFIG_FILE": "fonts.conf"}
    done = subprocess.run(command, cwd=cli.folder, env=environment, capture_output=True, timeout=120)
    assert done.returncode == 0 and b"warning" not in done.stderr


@needs("ffmpeg")
@pytest.mark.parametrize("name", ["out.png", "out.gif", "out.mp4"])
def test_video_is_drawn_with_the_systems_fonts(cli, noto, no_fonts, name):
    field = ["-f", "lavfi", "-i", "color=gray:size=320x240:rate=10:duration=1"]
    subprocess.run(["ffmpeg", "-v", "error", *field, "clip.mp4"], cwd=cli.folder, check=True)

    def drawn(text, **options):
        rows = "".join(f"{frame},1,140,120,30,50,{text}\n" for frame in range(1, 10))
        boxes = cli.write("boxes.csv", "frame,id,x,y,w,h,text\n" + rows)
        done = cli.run("place", "clip.mp4", "--tracks", boxes, "-o", name, **options)
        assert done.returncode == 0, done.stderr
        return (cli.folder / name).read_bytes()

    # Without a font, both are two empty boxes.
    assert drawn("東京", env=no_fonts) == drawn("大阪", env=no_fonts)
    assert drawn("東京") != drawn("大阪")
