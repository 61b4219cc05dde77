"""`--tags`: a world's labels as tags of a fixed size in pixels."""

import math
from itertools import combinations
from xml.etree import ElementTree

import pytest

EYE = "position = [0, 1.7, -12]\npitch = 0\n"


def tagged(cli, spots, header="", cells=""):
    rows = [f"{time},{id},{x},{z}{cells}\n" for time in (0, 1) for id, (x, z) in enumerate(spots)]
    table = cli.write("people.csv", f"time,id,x,z{header}\n" + "".join(rows))
    return [table, "--tags", "1600x1200", "--view", cli.write("eye.toml", EYE)]


def rect(row):
    return [float(row[key]) for key in "xywh"]


def overlap(a, b):
    return all(min(a[at] + a[at + 2], b[at] + b[at + 2]) - max(a[at], b[at]) > 0.01 for at in (0, 1))


def test_a_tag_stands_where_the_camera_shows_the_head(cli):
    cli("place", *tagged(cli, [(0, 0), (0, -20), (90, 0)]), "--label-size", "110x26", "-o", "out.csv")
    rows = cli.rows("out.csv")
    assert {row["id"] for row in rows} == {"0"}
    head = 600 - 600 / math.tan(math.radians(30)) * 0.1 / 11.8
    assert rect(rows[-1]) == pytest.approx([800 - 55, head - 26, 110, 26], abs=1)


def test_tags_stack_and_keep_off_an_obstacle(cli):
    call = tagged(cli, [(0.1 * id, id) for id in range(4)])
    cli("place", *call, "--label-size", "110x26", "--obstacle", "0,0,790,1200", "-o", "out.csv")
    last = cli.rows("out.csv")[-4:]
    assert [row["shown"] for row in last] == ["1"] * 4
    assert not any(overlap(a, b) for a, b in combinations([[0, 0, 790, 1200], *map(rect, last)], 2))


def test_the_figures_are_those_of_tracks(cli):
    figures = cli.figures("--dataset", *tagged(cli, [(0.1 * id, id) for id in range(4)]))
    assert "hindsight" not in figures
    assert (figures["none"]["overlap"], figures["guided"]["overlap"], figures["guided"]["shown"]) == (1, 0, 1)


def test_a_picture_has_the_screens_size(cli):
    cli("place", *tagged(cli, [(0, 0), (1, 1)]), "-o", "out.svg")
    assert ElementTree.parse(cli.folder / "out.svg").getroot().get("viewBox").split()[2:] == ["1600", "1200"]


def test_a_picture_has_a_dot_on_the_head(cli):
    cli("place", *tagged(cli, [(0, 0)]), "-o", "out.svg")
    shapes = ElementTree.parse(cli.folder / "out.svg").findall(".//{*}rect[@rx]")
    rects = [[float(shape.get(key)) for key in ("x", "y", "width", "height")] for shape in shapes]
    # The head is 0.1 m under the top, so level with the eye.
    dots = [(x + width / 2, y + height / 2) for x, y, width, height in rects if width == height]
    assert dots == [pytest.approx((800, 600), abs=0.2)]


def test_what_tags_cannot_take_is_named(cli):
    call = ["place", *tagged(cli, [(0, 0)], ",width,height", ",0.9,0.5"), "-o", "out.csv"]
    assert "sizes are metres" in cli.run(*call).stderr
    assert rect(cli.rows("out.csv")[0])[3] == 26
    assert "--size has no effect" in cli.run(*call, "--kind", "world", "--size", "640x480").stderr
    cli.fails(*call, "--method", "hindsight", code=2, says=["tags are placed live"])
    done = cli.run("place", "uav", "--tags", "640x480", "--method", "none", "-o", "out.png")
    assert "--tags has no effect" in done.stderr
