using System.Text.Json;
using FederationActors.Actors;

namespace FederationActors.Analysis;

/// <summary>What came of a series. The comparison is null for a lone run that was not asked to compare.</summary>
internal sealed record SeriesResult(IReadOnlyList<(RunPlan Plan, Summary Summary)> Runs, Comparison? Comparison);

/// <summary>
/// One scenario under one or more mechanisms, run one after another. With a folder it can be stopped at any point, and
/// <see cref="SeriesFile"/> then has all that is needed to finish it.
/// </summary>
/// <param name="Plans">Each with the series' folder or one inside it.</param>
/// <param name="Folder">Null for no files.</param>
/// <param name="Compares">Whether the comparison is the result, and not the first run.</param>
/// <param name="Bound">The offline bound, if the comparison is to have it.</param>
internal sealed record RunSeries(IReadOnlyList<RunPlan> Plans, ResultFolder? Folder, bool Compares, double? Bound = null)
{
    /// <summary>
    /// Replaces any results in the folders. The caller holds the folder's lock from here to the end of the runs.
    /// </summary>
    public RunSeries Begin()
    {
        Folder?.Clear();
        foreach (var plan in Plans)
        {
            plan.Prepare();
        }

        return UnderNewIds();
    }

    /// <summary>Takes over from an interrupted attempt, whose grains may still be on the cluster.</summary>
    public async Task<RunSeries> TakeOverAsync(Cluster cluster, CancellationToken cancel)
    {
        // The run after the last finished one is the only one that can have been under way.
        if (Plans.FirstOrDefault(plan => !IsFinished(plan)) is { ResumeId: { } id } stopped && cluster.IsRemote)
        {
            await cluster.ForgetAsync(id, stopped.Scenario.Federation.Clouds.Length).WaitAsync(cancel);
        }

        return UnderNewIds();
    }

    public static bool IsFinished(RunPlan plan) => plan.Folder is not null && File.Exists(plan.Folder[ResultFolder.Summary]);

    /// <param name="cluster">The silos to run on.</param>
    /// <param name="onSlot">Sees each slot that is run now.</param>
    /// <param name="cancel">Stops the series.</param>
    public async Task<SeriesResult> RunAsync(Cluster cluster, Action<SlotRecord>? onSlot, CancellationToken cancel)
    {
        var runs = new List<(RunPlan, Summary)>();
        foreach (var plan in Plans)
        {
            runs.Add((plan, IsFinished(plan) ? ReadSummary(plan.Folder!) : await plan.RunAsync(cluster, onSlot, cancel)));
            if (runs.Count < Plans.Count)
            {
                SeriesFile.Write(this);
            }
        }

        var comparison = Compares || runs.Count > 1 ? Comparison.Of(runs, Folder, Bound) : null;
        if (Folder is not null)
        {
            Finish(Folder, comparison);
        }

        return new(runs, comparison);
    }

    private static Summary ReadSummary(ResultFolder folder)
    {
        var path = folder[ResultFolder.Summary];
        try
        {
            using var file = File.OpenRead(path);
            return JsonSerializer.Deserialize<Summary>(file, ResultJson.Options) is { Totals: not null } summary
                ? summary
                : throw new JsonException();
        }
        catch (JsonException)
        {
            throw new InputException(path, "this file is damaged", SeriesFile.RedoRun);
        }
    }

    private RunSeries UnderNewIds()
    {
        var series = Folder is null
            ? this
            : this with { Plans = [.. Plans.Select(plan => plan with { ResumeId = RunRequest.NewId() })] };
        SeriesFile.Write(series);
        return series;
    }

    private void Finish(ResultFolder folder, Comparison? comparison)
    {
        if (comparison is not null)
        {
            folder.Write(ResultFolder.Comparison, ResultJson.Of(comparison));
        }

        HtmlReport.Write(folder);

        // A crash right after a run's summary leaves its checkpoint behind.
        foreach (var plan in Plans)
        {
            plan.Folder?.Delete(ResultFolder.Checkpoint);
        }

        folder.Delete(ResultFolder.Series);
    }
}
