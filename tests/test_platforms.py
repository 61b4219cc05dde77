"""A build for another system, in an emulator, against this one's. `scripts/checks/platforms.sh` runs these."""

import os
import re
import shlex
import shutil
import signal
import subprocess

import numpy as np
import pytest
from conftest import ROOT, TARGET, Cli
from safetensors.numpy import load_file

EMULATOR = os.environ.get("LABEL_EMULATOR")
PROGRAM = os.environ.get("LABEL_FOREIGN_CLI")
pytestmark = pytest.mark.skipif(not EMULATOR, reason="scripts/checks/platforms.sh runs these")
# Few enough steps for an unoptimised Burn in an emulator.
SHORT = ["--set", "ppo.environments=2", "--set", "ppo.rollout=8", "--set", "ppo.minibatch=80"]


@pytest.fixture
def foreign(cli):
    shutil.copytree(ROOT / "datasets", cli.folder / "datasets")
    return Cli(cli.folder, [EMULATOR, PROGRAM])


def in_its_shell(foreign, arguments):
    if EMULATOR == "wine":
        script = foreign.write("typed.bat", f'"Z:{PROGRAM}" {arguments}\r\n'.replace("/", "\\"))
        shell = ["wine", "cmd", "/c", script]
    else:
        shell = ["sh", "-c", f"{EMULATOR} {shlex.quote(PROGRAM)} {arguments}"]
    return subprocess.run(shell, cwd=foreign.folder)


def test_the_readmes_commands(foreign):
    commands = re.findall(r"^label-cli (.*)", (ROOT / "README.md").read_text(), re.M)
    assert len(commands) > 5
    for words in (shlex.split(command, comments=True) for command in commands):
        if words[0] == "train":
            words += [*SHORT, "--steps", "160", "--set", "validations=1", "--set", "forecaster.steps=4"]
        if EMULATOR == "wine" and "--tracks" in words:
            # There is no ffmpeg for Windows here, so the boxes are drawn without their video.
            words = ["place", "datasets/tracks.txt", "-o", "labelled.html"]
        foreign(*words)
        assert "-o" not in words or (foreign.folder / words[words.index("-o") + 1]).stat().st_size > 1000


@pytest.mark.parametrize("sample", ["towns.csv", "tracks.txt"])
def test_the_same_trace(cli, foreign, sample):
    cli("place", f"datasets/{sample}", "-o", "here.csv")
    foreign("place", f"datasets/{sample}", "-o", "there ü.csv")
    assert cli.rows("here.csv") == cli.rows("there ü.csv")


def test_no_output_replaces_an_input(foreign):
    foreign.fails("place", "datasets/towns.csv", "-o", "datasets/../datasets/towns.csv", code=2)
    line = '{"frame": 0, "boxes": []}\n'
    boxes = foreign.folder / foreign.write("boxes.jsonl", line)
    assert in_its_shell(foreign, "place - -o boxes.jsonl < boxes.jsonl").returncode == 2
    assert boxes.read_text() == line


def test_the_c_example(tmp_path):
    ffi = ROOT / "crates/label-ffi"
    sources = [ffi / "examples/place.c", TARGET / "release/liblabel_placer.a"]
    subprocess.run(["cc", f"-I{ffi / 'include'}", *sources, "-lm", "-o", tmp_path / "place"], check=True)
    here, there = (
        re.split(r"(-?\d+\.\d+)", subprocess.check_output(command, text=True))
        for command in ([tmp_path / "place"], [EMULATOR, os.environ["LABEL_FOREIGN_C"]])
    )
    assert here[::2] == there[::2]
    np.testing.assert_allclose(np.array(here[1::2], float), np.array(there[1::2], float), atol=0.011)


def test_a_stopped_run_resumes_by_the_command_that_it_prints(foreign):
    rows = "".join(f"{time},{id},{id * (time - 1)},{id}\n" for time in range(3) for id in range(3))
    train = ["train", "--dataset", foreign.write("few.csv", "time,id,x,y\n" + rows), *SHORT]
    train += ["--steps", "1200", "--set", "validations=4"]
    foreign(*train, "--out", "unbroken")
    training = foreign.start(*train, "--out", "my run")
    while "steps" not in training.stderr.readline():
        assert training.poll() is None
    training.send_signal(signal.SIGINT)
    hint = re.search(r"label-cli (train --resume.*)", training.communicate()[1])[1]
    assert in_its_shell(foreign, hint).returncode == 0
    unbroken, resumed = (
        load_file(foreign.folder / run / "checkpoint.safetensors") for run in ("unbroken", "my run")
    )
    assert unbroken and all((unbroken[name] == resumed[name]).all() for name in unbroken)
