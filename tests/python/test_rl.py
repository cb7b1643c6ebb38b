"""The libraries' own checks, with warnings as errors. Each skips where its library is missing."""

import contextlib
import importlib

import numpy as np
import pytest

import fedsim
from support import SCENARIO, play

gymnasium = pytest.importorskip("gymnasium")
checker = pytest.importorskip("gymnasium.utils.env_checker")
rl = importlib.import_module("fedsim.rl")


def test_gymnasiums_check_env(mechanism):
    with rl.CloudEnv(SCENARIO, "a", mechanism=mechanism) as env:
        checker.check_env(env)


def test_pettingzoos_parallel_api_test(mechanism):
    checks = pytest.importorskip("pettingzoo.test")
    with contextlib.closing(rl.FederationEnv(SCENARIO, ["a", "pair"], mechanism=mechanism)) as env:
        checks.parallel_api_test(env)


def test_pettingzoos_parallel_seed_test(mechanism):
    checks = pytest.importorskip("pettingzoo.test")
    checks.parallel_seed_test(lambda: rl.FederationEnv(SCENARIO, ["a", "b"], mechanism=mechanism))


def test_zeros_play_the_truthful_run_to_its_end(simulation, mechanism):
    seen, rewards = play(simulation, seed=5)

    with gymnasium.make("fedsim/Cloud-v0", scenario=SCENARIO, cloud="a", mechanism=mechanism) as env:
        env.reset(seed=5)
        vectors, got, terminated, truncated, _ = zip(*(env.step(np.zeros(4, np.float32)) for _ in rewards))

        assert env.unwrapped.simulation.summary == simulation.summary
    assert np.array_equal(vectors, [fedsim.features(each["a"]) for each in seen[1:]])
    assert list(got) == [reward["a"] for reward in rewards]
    assert list(terminated) == [False] * 29 + [True] and not any(truncated)


def test_one_seed_repeats_whole_runs_and_those_after_it_which_all_differ():
    def run(seed):
        random, (_, infos), steps = np.random.default_rng(1), env.reset(seed), []
        while env.agents:
            seen, rewards, *_ = env.step({agent: random.uniform(-1, 1, 4) for agent in env.agents})
            assert all(vector in env.observation_space(agent) for agent, vector in seen.items())
            steps.append(({agent: list(vector) for agent, vector in seen.items()}, rewards))
        return infos["a"]["seed"], steps

    with contextlib.closing(rl.FederationEnv(SCENARIO, ["a", "b"])) as env:
        first, again = [run(seed) for seed in (None, None, None)], [run(seed) for seed in (7, None, None)]

    assert first == again
    assert first[0][0] == 7 and first[0][1] != first[1][1] != first[2][1]


def test_a_single_agent_cannot_be_a_group():
    with pytest.raises(fedsim.InputError, match="'pair' is a group"):
        rl.CloudEnv(SCENARIO, "pair")
