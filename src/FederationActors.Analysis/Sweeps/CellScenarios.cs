using System.Collections.Concurrent;

namespace FederationActors.Analysis;

/// <summary>
/// Loads the scenarios of a sweep's runs. Reading traces can take longer than a run, so small scenarios are kept,
/// and serve every cell that differs from them in the mechanism alone.
/// </summary>
internal sealed class CellScenarios(Experiment experiment, Catalog catalog)
{
    // In clouds × slots × job types, over all runs.
    private const long MostKept = 10_000_000;

    private readonly ConcurrentDictionary<(string Inputs, long Seed), Scenario> _kept = [];

    public Scenario Load(Cell cell, long seed)
    {
        try
        {
            var (file, key) = (cell.ApplyTo(experiment.Base, seed), (Cell.IdentityWithoutMechanism(cell.Settings), seed));
            if (_kept.TryGetValue(key, out var rival))
            {
                return rival.Under(new Section(file.Root).Choice("mechanism", catalog.Mechanisms));
            }

            var scenario = file.Load(catalog);
            var size = (long)scenario.Federation.Clouds.Length * scenario.Federation.Slots * scenario.Federation.JobTypes.Length;
            return size <= MostKept / (experiment.Cells.Count * experiment.Seeds.Count) ? _kept[key] = scenario : scenario;
        }
        catch (InputException error) when (cell.Settings.Count > 0)
        {
            throw new InputException($"{error.Message} (In the cell {Cell.Label(cell.Settings)}.)");
        }
    }
}
