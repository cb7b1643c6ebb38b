"""Gymnasium and PettingZoo environments. They observe `fedsim.features`, and act through `fedsim.factors`."""

import random
from collections.abc import Iterable, Mapping
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError
from ._features import FEATURES, factors, features
from ._messages import Observation
from ._program import StrPath
from ._simulation import Simulation

try:
    import gymnasium
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(f"fedsim.rl needs {error.name}. Install fedsim with its extra 'rl'.", name=error.name) from error

# PettingZoo gives only the base class, so Gymnasium's users can do without it.
if TYPE_CHECKING or find_spec("pettingzoo"):
    from pettingzoo import ParallelEnv
else:
    ParallelEnv = object

__all__ = ["CloudEnv", "FederationEnv"]

_Vector = NDArray[np.float32]
_Info = dict[str, Any]
_ID, _ENTRY_POINT = "fedsim/Cloud-v0", "fedsim.rl:CloudEnv"


class FederationEnv(ParallelEnv):
    """A PettingZoo environment with an agent for each played cloud. It takes the arguments of `Simulation`."""

    metadata = {"name": "fedsim_federation_v0", "render_modes": []}
    render_mode = None

    def __init__(self, scenario: StrPath | None, clouds: str | Iterable[str], **options: Any) -> None:
        self.simulation = Simulation(scenario, clouds, **options)
        self.possible_agents = list(self.simulation.clouds)
        self.agents: list[str] = []
        self.observation_spaces = {agent: _box(len(FEATURES)) for agent in self.possible_agents}
        self.action_spaces = {agent: _box(4) for agent in self.possible_agents}
        self._seeds: random.Random | None = None

    def observation_space(self, agent: str) -> "gymnasium.spaces.Box":
        return self.observation_spaces[agent]

    def action_space(self, agent: str) -> "gymnasium.spaces.Box":
        return self.action_spaces[agent]

    def reset(self, seed: int | None = None, options: _Info | None = None) -> tuple[dict[str, _Vector], dict[str, _Info]]:
        """Trainers give a seed once at most, so each later run draws a new one. The first is the scenario's by default."""
        if seed is None and self._seeds is not None:
            seen = self.simulation.reset(self._seeds.getrandbits(63))
        else:
            seen = self.simulation.reset(seed)
            self._seeds = random.Random(self.simulation.seed)
        self.agents = list(self.possible_agents)
        return _vectors(seen), {agent: {"seed": self.simulation.seed} for agent in seen}

    def step(
        self, actions: Mapping[str, ArrayLike]
    ) -> tuple[dict[str, _Vector], dict[str, float], dict[str, bool], dict[str, bool], dict[str, _Info]]:
        """The last slot terminates a run and does not truncate it, since agents see it coming and nothing follows it."""
        seen, rewards, done = self.simulation.step({agent: factors(action) for agent, action in actions.items()})
        if done:
            self.agents = []
        return _vectors(seen), rewards, dict.fromkeys(seen, done), dict.fromkeys(seen, False), {agent: {} for agent in seen}

    def close(self) -> None:
        self.simulation.close()


class CloudEnv(gymnasium.Env[_Vector, ArrayLike]):
    """A Gymnasium environment for one played cloud. Its other arguments are those of `Simulation`."""

    def __init__(self, scenario: StrPath | None, cloud: str, **options: Any) -> None:
        self._federation = FederationEnv(scenario, [cloud], **options)
        self.simulation = self._federation.simulation
        if len(self.simulation.clouds) > 1:
            self.close()
            raise InputError(f"{cloud!r} is a group. Name one of its clouds, or use FederationEnv.")
        self._cloud = self.simulation.clouds[0]
        self.observation_space = self._federation.observation_space(self._cloud)
        self.action_space = self._federation.action_space(self._cloud)

        # As gymnasium.make would set it, so that checkers and vector environments can make another.
        self.spec = gymnasium.envs.registration.EnvSpec(_ID, _ENTRY_POINT, kwargs=dict(options, scenario=scenario, cloud=cloud))

    def reset(self, *, seed: int | None = None, options: _Info | None = None) -> tuple[_Vector, _Info]:
        super().reset(seed=seed)
        seen, infos = self._federation.reset(seed, options)
        return seen[self._cloud], infos[self._cloud]

    def step(self, action: ArrayLike) -> tuple[_Vector, float, bool, bool, _Info]:
        cloud = self._cloud
        seen, rewards, terminated, truncated, infos = self._federation.step({cloud: action})
        return seen[cloud], rewards[cloud], terminated[cloud], truncated[cloud], infos[cloud]

    def close(self) -> None:
        self._federation.close()


def _box(size: int) -> "gymnasium.spaces.Box":
    return gymnasium.spaces.Box(-1.0, 1.0, (size,), np.float32)


def _vectors(seen: dict[str, Observation]) -> dict[str, _Vector]:
    return {agent: features(observation) for agent, observation in seen.items()}


gymnasium.register(_ID, _ENTRY_POINT)
