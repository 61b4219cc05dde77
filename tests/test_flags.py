"""A flag that has no effect is named in a warning, and one that has is not."""

import re
import subprocess

import pytest
from conftest import TINY, needs

STEPS = [(step, id) for step in range(1, 21) for id in (1, 2)]
FILES = {
    "world.csv": "time,id,x,y,text\n"
    + "".join(f"{t / 25},{id},{id + t / 9},{t / 5},P{id}\n" for t, id in STEPS),
    "boxes.txt": "".join(f"{f},{id},{40 * id + f},100,30,80\n" for f, id in STEPS),
    "points.csv": "name,x,y\nOslo,1,2\nRome,3,1\nBern,2,4\n",
}
WORLD, TRACKS, POINTS = (f"place {name}" for name in FILES)
# A call, and flags that change nothing in it.
IDLE = [
    (f"{WORLD} -o out.csv", "--font-size 20 --obstacle 0,0,9,9 --reach 1 --least-distance 9 --positions 4"),
    (f"{WORLD} -o out.csv", "--radius 3 --padding 3 --frame 2 --seconds 1 --saliency maps"),
    (f"{WORLD} --kind world -o out.csv", "--size 640x480 --set tracks.fade=false --set points.offset=1"),
    (f"{WORLD} --method force -o out.csv", "--set search.travel=0.5 --column priority=text"),
    (f"{TRACKS} -o out.csv", "--view fit --units ft --time-units ms --positions 4 --radius 3"),
    (f"{TRACKS} --label-size 40x20 -o out.svg", "--font-size 30"),
    (f"{TRACKS} --method none -o out.csv", "--obstacle 0,0,99,99 --reach 1 --least-distance 90"),
    (f"{TRACKS} --set tracks.reach=2 -o out.csv", "--reach 1"),
    (f"{TRACKS} --frame 3 -o out.svg", "--seconds 1"),
    (f"{POINTS} -o out.svg", "--view fit --frame 2 --seconds 1 --fps 9 --units ft --least-distance 90"),
    (f"{POINTS} --method greedy -o out.csv", "--reach 1 --set tracks.fade=false"),
    (f"{POINTS} --method rl -o out.csv", "--positions 4"),
    (
        "place street --scene 0 --method none -o out.csv",
        "--size 99x99 --fps 9 --encoding gbk --decimal comma",
    ),
    ("value-map world.csv --kind world -o out.csv", "--size 640x480"),
]
# Calls in which every flag counts.
USEFUL = [
    f"{WORLD} --kind world --size 640x480 --view fit --units ft --time-units s --fps 30 --frame 2 -o out.svg",
    f"{WORLD} --method search --set search.travel=0.5 --column team=text --decimal point -o out.csv",
    f"{TRACKS} --font-size 20 --obstacle 0,0,9,9 --reach 1 --least-distance 9 --seconds 1 -o out.html",
    f"{POINTS} --font-size 20 --obstacle 0,0,9,9 --reach 1 --positions 4 --radius 3 --size 400x300 -o out.csv",
    "evaluate --dataset boxes.txt --font-size 20 --split all --by-scene --set tracks.fade=false --json",
    "dataset info world.csv --units ft --encoding utf-8 --kind world",
]


@pytest.fixture(autouse=True)
def files(cli):
    for name, content in FILES.items():
        cli.write(name, content)


def idle(cli, call, *more):
    done = cli.run(*call.split(), *more)
    assert done.returncode == 0, done.stderr
    return sorted(re.findall(r"^warning: (--[\w-]+).* has no effect: \S", done.stderr, re.MULTILINE))


@pytest.mark.parametrize(("call", "flags"), IDLE)
def test_an_idle_flag_is_named_and_really_changes_nothing(cli, call, flags):
    output = cli.folder / call.split()[-1]
    assert idle(cli, call) == []
    without = output.read_bytes()
    assert idle(cli, f"{call} {flags}") == sorted(flags.split()[::2])
    assert output.read_bytes() == without


@pytest.mark.parametrize("call", USEFUL)
def test_a_useful_flag_is_not(cli, call):
    assert idle(cli, call) == []


def test_the_other_commands_warn_too(cli):
    assert idle(cli, "evaluate --dataset points.csv --split test --view fit") == ["--split", "--view"]
    assert idle(cli, "dataset info court --kind tracks --units ft") == ["--kind", "--units"]
    train = "train --dataset uav --view fit --fps 9 --set view.pitch=30 --set tracks.reach=3"
    assert idle(cli, train, *TINY) == ["--fps", "--set", "--view"]


def test_a_checkpoint_needs_a_learned_method(cli, run):
    assert idle(cli, f"{WORLD} -o out.csv --method force --checkpoint", run) == ["--checkpoint"]
    assert idle(cli, f"{WORLD} -o out.csv --checkpoint", run) == []


@needs("ffmpeg")
def test_flags_on_a_video(cli):
    clip = ["ffmpeg", "-v", "error", "-f", "lavfi", "-i", "color=s=320x240:d=0.8", "clip.mp4"]
    subprocess.run(clip, cwd=cli.folder, check=True)
    flags = "--scene 0 --column id=2 --view fit --seconds 1 --radius 2"
    assert idle(cli, f"place clip.mp4 -o out.csv {flags}") == sorted(flags.split()[::2])
    assert idle(cli, "evaluate --dataset clip.mp4 --method none --by-scene") == ["--by-scene"]
    useful = "--tracks boxes.txt --scene 0 --font-size 20 --obstacle 0,0,9,9"
    assert idle(cli, f"place clip.mp4 -o out.csv {useful}") == []
