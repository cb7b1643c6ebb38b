import csv
import dataclasses
import math

import numpy as np
import pytest

import fedsim
from support import LIES, SCENARIO, TRUTH, play, summary_in


def test_ones_give_the_truthful_summary_under_a_given_seed_or_else_the_scenarios(simulation, mechanism, built_in):
    for given, seed in [(8, 8), (None, 7)]:
        play(simulation, seed=given)

        assert simulation.seed == seed
        assert simulation.summary == summary_in(built_in[mechanism, "truthful", seed])


@pytest.mark.filterwarnings("ignore::fedsim.FedsimWarning")
@pytest.mark.parametrize("strategy", LIES)
def test_a_fixed_factor_gives_the_results_of_the_built_in_strategy(simulation, mechanism, built_in, strategy):
    play(simulation, lambda cloud, _: LIES[strategy] if cloud == "a" else TRUTH)

    expected = summary_in(built_in[mechanism, strategy, 7])
    expected["groups"][0]["strategy"] = "played"
    assert simulation.summary == expected
    assert expected["totals"]["netCost"] != summary_in(built_in[mechanism, "truthful", 7])["totals"]["netCost"]


@pytest.mark.filterwarnings("ignore::fedsim.FedsimWarning")
def test_a_whole_report_does_what_the_same_factors_do(simulation):
    def report(_, seen):
        return fedsim.Report(np.int64(seen.ask_vms // 2), seen.ask_price * 1.5, seen.bid_jobs, np.array(seen.bid_prices) * 0.25)

    assert play(simulation, report) == play(simulation, lambda *_: np.array([0.25, 1.5, 1, 0.5], np.float32))
    assert play(simulation, lambda _, seen: seen.truth()) == play(simulation)


def test_a_cloud_that_reports_no_jobs_starts_none_and_is_warned_of_what_it_lost(simulation):
    play(simulation, lambda _, seen: dataclasses.replace(seen.truth(), bid_jobs=[0] * len(seen.bid_jobs)))

    with pytest.warns(fedsim.FedsimWarning, match="were dropped"):
        assert [cloud["started"] > 0 for cloud in simulation.summary["clouds"]] == [False, False, True, True, True]


def test_rewards_and_observations_agree_with_the_slots_file(simulation, mechanism, built_in):
    seen, rewards = play(simulation)

    with open(built_in[mechanism, "truthful", 7] / "slots.csv") as file:
        rows = [row for row in csv.DictReader(file) if row["cloud"] == "b"]
    assert [reward["b"] for reward in rewards] == [-float(row["net_cost"]) for row in rows]
    assert [each["b"].price for each in seen[:-1]] == [float(row["price"]) for row in rows]
    assert seen[9]["b"].price_scale == pytest.approx(np.mean([float(row["price"]) for row in rows[:10]]))
    for name in {field.name for field in dataclasses.fields(fedsim.LastSlot)} - {"gain"}:
        assert [getattr(each["b"].last, name) for each in seen[1:]] == [float(row[name]) for row in rows]
    assert [each["b"].slot for each in seen] == list(range(31))
    assert seen[0]["b"].last is None


def test_an_idle_cloud_sees_its_jobs_age_until_they_are_due_and_dropped(simulation):
    seen = [each["a"] for each in play(simulation, lambda *_: [1, 1, 0, 1])[0]]

    work = [kind.vms * kind.duration for kind in simulation.job_types]
    assert work == [1, 8, 12]
    assert [max(each.queue_waits, default=0) for each in seen[:13]] == list(range(13))
    assert [sum(each.queue_due_jobs) for each in seen[:-1]] == [each.last.dropped for each in seen[1:]]
    for each in seen[1:]:
        assert sum(each.queue_jobs) == each.last.backlog
        assert each.waiting_vm_slots == sum(work[kind] * jobs for kind, jobs in zip(each.queue_types, each.queue_jobs))


@pytest.mark.filterwarnings("ignore::fedsim.FedsimWarning")
def test_the_charges_are_for_each_waiting_job_and_each_vm_slot_left(simulation, mechanism):
    def answer(*_):
        return [1, 1, 0.7, 1]

    seen, plain = play(simulation, answer)
    with fedsim.Simulation(SCENARIO, ["a", "b"], mechanism=mechanism, waiting_charge=0.5, unfinished_charge=3) as charging:
        _, charged = play(charging, answer)

    # In a run that starts no job, all the work that arrived is either dropped or still waits.
    idle, _ = play(simulation, lambda *_: [1, 1, 0, 1])
    arrived = [cloud["droppedVmSlots"] + idle[-1][cloud["name"]].waiting_vm_slots for cloud in simulation.summary["clouds"][:2]]

    for cloud, work in zip(charging.summary["clouds"], arrived):
        name, left = cloud["name"], work - cloud["vmSlots"] - cloud["droppedVmSlots"]
        expected = [reward[name] - 0.5 * after[name].last.backlog for reward, after in zip(plain, seen[1:])]
        expected[-1] -= 3 * left
        assert left > seen[-1][name].waiting_vm_slots > 0
        assert [reward[name] for reward in charged] == pytest.approx(expected)


def test_an_agent_cannot_see_what_a_rival_keeps_to_itself(simulation, mechanism):
    changes = {"clouds.c.prices.mean": 0.09, "clouds.c.arrivals.load": 0.1}
    with fedsim.Simulation(SCENARIO, "a", mechanism=mechanism, changes=changes) as other:
        seen, _ = play(other)

    usual, _ = play(simulation)
    assert seen[0] == {"a": usual[0]["a"]}
    assert seen[-1]["a"] != usual[-1]["a"]


@pytest.mark.parametrize("answers, message", [
    (lambda truth: {"a": TRUTH}, "answers: 'b' is missing"),
    (lambda truth: {"a": TRUTH, "b": TRUTH, "c": TRUTH}, "answers: 'c' is not known here.*a, b"),
    (lambda truth: TRUTH, "Give the answers by cloud"),
    ([1, 1, 1], "answers.b: expected a list of 4 numbers, but found 3"),
    ("shade", "answers.b: expected a list of 4 numbers, but found the text 'shade'"),
    ([-1, 1, 1, 1], r"answers.b\[0\]: '-1' is too small. Give a number from 0 to 1000"),
    ([1, 1, 1.5, 1], r"answers.b\[2\]: '1.5' is over the limit. Give a number from 0 to 1\."),
    ([1, 1, 1, 2], r"answers.b\[3\]: '2' is over the limit"),
    ([1, True, 1, 1], r"answers.b\[1\]: expected a finite number"),
    ([1, math.nan, 1, 1], "Give finite numbers"),
    ([1, object(), 1, 1], "is not JSON"),
    (dict(ask_vms=81), "answers.b.askVms: '81' is over the limit"),
    (dict(ask_vms=0.5), "answers.b.askVms: expected a whole number"),
    (dict(ask_price=1e300), r"answers.b.askPrice: '1e\+300' is over the limit"),
    (dict(bid_prices=[]), "answers.b.bidPrices: expected a list of .* but found 0"),
    (lambda truth: {"a": TRUTH, "b": dataclasses.replace(truth, bid_jobs=np.add(truth.bid_jobs, 1))}, r"bidJobs\[0\].*limit"),
])
def test_a_refused_answer_changes_nothing_and_can_be_given_again(simulation, answers, message):
    def answer(cloud, seen):
        if cloud == "b" and seen.slot == 3:
            own = dataclasses.replace(seen.truth(), **answers) if isinstance(answers, dict) else answers
            with pytest.raises(fedsim.InputError, match=message):
                simulation.step(answers(seen.truth()) if callable(answers) else {"a": [0, 0, 0, 0], "b": own})
        return TRUTH

    assert play(simulation, answer) == play(simulation)


@pytest.mark.filterwarnings("ignore:cooperative serves one")
@pytest.mark.parametrize("market", ["vcg", "uniform-price", "posted-price", "cooperative", "forward"])
def test_any_answer_within_the_limits_is_honoured_and_keeps_the_features_bounded(market):
    random = np.random.default_rng(1)

    def answer(_, seen):
        vector = fedsim.features(seen)
        assert vector.shape == (len(fedsim.FEATURES),) and np.all(np.abs(vector) <= 1)
        if random.random() < 0.5:
            return [*random.choice([0, 0.5, 1, 1000], 2), *random.choice([0, 0.5, 1], 2)]
        prices = random.choice([-1e12, -1, 0, 1e-300, 0.03, 1, 1e12], 1 + len(seen.bid_jobs))
        jobs = [random.integers(most + 1) for most in seen.bid_jobs]
        return fedsim.Report(random.integers(seen.ask_vms + 1), prices[0], jobs, prices[1:])

    changes = {"clouds.a.prices": {"constant": -0.01}, "clouds.b.prices": {"constant": 0}}
    with fedsim.Simulation(SCENARIO, ["a", "b", "pair"], mechanism=market, changes=changes) as simulation:
        for seed in range(5):
            seen, rewards = play(simulation, answer, seed)
            assert np.all(np.isfinite([list(reward.values()) for reward in rewards]))
            assert np.all(np.abs(fedsim.features(seen[-1]["a"])) <= 1)


def test_a_run_is_stepped_between_its_reset_and_its_end_and_summed_up_after(simulation):
    play(simulation)
    with pytest.raises(fedsim.InputError, match="the run is over. Call reset first"):
        simulation.step({"a": TRUTH, "b": TRUTH})
    with pytest.raises(fedsim.InputError, match="seed: expected a whole number"):
        simulation.reset(1.5)
    assert simulation.summary["version"] == 1

    simulation.reset(np.int64(3))
    with pytest.raises(fedsim.FedsimError, match="no summary before the end"):
        simulation.summary


def test_a_played_clouds_own_strategy_is_replaced_with_a_warning_and_its_group_says_so():
    with pytest.warns(fedsim.FedsimWarning, match="'pair-2' is played, so the answers take the place of its strategy shade"):
        simulation = fedsim.Simulation(SCENARIO, ["pair-2"], changes={"clouds.pair.strategy": "shade"})
    with simulation:
        play(simulation, lambda *_: [1, 1.01, 1, 1])

    assert [group["strategy"] for group in simulation.summary["groups"]] == ["truthful", "truthful", "markup", "shade+played"]


@pytest.mark.parametrize("options, message", [
    (dict(clouds=["piar"]), "no cloud 'piar', nor such a group. Did you mean 'pair'"),
    (dict(clouds=[]), "--cloud.* is required"),
    (dict(mechanism="isolated"), "under isolated there is nobody to report to"),
    (dict(changes={"mechanism": {"name": "forward", "trade": False}}), "under forward-alone there is nobody to report to"),
    (dict(waiting_charge=-1), "--waiting-charge: '-1' is too small"),
    (dict(scenario="-missing.yaml"), "missing.yaml"),
])
def test_what_cannot_be_played_is_refused_at_the_start(options, message):
    with pytest.raises(fedsim.InputError, match=message):
        fedsim.Simulation(**{"scenario": SCENARIO, "clouds": ["a"], **options})
