"""`.ci/run` runs these again on a binary with every backend, and sets LABEL_ALL_BACKENDS."""

import os

import pytest

BRIEF = ["--steps", "150", "--set", "ppo.environments=2", "--set", "ppo.rollout=4", "--set", "validations=1"]
every_backend = pytest.mark.skipif(
    not os.environ.get("LABEL_ALL_BACKENDS"), reason="needs a binary with every backend"
)


@pytest.mark.skipif(bool(os.environ.get("LABEL_ALL_BACKENDS")), reason="needs the default binary")
@pytest.mark.parametrize("backend", ["ndarray", "wgpu"])
def test_a_backend_that_is_not_built_in_says_how_to_get_it(cli, backend):
    cli.fails("train", "--backend", backend, says=[f"--features {backend}"])


@every_backend
@pytest.mark.parametrize("backend", ["ndarray", "wgpu"])
@pytest.mark.parametrize("config", ["default", "guided"])
def test_it_trains_as_the_cpu_does(cli, backend, config):
    rows = "".join(f"0,{id},{id * 0.4},{frame * id * 0.01}\n" for id in range(5) for frame in range(40))
    for name in ("cpu", backend):
        data = cli.write("five.csv", rows)
        cli("train", "--config", config, "--dataset", data, *BRIEF, "--backend", name, "--out", name)
    ours, theirs = cli.rows("cpu/metrics.csv")[0], cli.rows(f"{backend}/metrics.csv")[0]
    for column in ("train_reward", "value_loss", "gradient_norm"):
        assert float(theirs[column]) == pytest.approx(float(ours[column]), rel=0.02)


@every_backend
def test_wgpu_without_an_adapter_says_so(cli):
    hidden = dict.fromkeys(
        ["VK_ICD_FILENAMES", "VK_DRIVER_FILES", "__EGL_VENDOR_LIBRARY_FILENAMES"], "/nonexistent"
    )
    cli.fails("train", "--backend", "wgpu", says=["no graphics adapter"], env=os.environ | hidden)
