"""What a Python placer keeps: its delay, its limit, and its state in a pickle or a copy."""

import base64
import copy
import multiprocessing
import pickle
import threading
import zlib
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np
import pytest
from label_placer import Camera, DelayedPlacer, DelayedTrackPlacer, Placer, TagPlacer, TrackPlacer

ON_ANY = ["none", "force", "plan", "rl", "search", "guided"]
ON_BOXES = [*ON_ANY, "springs", "saliency"]
PLACERS = {
    **{f"world-{method}": partial(Placer, method, reach=1.0) for method in ON_ANY},
    **{f"tracks-{method}": partial(TrackPlacer, method, reach=3.0) for method in ON_BOXES},
    **{f"tags-{method}": partial(TagPlacer, method, reach=3.0) for method in ON_BOXES},
    "world-hindsight": partial(DelayedPlacer, 0.2),
    "tracks-hindsight": partial(DelayedTrackPlacer, 0.2),
}
SEARCHING = [name for name in PLACERS if name.endswith(("search", "guided", "hindsight"))]
COPIERS = [copy.copy, copy.deepcopy, lambda original: pickle.loads(pickle.dumps(original))]
STARTS, VELOCITIES = np.random.default_rng(1).uniform(-1, 1, (2, 7, 2))


def arguments(placer, frame, dt=1 / 30):
    """A huddle that mills about, in which one at a time drops out, before a camera that turns."""
    ids = np.flatnonzero(np.arange(7) != frame // 5 % 7)
    ground = (STARTS + VELOCITIES * np.sin(frame / 12))[ids]
    if isinstance(placer, TrackPlacer | DelayedTrackPlacer):
        corners = ground * 70 + (300, 200)
        return ids, np.hstack([corners, corners + (40, 90)]), (102, 34), (640, 480), dt
    feet = np.insert(ground, 1, 0, axis=1)
    if isinstance(placer, TagPlacer):
        return ids, feet, (0.5, 1.8, 0.5), (110, 26), Camera(yaw=frame / 4), (1280, 720), dt
    return ids, feet, dt, Camera(yaw=frame / 4)


def play(placer, frames):
    """Every number that the placer gives back."""
    placed = [placer.place(*arguments(placer, frame)) for frame in frames]
    return np.concatenate([np.ravel(part) for labels in placed if labels is not None for part in labels])


def under_way(name):
    placer = PLACERS[name]()
    if name.startswith("tracks"):
        placer.set_obstacles([[0, 0, 640, 150]])
        placer.set_preferred("bottom")
    if name == "tracks-saliency":
        placer.place(*arguments(placer, 0), saliency=np.random.default_rng(2).random((12, 16)))
    play(placer, range(17))
    return placer


@pytest.mark.parametrize("limit", [None, 1])
@pytest.mark.parametrize("name", PLACERS)
def test_a_copy_goes_on_as_the_original(name, limit):
    original = under_way(name)
    original.limit_searches(limit)
    play(original, range(17, 21))
    copies = [copier(original) for copier in COPIERS]
    expected = play(original, range(21, 42))
    for placer in copies:
        np.testing.assert_array_equal(play(placer, range(21, 42)), expected)


def test_placers_go_on_in_another_process():
    placers = [under_way(name) for name in PLACERS]
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        theirs = list(pool.map(partial(play, frames=range(17, 30)), placers))
    for placer, placed in zip(placers, theirs, strict=True):
        np.testing.assert_array_equal(placed, play(placer, range(17, 30)))


@pytest.mark.parametrize("copier", COPIERS)
def test_a_copy_finds_the_label_at_a_point_before_its_first_frame(copier):
    placer = TrackPlacer()
    corners = placer.place([4], [[300, 200, 340, 290]], (102, 34), (640, 480), 0.04).xyxy[0]
    assert copier(placer).hit(*corners[:2] + 5) == 4


@pytest.mark.parametrize("copier", COPIERS)
def test_a_copied_camera_sees_the_same(copier):
    view = np.eye(4)
    view[2, 3] = -9
    cameras = [Camera(yaw=25, pitch=20), Camera.from_matrices(view, np.diag([0.2, 0.3, -0.01, 1]), (0, 1, 0))]

    def seen_by(camera):
        placer = Placer("force")
        return [placer.place(*arguments(placer, frame)[:3], camera) for frame in range(5)]

    for camera in cameras:
        np.testing.assert_array_equal(seen_by(copier(camera)), seen_by(camera))
        assert not np.array_equal(seen_by(camera), seen_by(Camera()))


def test_a_pickle_of_another_version_keeps_its_settings_and_starts_afresh():
    placer = under_way("tracks-search")
    version = placer._handle.__getstate__()["version"].encode()
    with pytest.warns(RuntimeWarning, match="start afresh"):
        opened = pickle.loads(pickle.dumps(placer).replace(version, b"x" * len(version)))
    placer.reset()
    np.testing.assert_array_equal(play(opened, range(9)), play(placer, range(9)))


# A camera and each kind of placer, as they were first pickled, less their states.
FIRST_PICKLE = """
eNqFUc1LAkEU38TWLC0wM6IC8WQdJOgSnQSDgkA6CJ1CZtenb3E/ZGbWCBEKIi9z6/XnBP1pza5baQrO5b15/Ob3Me85/fGZMuLzQFW15zIL
3PbAZTbwWlIFKbPBPOCM3unkhcak1ttDBx5JpUZjEhauKfMuhv4CMm1kfscFUsV5yp+xeTNtkgdVlRlqJSfwNXnX4UKSSvcdv6Ov9wF3dc0y
3gs98KX2Y1ATMxNSGwKkdPyeiE0JySRQw9BzG8Hui9CjWyO0YodbLc7s/rzNKuZwJ+kKuItFZcYoQVhSpgDGbaSm2h5VODAbK5fl89rZmCaE
B5HlvFZvB5aWtV0Q1CgbS89rPS5fVp2mTwYcusA56FCmFUgZeBTiIR7hceRWbc5w4qkeFOa/UDKdV2VbrDefZiFMuhUhsYT78W9Fpv9khPV/
2x1w2VNkKn817VbQ5xLYdD9Yuq4ngTHztiCGF6qQ4JcsYoE7P4sVq8ih9g3yJfvF
"""


def test_the_first_pickles_keep_opening():
    with pytest.warns(RuntimeWarning, match="start afresh"):
        camera, *placers = pickle.loads(zlib.decompress(base64.b64decode(FIRST_PICKLE)))
    assert np.isfinite(Placer("none").place([1], [[0, 0, 0]], 0.04, camera)).all()
    assert placers[1].obstacles.tolist() == [[0, 0, 640, 150]]
    for placer in placers:
        placer.place(*arguments(placer, 0))


def test_damaged_state_is_an_error():
    handle = under_way("world-search")._handle
    saved = handle.__getstate__()
    state = saved["state"]
    for place in range(0, len(state), 97):
        flipped = state[:place] + bytes([state[place] ^ 4]) + state[place + 1 :]
        short = state[:place]
        for damage in [{"state": flipped}, {"state": short, "checksum": zlib.crc32(short)}]:
            with pytest.raises(ValueError, match="damaged"):
                handle.__setstate__(saved | damage)


class Stalling:
    """An array that keeps the thread that reads it inside its call."""

    def __init__(self, values):
        self.values = values
        self.entered = threading.Event()
        self.released = threading.Event()

    def __array__(self, *args, **options):
        self.entered.set()
        self.released.wait(60)
        return np.array(self.values, float)


def test_a_second_thread_is_refused_and_changes_nothing():
    placer, alone = TrackPlacer(), TrackPlacer()
    saliency = Stalling([[0.5]])
    first = threading.Thread(target=partial(placer.place, *arguments(placer, 0), saliency=saliency))
    first.start()
    assert saliency.entered.wait(60)
    for call in [partial(play, placer, [1]), placer.reset, placer.freeze, partial(pickle.dumps, placer)]:
        with pytest.raises(RuntimeError, match="in use by another thread"):
            call()
    saliency.released.set()
    first.join()
    play(alone, [0])
    np.testing.assert_array_equal(play(placer, range(1, 9)), play(alone, range(1, 9)))


@pytest.mark.parametrize("name", SEARCHING)
def test_a_limit_on_searches_takes_effect_and_can_be_lifted(name):
    free, limited, lifted = (PLACERS[name]() for _ in range(3))
    limited.limit_searches(1)
    lifted.limit_searches(1)
    lifted.limit_searches(None)
    expected = play(free, range(20))
    assert not np.array_equal(play(limited, range(20)), expected)
    np.testing.assert_array_equal(play(lifted, range(20)), expected)
    with pytest.raises(ValueError, match="at least 1"):
        free.limit_searches(0)


@pytest.mark.parametrize("kind", [DelayedPlacer, DelayedTrackPlacer])
@pytest.mark.parametrize("steps", [[0.04] * 60 + [10] + [0.04] * 60, [1 / 144] * 432 + [1 / 30] * 70])
def test_the_delay_recovers(kind, steps):
    placer = kind()
    times = np.cumsum(steps)
    back = 0
    for frame, dt in enumerate(steps):
        ids, places, *rest = arguments(placer, 0, dt)
        back += len(placer.place_due(ids[:1], places[:1], *rest))
        assert back == (times[frame] - times > 1.9999).sum()
    assert back + len(placer.flush()) == len(steps)
