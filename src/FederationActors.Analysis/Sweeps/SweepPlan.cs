using FederationActors.Analysis.Studies;
using FederationActors.Core;
using FederationActors.Core.Kinds;
using FederationActors.Core.Model;
using FederationActors.Core.Text;
using FederationActors.Results.Sweeps;
using FederationActors.Scenarios;

namespace FederationActors.Analysis.Sweeps;

/// <summary>One run of a sweep, known to be a valid scenario.</summary>
/// <param name="Cell">Its settings.</param>
/// <param name="Seed">Its seed.</param>
/// <param name="Mechanism">Its mechanism's label, whether the grid or the scenario gave it.</param>
/// <param name="Slots">Its length.</param>
/// <param name="Fingerprint">Changes with anything that could change its results.</param>
/// <param name="Load">Gives its scenario.</param>
internal sealed record PlannedRun(Cell Cell, long Seed, string Mechanism, int Slots, string Fingerprint, Func<Scenario> Load)
{
    /// <summary>Where its files go, relative to the sweep's folder.</summary>
    public string Folder => string.Create(CultureInfo.InvariantCulture, $"runs/{Cell.Id}-seed{Seed}");

    public string Label =>
        string.Create(CultureInfo.InvariantCulture, $"{Grid.Label(Cell.Settings)}, seed {Seed}").TrimStart(',', ' ');
}

/// <summary>Every run of an experiment, each loaded and checked before any is started.</summary>
/// <param name="Experiment">What was asked for.</param>
/// <param name="Runs">Cell by cell, and within a cell seed by seed.</param>
/// <param name="Warnings">Of all the scenarios, each once.</param>
/// <param name="OwnWarnings">What no single run could warn of.</param>
/// <param name="Inputs">The scenario file and the traces.</param>
internal sealed record SweepPlan(
    Experiment Experiment, IReadOnlyList<PlannedRun> Runs, string[] Warnings, string[] OwnWarnings, string[] Inputs)
{
    public static SweepPlan Of(Experiment experiment, Catalog catalog, Action? onRun = null, CancellationToken cancel = default)
    {
        var (runs, warnings, inputs) = (new List<PlannedRun>(), new List<string>(), new List<string?> { experiment.Base.Path });
        var (scenarios, ofSeeds) = (new CellScenarios(experiment, catalog), new HashSet<string>());
        Federation? before = null;
        foreach (var (cell, seed) in experiment.Cells.SelectMany(_ => experiment.Seeds, (cell, seed) => (cell, seed)))
        {
            cancel.ThrowIfCancellationRequested();
            var scenario = scenarios.Load(cell, seed);
            var (federation, fingerprint) = (scenario.Federation, Fingerprint.Of(scenario));
            Scenario Reload() => scenarios.Load(cell, seed) is var again && Fingerprint.Of(again) == fingerprint
                ? again
                : throw new RunException("A trace file changed while the sweep was running.");

            foreach (var figure in experiment.Figures.Where(figure => figure.Shows(cell.Settings)))
            {
                figure.Clouds.ToList().ForEach(name => federation.CloudsNamed(name, $"figure {Wording.Quote(figure.Title)}"));
            }

            ofSeeds.UnionWith(seed == experiment.Seeds[0] ? [] : SeededScenario.Warnings(before!, federation));
            before = federation;
            runs.Add(new(cell, seed, federation.Mechanism.Label(), federation.Slots, fingerprint, Reload));
            warnings.AddRange(scenario.Warnings());
            inputs.AddRange(scenario.Traces.Files.Select(file => file.Path));
            onRun?.Invoke();
        }

        return new(experiment, runs, [.. warnings.Distinct()], [.. ofSeeds], [.. inputs.OfType<string>().Distinct()]);
    }
}
