"""`.ci/run` runs these again on a binary with every backend, and sets LABEL_ALL_BACKENDS."""

import os
import signal

import pytest

BRIEF = ["--steps", "150", "--set", "ppo.environments=2", "--set", "ppo.rollout=4", "--set", "validations=1"]
FIVE = "".join(f"0,{id},{id * 0.4},{frame * id * 0.01}\n" for id in range(5) for frame in range(40))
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
    for name in ("cpu", backend):
        data = cli.write("five.csv", FIVE)
        cli("train", "--config", config, "--dataset", data, *BRIEF, "--backend", name, "--out", name)
    ours, theirs = cli.rows("cpu/metrics.csv")[-1], cli.rows(f"{backend}/metrics.csv")[-1]
    for column in ("train_reward", "value_loss", "gradient_norm"):
        assert float(theirs[column]) == pytest.approx(float(ours[column]), rel=0.02)


@every_backend
def test_a_run_on_wgpu_names_its_adapter_resumes_and_learns_as_the_cpu_does(cli):
    keys = [
        "ppo.environments=4",
        "ppo.rollout=16",
        "ppo.rate=5e-3",
        "validations=3",
        "observation.features=screen",
    ]
    flags = ["--dataset", cli.write("five.csv", FIVE), "--steps", "9000", *(f"--set={key}" for key in keys)]
    cli("train", *flags, "--out", "cpu")
    training = cli.start("train", *flags, "--backend", "wgpu", "--out", "wgpu")
    said = ""
    while said.count("of 9000 steps") < 2:
        said += training.stderr.readline() or pytest.fail(said)
    training.send_signal(signal.SIGINT)
    assert "--resume" in training.communicate()[1]
    assert "training on " in said and ("llvmpipe" in said) == ("is no GPU but software" in said)
    cli("train", "--resume", "--backend", "wgpu", "--out", "wgpu")
    ours, theirs = (
        [float(row["occ"]) for row in cli.rows(f"{name}/metrics.csv")] for name in ("cpu", "wgpu")
    )
    assert ours[-1] < 0.7 * ours[0]
    assert theirs == pytest.approx(ours, abs=0.15 * ours[0])


@every_backend
def test_wgpu_without_an_adapter_says_so(cli):
    hidden = dict.fromkeys(
        ["VK_ICD_FILENAMES", "VK_DRIVER_FILES", "__EGL_VENDOR_LIBRARY_FILENAMES"], "/nonexistent"
    )
    cli.fails("train", "--backend", "wgpu", says=["no graphics adapter"], env=os.environ | hidden)
