"""Trains Stable-Baselines3's PPO on our environment, and writes a policy that `label-cli evaluate` takes.

    pip install stable-baselines3 onnx
    python stable_baselines.py --dataset nba --steps 2000000 -o sb3.onnx
    label-cli evaluate --dataset nba --method plan,rl --checkpoint sb3.onnx

All labels share one policy, so each is a row of a vectorised environment. That needs scenes whose objects all
stay from start to end, as in `nba` and `court`.
"""

import argparse
import time
from typing import Any

import numpy as np
import onnx
import torch
from label_placer.pettingzoo import LabelEnv
from numpy.typing import NDArray
from stable_baselines3 import PPO
from stable_baselines3.common.vec_env import VecEnv, VecNormalize

Rows = NDArray[np.float32]


class Labels(VecEnv):  # type: ignore[misc]
    """The labels of several scenes."""

    def __init__(self, scenes: list[LabelEnv]) -> None:
        self.scenes = scenes
        self.agents = scenes[0].possible_agents
        spaces = scenes[0].observation_space(self.agents[0]), scenes[0].action_space(self.agents[0])
        super().__init__(len(scenes) * len(self.agents), *spaces)

    def reset(self) -> Rows:
        starts = [scene.reset(seed)[0] for scene, seed in zip(self.scenes, self._seeds, strict=False)]
        return np.array([start[agent] for start in starts for agent in self.agents])

    def step_async(self, actions: Rows) -> None:
        self.actions = actions.reshape(len(self.scenes), -1, 2)

    def step_wait(self) -> tuple[Rows, Rows, NDArray[np.bool_], list[dict[str, Any]]]:
        rows: list[Rows] = []
        rewards: list[float] = []
        infos: list[dict[str, Any]] = []
        for scene, actions in zip(self.scenes, self.actions, strict=True):
            seen, earned, *_ = scene.step(dict(zip(self.agents, actions, strict=True)))
            is_over = not scene.agents
            ends = (
                {"TimeLimit.truncated": is_over, "terminal_observation": seen[agent]} for agent in self.agents
            )
            infos.extend(ends)
            seen = scene.reset()[0] if is_over else seen
            rows.extend(seen[agent] for agent in self.agents)
            rewards.extend(earned[agent] for agent in self.agents)
        dones = np.array([info["TimeLimit.truncated"] for info in infos])
        return np.array(rows), np.array(rewards, np.float32), dones, infos

    def get_attr(self, name: str, indices: Any = None) -> list[Any]:
        return [getattr(self.scenes[0], name)] * int(self.num_envs)

    def close(self, *_: Any, **__: Any) -> None:
        """There is nothing to close, to set or to call."""

    set_attr = env_method = env_is_wrapped = close


def export(model: PPO, env: LabelEnv, path: str) -> None:
    """The mean action for any number of rows, with what the environment says of them."""
    actor = torch.nn.Sequential(
        model.policy.mlp_extractor.policy_net, model.policy.action_net, torch.nn.Hardtanh()
    )
    names = {"input_names": ["rows"], "output_names": ["action"], "dynamic_axes": {"rows": {0: "labels"}}}
    torch.onnx.export(actor, (torch.zeros(1, *model.observation_space.shape),), path, dynamo=False, **names)
    graph = onnx.load(path)
    onnx.helper.set_model_props(graph, env.onnx_metadata())
    onnx.save(graph, path)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--dataset", default="court")
    parser.add_argument("--steps", type=int, default=2_000_000)
    parser.add_argument("--rate", type=float, default=6e-3)
    parser.add_argument("--epochs", type=int, default=1)
    parser.add_argument("--width", type=int, default=64)
    parser.add_argument("--rollout", type=int, default=32)
    parser.add_argument("--minibatch", type=int, default=1024)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("-o", "--output", default="sb3.onnx")
    flags = parser.parse_args()

    torch.set_num_threads(flags.threads)
    scenes = [LabelEnv(flags.dataset, "practice", config="default") for _ in range(32)]
    network = {"net_arch": [flags.width] * 2, "activation_fn": torch.nn.ReLU, "log_std_init": -0.9}
    model = PPO(
        "MlpPolicy",
        VecNormalize(Labels(scenes), norm_obs=False, gamma=0.95),
        learning_rate=lambda left: flags.rate * left,
        n_steps=flags.rollout,
        batch_size=flags.minibatch,
        n_epochs=flags.epochs,
        gamma=0.95,
        gae_lambda=0.8,
        policy_kwargs=network,
        seed=flags.seed,
    )
    start = time.perf_counter()
    model.learn(flags.steps)
    print(f"{flags.steps} steps in {time.perf_counter() - start:.1f} s")
    export(model, scenes[0], flags.output)


if __name__ == "__main__":
    main()
