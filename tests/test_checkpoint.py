import json
import subprocess

import numpy as np
import onnx
import onnxruntime
import pytest
from conftest import TARGET, TINY
from safetensors.numpy import load_file, save


def test_an_exported_policy_places_as_its_run_does(cli, run):
    cli("checkpoint", "export", run, "-o", "policy.safetensors")
    occ = [
        cli.figures("--checkpoint", path, "--method", "rl")["rl"]["occ"]
        for path in (run, "policy.safetensors")
    ]
    assert occ[0] == occ[1]
    assert load_file(cli.folder / "policy.safetensors")["critic.2.bias"].shape == (1, 1)


@pytest.mark.parametrize("features", [None, "paper"])
def test_onnxruntime_matches_our_forward_pass(cli, features):
    source = ["run"] if features else []
    if features:
        cli(
            "train",
            *TINY,
            "--set",
            f"observation.features={features}",
            "--set",
            "network.mix=false",
            "--out",
            "run",
        )
    for name in ("policy.onnx", "policy.safetensors"):
        cli("checkpoint", "export", *source, "-o", name)
    onnx.checker.check_model(cli.folder / "policy.onnx", full_check=True)
    ours = json.loads(
        subprocess.check_output([TARGET / "release/examples/decisions", cli.folder / "policy.safetensors"])
    )
    session = onnxruntime.InferenceSession(cli.folder / "policy.onnx")
    (_, own), (_, tokens), _ = (value.shape for value in session.get_inputs())

    def act(rows):
        first, mask, rest = np.split(np.array(rows, np.float32), [own, own + tokens], axis=1)
        return session.run(
            ["action"], {"own": first, "mask": mask, "neighbours": rest.reshape(len(rows), tokens, -1)}
        )[0]

    for count in (1, len(ours["rows"])):
        np.testing.assert_allclose(act(ours["rows"][:count]), ours["actions"][:count], rtol=0, atol=1e-5)
    wild = np.array(ours["rows"])
    wild[:, :own] *= 1e4
    assert np.abs(act(wild)).max() == 1


def test_a_guided_policy_is_exported_and_onnxruntime_matches_its_logits(cli):
    cli("train", "--config", "guided", *TINY, "--out", "run")
    for name in ("policy.onnx", "policy.safetensors"):
        cli("checkpoint", "export", "run", "-o", name)
    assert (cli.folder / "policy.safetensors").read_bytes() == (
        cli.folder / "run/policy.safetensors"
    ).read_bytes()
    onnx.checker.check_model(cli.folder / "policy.onnx", full_check=True)
    ours = json.loads(
        subprocess.check_output([TARGET / "release/examples/choices", cli.folder / "policy.safetensors"])
    )
    session = onnxruntime.InferenceSession(cli.folder / "policy.onnx")
    metadata = session.get_modelmeta().custom_metadata_map
    assert metadata["version"] == "2" and "interval" in json.loads(metadata["search"])
    shapes = {value.name: value.shape[1:] for value in session.get_inputs()}
    assert list(shapes) == ["own", "mask", "neighbours", "prior", "moves"]
    ends = np.cumsum([np.prod(shape) for shape in shapes.values()])
    parts = np.split(np.array(ours["rows"], np.float32), ends[:-1], axis=1)
    inputs = {
        name: part.reshape(-1, *shape) for (name, shape), part in zip(shapes.items(), parts, strict=True)
    }
    logits = session.run(["logits"], inputs)[0]
    assert len(logits) > 50 and np.abs(logits - inputs["prior"]).max() > 1e-2
    np.testing.assert_allclose(logits.ravel(), ours["logits"], rtol=1e-5, atol=1e-5)


def test_a_bare_export_steers_by_acceleration(cli):
    cli("checkpoint", "export", "-o", "policy.onnx")
    assert [value.name for value in onnx.load(cli.folder / "policy.onnx").graph.output] == ["action"]
    info = " ".join(cli("checkpoint", "info").split())
    assert "actor rl" in info and "version 2" in info
    metadata = {entry.key: entry.value for entry in onnx.load(cli.folder / "policy.onnx").metadata_props}
    assert metadata["version"] == "1"


def test_a_bad_checkpoint_is_refused_with_its_cause(cli, run):
    whole = (run / "checkpoint.safetensors").read_bytes()
    for content, says in [
        (whole[:-10], "cut off"),
        (b"", "cut off"),
        (b"\xff" * 64, "another kind"),
        (save({"weight": np.zeros(3, np.float32)}), "not one of ours"),
        (whole.replace(b'version\\":2', b'version\\":9', 1), "version 9 is newer"),
    ]:
        cli.fails(
            "evaluate", "--checkpoint", cli.write("bad.safetensors", content), says=["bad.safetensors", says]
        )
    cli.fails("checkpoint", "info", ".", says=["not a run's folder"])
    cli.fails("checkpoint", "export", "-o", "policy.pt", code=2, says=["must end in .onnx"])
    cli.fails("checkpoint", "export", "-o", cli.write("kept.safetensors", whole), says=["would destroy"])
