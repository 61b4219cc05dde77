import json
import subprocess

import numpy as np
import onnx
import pytest
from conftest import needs
from onnx import TensorProto, helper, numpy_helper
from PIL import Image

pytestmark = needs("ffmpeg")
FRAMES = 40
# The first box gets it, and its label is filled with it.
FIRST_COLOUR = (46, 224, 255)


def left(frame):
    return 20 + 5 * frame


@pytest.fixture
def clip(cli):
    """A red block that crosses a grey field with a noisy top, as images, as a video with sound, and as tracks."""
    (cli.folder / "frames").mkdir()
    field = np.full((240, 320, 3), 120, np.uint8)
    field[:100] = np.kron(np.random.default_rng(0).integers(0, 255, (10, 32, 3)), np.ones((10, 10, 1)))
    for frame in range(FRAMES):
        picture = field.copy()
        picture[110:160, left(frame) : left(frame) + 30] = (220, 30, 30)
        Image.fromarray(picture).save(cli.folder / f"frames/{frame + 1}.png")
    inputs = ["-framerate", "20", "-i", "frames/%d.png", "-f", "lavfi", "-i", "sine=duration=2"]
    subprocess.run(
        ["ffmpeg", "-v", "error", *inputs, "-pix_fmt", "yuv420p", "clip.mp4"], cwd=cli.folder, check=True
    )
    cli.write(
        "clip.txt", "".join(f"{frame + 1},7,{left(frame)},110,30,50,1,-1,-1,-1\n" for frame in range(FRAMES))
    )
    return cli


def streams(path):
    report = subprocess.check_output(
        ["ffprobe", "-v", "error", "-count_frames", "-show_streams", "-of", "json", path]
    )
    return {stream["codec_type"]: stream for stream in json.loads(report)["streams"]}


def test_an_mp4_keeps_its_frames_rate_and_sound_whatever_its_name(clip):
    name = "-i http:a; $(touch x) %d.mp4"
    (clip.folder / "clip.mp4").rename(clip.folder / name)
    clip("place", "--tracks", "clip.txt", "--output=-y 'out'.mp4", "--", name)
    found = streams(clip.folder / "-y 'out'.mp4")
    assert (found["video"]["nb_read_frames"], found["video"]["avg_frame_rate"], found["video"]["width"]) == (
        "40",
        "20/1",
        320,
    )
    assert float(found["audio"]["duration"]) == pytest.approx(2, abs=0.1) and not (clip.folder / "x").exists()


def test_a_label_is_drawn_where_the_trace_says_on_the_right_frame(clip):
    for name in ("out.png", "out.csv", "out.gif"):
        clip("place", "frames", "--tracks", "clip.txt", "--frame", "12", "--label-size", "60x24", "-o", name)
    row, picture = clip.rows("out.csv")[11], Image.open(clip.folder / "out.png")
    assert (row["frame"], row["id"]) == ("12", "7")
    assert picture.getpixel((int(float(row["x"])) + 6, int(float(row["y"])) + 12)) == FIRST_COLOUR
    assert [picture.getpixel((left(11) + step, 135)) for step in (-6, 3)] == [(120, 120, 120), (220, 30, 30)]
    assert Image.open(clip.folder / "out.gif").n_frames == FRAMES


def test_saliency_covers_less_of_what_draws_the_eye(clip):
    figures = clip.figures("--dataset", "clip.txt", "--video", "clip.mp4", "--label-size", "60x24")
    assert "hindsight" in figures and figures["saliency"]["los"] < 0.6 * figures["none"]["los"]


def test_the_motion_detector_finds_the_block(clip):
    clip("place", "clip.mp4", "--method", "none", "--label-size", "20x20", "-o", "out.csv")
    last = [row for row in clip.rows("out.csv") if row["frame"] == str(FRAMES)]
    assert [(float(row["x"]), float(row["y"]) + 20) for row in last] == [
        pytest.approx((left(FRAMES - 1), 110), abs=6)
    ]


def save_model(cli, nodes, constants, shape=(1, 3, 64, 64)):
    inputs, outputs = (
        [helper.make_tensor_value_info("images", TensorProto.FLOAT, shape)],
        [helper.make_tensor_value_info("out", TensorProto.FLOAT, None)],
    )
    graph = helper.make_graph(
        nodes,
        "test",
        inputs,
        outputs,
        [numpy_helper.from_array(np.float32(value), name) for name, value in constants.items()],
    )
    model = helper.make_model(graph, opset_imports=[helper.make_opsetid("", 13)], ir_version=7)
    onnx.save(model, cli.folder / "model.onnx")
    return "model.onnx"


def test_saliency_from_a_model_or_from_maps(clip):
    """The model's map is the picture's brightness, as the maps are."""
    model = save_model(clip, [helper.make_node("ReduceMean", ["images"], ["out"], axes=[1])], {})
    judge = [
        "--dataset",
        "clip.txt",
        "--video",
        "frames",
        "--method",
        "none",
        "--label-size",
        "20x6",
        "--saliency",
    ]
    assert clip.figures(*judge, "frames")["none"]["los"] == pytest.approx(120 / 255, abs=0.01)
    assert 0.35 < clip.figures(*judge, model)["none"]["los"] < 0.6


def test_faults_get_clear_messages_and_leave_no_output(clip):
    place = ["place", "clip.mp4", "-o", "out.mp4"]
    clip.fails(*place, says=["needs ffmpeg"], env={"PATH": "/nonexistent"})
    clip.fails(
        "place",
        clip.write("bad.mp4", "no video"),
        "-o",
        "out.mp4",
        says=["bad.mp4", "cannot be read as a video"],
    )
    clip.fails(
        *place,
        "--tracks",
        clip.write("big.txt", "1,1,900,700,50,90,1\n"),
        says=["big.txt", "do not fit the video"],
    )
    assert not [path for path in clip.folder.iterdir() if path.name.startswith(("out", ".label"))]


def test_a_scene_of_a_track_file_is_chosen_and_keeps_its_time(clip):
    rows = "".join(
        f"{scene},{time},1,{x},100,30,50\n" for scene, x in (("a", 9), ("b", 200)) for time in (1, 1.05)
    )
    clip.write("two.csv", "scene,time,id,left,top,width,height\n" + rows)
    place = ["place", "clip.mp4", "--tracks", "two.csv", "--method", "none", "-o", "out.csv"]
    assert "only scene `a`" in clip.run(*place).stderr
    clip(*place, "--scene", "b")
    found = [(row["scene"], row["frame"], round(float(row["x"]))) for row in clip.rows("out.csv")]
    assert found == [("b", "20", 200), ("b", "21", 200)]


def table(cli, frames, text=lambda frame: "a", name="boxes.csv", first=0):
    rows = "".join(f"{frame + first},7,{left(frame)},110,30,50,{text(frame)}\n" for frame in frames)
    return cli.write(name, "frame,id,left,top,width,height,text\n" + rows)


def placed(cli, tracks, *flags, method="none"):
    done = cli.run("place", "clip.mp4", "--tracks", tracks, "--method", method, *flags, "-o", "out.csv")
    assert done.returncode == 0, done.stderr
    return cli.rows("out.csv"), done.stderr


def lefts(rows):
    return [round(float(row["x"])) for row in rows]


def test_a_table_that_counts_from_one_is_noticed_and_settled(clip):
    tracks = table(clip, range(FRAMES), first=1)
    rows, said = placed(clip, tracks)
    assert "--first-frame 1" in said and len(rows) == FRAMES - 1
    rows, said = placed(clip, tracks, "--first-frame", "1")
    assert "warning" not in said and lefts(rows) == [left(frame) for frame in range(FRAMES)]
    clip("place", "frames", "--tracks", tracks, "--first-frame", "1", "--frame", "12", "-o", "out.png")
    picture = Image.open(clip.folder / "out.png")
    assert [picture.getpixel((left(11) + step, 135)) for step in (-6, 3)] == [(120, 120, 120), (220, 30, 30)]
    assert "--first-frame" in placed(clip, table(clip, range(9, FRAMES), first=1))[1]
    assert "warning" not in placed(clip, table(clip, range(FRAMES)))[1]
    assert "--first-frame" in clip.run("place", "clip.mp4", "--first-frame", "1", "-o", "out.csv").stderr


@pytest.mark.parametrize(
    ("first", "shown"), [(500, range(FRAMES)), (510, range(10, FRAMES)), (490, range(30))]
)
def test_a_video_may_begin_at_any_frame_of_the_tracks(clip, first, shown):
    rows, _ = placed(clip, table(clip, range(FRAMES), first=500), "--first-frame", first)
    assert [int(row["frame"]) for row in rows] == [500 + frame for frame in shown]
    assert lefts(rows) == [left(frame) for frame in shown]


def test_a_tracker_that_skipped_frames_gives_labels_on_each(clip):
    every_fifth = range(0, FRAMES, 5)
    mot = "".join(f"{frame + 1},7,{left(frame)},110,30,50,1,-1,-1,-1\n" for frame in every_fifth)
    for tracks in (table(clip, every_fifth), clip.write("sparse.txt", mot)):
        assert lefts(placed(clip, tracks)[0])[:36] == [left(frame) for frame in range(36)]


@pytest.mark.parametrize("method", ["none", "hindsight"])
def test_each_frame_has_its_own_text_and_a_label_that_holds_it(clip, method):
    texts = ["1"] * 5 + ["1000000 km/h"] * (FRAMES - 5)
    rows, _ = placed(clip, table(clip, range(FRAMES), texts.__getitem__), method=method)
    assert [row["text"] for row in rows] == texts
    assert float(rows[-1]["w"]) > 3 * float(rows[0]["w"])


def test_the_font_size_and_obstacles_are_heeded(clip):
    small, large = (placed(clip, "clip.txt", "--font-size", size)[0][0] for size in (10, 30))
    assert float(large["h"]) == pytest.approx(3 * float(small["h"]), abs=0.1)
    for flags, is_clear in (([], False), (["--obstacle", "0,0,320,110"], True)):
        rows, _ = placed(clip, "clip.txt", *flags, method="hindsight")
        assert all(float(row["y"]) >= 109.5 for row in rows) == is_clear


def test_hindsight_gives_each_frame_its_own_labels_as_without_the_video(clip):
    """Three seconds are more than its delay."""
    flags = ["--fps", "12", "--label-size", "60x24"]
    rows, _ = placed(clip, "clip.txt", *flags, method="hindsight")
    clip("place", "clip.txt", "--size", "320x240", "--method", "hindsight", *flags, "-o", "bare.csv")
    assert len(rows) == FRAMES and lefts(rows) == lefts(clip.rows("bare.csv"))
    place = ["place", "frames", "--tracks", "clip.txt", "--method", "hindsight", *flags]
    clip(*place, "-o", "out.mp4")
    assert streams(clip.folder / "out.mp4")["video"]["nb_read_frames"] == str(FRAMES)
    for frame in (5, FRAMES - 1):
        clip(*place, "--frame", frame + 1, "-o", "out.png")
        picture, row = Image.open(clip.folder / "out.png"), rows[frame]
        assert picture.getpixel((int(float(row["x"])) + 6, int(float(row["y"])) + 12)) == FIRST_COLOUR
        assert picture.getpixel((left(frame) + 4, 150)) == (220, 30, 30)
