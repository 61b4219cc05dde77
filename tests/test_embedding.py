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
    assert (LIBRARY / "liblabel_placer.so").stat().st_size < 3_000_000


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
