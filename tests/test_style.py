"""The look of boxes and labels, and the styles that change it."""

import json
from xml.etree import ElementTree

import numpy as np
import pytest
from conftest import ROOT, needs
from PIL import Image

STORED = ROOT / "tests/formats/style-v1/style.toml"
APART = [(40, 80, 40, 80), (140, 80, 40, 80), (240, 80, 40, 80)]
POINTS = "name,x,y,color\nOslo,0,0,#ff0000\nRome,3,1,teal\nBern,2,4,teal\nGraz,1,2,teal\n"


def table(cli, boxes=APART, **columns):
    """Boxes that stand still for three frames."""
    rows = [["frame", "id", "left", "top", "width", "height", *columns]]
    for frame in (1, 2, 3):
        rows += [
            [frame, id, *box, *(cells[id] for cells in columns.values())] for id, box in enumerate(boxes)
        ]
    return cli.write("in.csv", "".join(",".join(map(str, row)) + "\n" for row in rows))


def settings(**keys):
    return [word for key, value in keys.items() for word in ("--set", f"style.{key}={value}")]


def drawn(cli, *flags, frame=3):
    cli("place", "in.csv", "--size", "320x240", "--method", "none", "--frame", frame, *flags, "-o", "out.svg")
    return ElementTree.parse(cli.folder / "out.svg")


def outlines(picture):
    """The boxes' lines, without the rims under them."""
    squares = picture.findall(".//{*}rect[@rx='0.00']")
    return [square for square in squares if square.get("stroke-opacity") is None]


def colours(picture):
    return [outline.get("stroke") for outline in outlines(picture)]


def pointers(picture):
    """Each one's tip."""
    shapes = [polygon.get("points").split() for polygon in picture.findall(".//{*}polygon")]
    return [tuple(map(float, corners[1].split(","))) for corners in shapes if len(corners) == 3]


def on_video(cli, background, *flags):
    (cli.folder / "clip").mkdir(exist_ok=True)
    for frame in (1, 2, 3):
        Image.new("RGB", (320, 240), background).save(cli.folder / f"clip/{frame}.png")
    clip = ["clip", "--tracks", "in.csv", "--first-frame", 1]
    cli("place", *clip, "--method", "none", "--frame", 3, *flags, "-o", "out.png")
    return np.array(Image.open(cli.folder / "out.png").convert("RGB"), int)


@needs("ffmpeg")
@pytest.mark.parametrize("background", ["#6b7a12", "#56657a", "#2ee0ff", "white", "black", "navy"])
def test_a_box_shows_on_any_background_and_hides_nothing_of_a_small_object(cli, background):
    table(cli, [(100, 100, 8, 8), (200, 100, 8, 8)], color=["#2ee0ff", "navy"])
    grey = on_video(cli, background) @ [0.3, 0.59, 0.11]
    for left in (100, 200):
        assert np.abs(grey[108:114, left + 4] - grey[0, 0]).max() > 70
        assert (grey[103:108, left : left + 8] == grey[0, 0]).all()


def test_neighbours_differ_whatever_their_ids_and_keep_their_colours(cli):
    # The second row comes later, and its ids are ten and forty more than those above it.
    rows = [f"{f},{id},{10 + 30 * id},60,20,40\n" for f in (1, 2, 3) for id in range(10)]
    rows += [f"3,{id + 40},{10 + 30 * id},105,20,40\n" for id in range(10)]
    cli.write("in.csv", "frame,id,left,top,width,height\n" + "".join(rows))
    before, after = colours(drawn(cli, frame=1)), colours(drawn(cli))
    assert len(set(before)) == 10 and after[:10] == before
    for id in range(10):
        assert after[10 + id] not in before[max(id - 1, 0) : id + 2] + [after[9 + id]]


def test_only_a_label_that_touches_another_box_points_into_its_own(cli):
    table(cli, [(40, 80, 40, 80), (45, 20, 30, 55), (240, 80, 40, 80)])
    [(x, y)] = pointers(drawn(cli))
    assert 40 < x < 80 and 84 < y < 100


def test_without_boxes_every_label_points(cli):
    table(cli)
    picture = drawn(cli, *settings(boxes="false"))
    assert (len(outlines(picture)), len(pointers(picture))) == (0, 3)


def test_colours_by_a_column(cli):
    table(cli, color=["#ff0000", "teal", "rgb(1 2 3)"], lane=["b", "a", "b"])
    assert colours(drawn(cli)) == ["#ff0000", "#008080", "#010203"]
    by_lane = settings(color_by="lane", palette="red,blue")
    assert colours(drawn(cli, *by_lane)) == ["#0000ff", "#ff0000", "#0000ff"]
    by_id = settings(colour_by="id", palette="lime", **{"colours.1": "#123456"})
    assert colours(drawn(cli, *by_id)) == ["#00ff00", "#123456", "#00ff00"]


def test_a_colour_follows_its_column(cli):
    rows = [f"{frame},1,40,80,40,80,{colour}\n" for frame, colour in [(1, "lime"), (2, ""), (3, "red")]]
    cli.write("in.csv", "frame,id,left,top,width,height,color\n" + "".join(rows))
    assert [colours(drawn(cli, frame=frame)) for frame in (1, 2, 3)] == [["#00ff00"]] * 2 + [["#ff0000"]]


def test_a_stored_style_draws_as_it_did(cli):
    table(cli, **{"class": ["car", "van", "bus"]})
    picture = drawn(cli, "--style", STORED)
    assert colours(picture) == ["#ff8800", "#ffd700", "#112233"]
    assert {outline.get("stroke-width") for outline in outlines(picture)} == {"5.00"}
    labels = picture.findall(".//{*}rect[@fill='#102030']")
    assert [(label.get("y"), label.get("height")) for label in labels] == [("160.00", "28.00")] * 3
    assert len(picture.findall(".//{*}text[@fill='#fedcba']")) == 3
    assert colours(drawn(cli, "--style", STORED, *settings(**{"colours.car": "red"})))[0] == "#ff0000"


@needs("ffmpeg")
def test_the_same_style_serves_a_video(cli):
    table(cli, **{"class": ["car", "van", "bus"]})
    pixels = on_video(cli, "grey", "--style", STORED)
    assert [list(pixels[120, left - 4]) for left in (40, 140)] == [[255, 136, 0], [255, 215, 0]]
    assert list(pixels[184, 60]) == [16, 32, 48]


@needs("ffmpeg")
def test_a_still_of_a_video_has_the_colours_of_its_picture(cli):
    rows = [f"{f},{id},{40 + 100 * id},80,40,80\n" for f in (1, 2, 3) for id in range(3) if f + id >= 3]
    cli.write("in.csv", "frame,id,left,top,width,height\n" + "".join(rows))
    pixels = on_video(cli, "grey", *settings(line_width=5))
    assert ["#" + bytes(list(pixels[120, left - 4])).hex() for left in (40, 140, 240)] == colours(drawn(cli))


@pytest.mark.parametrize("method", ["none", "guided", "hindsight"])
def test_the_placer_gets_the_side(cli, method):
    cli(
        "place", table(cli), "--size", "320x240", "--method", method, *settings(side="right"), "-o", "out.csv"
    )
    row = cli.rows("out.csv")[-3]
    assert (float(row["x"]), float(row["y"]) + float(row["h"]) / 2) == pytest.approx((80, 120), abs=1)


def test_a_stream_gets_the_side_too(cli):
    line = '{"frame": 0, "boxes": [{"id": 4, "left": 90, "top": 80, "width": 40, "height": 90}]}\n'
    answer = cli.run("place", "-", *settings(side="bottom", fill="red"), input=line)
    assert json.loads(answer.stdout)["labels"][0]["y"] == pytest.approx(170, abs=1)
    assert "style.fill=red has no effect" in answer.stderr


def test_points_take_colours_and_a_side(cli):
    cli("place", cli.write("in.csv", POINTS), "-o", "out.svg")
    picture = (cli.folder / "out.svg").read_text()
    assert (picture.count('fill="#ff0000"'), picture.count('fill="#008080"')) == (1, 3)
    cli("place", "in.csv", *settings(side="bottom"), "-o", "out.csv")
    row = cli.rows("out.csv")[-1]
    assert float(row["y"]) > float(row["anchor_y"])


def test_a_styles_font_lies_beside_it(cli):
    (cli.folder / "looks").mkdir()
    cli.write("looks/own.ttf", "no font")
    style = cli.write("looks/style.toml", 'font = "own.ttf"')
    cli.fails(
        "place", table(cli), "--style", style, "-o", "out.png", says=["looks/own.ttf", "not a TrueType"]
    )


@pytest.mark.parametrize(
    ("call", "setting"),
    [
        ("in.csv -o out.csv", "fill=red"),
        ("in.csv -o out.csv", "colour_by=left"),
        ("in.csv -o out.svg", "colours.tram=red"),
        ("in.csv --font-size 12 -o out.svg", "font_size=30"),
        ("court --scene 0 --frame 1 -o out.svg", "side=left"),
        ("court --scene 0 --frame 1 --tags 640x360 -o out.svg", "boxes=false"),
        ("points.csv -o out.svg", "boxes=false"),
    ],
)
def test_an_idle_key_is_named_and_really_changes_nothing(cli, call, setting):
    table(cli)
    cli.write("points.csv", POINTS)
    words = ["place", *call.split()]
    assert "no effect" not in cli.run(*words).stderr
    without = (cli.folder / words[-1]).read_bytes()
    warning = cli.run(*words, "--set", f"style.{setting}").stderr
    assert "has no effect" in warning and setting.split("=")[0] in warning
    assert (cli.folder / words[-1]).read_bytes() == without


@pytest.mark.parametrize(
    ("line", "says"),
    [
        ("version = 2", ["version 2", "upgrade"]),
        ("line_widht = 2", ["line_widht", "line_width"]),
        ("line_width = nan", ["line_width", "from 0.1 to 100"]),
        ('fill = "blurple"', ["fill", "blurple"]),
        ('side = "up"', ["side", "top_left"]),
        ("palette = []", ["palette", "at least one"]),
        ("fill = ", ["line 1"]),
    ],
)
def test_a_wrong_style_is_refused(cli, line, says):
    cli.fails(
        "place", table(cli), "--style", cli.write("bad.toml", line), "-o", "out.png", says=["bad.toml", *says]
    )


def test_wrong_settings_and_colours_are_named(cli):
    call = ["place", table(cli, color=["#12", "red", "red"]), "-o", "out.png"]
    cli.fails(*call, *settings(boxes="maybe"), code=2, says=["style.boxes=maybe", "boolean"])
    cli.fails(*call, *settings(colour_by="lane"), says=["in.csv", "lane"])
    assert "`#12` is no CSS colour" in cli.run(*call).stderr
