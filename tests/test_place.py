import json
from xml.etree import ElementTree

import pytest
from conftest import HOSTILE, hostile_table
from PIL import Image
from tensorboard.backend.event_processing.event_accumulator import EventAccumulator


def test_csv_and_json_hold_the_same_placements_and_text_stays_text(cli):
    for name in ("out.csv", "out.json"):
        cli("place", cli.write("in.csv", hostile_table()), "-o", name)
    rows, objects = cli.rows("out.csv"), json.loads((cli.folder / "out.json").read_text())
    assert [float(row["x"]) for row in rows] == [row["x"] for row in objects]
    assert {row["text"] for row in objects} == set(HOSTILE)
    assert {row["text"] for row in rows} == {"'" + text if text[0] in "=@" else text for text in HOSTILE}


def test_an_svg_is_well_formed_and_its_text_stays_text(cli):
    cli("place", cli.write("in.csv", hostile_table()), "-o", "out.svg")
    texts = {element.text for element in ElementTree.parse(cli.folder / "out.svg").findall(".//{*}text")}
    assert set(HOSTILE) <= texts


def test_labels_take_the_size_of_their_text_unless_it_is_fixed(cli):
    cli.write(
        "in.csv",
        'time,id,x,y,text,width,height\n0,1,0,0,il,,\n0,2,4,0,WWWWWW,,\n0,3,8,0,"a\nb",,\n0,4,12,0,a,2,1\n',
    )
    sizes = lambda: [(float(row["width"]), float(row["height"])) for row in cli.rows("out.csv")]  # noqa: E731
    cli("place", "in.csv", "-o", "out.csv")
    narrow, wide, tall, given = sizes()
    assert wide[0] > 4 * narrow[0] and narrow[1] == wide[1] == 0.5 and tall[1] > 0.9 and given == (2, 1)
    cli("place", "in.csv", "-o", "out.csv", "--label-size", "1.5x0.25")
    assert set(sizes()) == {(1.5, 0.25)}


def test_pictures_have_their_size_and_a_gif_its_length(cli):
    cli("place", "court", "-o", "out.png", "--size", "320x180", "--scene", "2", "--frame", "30")
    assert Image.open(cli.folder / "out.png").size == (320, 180)
    cli("place", "court", "-o", "out.gif", "--size", "320x180", "--scene", "2", "--seconds", "2")
    gif = Image.open(cli.folder / "out.gif")
    assert (gif.size, gif.n_frames, gif.info["duration"]) == ((320, 180), 50, 40)
    gif.seek(30)
    pairs = zip(
        gif.convert("L").tobytes(), Image.open(cli.folder / "out.png").convert("L").tobytes(), strict=True
    )
    assert max(abs(a - b) for a, b in pairs) < 40


def test_a_view_file_moves_the_camera(cli):
    cli.write("above.toml", "position = [0, 30, 0]\npitch = 90")
    assert cli.figures("--view", "above.toml", "--method", "none")["none"]["occ"] > 0.5
    cli.fails("evaluate", "--view", cli.write("bad.toml", "pich = 3"), says=["bad.toml", "pich", "pitch"])


def test_wrong_calls_and_files(cli):
    cli.write("in.csv", hostile_table())
    cli.fails("place", "in.csv", "-o", "out.bmp", code=2, says=["out.bmp", "must end in"])
    cli.fails("place", "in.csv", "-o", "./in.csv", code=2, says=["is the input"])
    cli.fails("place", "court", "-o", "out.png", "--size", "99999x99999", says=["limits"])
    cli.fails("place", "court", "-o", "out.png", "--scene", "x", says=["no scene `x`"])
    cli.fails("place", "court", "-o", "out.png", "--font", "in.csv", says=["in.csv", "not a TrueType"])


def test_the_value_map_is_lowest_where_the_label_would_hide_its_neighbours(cli):
    cli.write("in.csv", "0,0,0,0\n" * 30 + "0,1,1.2,0\n" * 30 + "0,2,1.2,0.8\n" * 30)
    for name in ("values.csv", "values.png"):
        cli("value-map", "in.csv", "--frame", "0", "--label", "0", "-o", name)
    cells = cli.rows("values.csv")
    assert len(cells) == 900 and float(min(cells, key=lambda cell: float(cell["value"]))["x"]) > 0.4
    cli.fails("value-map", "in.csv", "--label", "9", says=["no object `9`"])


def test_tensorboard_reads_what_a_run_wrote(cli, run):
    events = EventAccumulator(str(run)).Reload()
    assert {
        "rollout/ep_rew_mean",
        "time/fps",
        "train/approx_kl",
        "train/entropy_loss",
        "eval/mean_reward",
    } <= set(events.Tags()["scalars"])
    for tag, name in [
        ("eval/occ", "metrics"),
        ("train/value_loss", "iterations"),
        ("train/lesson", "iterations"),
    ]:
        column = tag.split("/")[1]
        expected = [
            (int(row["steps"]), pytest.approx(float(row[column]))) for row in cli.rows(run / f"{name}.csv")
        ]
        assert [(event.step, event.value) for event in events.Scalars(tag)] == expected
    assert Image.open(run / "curves.png").width > 1000


def test_several_frames_make_a_filmstrip_with_a_row_for_each_method(cli):
    cli("place", "court", "--method", "none,search", "--frame", "40,50,60", "-o", "strip.svg")
    cli("place", "court", "--method", "none", "--frame", "40", "-o", "one.svg")
    strip, one = ((cli.folder / name).read_text() for name in ("strip.svg", "one.svg"))
    assert [strip.count(f">frame {number}<") for number in (40, 50, 60)] == [2, 2, 2]
    assert strip.count("<poly") == 6 * (one.count("<poly") + 4 * 10)
    cli.fails("place", "court", "--frame", "40,9999", "-o", "strip.png", says=["no frame 9999"])
