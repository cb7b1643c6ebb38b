using FederationActors.Actors;

namespace FederationActors.Analysis;

/// <summary>One run, and what to keep of it.</summary>
/// <param name="Scenario">What to run.</param>
/// <param name="Folder">Where its files go, replacing any results there, or null for no files.</param>
/// <param name="Trades">Whether the files include every award.</param>
internal sealed record RunPlan(Scenario Scenario, ResultFolder? Folder = null, bool Trades = false)
{
    /// <param name="cluster">The silos to run on.</param>
    /// <param name="onSlot">Sees each slot once, in order.</param>
    /// <param name="cancel">Ends the run early; the rows written so far stay.</param>
    public async Task<Summary> RunAsync(Cluster cluster, Action<SlotRecord>? onSlot = null, CancellationToken cancel = default)
    {
        var silos = Folder is null ? 0 : await cluster.CountSilosAsync();
        return await RecordAsync(cluster.RunAsync(Scenario.Federation, Recording(), cancel), silos, onSlot);
    }

    public Recording Recording() => Folder is null ? Core.Recording.Plain : new(Trades, RunDetails.MarketSlots(Scenario.Federation));

    /// <summary>Sums up and writes records, wherever they come from.</summary>
    public async Task<Summary> RecordAsync(IAsyncEnumerable<SlotRecord> records, int silos, Action<SlotRecord>? onSlot = null)
    {
        var tally = RunTally.Empty(Scenario.Federation);
        using var writer = Folder is null ? null : new ResultWriter(Folder, Scenario, Trades, silos);
        await foreach (var record in records)
        {
            tally.Add(record);
            writer?.Add(record);
            onSlot?.Invoke(record);
        }

        var summary = tally.Summarise(Scenario.Federation);
        writer?.Finish(summary, tally.Details);
        return summary;
    }
}
