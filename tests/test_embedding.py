"""Every way in gives the command line's placements."""

import os
import shutil
import subprocess
import sys

import numpy as np
import pytest
from conftest import ROOT, TARGET, Cli, needs

LIBRARY, FFI, EXAMPLES = TARGET / "release", ROOT / "crates/label-ffi", ROOT / "crates/label-py/examples"
pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the compiler flags are for Linux")


def output(*command, **options):
    return subprocess.check_output([str(part) for part in command], text=True, **options).splitlines()


def numbers(lines):
    return np.array([line.split(",") for line in lines[:200]], float)


@pytest.fixture(scope="module")
def expected(tmp_path_factory):
    """The command line's lines for the examples' scene, box and points."""
    cli = Cli(tmp_path_factory.mktemp("expected"))

    def place(content, *flags):
        cli("place", cli.write("in.csv", content), "-o", "out.csv", *flags)
        return cli.rows("out.csv")

    def players(frames):
        return "".join(
            f"0,{frame},{id},{(id - 1.5) * (1 - frame / 32)},{id / 4}\n"
            for frame in range(frames)
            for id in range(4)
        )

    scene = place(players(50), "--method", "rl")
    late = float(place(players(60), "--method", "hindsight")[9 * 4]["x"])
    (box,) = place("1,9,600,0,40,90,1\n", "--size", "640x480", "--label-size", "102x34")
    passing = "".join(
        f"{n},0,{100 + 4 * n},200,40,90,1\n{n},1,{400 - 4 * n},205,40,90,1\n" for n in range(60)
    )
    flags = ["--size", "640x480", "--label-size", "102x34", "--obstacle", "0,150,200,45"]
    late_box = place(passing, *flags, "--method", "hindsight")[9 * 2]
    points = place("name,x,y,width,height\na,200,100,42,14\nb,222,95,70,14\n", "--size", "400x200")
    corner = lambda row: f"{float(row['x']):.2f} {float(row['y']):.2f}"  # noqa: E731
    trace = np.array([[row[key] for key in ("frame", "id", "x", "z")] for row in scene], float)
    assert abs(trace[:, 3] - trace[:, 1] / 4).max() > 0.3
    return (
        trace,
        f"box 9: {corner(box)}",
        f"points: {corner(points[0])}, {corner(points[1])}",
        late,
        corner(late_box),
    )


def test_rust(expected):
    np.testing.assert_allclose(numbers(output(LIBRARY / "examples/replay")), expected[0], atol=2e-5)
    assert all(output(LIBRARY / "examples" / kind) for kind in ("world", "tracks", "points"))


def test_python(expected):
    np.testing.assert_allclose(
        numbers(output(sys.executable, EXAMPLES / "replay.py")), expected[0], atol=2e-5
    )


@pytest.mark.parametrize(
    "linking",
    [[LIBRARY / "liblabel_placer.a", "-lm"], [f"-L{LIBRARY}", "-llabel_placer", f"-Wl,-rpath,{LIBRARY}"]],
)
def test_c(expected, tmp_path, linking):
    output(
        "cc",
        "-std=c99",
        "-Wall",
        "-Wextra",
        "-Werror",
        f"-I{FFI / 'include'}",
        FFI / "examples/place.c",
        *linking,
        "-o",
        tmp_path / "place",
    )
    lines = output(tmp_path / "place")
    np.testing.assert_allclose(numbers(lines), expected[0], atol=2e-5)
    assert lines[200:] == [
        expected[1],
        "refused: two objects in one frame have the id 9",
        "refused: `boxes` is null",
        expected[2],
        f"hindsight: 10 frames, the last at {expected[3]:.3f}, and 60 in all",
        "refused: `hindsight` gives each frame back 2 s late, but this placer answers at once; "
        "use the delayed placer, or a live method",
        "refused: `side` is 9, which is no `LabelSide`",
        "below: 238 290",
        "off the caption: 1",
        f"late boxes: 10 frames, the last at {expected[4]}, and 60 in all",
    ]
    if shutil.which("valgrind"):
        output("valgrind", "-q", "--error-exitcode=9", "--leak-check=full", tmp_path / "place")


def test_the_c_library_is_small():
    assert (LIBRARY / "liblabel_placer.so").stat().st_size < 4_000_000


@needs("mcs")
def test_c_sharp(expected, tmp_path):
    output("mcs", f"-out:{tmp_path / 'replay.exe'}", ROOT / "unity/LabelPlacer.cs", ROOT / "tests/Replay.cs")
    lines = output("mono", tmp_path / "replay.exe", env=os.environ | {"LD_LIBRARY_PATH": str(LIBRARY)})
    np.testing.assert_allclose(numbers(lines), expected[0], atol=2e-5)
    assert lines[200:] == [
        expected[1],
        "refused: two objects in one frame have the id 9",
        "off the scoreboard: True",
        "refused: obstacle 0 must be finite, and its size not negative",
    ]


def test_a_host_with_only_onnxruntime_and_the_docs(expected, cli):
    cli("checkpoint", "export", "-o", "policy.onnx")
    np.testing.assert_allclose(
        numbers(output(sys.executable, EXAMPLES / "onnx_host.py", cli.folder / "policy.onnx")),
        expected[0],
        atol=2e-3,
    )


LATE = r"""
/* Prints how many frames a pause makes due, and whether a limit on searches changes where labels go. */
#include "label_placer.h"
#include <stdio.h>
#include <stdlib.h>

static void check(LabelStatus status) {
  if (status != LABEL_STATUS_OK) {
    fprintf(stderr, "%s\n", label_last_error());
    exit(1);
  }
}

/* Ten frames, and then one after a pause. Gives the sum of the labels' places. */
static double world_huddle(size_t limit) {
  LabelObject objects[4] = {{.id = 0}, {.id = 1}, {.id = 2}, {.id = 3}};
  LabelDelayedWorld *world;
  LabelWorldFrame late;
  int due = 0;
  double sum = 0;
  check(label_delayed_world_new(0, NULL, &world));
  check(label_delayed_world_limit_searches(world, limit));
  for (int frame = 0; frame <= 10; frame++) {
    check(label_delayed_world_place(world, NULL, NULL, frame < 10 ? 0.04f : 10, objects, 4, &late));
    for (; late.placed; check(label_delayed_world_next_due(world, &late))) {
      due++;
      for (int label = 0; label < 4; label++) sum += (label + 1) * late.placements[label].centre[0];
    }
  }
  printf("world: %d due\n", due);
  label_delayed_world_free(world);
  return sum;
}

static double box_huddle(size_t limit) {
  LabelBox boxes[4];
  LabelDelayedTracks *tracks;
  LabelTracksFrame late;
  int due = 0;
  double sum = 0;
  for (int id = 0; id < 4; id++) boxes[id] = (LabelBox){id, {300 + 5 * id, 200, 40, 90}, {102, 34}, 0};
  check(label_delayed_tracks_new(0, NULL, &tracks));
  check(label_delayed_tracks_limit_searches(tracks, limit));
  for (int frame = 0; frame <= 10; frame++) {
    check(label_delayed_tracks_place(tracks, 640, 480, frame < 10 ? 0.04f : 10, boxes, 4, &late));
    for (; late.placed; check(label_delayed_tracks_next_due(tracks, &late))) {
      due++;
      for (int label = 0; label < 4; label++) sum += (label + 1) * late.placements[label].rect[0];
    }
  }
  printf("tracks: %d due\n", due);
  label_delayed_tracks_free(tracks);
  return sum;
}

int main(void) {
  printf("limited: %d\n", world_huddle(0) != world_huddle(1));
  printf("limited: %d\n", box_huddle(0) != box_huddle(1));
  return 0;
}
"""


def test_c_gets_all_frames_that_are_due_and_limits_searches(tmp_path):
    (tmp_path / "late.c").write_text(LATE)
    linking = [f"-L{LIBRARY}", "-llabel_placer", f"-Wl,-rpath,{LIBRARY}"]
    output("cc", "-std=c99", f"-I{FFI / 'include'}", "late.c", *linking, "-o", "late", cwd=tmp_path)
    expected = [line for kind in ("world", "tracks") for line in [f"{kind}: 10 due"] * 2 + ["limited: 1"]]
    assert output(tmp_path / "late") == expected
