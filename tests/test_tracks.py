import shutil
from xml.etree import ElementTree

import pytest
from conftest import JUDGES_LAST_DIGIT, ROOT, TINY, TRACES_ROUNDING
from PIL import Image

BOXES = [(frame, id, 40 + 60 * id + 3 * frame, 100, 30, 80) for frame in range(1, 31) for id in (1, 2)]
SIZE = ["--size", "640x480", "--fps", "25", "--label-size", "60x20"]
# The file, its frame and rate, and the most `buried`, `astray`, `pierced` and `gap`: a little over what is published.
SEQUENCES = [
    ("PETS09-S2L1/gt/gt.txt", "768x576", 7, [0.02, 0.06, 0.01, 0.17]),
    ("TUD-Stadtmitte/gt/gt.txt", "640x480", 25, [0.07, 0.08, 0.04, 0.3]),
    ("MOT17-09/gt/gt.txt", "1920x1080", 30, [0.04, 0.06, 0.03, 0.18]),
    ("MOT17-02/gt/gt.txt", "1920x1080", 30, [0.09, 0.33, 0.07, 0.8]),
    ("MOT17-02-tracker.txt", "1920x1080", 30, [0.09, 0.33, 0.07, 0.8]),
]


def lines(spell, header=""):
    return header + "".join(spell(*box) + "\n" for box in BOXES)


def placed(cli, content, *flags):
    cli("place", cli.write("in.txt", content), "-o", "out.csv", *flags)
    return sorted((int(row["frame"]), row["id"], row["x"], row["y"]) for row in cli.rows("out.csv"))


MOT = lines(lambda f, id, x, y, w, h: f"{f},{id},{x},{y},{w},{h},-1,-1,-1,-1")
FORMS = {
    "ignored rows": lines(
        lambda f, id, x, y, w, h: (
            f"{f},{id},{x},{y},{w},{h},1,1,1\n{f},{id + 5},9,9,9,9,0,1,1\n{f},{id + 9},9,9,9,9,1,3,1"
        )
    ),
    "a tracker's classes": lines(lambda f, id, x, y, w, h: f"{f},{id},{x},{y},{w},{h},0.9,{2 * id - 2},-1"),
    "eight columns with tabs": lines(
        lambda f, id, x, y, w, h: f"{f} {id} {x} {y} {w} {h} 1 0".replace(" ", "\t")
    ),
    "times": lines(
        lambda f, id, x, y, w, h: f"{f / 25},{id},{x},{y},{w},{h}", "time,id,left,top,width,height\n"
    ),
    "detections": lines(lambda f, id, x, y, w, h: f"{f},-1,{x},{y},{w},{h},0.9,-1,-1,-1"),
    "supervision": lines(
        lambda f, id, x, y, w, h: f"{x},{y},{x + w},{y + h},0,,{id},person,{f}\r",
        "x_min,y_min,x_max,y_max,class_id,confidence,tracker_id,class_name,n\r\n",
    ),
    "supervision without ids": lines(
        lambda f, id, x, y, w, h: f"{x},{y},{x + w},{y + h},,{f}",
        "x_min,y_min,x_max,y_max,tracker_id,frame\n",
    ),
    "plain": lines(lambda f, id, x, y, w, h: f"{h};{w};{y};{x};{id};{f}", "H;W;Y;X;ID;Frame\n"),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_the_same_boxes_gives_the_same_labels(cli, form):
    labels = placed(cli, FORMS[form], *SIZE)
    assert len(labels) == len(BOXES) and labels == placed(cli, MOT, *SIZE)


def rects(cli, name="out.csv"):
    return {(int(row["frame"]), row["id"]): [float(row[key]) for key in "xywh"] for row in cli.rows(name)}


def drawn(cli, *flags):
    cli("place", "in.csv", *SIZE[:4], "-o", "out.svg", *flags)
    return ElementTree.parse(cli.folder / "out.svg")


@pytest.mark.parametrize("header", ["", "frame,id,left,top,width,height\n"])
def test_a_tracker_on_every_fifth_frame_gives_the_labels_of_one_on_all(cli, header):
    def boxes(keep):
        return header + "".join(",".join(map(str, box)) + "\n" for box in BOXES if keep(*box[:2]))

    def plain(keep):
        return placed(cli, boxes(keep), *SIZE, "--method", "none")

    whole = plain(lambda frame, id: frame <= 26)
    assert len(whole) == 52 and plain(lambda frame, id: frame % 5 == 1) == whole
    dropout = plain(lambda frame, id: frame <= 26 and not 10 <= frame < 14)
    assert dropout == [row for row in whole if not 10 <= row[0] < 14]


def test_a_box_that_flickers_beside_a_steady_one_is_not_filled_in(cli):
    rows = [f"{f},{id},{90 * id},100,30,80\n" for f in range(1, 31) for id in range(4) if id == 0 or f % 2]
    assert len(placed(cli, "".join(rows), *SIZE)) == len(rows)


def test_each_frame_has_its_own_text_and_the_label_grows_with_it(cli):
    def text(frame):
        return {1: "9 km/h", 10: "120 km/h and braking", 20: "0"}.get(frame, "")

    rows = [f"{f},1,{200 + f},200,30,80,{text(f)},car\n" for f in reversed(range(1, 31))]
    cli.write("in.csv", "frame,id,left,top,width,height,text,class\n" + "".join(rows))
    cli("place", "in.csv", *SIZE[:4], "-o", "out.csv")
    texts = [row["text"] for row in cli.rows("out.csv")]
    assert texts == ["9 km/h"] * 9 + ["120 km/h and braking"] * 10 + ["0"] * 11
    assert rects(cli)[19, "1"][2] > 2 * rects(cli)[9, "1"][2]
    for frame in (9, 10, 20):
        shown = {element.text for element in drawn(cli, "--frame", frame).findall(".//{*}text")}
        assert shown & set(texts) == {texts[frame - 1]}


def test_a_table_sizes_its_labels_row_by_row(cli):
    rows = [f"{f},1,200,200,30,80,{40 if f < 10 else 90},20\n" for f in range(1, 31)]
    cli.write("in.csv", "frame,id,left,top,width,height,label_width,label_height\n" + "".join(rows))
    flags = [*SIZE[:4], "--method", "none"]
    cli("place", "in.csv", *flags, "-o", "out.csv")
    cli("evaluate", "--dataset", "in.csv", *flags, "--trace", "measured.csv")
    for name in ("out.csv", "measured.csv"):
        assert [rect[2:] for rect in rects(cli, name).values()] == [[40, 20]] * 9 + [[90, 20]] * 21
    cli("place", "in.csv", *flags, "--label-size", "50x10", "-o", "out.csv")
    assert {rect[2] for rect in rects(cli).values()} == {50}


def test_a_worlds_text_changes_too_even_through_midnight(cli):
    times = {"23:59:59.6": "a", "23:59:59.8": "", "00:00:00.0": "a longer text", "00:00:00.2": ""}
    rows = [f"{time},1,{x},0,{text}\n" for x, (time, text) in enumerate(times.items())]
    cli("place", cli.write("in.csv", "time,id,x,y,text\n" + "".join(rows)), "-o", "out.csv")
    rows = cli.rows("out.csv")
    assert [row["text"] for row in rows] == ["a"] * 10 + ["a longer text"] * 6
    assert float(rows[10]["width"]) > 2 * float(rows[9]["width"])


@pytest.mark.parametrize("method", ["search", "guided", "hindsight"])
def test_labels_keep_off_obstacles(cli, method):
    def highest(name):
        return min(y for _, y, _, _ in rects(cli, name).values())

    flags = [*SIZE, "--method", method]
    cli("place", cli.write("in.csv", MOT), *flags, "-o", "free.csv")
    flags += ["--obstacle", "0,0,320,109", "--obstacle", "320,0,1e300,109"]
    cli("place", "in.csv", *flags, "-o", "out.csv")
    cli("evaluate", "--dataset", "in.csv", *flags, "--trace", "measured.csv")
    assert highest("free.csv") < 90 and rects(cli) == rects(cli, "measured.csv")
    assert len(rects(cli)) == len(BOXES) and highest("out.csv") >= 108.5


def test_obstacles_are_drawn(cli):
    cli.write("in.csv", MOT)
    plain, marked = (len(list(drawn(cli, *flags).iter())) for flags in ([], ["--obstacle", "500,400,90,50"]))
    assert marked == plain + 1


def test_the_font_size_sets_the_labels_size(cli):
    flags = [*SIZE[:4], "--font-size", "30", "--method", "none"]
    cli("place", cli.write("in.csv", MOT), *flags, "-o", "out.csv")
    cli("evaluate", "--dataset", "in.csv", *flags, "--trace", "measured.csv")
    # A line is 1.2 font sizes high, and has 0.2 of room.
    assert {round(rect[3], 2) for rect in rects(cli).values()} == {42}
    assert rects(cli) == rects(cli, "measured.csv")


def test_a_table_of_points_is_tracks_only_with_a_size(cli):
    cli.write("in.csv", lines(lambda f, id, x, y, w, h: f"{f},{id},{x},{y}", "frame,id,x,y\n"))
    kinds = [
        cli("dataset", "info", "in.csv", *flags).split()[1]
        for flags in ([], SIZE[:2], [*SIZE[:2], "--kind", "world"])
    ]
    assert kinds == ["world", "tracks", "world"]


def test_a_sequence_gives_its_size_and_rate(cli):
    (cli.folder / "seq/gt").mkdir(parents=True)
    cli.write("seq/gt/gt.txt", MOT)
    cli.write("seq/seqinfo.ini", "[Sequence]\nframeRate=7\nimWidth=768\nimHeight=576\n")
    for path in ("seq", "seq/gt/gt.txt"):
        assert "768x576" in cli("dataset", "info", path) and "7 frames a second" in cli(
            "dataset", "info", path
        )


def test_bad_boxes_and_wrong_methods(cli):
    cli.fails(
        "evaluate",
        "--dataset",
        cli.write("bad.txt", "1,1,5,5,-3,9,1\n"),
        says=["line 1, column 5", "below zero"],
    )
    cli.fails("evaluate", "--method", "springs", code=2, says=["not for input of the kind `world`"])
    cli.fails("evaluate", "--dataset", "uav", "--reach", "-1", code=2, says=["`tracks.reach` is -1"])


def test_tracks_are_trained_on_and_judged_like_a_world(cli):
    cli("train", "--dataset", "uav", *TINY)
    assert "places       tracks" in cli("checkpoint", "info", "runs/uav")
    figures = cli.figures("--checkpoint", "runs/uav", "--method", "none,rl")
    assert figures["rl"]["policy"] == "runs/uav" and figures["rl"]["overlap"] < figures["none"]["overlap"]
    cli.fails(
        "evaluate",
        "--checkpoint",
        "runs/uav",
        "--dataset",
        "court",
        says=["not for input of the kind `world`"],
    )


@pytest.mark.parametrize(("name", "size", "rate", "most"), SEQUENCES)
def test_the_default_method_keeps_its_figures_by_the_independent_judge(
    cli, data, judge, name, size, rate, most
):
    path, flags = data / "tracks" / name, ["--size", size, "--fps", rate, "--label-size", "102x34"]
    cli("place", path, *flags, "-o", "trace.csv")
    theirs = judge("tracks", path, cli.folder / "trace.csv", size, rate)
    theirs |= judge("buried", path, cli.folder / "trace.csv", size)
    limits = dict(zip(["buried", "astray", "pierced", "gap"], most, strict=True))
    limits |= {"overlap": 0.007, "own": 0.08, "int": 0.1, "off": 0, "jitter": 1.9, "jumps_per_minute": 1}
    assert theirs["shown"] >= 0.98 and not {
        key: theirs[key] for key, limit in limits.items() if theirs[key] > limit
    }
    ours = cli.figures("--dataset", path, *flags, "--method", "search")["search"]
    looser = {"astray": TRACES_ROUNDING, "gap_p95": 0.001}  # we count gaps in thousandths
    for key, figure in theirs.items():
        assert ours[key] == pytest.approx(figure, abs=looser.get(key, JUDGES_LAST_DIGIT)), key


def test_yolos_labels_are_read_beside_their_images(cli):
    shutil.copytree(ROOT / "tests/cases/tracks/yolo-labels", cli.folder / "labels")
    cli("place", "labels", "--size", "640x480", "-o", "alone.csv")
    for label in (cli.folder / "labels").glob("*.txt"):
        Image.new("RGB", (640, 480)).save(label.with_suffix(".jpg"))
    cli("place", "labels", "--size", "640x480", "-o", "beside.csv")
    assert cli.rows("beside.csv") == cli.rows("alone.csv") != []
