import pickle
import warnings

import pandas
import pytest

import fedsim
from support import REPOSITORY, SCENARIO, output_of, play, summary_in


def test_a_run_gives_frames_with_every_digit_and_load_gives_them_again(tmp_path):
    with warnings.catch_warnings(record=True) as given:
        warnings.simplefilter("always")
        results = fedsim.run(SCENARIO, seed=2, baseline=True, trades=True, out=tmp_path, changes={"start": "2024-06-01"})
        loaded = pickle.loads(pickle.dumps(fedsim.load(tmp_path)))

    assert any("every cloud acts on the truth" in warning for warning in loaded.warnings)
    assert [str(warning.message) for warning in given] == results.warnings + loaded.warnings
    assert results.summary == summary_in(tmp_path)
    assert list(results.tables) == ["totals", "groups", "clouds", "slots", "trades", "comparison"]
    for name, table in results.tables.items():
        pandas.testing.assert_frame_equal(table, getattr(loaded, name))
    assert [sum(results.slots.net_cost[results.slots.cloud == name]) for name in results.clouds.name] == pytest.approx(
        list(results.clouds.net_cost), rel=1e-14)
    assert results.slots.time.max() == pandas.Timestamp("2024-06-02T05:00Z")
    assert results.trades.jobs[results.trades["from"].isna()].sum() == results.totals.started[0]
    assert results.comparison.saving[0] == results.parts["baseline"].totals.resource_cost[0] - results.totals.resource_cost[0]
    with pytest.raises(fedsim.InputError, match="--force"):
        fedsim.run(SCENARIO, out=tmp_path)


@pytest.mark.parametrize("names", [["007", "1e3", "12"], ["NA", "=1+1", "'=x", 'Zürich, "CH"', "'plain"]])
def test_names_stay_as_they_were_written(names):
    results = fedsim.run(SCENARIO, slots=3, changes={"clouds": [{"name": name} for name in names]})

    assert list(results.slots.cloud) == names * 3
    assert list(results.clouds.name) == names
    with pytest.raises(AttributeError, match="no table 'trades'"):
        results.trades


@pytest.mark.filterwarnings("ignore::fedsim.FedsimWarning")
def test_a_comparison_and_a_sweep_load(tmp_path, sweep):
    output_of("compare", SCENARIO, "--mechanisms", "vcg,forward", "--out", tmp_path)

    compared, swept = fedsim.load(tmp_path), fedsim.load(sweep)

    assert list(compared.comparison.mechanism) == list(compared.parts)
    assert list(swept.tables) == ["runs", "means", "differences", "paired"]
    truthful = swept.runs[(swept.runs.seed == 7) & (swept.runs["clouds.a.strategy"] == "truthful")]
    assert list(truthful.net_cost) == [compared.parts[name].totals.net_cost[0] for name in ("vcg", "forward")]


def test_seeds_that_change_no_input_bring_a_warning_to_a_loaded_sweep_and_to_a_played_run(tmp_path):
    (tmp_path / "jobs.csv").write_text("slot,vms,duration,count\n0,1,1,1\n")
    scenario, experiment = tmp_path / "s.yaml", tmp_path / "e.yaml"
    scenario.write_text("{slots: 3, clouds: [{name: a, count: 2, prices: {constant: 0.1}, arrivals: {file: jobs.csv}}]}")
    experiment.write_text("{scenario: s.yaml, seeds: 2}")
    output_of("sweep", experiment, "--out", tmp_path / "out")

    with pytest.warns(fedsim.FedsimWarning, match="Every seed has the same prices and jobs"):
        fedsim.load(tmp_path / "out")
    with fedsim.Simulation(scenario, "a") as simulation:
        play(simulation)
        assert simulation.summary["totals"]["arrived"] == 2
        play(simulation, seed=5)
        with pytest.warns(fedsim.FedsimWarning, match="Every seed has the same prices and jobs"):
            simulation.summary


@pytest.mark.filterwarnings("ignore::fedsim.FedsimWarning")
def test_the_results_of_the_first_release_load():
    folders = [summary.parent for summary in (REPOSITORY / "tests/stored/version-1").rglob("summary.json")]

    assert folders
    for folder in folders:
        assert fedsim.load(folder).totals.net_cost[0] == summary_in(folder)["totals"]["netCost"]


@pytest.mark.parametrize("summary, message", [
    (None, "no finished results here.*fedsim resume"), ('{"version": 2}', "its version is 2"), ("{", "not as fedsim wrote it")])
def test_a_folder_that_cannot_be_read_is_refused(tmp_path, summary, message):
    if summary:
        (tmp_path / "summary.json").write_text(summary)

    with pytest.raises(fedsim.InputError, match=message):
        fedsim.load(tmp_path)
