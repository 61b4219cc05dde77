"""`evaluate`'s intervals, paired comparisons and rough input, and another learner's policy in its table."""

import json

import numpy as np
import onnx
import pytest
from label_placer.pettingzoo import LabelEnv
from onnx import TensorProto, helper, numpy_helper


def test_intervals_and_ratios_agree_with_a_bootstrap_of_the_scenes_figures(cli):
    rows = cli.figures("--method", "force", "--baseline", "plan", "--split", "all", "--by-scene")
    assert list(rows) == ["plan", "force"]
    # Every scene of `court` has as many labels and frames, so a figure is the mean of the scenes'.
    plan, force = (np.array([scene["occ"] for scene in row["scenes"]]) for row in rows.values())
    drawn = np.random.default_rng(0).integers(len(plan), size=(20_000, len(plan)))
    means, ratios = force[drawn].mean(1), force[drawn].mean(1) / plan[drawn].mean(1)
    against = rows["force"]["against"]["occ"]
    assert rows["force"]["intervals"]["occ"] == pytest.approx(np.percentile(means, [2, 98]), rel=0.02)
    assert [against["low"], against["high"]] == pytest.approx(np.percentile(ratios, [2, 98]), rel=0.03)
    assert against["ratio"] == pytest.approx(force.mean() / plan.mean())
    assert rows["plan"]["against"]["occ"] == {"ratio": 1, "low": 1, "high": 1}


@pytest.mark.parametrize(
    ("dataset", "method", "figure"), [("street", "force", "cover"), ("compact", "greedy", "clean")]
)
def test_tracks_and_points_have_intervals_too(cli, dataset, method, figure):
    row = cli.figures("--dataset", dataset, "--method", method)[method]
    low, high = row["intervals"][figure]
    assert low < row[figure] < high


def test_too_few_scenes_give_a_ratio_no_interval_and_a_warning(cli):
    done = cli.run(
        "evaluate",
        "--split=validation",
        "--dataset",
        cli.write("one.csv", "time,id,x,y\n0,1,0,0\n1,1,1,0\n"),
        "--method=none",
        "--baseline=plan",
        "--json",
    )
    row = json.loads(done.stdout)[1]
    assert "intervals" not in row and row["against"]["occ"] == {"ratio": 1, "low": None, "high": None}
    assert "at least 5 scenes" in done.stderr


def test_the_table_says_what_few_scenes_cannot_show(cli):
    assert "8 scenes seldom tell" in cli.run("evaluate", "--method=force,plan").stderr
    text = cli("evaluate", "--method=none,plan", "--baseline=none")
    assert "as a share of none's" in text and "*" in text.splitlines()[-1] and "∞" in text


def test_rough_input_is_what_the_flags_say(cli):
    def positions(*flags):
        cli("evaluate", "--method=none", "--trace=trace.csv", *flags)
        return np.array([float(row["x"]) for row in cli.rows("trace.csv")]).reshape(8, -1, 10)

    clean = positions()
    assert np.std(positions("--noise=0.03") - clean) == pytest.approx(0.03, rel=0.03)
    assert np.std(positions("--drift=0.06") - clean) == pytest.approx(0.06, rel=0.06)
    assert (positions("--tick=3") == clean[:, np.arange(clean.shape[1]) // 3 * 3]).all()
    cli.fails("evaluate", "--noise=nan", code=2, says=["`noise` is NaN"])
    assert (
        "--tick has no effect"
        in cli.run("evaluate", "--dataset=compact", "--method=greedy", "--tick=2").stderr
    )


@pytest.mark.parametrize(("errors", "most"), [("--noise=0.03", 0.017), ("--tick=3", 0.0075)])
def test_guided_lives_with_rough_input(cli, data, errors, most):
    flags = ["--dataset", data / "plays.csv", "--split=all", "--view=standard", errors]
    row = cli.figures("--method=guided", *flags)["guided"]
    assert row["conflicts"] < most and row["accel"] < 7


def linear_policy(path, weights, metadata):
    inputs = [helper.make_tensor_value_info("rows", TensorProto.FLOAT, ["labels", len(weights)])]
    outputs = [helper.make_tensor_value_info("out", TensorProto.FLOAT, None)]
    nodes = [helper.make_node("MatMul", ["rows", "weights"], ["out"])]
    graph = helper.make_graph(nodes, "linear", inputs, outputs, [numpy_helper.from_array(weights, "weights")])
    model = helper.make_model(graph, opset_imports=[helper.make_opsetid("", 13)])
    helper.set_model_props(model, metadata)
    onnx.save(model, path)


def test_an_onnx_policy_earns_what_it_earns_in_the_environment(cli):
    env = LabelEnv("court", "test", config={"observation": {"features": "screen"}, "step_seconds": 0.04})
    weights = np.random.default_rng(0).normal(0, 0.1, (env.observation_space("label_0").shape[0], 2))
    linear_policy(cli.folder / "theirs.onnx", weights.astype(np.float32), env.onnx_metadata())
    seen, _ = env.reset(options={"scene": 0})
    while env.agents:
        seen, *_, infos = env.step({agent: seen[agent] @ weights for agent in env.agents})
    row = cli.figures("--method=rl", "--checkpoint=theirs.onnx", "--by-scene")["rl"]
    assert row["policy"] == "theirs.onnx" and row["travel"] > 1
    for figure in ("occ", "travel"):
        assert row["scenes"][0][figure] == pytest.approx(infos["label_0"][figure], rel=0.1)


def test_our_export_gives_our_figures_and_a_wrong_model_is_refused(cli):
    cli("checkpoint", "export", "-o", "ours.onnx")
    ours, exported = json.loads(
        cli("evaluate", "--json", "--method=rl", "--checkpoint=shipped", "--checkpoint=ours.onnx")
    )
    assert exported["travel"] == pytest.approx(ours["travel"], rel=0.05)
    cli("checkpoint", "export", "guided", "-o", "guided.onnx")
    linear_policy(cli.folder / "wide.onnx", np.zeros((294, 3), np.float32), {})
    cli.write("text.onnx", "no model")
    for name, cause in [
        ("guided.onnx", ".safetensors"),
        ("wide.onnx", "not [3, 2]"),
        ("text.onnx", "not an ONNX"),
    ]:
        cli.fails("evaluate", "--method=rl", "--checkpoint", name, says=[name, cause])
