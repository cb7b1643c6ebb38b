using FederationActors.Core;
using FederationActors.Reports;
using FederationActors.Results.Folders;
using FederationActors.Results.Runs;
using FederationActors.Results.Sweeps;

namespace FederationActors.Analysis.Sweeps;

/// <summary>A sweep's folder: its tables, and under <c>runs</c> the files of each run with a stamp of what made them.</summary>
internal sealed class SweepFolder(ResultFolder folder)
{
    private const string Sweep = ResultFolder.Sweep;
    private const string Stamp = ResultFolder.Stamp;
    private const string Mend = "Name another folder, or add --force to run everything again";

    public ResultFolder Of(PlannedRun run) => folder.Subfolder(run.Folder);

    /// <summary>Refuses to go on if any earlier result would be lost, unless forced. It writes nothing.</summary>
    public void CheckFree(SweepPlan plan, bool force, IReadOnlyList<string> inputs)
    {
        string[] otherResults = [ResultFolder.Run, ResultFolder.Series, ResultFolder.Comparison];
        var goesOn = EarlierResults.HoldsSweep(folder) && !EarlierResults.HoldsStudy(folder)
            && !otherResults.Any(name => EarlierResults.IsOurs(folder, name));

        // Beside a summary.json, the folder would look like a run's.
        folder.CheckReplaceable(force || goesOn, inputs, [.. ResultFolder.SweepTables, Sweep, ResultFolder.Summary]);
        foreach (var run in plan.Runs)
        {
            if (!force && StampOf(run) is { } stamp && stamp != run.Fingerprint)
            {
                throw new InputException(
                    Of(run).Path, "this run was made with other settings or traces, or by another build of fedsim", Mend);
            }
        }

        if (!force && folder.Has(Sweep) && folder.Read<SweepResults>(Sweep).Cells.SelectMany(cell => cell.Runs)
            .Where(run => run.Totals is not null).Select(run => run.Folder).Except(plan.Runs.Select(run => run.Folder)).Any())
        {
            throw new InputException(folder[Sweep], "this sweep has runs that the experiment no longer asks for", Mend);
        }
    }

    /// <summary>From here on, the folder is known for a sweep's, however early it is interrupted.</summary>
    public void Begin(SweepPlan plan) => Directory.CreateDirectory(Of(plan.Runs[0]).Path);

    /// <summary>The summary of a run that finished earlier with this very fingerprint, if its files are still there.</summary>
    public Summary? Finished(PlannedRun run)
    {
        try
        {
            return StampOf(run) == run.Fingerprint && Of(run).Has(ResultFolder.Slots) ? StoredRun.Read(Of(run)).Summary : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    public void MarkFinished(PlannedRun run) =>
        Of(run).Write(Stamp, ResultJson.Of(new StampFile(ResultJson.Version, run.Fingerprint)));

    public void Write(SweepResults results, IEnumerable<string> warnings)
    {
        // This one first: it lets the same command finish the job if the others are never written.
        folder.Write(Sweep, ResultJson.Of(results));
        folder.Write(ResultFolder.RunsTable, SweepCsv.Runs(results));
        folder.Write(ResultFolder.MeansTable, SweepCsv.Means(results));
        folder.Write(ResultFolder.DifferencesTable, SweepCsv.Differences(results));
        folder.Write(ResultFolder.PairedTable, SweepCsv.Paired(results));
        HtmlReport.WriteWith(folder, warnings);
    }

    private string? StampOf(PlannedRun run) => Of(run).ReadIfSound<StampFile>(Stamp)?.Fingerprint;

    private sealed record StampFile(int Version, string Fingerprint);
}
