"""`place -`: lines of boxes in, lines of labels out."""

import json
import random
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from conftest import BINARY

SCREEN = ["--size", "640x480", "--fps", "25"]
CART = {"id": 4, "left": 90, "top": 80, "width": 40, "height": 90, "text": "cart"}


def lines(*frames):
    return "".join(json.dumps(frame) + "\n" for frame in frames)


def answers(cli, frames, *flags):
    done = cli.run("place", "-", *flags, input=lines(*frames))
    assert done.returncode == 0, done.stderr
    return [json.loads(line) for line in done.stdout.splitlines()]


def labels(cli, boxes, *flags):
    return answers(cli, [{"frame": 0, "boxes": boxes}], *SCREEN, *flags)[0]["labels"]


def walkers(frames=30):
    """Six who cross. The last comes late, and the first leaves early."""
    rng = random.Random(0)
    starts = [(rng.uniform(200, 380), rng.uniform(150, 220), rng.uniform(-3, 3)) for _ in range(6)]
    for frame in range(frames):
        boxes = [
            {
                "id": id,
                "left": round(x + speed * frame),
                "top": round(y),
                "width": 30,
                "height": 80,
                "text": f"no. {id}",
            }
            for id, (x, y, speed) in enumerate(starts)
        ]
        yield {"frame": frame, "boxes": boxes[frame > 20 : 5 + (frame > 8)]}


@pytest.fixture
def start():
    """Starts the command, and ends it if it hangs."""
    timers = []

    def started(*flags):
        pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
        process = subprocess.Popen([BINARY, "place", "-", *SCREEN, *flags], text=True, **pipes)
        timers.append(threading.Timer(300, process.kill))
        timers[-1].start()
        return process

    yield started
    for timer in timers:
        timer.cancel()


def ask(process, frame):
    print(json.dumps(frame), file=process.stdin, flush=True)
    return json.loads(process.stdout.readline())


@pytest.mark.parametrize("flags", [[], ["-o", "-"]])
def test_a_client_can_wait_for_each_answer(start, flags):
    with start("--method", "none", "--label-size", "31x20", *flags) as process:
        for frame in range(3):
            label = {
                "id": 4,
                "x": 90,
                "y": 60,
                "w": 31,
                "h": 20,
                "opacity": 1,
                "leader": [105.5, 80],
                "text": "cart",
            }
            assert ask(process, {"frame": frame, "boxes": [CART]}) == {"frame": frame, "labels": [label]}
        assert ask(process, {"frame": 9, "boxes": [], "camera": "a"}) == {
            "frame": 9,
            "labels": [],
            "camera": "a",
        }
        assert process.communicate() == ("", "") and process.returncode == 0


@pytest.mark.parametrize(
    "flags",
    [
        [],
        ["--method", "hindsight", "--set", "hindsight.seconds=0.4"],
        ["--method", "search", "--obstacle", "200,100,120,60", "--font-size", "20", "--text", "{text}!"],
    ],
)
def test_the_places_are_those_of_the_same_boxes_in_a_file(cli, flags):
    frames = list(walkers())
    cli.write(
        "boxes.json", json.dumps([{"frame": at["frame"], **box} for at in frames for box in at["boxes"]])
    )
    cli("place", "boxes.json", "-o", "trace.csv", *SCREEN, *flags)
    expected = {(int(row["frame"]), int(row["id"])): row for row in cli.rows("trace.csv")}
    streamed = answers(cli, frames, *SCREEN, *flags)
    assert [answer["frame"] for answer in streamed] == list(range(30))
    found = {(answer["frame"], label["id"]): label for answer in streamed for label in answer["labels"]}
    assert found.keys() == expected.keys()
    for key, row in expected.items():
        assert found[key]["text"] == row["text"]
        for name in ["x", "y", "w", "h", "opacity"]:
            assert found[key][name] == pytest.approx(float(row[name]), abs=0.01), (key, name)


def test_times_serve_as_frames_do(cli):
    frames = list(walkers(12))[::2]
    by_frame = answers(cli, frames, *SCREEN, "--method", "force")
    timed = [{"time": at["frame"] / 25, "boxes": at["boxes"]} for at in frames]
    by_time = answers(cli, timed, "--size", "640x480", "--method", "force")
    assert [answer["time"] for answer in by_time] == [at["time"] for at in timed]
    assert [answer["labels"] for answer in by_time] == [answer["labels"] for answer in by_frame]


def test_a_delayed_method_answers_while_the_stream_goes_on(start):
    with start("--method", "hindsight", "--set", "hindsight.seconds=0.2") as process:
        process.stdin.write(lines(*walkers(10)))
        process.stdin.flush()
        assert json.loads(process.stdout.readline())["frame"] == 0
        process.stdin.close()
        assert [json.loads(line)["frame"] for line in process.stdout] == list(range(1, 10))


def test_ids_come_back_as_they_were_given(cli):
    ids = ["b", 7, "007", "8", 2**63 + 1, 1.5, 'ü"\n', "NA", -5]
    found = labels(cli, [CART | {"id": id, "left": 60 * at} for at, id in enumerate([*ids, None])])
    assert json.dumps([label["id"] for label in found]) == json.dumps([*ids, "new 1"])


@pytest.mark.parametrize(
    ("box", "flags"),
    [
        ({"tracker_id": 4, "x_min": 90, "y_min": 80, "x_max": 130, "y_max": 170, "label": "cart"}, []),
        ({"track_id": 4, "center_x": 110, "center_y": 125, "w": 40, "h": 90, "name": "cart"}, []),
        ({"id": 4, "x1": 90 / 640, "y1": 80 / 480, "x2": 130 / 640, "y2": 170 / 480, "text": "cart"}, []),
        ({"k": 4, "left": 90, "top": 80, "w": 40, "h": 90, "what": "cart"}, ["--column", "id=k,text=what"]),
    ],
)
def test_a_box_takes_the_names_of_a_tables_columns(cli, box, flags):
    assert labels(cli, [box], *flags) == labels(cli, [CART])


def test_a_text_and_a_size_hold_until_others_come(cli):
    bare = {name: value for name, value in CART.items() if name != "text"}
    boxes = [CART | {"label_width": 70, "label_height": 22}, bare, bare | {"text": "van"}]
    found = answers(cli, [{"frame": frame, "boxes": [box]} for frame, box in enumerate(boxes)], *SCREEN)
    shown = [(label["text"], label["w"], label["h"]) for answer in found for label in answer["labels"]]
    assert shown == [("cart", 70, 22), ("cart", 70, 22), ("van", 70, 22)]


def test_boxes_are_chosen_and_named_by_their_fields(cli):
    fields = [("buoy", 0.7), ("buoy", 0.2), ("boat", 0.9)]
    boxes = [CART | {"id": id, "class": kind, "confidence": score} for id, (kind, score) in enumerate(fields)]
    frames = [{"frame": 0, "boxes": boxes}, {"frame": 1, "boxes": [CART | {"class": "buoy"}]}]
    flags = ["--text", "{class} {confidence:.2}", "--confidence", "0.5", "--classes", "buoy"]
    found = [
        [label["text"] for label in answer["labels"]] for answer in answers(cli, frames, *SCREEN, *flags)
    ]
    assert found == [["buoy 0.70"], ["buoy"]]


@pytest.mark.parametrize(
    ("line", "says"),
    [
        ('{"frame": 1, "boxes": [', "line 2, column 23: EOF"),
        ("[1]", "one JSON object"),
        ({"frame": 1}, "line 2: it has no `boxes`"),
        ({"frame": 1, "boxes": 3}, "line 2: `boxes` is `3`, not a list"),
        ({"boxes": []}, "line 2: it has no `frame` or `time`"),
        ({"frame": 0, "boxes": []}, "line 2: `frame` must rise"),
        ({"frame": 1.5, "boxes": []}, "line 2, field `frame`: `1.5` is not a whole number"),
        ({"time": 1, "boxes": []}, "line 2: either every line has a `time`"),
        ({"frame": 1, "boxes": [CART, 3]}, "line 2, box 2: `3` is not an object"),
        ({"frame": 1, "boxes": [CART, {}, CART]}, "line 2, box 2: it is empty"),
        ({"frame": 1, "boxes": [CART, CART]}, "line 2, box 2: the `id` `4` comes twice"),
        ({"frame": 1, "boxes": [CART | {"id": [1]}]}, "box 1, field `id`: `[1]` is neither"),
        (
            {"frame": 1, "boxes": [CART | {"top": "high"}]},
            "line 2, box 1, field `top`: `high` is not a number",
        ),
        ({"frame": 1, "boxes": [CART | {"top": None}]}, "field `top`: a missing value is not a number"),
        (
            {"frame": 1, "boxes": [CART | {"width": -1}]},
            "field `width`: `-1` makes a box of a size below zero",
        ),
        ({"frame": 1, "boxes": [CART | {"left": 1e300}]}, "line 2, box 1: it reaches past the limit"),
        ({"frame": 1, "boxes": [{"id": 1, "left": 1, "top": 1, "width": 5}]}, "line 2: there is no `height`"),
    ],
)
def test_a_bad_line_is_named_once_those_before_it_are_answered(cli, line, says):
    text = lines({"frame": 0, "boxes": [CART]}) + (line if isinstance(line, str) else json.dumps(line))
    done = cli.run("place", "-", *SCREEN, "--method", "hindsight", input=text)
    assert done.returncode == 1 and says in done.stderr, done.stderr
    assert json.loads(done.stdout)["frame"] == 0


def test_a_file_keeps_the_answers_before_a_bad_line(cli):
    cli.fails("place", "-", "-o", "out.jsonl", input=lines(*walkers(3)) + "\n{", says=["line 5"])
    assert len((cli.folder / "out.jsonl").read_text().splitlines()) == 3
    cli.fails("place", "-", "-o", "out.mp4", input="", code=2, says=["--tracks or --model"])
    cli.fails("place", "crowd", code=2, says=["--output"])


def test_what_is_assumed_or_idle_is_said(cli):
    idle = ["--scene", "a", "--encoding", "utf-8", "--frame", "3", "--units", "cm"]
    said = cli.run("place", "-", *idle, input=lines(*walkers(3))).stderr
    assert said.count("give --size") == said.count("give --fps") == 1
    assert all(f"{flag} has no effect" in said for flag in idle[::2]), said


def test_a_closed_reader_ends_it_quietly(start):
    with start() as process:
        ask(process, {"frame": 0, "boxes": [CART]})
        process.stdout.close()
        print(json.dumps({"frame": 1, "boxes": [CART]}), file=process.stdin, flush=True)
        assert process.wait() == 0 and process.stderr.read() == ""


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_memory_stays_flat_as_ids_come_and_go(start):
    def kilobytes_after(frames):
        for frame in frames:
            ask(process, {"frame": 25 * frame, "boxes": [CART | {"id": f"{frame:09000}"}]})
        status = Path(f"/proc/{process.pid}/status").read_text()
        return int(status.partition("VmRSS:")[2].split()[0])

    with start("--method", "none", "--label-size", "30x20") as process:
        early = kilobytes_after(range(100))
        # The ids alone would take 5 MB.
        assert kilobytes_after(range(100, 700)) < early + 2500
