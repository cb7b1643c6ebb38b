using FederationActors.Analysis.Studies;
using FederationActors.Results.Folders;
using FederationActors.Results.Sweeps;

namespace FederationActors.Analysis.Sweeps;

/// <summary>Does the runs of a sweep that are not finished yet, and works out the means and differences.</summary>
internal static class SweepStudy
{
    /// <param name="plan">What to run.</param>
    /// <param name="folder">Where to keep the runs and to look for finished ones, or null for no files.</param>
    /// <param name="pool">Does them.</param>
    public static async Task<SweepResults> RunAsync(SweepPlan plan, SweepFolder? folder, RunPool pool)
    {
        folder?.Begin(plan);
        SeedRun?[] ended =
            [.. plan.Runs.Select(run => folder?.Finished(run) is { } summary ? SeedRun.Of(run.Seed, run.Folder, summary) : null)];
        var pending = plan.Runs.Index().Where(run => ended[run.Index] is null).ToList();
        await pool.RunAsync(pending, ended.Length, each => each.Item.Slots, async (each, simulate) =>
        {
            var (index, run) = each;
            var place = folder is null ? null : run.Folder;
            try
            {
                ended[index] = SeedRun.Of(run.Seed, place, await simulate(new(run.Load(), folder?.Of(run))));
                folder?.MarkFinished(run);
                return run.Label;
            }
            catch (Exception error)
            {
                // Whatever stopped this run, the others go on, unless the user has stopped them all.
                pool.Cancel.ThrowIfCancellationRequested();
                ended[index] = new(run.Seed, place, null, error.Message);
                return $"{run.Label} failed: {error.Message}";
            }
        });

        var results = ResultsOf(plan, [.. ended.OfType<SeedRun>()]);
        folder?.Write(results, plan.OwnWarnings);
        return results;
    }

    private static SweepResults ResultsOf(SweepPlan plan, SeedRun[] runs)
    {
        var experiment = plan.Experiment;
        var cells = plan.Runs.Zip(runs).Chunk(experiment.Seeds.Count).Select(cell => new CellResult(
            cell[0].First.Cell.Settings,
            cell[0].First.Mechanism,
            [.. cell.Select(run => run.Second)],
            Interval.ByMetric(metric => cell.Select(run => run.Second.Value(metric))),
            null,
            [])).ToArray();

        foreach (var (index, reference) in Pairing.Along(Grid.MechanismKey, cells, experiment.Reference).ToList())
        {
            var differences = new Pair(Grid.MechanismKey, cells[index], cells[reference]).Differences(group: null);
            cells[index] = cells[index] with { Reference = reference, Differences = differences };
        }

        return new(ResultJson.Version, experiment.Keys, experiment.Seeds, cells, experiment.Figures)
        {
            Reference = experiment.Reference,
        };
    }
}
