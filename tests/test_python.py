"""The Python package, against the real PettingZoo."""

import json
import pickle
import subprocess
import sys

import numpy as np
import onnxruntime
import pytest
from conftest import ROOT
from label_placer import Camera, DelayedPlacer, DelayedTrackPlacer, Placer, TrackPlacer, place_points
from label_placer.pettingzoo import LabelEnv
from pettingzoo.test import parallel_api_test, parallel_seed_test


@pytest.mark.parametrize(
    ("call", "says"),
    [
        (lambda: Placer("best"), "none, force, plan"),
        (lambda: Placer(reach=-1), "`world.reach` is -1"),
        (lambda: Placer(raech=1), "unknown field `raech`"),
        (lambda: Placer(policy=__file__), "not a whole safetensors file"),
        (
            lambda: Placer().place([1], [[0, 0]], 0.04),
            r"`positions` has the shape \(1, 2\), but must have \(n, 3\)",
        ),
        (lambda: Placer().place([1.5], [[0, 0, 0]], 0.04), "`ids` must be 1 whole numbers"),
        (lambda: Placer().place([1, 1], np.zeros((2, 3)), 0.04), "have the id 1"),
        (lambda: Camera.from_matrices(np.eye(4), np.eye(4)), "perspective"),
        (lambda: TrackPlacer().place([1], [[0, 0, 5, 5]], (-1, 2), (640, 480), 0.04), "not negative"),
        (lambda: TrackPlacer().place([], [], (1, 2), (0, 480), 0.04), "the frame's size"),
        (lambda: TrackPlacer("none").place([1, 1], np.ones((2, 4)), (1, 2), (64, 48), 0.04), "have the id 1"),
        (lambda: Placer("hindsight"), "use the delayed placer"),
        (lambda: TrackPlacer("hindsight"), "use the delayed placer"),
        (lambda: DelayedPlacer(seconds=-1), "seconds"),
        (lambda: DelayedTrackPlacer(seconds=np.nan), "seconds"),
        (
            lambda: DelayedTrackPlacer().place([1, 1], np.ones((2, 4)), (1, 2), (64, 48), 0.04),
            "have the id 1",
        ),
        (lambda: TrackPlacer().set_preferred("north"), "`top_left`"),
        (lambda: TrackPlacer().set_obstacles([[9, 9, 1, 1]]), "left, top, right and bottom"),
        (lambda: TrackPlacer().set_obstacles([[0, 0, np.nan, 1]]), "finite"),
        (lambda: place_points([["a", 1]], (1, 1), (9, 9)), "must be numbers"),
        (lambda: place_points([[1, 1]], (1, 1), (9, 9), positions=5), "`slide`"),
        (lambda: LabelEnv("compact"), "kind `points`"),
        (lambda: LabelEnv(config={"reward.travl": 1}), "did you mean `reward.travel`"),
        (lambda: LabelEnv(config="guided"), "for the actor `rl`"),
    ],
)
def test_bad_input_raises_value_error_with_its_cause(call, says):
    with pytest.raises(ValueError, match=says):
        call()


def test_empty_frames_and_objects_that_cannot_be_seen():
    assert Placer().place([], [], 0.04).shape == (0, 3) and len(place_points([], (1, 1), (9, 9)).shown) == 0
    projection = [[1, 0, 0, 0], [0, 1.7, 0, 0], [0, 0, -1, -0.2], [0, 0, -1, 0]]
    centres = Placer().place(
        [1, 2, 3], [[0, 0, -9], [0, 0, 9], [np.nan, 0, 0]], 0.04, Camera.from_matrices(np.eye(4), projection)
    )
    np.testing.assert_allclose(centres, [[0, 2.4, -9], [np.nan] * 3, [np.nan] * 3], atol=1e-6)


def test_boxes_and_points_are_placed_as_by_the_command_line(cli):
    rng = np.random.default_rng(0)
    corners, placer = (
        rng.integers(150, 300, (6, 2)) + np.arange(20)[:, None, None] * rng.integers(-3, 4, (6, 2)),
        TrackPlacer(),
    )
    cli.write(
        "in.txt",
        "".join(
            f"{frame},{id},{x},{y},40,90,1\n"
            for frame, boxes in enumerate(corners)
            for id, (x, y) in enumerate(boxes)
        ),
    )
    cli("place", "in.txt", "--size", "640x480", "--label-size", "102x34", "-o", "boxes.csv")
    ours = [
        placer.place(range(6), np.hstack([boxes, boxes + (40, 90)]), (102, 34), (640, 480), 0.04).xyxy[:, :2]
        for boxes in corners
    ]
    np.testing.assert_allclose(np.vstack(ours), corners_of(cli.rows("boxes.csv")), atol=1e-3)

    anchors = rng.integers(0, 300, (120, 2))
    cli(
        "place",
        cli.write("in.csv", "name,x,y,w,h\n" + "".join(f"p,{x},{y},40,10\n" for x, y in anchors)),
        "--size",
        "300x300",
        "-o",
        "points.csv",
    )
    labels = place_points(anchors, (40, 10), (300, 300))
    np.testing.assert_allclose(
        np.c_[labels.xyxy[:, :2], labels.shown],
        [[float(row[key]) for key in ("x", "y", "shown")] for row in cli.rows("points.csv")],
        atol=1e-5,
    )


def corners_of(rows):
    return [[float(row["x"]), float(row["y"])] for row in rows]


def late(placer, frames):
    """What a delayed placer gives back for `frames`, of which the first 50 must wait."""
    placed = [placer.place(*frame) for frame in frames]
    assert [labels is None for labels in placed] == [frame < 50 for frame in range(len(frames))]
    return placed[50:] + placer.flush()


def test_a_delayed_world_is_placed_as_by_the_command_line(cli):
    positions = [[((id - 1.5) * (1 - frame / 32), 0, id / 4) for id in range(4)] for frame in range(70)]
    rows = [
        f"0,{frame},{id},{x},{z}\n" for frame in range(70) for id, (x, _, z) in enumerate(positions[frame])
    ]
    cli("place", cli.write("in.csv", "".join(rows)), "--method", "hindsight", "-o", "out.csv")
    placer = DelayedPlacer()
    placer.place([9], [[0, 0, 0]], 0.04)
    placer.reset()
    ours = np.array(late(placer, [(range(4), frame, 0.04) for frame in positions]))[..., [0, 2]]
    expected = [[float(row["x"]), float(row["z"])] for row in cli.rows("out.csv")]
    np.testing.assert_allclose(ours.reshape(-1, 2), expected, atol=1e-4)
    assert abs(ours - np.array(positions)[..., [0, 2]]).max() > 0.3


def test_delayed_boxes_keep_off_an_obstacle_as_on_the_command_line(cli):
    corners = [[(100 + 4 * frame, 200), (400 - 4 * frame, 205)] for frame in range(70)]
    rows = [
        f"{frame},{id},{x},{y},40,90,1\n" for frame in range(70) for id, (x, y) in enumerate(corners[frame])
    ]
    flags = ["--size", "640x480", "--label-size", "102x34", "--obstacle", "0,150,200,45"]
    cli("place", cli.write("in.txt", "".join(rows)), *flags, "--method", "hindsight", "-o", "out.csv")
    placer = DelayedTrackPlacer()
    placer.set_obstacles([[0, 150, 200, 195]])
    frames = [
        ([0, 1], np.hstack([at, at + (40, 90)]), (102, 34), (640, 480), 0.04) for at in np.array(corners)
    ]
    ours = np.vstack([labels.xyxy for labels in late(placer, frames)])
    np.testing.assert_allclose(ours[:, :2], corners_of(cli.rows("out.csv")), atol=1e-3)
    assert not ((ours[:, :2] < (199.9, 194.9)) & (ours[:, 2:] > (0.1, 150.1))).all(1).any()


@pytest.mark.parametrize("delayed", [False, True])
def test_a_label_stands_at_the_preferred_side_until_an_obstacle_is_there(delayed):
    placer = DelayedTrackPlacer() if delayed else TrackPlacer()

    def label():
        placer.reset()
        placed = placer.place([1], [[300, 200, 340, 290]], (100, 30), (640, 480), 0.04)
        return (placer.flush()[0] if delayed else placed).xyxy[0]

    placer.set_preferred("bottom_right")
    np.testing.assert_allclose(label(), [240, 290, 340, 320], atol=0.3)
    placer.set_obstacles([[0, 280, 640, 480]])
    assert label()[3] <= 280.01
    placer.set_obstacles([])
    np.testing.assert_allclose(label(), [240, 290, 340, 320], atol=0.3)


@pytest.mark.parametrize("dataset", ["court", "crowd"])
def test_the_environment_passes_pettingzoos_own_tests(dataset):
    parallel_api_test(LabelEnv(dataset), num_cycles=400)
    parallel_seed_test(lambda: LabelEnv(dataset))


@pytest.mark.parametrize("config", ["tracks", "paper-nba", {"augment.overlays": 1, "rough.share": 1}])
def test_an_environment_with_a_config_gives_the_rewards_parts_renders_and_pickles(config):
    env = LabelEnv("street" if config == "tracks" else "crowd", config=config, render_mode="rgb_array")
    parallel_api_test(env, num_cycles=50)
    random = np.random.default_rng(0)

    def step(*envs):
        actions = {agent: random.uniform(-1, 1, 2) for agent in envs[0].agents}
        return [env.step(actions) for env in envs]

    env.reset(seed=0)
    for _ in range(20):
        [(_, rewards, _, _, infos)] = step(env)
        for agent, reward in rewards.items():
            assert sum(infos[agent]["reward_parts"].values()) == pytest.approx(reward, abs=1e-5)
    copy = pickle.loads(pickle.dumps(env))
    np.testing.assert_equal(*step(env, copy))
    assert env.render().shape[2] == 3 and len(np.unique(env.render().reshape(-1, 3), axis=0)) > 5
    np.testing.assert_equal(env.reset(), copy.reset())


def test_a_configs_reward_and_view_count():
    def first_reward(**config):
        env = LabelEnv("court", "test", config=config)
        env.reset(options={"scene": 0})
        return env.step(dict.fromkeys(env.agents, [1, 0]))[4]["label_0"]["reward_parts"]

    assert first_reward(reward={"travel": 0.2})["travel"] == pytest.approx(
        2 * first_reward(reward={"travel": 0.1})["travel"]
    )
    views = [
        LabelEnv(config={"view.pitch": pitch, "framing": "fixed"}).reset(seed=0)[0] for pitch in (30, 60)
    ]
    assert not np.allclose(views[0]["label_0"], views[1]["label_0"])


def test_our_policy_earns_the_same_figures_in_the_environment(cli):
    cli("checkpoint", "export", "-o", "policy.onnx")
    session = onnxruntime.InferenceSession(cli.folder / "policy.onnx")
    control = json.loads(session.get_modelmeta().custom_metadata_map["control"])
    env = LabelEnv("court", "test", step_seconds=control["interval"], dead_zone=control["dead_zone"])
    (_, own), (_, slots), _ = (value.shape for value in session.get_inputs())
    for method, strength, tolerance in [("none", 0, 1e-9), ("rl", 1, 0.1)]:
        observations, infos = env.reset(options={"scene": 0})
        while env.agents:
            first, mask, rest = np.split(
                np.array([observations[agent] for agent in env.agents]), [own, own + slots], axis=1
            )
            actions = session.run(
                None, {"own": first, "mask": mask, "neighbours": rest.reshape(len(rest), slots, -1)}
            )[0]
            observations, _, _, _, infos = env.step(dict(zip(env.agents, actions * strength, strict=True)))
        theirs = cli.figures("--method", method, "--by-scene")[method]["scenes"][0]
        for figure in ("occ", "travel"):
            assert infos["label_0"][figure] == pytest.approx(theirs[figure], rel=tolerance)


@pytest.mark.parametrize(
    ("example", "makes"), [("annotate", "annotated.png"), ("scatter", "scatter.png"), ("environment", None)]
)
def test_the_examples_run(tmp_path, example, makes):
    said = subprocess.check_output(
        [sys.executable, ROOT / f"crates/label-py/examples/{example}.py"], cwd=tmp_path, text=True
    )
    assert (tmp_path / makes).exists() if makes else "occ" in said


def test_an_episode_starts_with_its_first_agent(tmp_path):
    frames = [*range(370), *range(385, 750)]
    (tmp_path / "gap.csv").write_text(
        "frame,id,x,y\n" + "".join(f"{n},{n // 375},{n / 50},0\n" for n in frames)
    )
    env = LabelEnv(tmp_path / "gap.csv", "all")
    assert env.scenes == 2 and all(env.reset(options={"scene": scene})[0] for scene in range(2))


@pytest.mark.parametrize("split", ["test", "train", "validation", "practice", "all"])
def test_a_split_has_the_same_scenes_in_the_environment_and_on_the_command_line(cli, split):
    scenes = cli.figures("--method", "none", "--split", split, "--by-scene")["none"]["scenes"]
    assert LabelEnv("court", split).scenes == len(scenes)


def test_a_placer_takes_the_world_that_its_policy_was_trained_in(cli):
    cli("train", "--steps", 100, "--set", "ppo.environments=2", "--set", "world.label_height=5")
    run = cli.folder / "runs" / "court"
    assert Placer(policy=run).place([1], [[0, 0, 0]], 0.04)[0, 1] == 5
    assert Placer(policy=run, label_height=3).place([1], [[0, 0, 0]], 0.04)[0, 1] == 3
