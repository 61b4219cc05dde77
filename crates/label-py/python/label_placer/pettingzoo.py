"""The simulator as a PettingZoo parallel environment."""

import json
import os
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from gymnasium.spaces import Box
from numpy.typing import ArrayLike, NDArray
from pettingzoo import ParallelEnv

from . import _native
from ._arrays import floats, unpacked
from ._sketch import Picture, sketch

Observations = dict[str, NDArray[np.float32]]
Infos = dict[str, dict[str, Any]]


def _assignments(settings: Mapping[str, Any], prefix: str = "") -> Iterator[str]:
    for key, value in settings.items():
        if isinstance(value, Mapping):
            yield from _assignments(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}={json.dumps(np.asarray(value).tolist(), ensure_ascii=False)}"


class LabelEnv(ParallelEnv):  # type: ignore[misc]
    """Each label is an agent, and each scene an episode. Observations and actions are as in docs/policy.md.

    `dataset` is a name or a file, of a world or of tracks, and `split` is as for `label-cli evaluate`: "test",
    "train" (all others), its parts "practice" and "validation", or "all". An agent is truncated when its object
    leaves or the scene ends. In the last step, each info holds the scene's figures.

    `config` is what `label-cli train` takes: a name, a TOML file, or keys such as `{"reward.travel": 0.02}`. It
    sets the reward, the observation, the control and the view. Its augmentation varies the scenes of "train" and
    "practice", and each info then holds `reward_parts`. Without it, actions do not brake, and the defaults are
    those of a config of version 1. `step_seconds` and `dead_zone` go before either.
    """

    metadata = {"name": "label_placement_v0", "render_modes": ["rgb_array"], "render_fps": 12}

    def __init__(
        self,
        dataset: str | None = None,
        split: str = "train",
        step_seconds: float | None = None,
        dead_zone: float | None = None,
        *,
        config: str | os.PathLike[str] | Mapping[str, Any] | None = None,
        render_mode: str | None = None,
    ) -> None:
        if render_mode not in (None, "rgb_array"):
            raise ValueError('`render_mode` must be "rgb_array" or None')
        self.render_mode = render_mode
        if config is None:
            source, keys = "default", {"version": 1, "control.interval": step_seconds or 0.08}
        elif isinstance(config, Mapping):
            source, keys = "default", dict(config)
        else:
            source, keys = os.fspath(config), {}
        datasets = None if dataset is None else [str(dataset)]
        given = {"datasets": datasets, "step_seconds": step_seconds, "control.dead_zone": dead_zone}
        settings = keys | {key: value for key, value in given.items() if value is not None}
        self._arguments = (source, list(_assignments(settings)), split)
        self._simulator = _native.Simulator(*self._arguments)
        self._has_config = config is not None
        self._varies = self._has_config and split in ("train", "practice")
        # The episode so far, from which a copy comes to the same state.
        self._start: tuple[int, bool] | None = None
        self._actions: list[bytes] = []
        self.scenes = self._simulator.scenes()
        self.possible_agents = [f"label_{index}" for index in range(self._simulator.most_agents())]
        self.agents: list[str] = []
        self._size = self._simulator.observation_size()
        self.observation_spaces = {
            agent: Box(-1e3, 1e3, (self._size,), np.float32) for agent in self.possible_agents
        }
        self.action_spaces = {agent: Box(-1, 1, (2,), np.float32) for agent in self.possible_agents}
        self._random = np.random.default_rng()
        self._last: Observations = {}

    def observation_space(self, agent: str) -> Box:
        return self.observation_spaces[agent]

    def action_space(self, agent: str) -> Box:
        return self.action_spaces[agent]

    def reset(
        self, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observations, Infos]:
        """Starts a random scene, or as it was recorded, the one that `options["scene"]` numbers from 0."""
        if seed is not None:
            self._random = np.random.default_rng(seed)
            # Agents that come later cannot be seeded by whoever sees only the first ones.
            for number, space in enumerate(self.action_spaces.values()):
                space.seed(seed + number)
        options = options or {}
        is_varied = self._varies and "scene" not in options
        scene = int(options.get("scene", self._random.integers(2**32 if is_varied else self.scenes)))
        if not is_varied and not 0 <= scene < self.scenes:
            raise ValueError(f"`scene` must be from 0 to {self.scenes - 1}")
        self._start, self._actions = (scene, is_varied), []
        self._simulator.reset(scene, is_varied)
        self._last = self._observe()
        self.agents = list(self._last)
        return dict(self._last), {agent: {} for agent in self.agents}

    def step(
        self, actions: Mapping[str, ArrayLike]
    ) -> tuple[Observations, dict[str, float], dict[str, bool], dict[str, bool], Infos]:
        if not self.agents:
            return {}, {}, {}, {}, {}
        if missing := [agent for agent in self.agents if agent not in actions]:
            raise ValueError(f"there is no action for {missing[0]}")
        rows = np.array([floats("action", actions[agent], (2,)) for agent in self.agents])
        if not np.isfinite(rows).all():
            raise ValueError("actions must be finite")
        self._actions.append(rows.tobytes())
        earned, parts, over = self._simulator.step(self._actions[-1])
        present = {agent: row for agent, row in self._observe().items() if not over or agent in self.agents}
        observations = self._last | present
        rewards = dict.fromkeys(observations, 0.0) | dict(zip(self.agents, earned, strict=True))
        truncations = {agent: over or agent not in present for agent in observations}
        infos: Infos = {agent: dict(self._simulator.figures()) if over else {} for agent in observations}
        if self._has_config:
            earners = dict(zip(self.agents, parts, strict=True))
            for agent, info in infos.items():
                info["reward_parts"] = earners.get(agent, {})
        self._last, self.agents = present, [] if over else list(present)
        return observations, rewards, dict.fromkeys(observations, False), truncations, infos

    def render(self) -> Picture | None:
        """The screen as rows of RGB pixels, if `render_mode` is "rgb_array"."""
        return sketch(*self._simulator.shapes()) if self.render_mode else None

    def onnx_metadata(self) -> dict[str, str]:
        """The entries that tell `label-cli evaluate` how an ONNX policy that learned here observes and acts."""
        return dict(self._simulator.metadata())

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_simulator"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        self._actions = list(self._actions)
        self._simulator = _native.Simulator(*self._arguments)
        if self._start:
            self._simulator.reset(*self._start)
        for actions in self._actions:
            self._simulator.step(actions)

    def _observe(self) -> Observations:
        ids, rows = self._simulator.observe()
        return dict(
            zip(
                (self.possible_agents[id] for id in ids),
                unpacked(rows, self._size).astype(np.float32),
                strict=True,
            )
        )
