"""The simple tracker, on files of detections and behind a detector, and the tracks that it saves."""

import numpy as np
import pytest
from conftest import needs
from onnx import helper
from PIL import Image, ImageFilter
from test_detectors import save

FRAMES = range(1, 31)


def sightings(frame):
    """A car that is taken for a truck now and then, and is hard to see for a while; and two false boxes."""
    score = 0.3 if 12 <= frame < 18 else 0.9
    yield 20 + 3 * frame, int(frame % 4 == 0), score
    if frame == 9:
        yield 250, 0, 0.8
    if frame > 20:
        yield 200, 0, 0.3


def placed(cli, *args):
    done = cli.run("place", *args, "--fps", 10, "-o", "out.csv")
    assert done.returncode == 0, done.stderr
    return [(int(row["frame"]), row["text"]) for row in cli.rows("out.csv")], done.stderr


def test_a_files_detections_make_lasting_tracks_of_one_class(cli):
    rows = [
        f"{frame},{left},100,40,30,{['car', 'truck'][kind]},{score}\n"
        for frame in FRAMES
        for left, kind, score in sightings(frame)
    ]
    file = cli.write("found.csv", "frame,left,top,width,height,class,score\n" + "".join(rows))
    labels, warnings = placed(cli, file)
    assert labels == sorted([(f, "car 1") for f in FRAMES] + [(f, "car 2") for f in range(21, 31)])
    assert "left out: 1 of 41" in warnings
    labels, _ = placed(cli, file, "--confidence", 0.5, "--classes", "car", "--text", "{class} {id}")
    assert labels == [(frame, "car 1") for frame in FRAMES if not 12 <= frame < 18]


def test_detections_in_unrelated_pictures_are_all_kept(cli):
    file = cli.write("found.txt", "".join(f"{frame},-1,{300 * frame},9,40,30,1\n" for frame in range(1, 9)))
    assert len(placed(cli, file)[0]) == 8


@pytest.fixture
def filmed(cli):
    """Frames whose red is their number, and a model that looks up its `sightings` by that."""
    (cli.folder / "frames").mkdir()
    table = np.zeros((31, 1, 3, 6))
    for frame in FRAMES:
        Image.new("RGB", (320, 320), (frame, 0, 0)).save(cli.folder / f"frames/{frame}.png")
        for row, (left, kind, score) in enumerate(sightings(frame)):
            table[frame, 0, row] = [left / 5, 20, left / 5 + 8, 26, score, kind]
    nodes = [
        helper.make_node("ReduceMax", ["images"], ["red"], keepdims=0),
        helper.make_node("Mul", ["red", "scale"], ["scaled"]),
        helper.make_node("Round", ["scaled"], ["rounded"]),
        helper.make_node("Min", ["rounded", "last"], ["number"]),
        helper.make_node("Cast", ["number"], ["index"], to=7),
        helper.make_node("Gather", ["table", "index"], ["out"]),
    ]
    constants = {"scale": 255, "last": 30, "table": table}
    model = save(cli, nodes, constants, task="detect", end2end=True, names={0: "car", 1: "truck"})
    return ["frames", "--model", model, "--confidence", 0.5]


@needs("ffmpeg")
def test_a_models_track_lasts_through_weak_detections_and_keeps_its_class(cli, filmed):
    assert placed(cli, *filmed)[0] == [(frame, "car 1") for frame in FRAMES]
    labels, _ = placed(cli, *filmed, "--classes", "car", "--text", "{class} {confidence:.2}")
    assert [text for _, text in labels[10:12]] == ["car 0.90", "car 0.30"]
    assert placed(cli, *filmed, "--classes", "truck")[0] == []
    cli.fails("place", *filmed, "--classes", "bus", "-o", "out.csv", says=["no class `bus`", "car, truck"])
    cli.fails("place", *filmed, "--text", "{speed}", "-o", "out.csv", says=["no `speed`"])


@needs("ffmpeg")
@pytest.mark.parametrize("output", [["-o", "out.csv"], ["--frame", 30, "-o", "out.png"]])
def test_saved_tracks_give_the_same_labels_and_picture(cli, filmed, output):
    flags = ["--fps", 10, "--text", "{text} {confidence}", *output]
    cli("place", *filmed[:-1], 0.25, "--save-tracks", "tracks.csv", *flags)
    assert {row["id"] for row in cli.rows("tracks.csv")} == {"1", "2"}
    first = (cli.folder / output[-1]).read_bytes()
    assert "warning" not in cli.run("place", "frames", "--tracks", "tracks.csv", *flags).stderr
    assert (cli.folder / output[-1]).read_bytes() == first


@needs("ffmpeg")
def test_saved_tracks_overwrite_nothing_else(cli, filmed):
    cli.fails("place", *filmed, "--save-tracks", "out.csv", "-o", "out.csv", code=2, says=["same file"])
    cli.fails("place", *filmed, "--save-tracks", "model.onnx", "-o", "out.csv", code=2, says=[".csv"])


@needs("ffmpeg")
@pytest.mark.parametrize("pan", [0, 1, 6])
def test_seeking_motion_under_a_moving_camera_is_warned_of(cli, pan):
    noise = np.random.default_rng(0).integers(0, 256, (90, 260), np.uint8)
    ground = Image.fromarray(noise).filter(ImageFilter.GaussianBlur(2)).convert("RGB")
    (cli.folder / "frames").mkdir()
    for frame in range(12):
        picture = ground.crop((pan * frame, 0, pan * frame + 160, 90))
        picture.paste("red", (5 * frame, 30, 5 * frame + 20, 60))
        picture.save(cli.folder / f"frames/{frame}.png")
    assert ("the camera moves" in placed(cli, "frames")[1]) == (pan > 0)
