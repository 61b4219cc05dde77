"""Times our trainer beside a plain PyTorch twin of its network and update, in one run on the same cores.

    pip install torch safetensors
    python scripts/benchmarks/torch_twin.py [--binary target/release/label-cli] [--config default] [--steps 1000000]

The twin loads the weights of a short run of ours, so it has the same shapes, and takes its batch sizes from
that run's config. It has no simulator: it learns from random rows. Each thread count is tried, and its best
time counts.
"""

import argparse
import os
import re
import subprocess
import tempfile
import time
import tomllib
from pathlib import Path
from typing import Any

import torch
from safetensors.torch import load_file
from torch import Tensor

Weights = dict[str, Tensor]
LABELS = 10  # in a scene of `court`


def predict(weights: Weights, own: Tensor, mask: Tensor, tokens: Tensor) -> tuple[Tensor, Tensor]:
    def layer(name: str, rows: Tensor) -> Tensor:
        return torch.addmm(weights[f"{name}.bias"], rows, weights[f"{name}.weight"])

    def head(name: str, state: Tensor) -> Tensor:
        return layer(f"{name}.2", layer(f"{name}.1", layer(f"{name}.0", state).relu_()).relu_())

    rows, count = mask.shape
    own = layer("own", own).relu_()
    joined = (tokens @ weights["token.weight"] + layer("context", own)[:, None]).relu_()
    mixed = layer("mix", joined.flatten(0, 1)).relu_()
    scores = (mixed @ weights["query"]).view(rows, count) + (mask - 1) * 1e9
    shares = torch.nn.functional.pad(scores, (0, 1)).softmax(1)[:, None, :count]
    state = torch.cat([own, (shares @ mixed.view(rows, count, -1))[:, 0]], 1)
    return head("actor", state)[:, :2], head("critic", state)[:, 0]


def twin(weights: Weights, count: int, ppo: dict[str, Any], iterations: int) -> tuple[float, float]:
    """Seconds per step spent acting and updating."""
    weights = {name: tensor.clone().requires_grad_() for name, tensor in weights.items()}
    adam = torch.optim.Adam(weights.values(), lr=ppo["rate"] / 10, eps=1e-5, fused=True)
    steps = ppo["environments"] * ppo["rollout"] * LABELS
    own, tokens = (len(weights[name]) for name in ("own.weight", "token.weight"))
    seen = torch.randn(steps, own), torch.ones(steps, count), torch.randn(steps, count, tokens)
    deviation, advantages = 0.3, torch.randn(steps)
    acting = updating = 0.0
    for iteration in range(iterations + 1):
        started = time.perf_counter()
        with torch.no_grad():
            batches = zip(*(part.chunk(ppo["rollout"]) for part in seen), strict=True)
            means, values = map(torch.cat, zip(*(predict(weights, *batch) for batch in batches), strict=True))
            noise = torch.randn_like(means)
            actions, old, targets = means + noise * deviation, -noise.square().sum(1) / 2, values + advantages
        acted = time.perf_counter()
        for _ in range(ppo["epochs"]):
            for batch in torch.randperm(steps).split(ppo["minibatch"]):
                mean, value = predict(weights, *(part.index_select(0, batch) for part in seen))
                ratio = (-((actions[batch] - mean) / deviation).square().sum(1) / 2 - old[batch]).exp()
                advantage = advantages[batch]
                advantage = (advantage - advantage.mean()) / (advantage.std() + 1e-8)
                clipped = ratio.clamp(1 - ppo["clip"], 1 + ppo["clip"])
                surrogate = torch.minimum(ratio * advantage, clipped * advantage).mean()
                adam.zero_grad()
                (ppo["value_weight"] * (value - targets[batch]).square().mean() - surrogate).backward()
                torch.nn.utils.clip_grad_norm_(weights.values(), ppo["max_gradient_norm"], foreach=True)
                adam.step()
        if iteration > 0:  # the first warms up
            acting, updating = acting + acted - started, updating + time.perf_counter() - acted
    return acting / (steps * iterations), updating / (steps * iterations)


def flops_per_update(weights: Weights, count: int) -> int:
    """Of one sample's matrix products, forward and backward. First layers pass no gradient back."""
    sizes = {
        name.removesuffix(".weight"): w.numel() for name, w in weights.items() if name.endswith("weight")
    }
    uses = {"own": 2, "token": 2 * count, "mix": 3 * count}
    return sum(2 * size * uses.get(name, 3) for name, size in sizes.items())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--binary", default="target/release/label-cli")
    parser.add_argument("--config", default="default")
    parser.add_argument("--steps", default="1000000")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        train = [
            "train",
            "--config",
            args.config,
            "--dataset",
            "court",
            "--steps",
            args.steps,
            "--out",
            folder,
        ]
        log = subprocess.run(
            [args.binary, *train, "--set", "validations=1"], capture_output=True, text=True, check=True
        )
        config = tomllib.loads(Path(folder, "config.toml").read_text())
        weights = load_file(Path(folder, "policy.safetensors"))
    steps = int(re.findall(r"([\d,]+) steps", log.stdout)[0].replace(",", ""))
    ours = [float(part) / steps for part in re.findall(r"([\d.]+) in (?:rollouts|updates)", log.stderr)]
    count = config["observation"]["neighbours"] * (2 if config["observation"]["features"] == "paper" else 1)
    torch.set_flush_denormal(True)
    tried = []
    for threads in range(1, len(os.sched_getaffinity(0)) + 1):
        torch.set_num_threads(threads)
        tried.append(twin(weights, count, config["ppo"], 8))
    theirs = min(tried, key=sum)

    print("µs a step     rollout  update   total")
    for name, (rollout, update) in (("ours", ours), ("PyTorch twin", theirs)):
        print(f"{name:<12} {rollout * 1e6:8.2f} {update * 1e6:7.2f} {(rollout + update) * 1e6:7.2f}")
    print(f"the update is {theirs[1] / ours[1]:.2f} times as fast as the twin's")
    print(
        f"the whole loop, simulator included, is {sum(theirs) / sum(ours):.2f} times as fast as the twin without one"
    )
    print(
        f"our update runs at {flops_per_update(weights, count) * config['ppo']['epochs'] / ours[1] / 1e9:.0f} GFLOP/s"
    )


if __name__ == "__main__":
    main()
