"""Python's tags against projections by NumPy, and those of C and C# against Python's."""

import itertools
import os
import shutil
import subprocess
import sys

import numpy as np
import pytest
from conftest import ROOT, TARGET, needs
from label_placer import Camera, TagPlacer
from tag_scenes import BEHIND, COUNT, HIDDEN, HUD, SIZE, crowd_at, matrices, native_tags

LIBRARY = TARGET / "release"
REPEATED = "two objects in one frame have the id 0"
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="the compiler flags are for Linux")


def meet(a, b):
    return (np.minimum(a[2:], b[2:]) - np.maximum(a[:2], b[:2]) > 0.01).all()


def test_tags_are_free_and_lead_to_where_the_camera_shows_their_objects():
    tags = native_tags(TagPlacer(), range(30))[-1]
    view, projection = matrices(29)
    assert tags.in_view.tolist() == [id != BEHIND for id in range(COUNT)]
    assert tags.opacity[HIDDEN] == tags.opacity[BEHIND] == 0
    shown = np.flatnonzero(tags.opacity == 1)
    assert len(shown) >= 7

    for id in shown:
        person = crowd_at(29)[id]
        offsets = np.array(list(itertools.product([-0.5, 0.5], [0, 1], [-0.5, 0.5]))) * person["extent"]
        clip = np.column_stack([offsets + person["position"], np.ones(8)]) @ (projection @ view).T
        pixels = (clip[:, :2] / clip[:, 3:] * [1, -1] + 1) * SIZE / 2
        box = np.array([pixels.min(0), pixels.max(0)])
        np.testing.assert_allclose(tags.objects[id], box.ravel(), atol=0.05)
        assert tags.depth[id] == pytest.approx(clip[:, 3].mean())
        np.testing.assert_allclose(tags.xyxy[id, 2:] - tags.xyxy[id, :2], person["tagSize"], atol=0.01)
        np.testing.assert_allclose(
            tags.leaders[id], tags.xyxy[id].reshape(2, 2).mean(0).clip(*box), atol=0.05
        )
        head = projection @ view @ [*np.add(person["position"], [0, 1.75 - 0.25 / 4, 0]), 1]
        np.testing.assert_allclose(tags.anchors[id], (head[:2] / head[3] * [1, -1] + 1) * SIZE / 2, atol=0.05)

    hud = np.array([*HUD[:2], *np.add(HUD[:2], HUD[2:])])
    assert not any(meet(a, b) for a, b in itertools.combinations([hud, *tags.xyxy[shown]], 2))


@pytest.mark.parametrize("winner", [0, 1])
def test_where_only_one_tag_fits_the_priority_decides(winner):
    placer, camera = TagPlacer(), Camera.from_matrices(*matrices(0))
    for _ in range(30):
        tags = placer.place(
            [5, -6], np.zeros((2, 3)), [1, 1, 1], [150, 80], camera, [160, 90], 0.1, np.eye(2)[winner]
        )
    assert tags.opacity.tolist() == np.eye(2)[winner].tolist()
    assert placer.hit(80, 45) == [5, -6][winner]


def test_tags_unpack_into_the_six_arrays_that_were_released():
    assert len(native_tags(TagPlacer(), [0])[0]) == 6


def test_a_frame_may_be_empty():
    placer = TagPlacer("search")
    assert placer.place([], [], [1, 1, 1], [9, 9], Camera(), SIZE, 0.1).xyxy.shape == (0, 4)
    assert placer.method == "search"


@pytest.mark.parametrize(
    "change, words",
    [
        ({"ids": [0, 0]}, REPEATED),
        ({"extents": [1, 1]}, "`extents` has the shape"),
        ({"extents": [1, -1, 1]}, "`extents` must be finite and not negative"),
        ({"hidden": [True]}, "`hidden` has the shape"),
        ({"frame_size": [0, 0]}, "the frame's size"),
    ],
)
def test_bad_input_is_refused_with_its_cause(change, words):
    given = {"ids": [0, 1], "positions": np.eye(2, 3), "extents": [1, 1, 1], "frame_size": SIZE} | change
    with pytest.raises(ValueError, match=words):
        TagPlacer().place(**given, tag_sizes=[9, 9], camera=Camera(), dt=0.1)


def assert_like_python(lines, refusal):
    placer = TagPlacer(reach=3)
    native_tags(placer, range(10))
    placer.limit_searches(1)
    native_tags(placer, range(10, 20))
    placer.freeze()
    tags = native_tags(placer, range(20, 30))[-1]
    sized = lambda xyxy: np.column_stack([xyxy[:, :2], xyxy[:, 2:] - xyxy[:, :2]])  # noqa: E731
    hits = [-1 if id is None else id for id in (placer.hit(*corner + 9) for corner in tags.xyxy[:, :2])]
    columns = [
        sized(tags.xyxy),
        tags.leaders,
        tags.opacity,
        tags.depth,
        sized(tags.objects),
        tags.anchors,
        tags.in_view,
        hits,
    ]
    found = np.array([line.split() for line in lines[:COUNT]], float)
    np.testing.assert_allclose(found, np.column_stack([range(COUNT), *columns]), atol=0.01)
    assert hits[2] == 2 and lines[COUNT:] == ["after a reset: 0", REPEATED, refusal]


@on_linux
def test_c(tmp_path):
    program = tmp_path / "tags"
    flags = ["-std=c99", "-Wall", "-Wextra", "-Werror", f"-I{ROOT / 'crates/label-ffi/include'}"]
    linking = [f"-L{LIBRARY}", "-llabel_placer", f"-Wl,-rpath,{LIBRARY}"]
    subprocess.run(["cc", *flags, ROOT / "tests/tags.c", *linking, "-o", program], check=True)
    assert_like_python(subprocess.check_output([program], text=True).splitlines(), "`camera` is null")
    if shutil.which("valgrind"):
        subprocess.check_output(["valgrind", "-q", "--error-exitcode=9", "--leak-check=full", program])


@on_linux
@needs("mcs")
def test_c_sharp(tmp_path):
    sources = [ROOT / name for name in ("unity/LabelPlacer.cs", "unity/LabelTags.cs", "tests/Tags.cs")]
    subprocess.run(["mcs", f"-out:{tmp_path / 'tags.exe'}", *sources], check=True)
    environment = os.environ | {"LD_LIBRARY_PATH": str(LIBRARY)}
    output = subprocess.check_output(["mono", tmp_path / "tags.exe"], env=environment, text=True)
    assert_like_python(output.splitlines(), "a matrix has 16 numbers")
