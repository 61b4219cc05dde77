"""Files that a release wrote, which every later one must open. Add to `formats/`; never change what is there."""

import json
import shutil
import tomllib

import numpy as np
import onnxruntime
import pytest
from conftest import ROOT

FORMATS = ROOT / "tests/formats"
VERSIONS = ["v1", "v2", "v3"]
PLACEMENTS = [
    pytest.param(version, case, id=f"{version}-{case['checkpoint']}")
    for version in VERSIONS
    for case in json.loads((FORMATS / version / "expected.json").read_text())
    # Its labels start elsewhere now. A test of `TrackPlacer` starts them where they did, and expects the same.
    if case["checkpoint"] != "tracks.safetensors"
]


@pytest.fixture
def stored(cli, version):
    shutil.copytree(FORMATS / version, cli.folder, dirs_exist_ok=True)
    return cli


def leaves(table, prefix=""):
    for key, value in table.items():
        yield from leaves(value, f"{prefix}{key}.") if isinstance(value, dict) else [(prefix + key, value)]


@pytest.mark.parametrize(("version", "case"), PLACEMENTS)
def test_a_policy_or_checkpoint_places_as_it_did(stored, case):
    stored("evaluate", "--method", "rl", "--trace", "out.csv", "--checkpoint", case["checkpoint"])
    assert [float(row["x"]) for row in stored.rows("out.csv")[-3:]] == pytest.approx(
        case["x"], abs=case["within"]
    )


@pytest.mark.parametrize("version", VERSIONS)
def test_a_run_resumes(stored):
    stored("train", "--resume", "--out", "run", "--steps", "3000")
    assert int(stored.rows("run/metrics.csv")[-1]["steps"]) >= 3000


@pytest.mark.parametrize("version", VERSIONS)
def test_a_config_keeps_every_key_and_value(stored):
    stored("train", "--config", "config.toml", "--out", "again")
    old, new = (
        dict(leaves(tomllib.loads((stored.folder / name).read_text())))
        for name in ("config.toml", "again/config.toml")
    )
    assert len(old) > 60 and old.items() <= new.items()


@pytest.mark.parametrize("version", ["v2", "v3"])
def test_an_export_takes_and_gives_what_it_did(stored):
    stored("checkpoint", "export", "guided.safetensors", "-o", "new.onnx")
    old, new = (onnxruntime.InferenceSession(stored.folder / name) for name in ("guided.onnx", "new.onnx"))
    random = np.random.default_rng(0)
    inputs = {value.name: random.random([20, *value.shape[1:]], np.float32) for value in old.get_inputs()}
    inputs["mask"] = inputs["mask"].round()
    logits = old.run(["logits"], inputs)[0]
    assert np.ptp(logits - inputs["prior"], axis=1).max() > 1e-3
    np.testing.assert_allclose(new.run(["logits"], inputs)[0], logits, atol=1e-6)


@pytest.mark.parametrize("version", ["v1"])
def test_a_view_opens_and_a_newer_one_says_so(stored):
    assert stored.figures("--method", "none", "--view", "view.toml")["none"]["occ"] > 0.5
    stored.fails(
        "evaluate", "--view", stored.write("new.toml", "version = 2"), says=["new.toml", "version 2"]
    )
