"""Times our trainer and Stable-Baselines3's PPO to the same validation reward, each on one thread.

    pip install . stable-baselines3 onnx onnxruntime
    python scripts/benchmarks/versus_sb3.py [--ours STEPS...] [--theirs STEPS...]

Both learning rates fall to zero over a run, so each number of steps is a run of its own.
Every policy is exported to ONNX, and judged in the same environment on the validation scenes of `nba`.
"""

import argparse
import re
import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import onnxruntime
from label_placer.pettingzoo import LabelEnv
from numpy.typing import NDArray

Train = Callable[[list[str], Path], float]
EXAMPLE = Path(__file__).parents[2] / "crates/label-py/examples/stable_baselines.py"
STEPS = [250_000, 500_000, 1_000_000, 2_000_000]
# The best of fifteen settings for runs this short. So are the example's defaults.
TUNED = (
    "--set ppo.environments=16 --set ppo.minibatch=512 --set ppo.epochs=1"
    " --set ppo.rate=3e-3 --set ppo.log_deviation=[-0.9,-1.2]"
)


def train_ours(binary: str, flags: list[str], policy: Path) -> float:
    """Seconds for the whole command."""
    run = policy.with_suffix("")
    command = [binary, "train", "--threads=1", "--set=validations=1", f"--out={run}", *flags]
    start = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True)
    seconds = time.perf_counter() - start
    subprocess.run([binary, "checkpoint", "export", run, "-o", policy], check=True, capture_output=True)
    return seconds


def train_theirs(flags: list[str], policy: Path) -> float:
    """Seconds for the learning alone, without Python's start."""
    said = subprocess.check_output([sys.executable, EXAMPLE, "-o", policy, *flags], text=True)
    return float(re.findall(r"in ([\d.]+) s", said)[0])


def act(session: onnxruntime.InferenceSession, rows: NDArray[np.float32]) -> NDArray[np.float32]:
    """A row holds the policy's inputs side by side."""
    inputs = {}
    for value in session.get_inputs():
        part, rows = np.split(rows, [np.prod(value.shape[1:])], axis=1)
        inputs[value.name] = part.reshape(-1, *value.shape[1:])
    return np.asarray(session.run(None, inputs)[0])


def validation_reward(policy: Path) -> float:
    """The mean for each label and step."""
    session = onnxruntime.InferenceSession(policy)
    env = LabelEnv("nba", "validation", config="default")
    earned: list[float] = []
    for scene in range(env.scenes):
        seen, _ = env.reset(options={"scene": scene})
        while env.agents:
            actions = act(session, np.array([seen[agent] for agent in env.agents]))
            seen, rewards, *_ = env.step(dict(zip(env.agents, actions, strict=True)))
            earned.extend(rewards.values())
    return float(np.mean(earned))


def trial(train: Train, flags: str, steps: int, seed: int) -> tuple[float, float]:
    """One run's seconds, and its policy's reward."""
    with tempfile.TemporaryDirectory() as folder:
        policy = Path(folder, "policy.onnx")
        seconds = train(["--dataset=nba", f"--steps={steps}", f"--seed={seed}", *shlex.split(flags)], policy)
        return seconds, validation_reward(policy)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--binary", default="target/release/label-cli")
    parser.add_argument("--ours", type=int, nargs="*", default=STEPS)
    parser.add_argument("--theirs", type=int, nargs="*", default=STEPS)
    parser.add_argument("--our-flags", default=TUNED)
    parser.add_argument("--their-flags", default="")
    parser.add_argument("--seeds", type=int, nargs="+", default=[5, 6, 7, 8, 9], help="we tuned on 0 to 4")
    args = parser.parse_args()

    learners: list[tuple[str, Train, str, list[int]]] = [
        ("ours", partial(train_ours, args.binary), args.our_flags, args.ours),
        ("theirs", train_theirs, args.their_flags, args.theirs),
    ]
    print("learner      steps  seconds   reward   least  greatest")
    for learner, train, flags, lengths in learners:
        for steps in lengths:
            times, rewards = np.transpose([trial(train, flags, steps, seed) for seed in args.seeds])
            spread = f"{np.mean(rewards):8.4f} {min(rewards):8.4f} {max(rewards):8.4f}"
            print(f"{learner:<7} {steps:>10,} {np.mean(times):8.1f} {spread}", flush=True)


if __name__ == "__main__":
    main()
