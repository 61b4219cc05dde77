"""An orthographic camera over the north pole, with z up, through each binding."""

import os
import subprocess
import sys

import numpy as np
import pytest
from conftest import ROOT, TARGET, needs
from label_placer import Camera, DelayedPlacer, Placer

LIBRARY = TARGET / "release"
#: The label stands 2.4 m above its object, which single precision cannot say so far out.
PLACED = "1 1.000 2.000 6356754.525"
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="the compiler flags are for Linux")


def test_python():
    view, projection = np.eye(4), np.diag([0.1, 0.1, -0.01, 1])
    view[2, 3] = -6356772.125
    frame = [7], [[1, 2, 6356752.125]], 0.04, Camera.from_matrices(view, projection, up=(0, 0, 1))
    np.testing.assert_allclose(Placer("none").place(*frame), [[1, 2, 6356754.525]], rtol=0, atol=1e-4)
    late = DelayedPlacer()
    assert late.place(*frame) is None
    assert late.flush()[0][0, 2] == pytest.approx(6356754.525, abs=1e-4)
    with pytest.raises(ValueError, match="up"):
        Camera.from_matrices(view, projection, up=(0, 0, 0))


@on_linux
def test_c_with_the_wishes_of_points(tmp_path):
    flags = ["-std=c99", "-Wall", "-Wextra", "-Werror", f"-I{ROOT / 'crates/label-ffi/include'}"]
    sources = [ROOT / "tests/cameras.c", LIBRARY / "liblabel_placer.a", "-lm"]
    subprocess.check_call(["cc", *flags, *sources, "-o", tmp_path / "cameras"])
    lines = subprocess.check_output(tmp_path / "cameras", text=True).splitlines()
    assert lines[:3] == [PLACED, "`camera` is null", "6356754.525"]
    preferred, pinned, obstructed = np.array([line.split() for line in lines[3:6]], float)
    assert preferred[0] == 1 and preferred[1] <= 60 and preferred[2] >= 100
    assert pinned.tolist() == [1, 300, 35]
    assert obstructed[0] == 1 and obstructed[2] >= 100
    assert lines[6:] == ["obstacle 0 must be finite, and its size not negative", "1 4.402"]


@on_linux
@needs("mcs")
def test_c_sharp(tmp_path):
    program = tmp_path / "cameras.exe"
    subprocess.check_call(
        ["mcs", f"-out:{program}", ROOT / "unity/LabelPlacer.cs", ROOT / "tests/Cameras.cs"]
    )
    environment = os.environ | {"LD_LIBRARY_PATH": str(LIBRARY)}
    assert subprocess.check_output(["mono", program], text=True, env=environment).strip() == PLACED
