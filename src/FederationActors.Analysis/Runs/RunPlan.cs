using System.IO.Hashing;
using System.Text;
using FederationActors.Actors;

namespace FederationActors.Analysis;

/// <summary>One run, and what to keep of it.</summary>
/// <param name="Scenario">What to run.</param>
/// <param name="Folder">Where its files go, replacing any results there, or null for no files.</param>
/// <param name="Trades">Whether the files include every award.</param>
internal sealed record RunPlan(Scenario Scenario, ResultFolder? Folder = null, bool Trades = false)
{
    /// <summary>As in <see cref="RunRequest"/>.</summary>
    public int? CheckpointEvery { get; init; }

    /// <summary>
    /// If set, the run goes by this id, keeps checkpoints in its folder and goes on from the one that is there.
    /// The caller must have called <see cref="Prepare"/>, now or before an interruption.
    /// </summary>
    public string? ResumeId { get; init; }

    /// <param name="cluster">The silos to run on.</param>
    /// <param name="onSlot">Sees each slot once, in order.</param>
    /// <param name="cancel">Ends the run early; the rows written so far stay.</param>
    public async Task<Summary> RunAsync(Cluster cluster, Action<SlotRecord>? onSlot = null, CancellationToken cancel = default)
    {
        var saved = Saved();
        var tally = saved?.Progress.Tally ?? RunTally.Empty(Scenario.Federation);
        using var writer = Folder is null ? null : new ResultWriter(Folder, this, cluster.Silos, saved?.Progress);
        var request = new RunRequest(Scenario.Federation, Recording())
        {
            Id = ResumeId ?? RunRequest.NewId(),
            From = saved?.Checkpoint,
            CheckpointEvery = CheckpointEvery,
            OnCheckpoint = writer is null || ResumeId is null ? null : checkpoint => writer.Save(checkpoint, tally),
        };
        return await RecordAsync(cluster.RunAsync(request, cancel), tally, writer, onSlot);
    }

    public Recording Recording() =>
        Folder is null ? Core.Recording.Plain : new(Trades, RunDetails.MarketSlots(Scenario.Federation));

    /// <summary>Sums up and writes the records of a whole run, wherever they come from.</summary>
    public async Task<Summary> RecordAsync(IAsyncEnumerable<SlotRecord> records, int silos, Action<SlotRecord>? onSlot = null)
    {
        using var writer = Folder is null ? null : new ResultWriter(Folder, this, silos, saved: null);
        return await RecordAsync(records, RunTally.Empty(Scenario.Federation), writer, onSlot);
    }

    /// <summary>Leaves the folder with this run's scenario and warnings, and no results.</summary>
    public void Prepare()
    {
        Folder?.Clear();
        Folder?.Write(ResultFolder.Scenario, YamlText.Of(Scenario.Resolved));
        Folder?.WriteWarnings(Scenario.Warnings());
    }

    /// <summary>The checkpoint that the run will go on from, if any.</summary>
    public SavedRun? Saved() =>
        Folder is null || ResumeId is null || !File.Exists(Folder[ResultFolder.Checkpoint])
            ? null
            : SavedRun.Read(Folder, Fingerprint());

    /// <summary>Differs between any two plans whose files could differ under one build.</summary>
    public string Fingerprint()
    {
        // The stored text, since a later release that resumes the run may fill in more defaults.
        var scenario = Folder is null ? YamlText.Of(Scenario.Resolved) : File.ReadAllText(Folder[ResultFolder.Scenario]);
        var parts = string.Join('\n', [$"{Trades}", scenario, .. Scenario.Traces.Files.Select(file => file.Sha256)]);
        return Convert.ToHexStringLower(XxHash128.Hash(Encoding.UTF8.GetBytes(parts)));
    }

    private async Task<Summary> RecordAsync(
        IAsyncEnumerable<SlotRecord> records, RunTally tally, ResultWriter? writer, Action<SlotRecord>? onSlot)
    {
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
