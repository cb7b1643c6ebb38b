namespace FederationActors.Analysis;

/// <summary>A sweep's folder: its tables, and under <c>runs</c> the files of each run with a stamp of what made them.</summary>
internal sealed class SweepFolder(ResultFolder folder)
{
    public const string Sweep = "sweep.json";

    private const string Runs = "runs.csv";
    private const string Means = "means.csv";
    private const string Differences = "differences.csv";
    private const string Stamp = "stamp.json";
    private const string Lock = "sweep.lock";
    private const string Mend = "Name another folder, or add --force to run everything again";

    public static IReadOnlyList<string> Tables { get; } = [Runs, Means, Differences, Sweep];

    public ResultFolder Of(PlannedRun run) => folder.Subfolder(run.Folder);

    /// <summary>Refuses to go on if any earlier result would be lost, unless forced. It writes nothing.</summary>
    public void CheckFree(SweepPlan plan, bool force, IReadOnlyList<string> inputs)
    {
        var goesOn = File.Exists(folder[Sweep]);
        folder.CheckFree(force || goesOn, inputs);
        foreach (var run in plan.Runs)
        {
            Of(run).CheckFree(force: true, inputs);
            if (!force && StampOf(run) is { } stamp && stamp != run.Fingerprint)
            {
                throw new InputException(
                    Of(run).Path, "this run was made with other settings or traces, or by another build of fedsim", Mend);
            }
        }

        if (!force && goesOn && folder.Read<SweepResults>(Sweep).Cells.SelectMany(cell => cell.Runs)
            .Where(run => run.Totals is not null).Select(run => run.Folder).Except(plan.Runs.Select(run => run.Folder)).Any())
        {
            throw new InputException(folder[Sweep], "this sweep has runs that the experiment no longer asks for", Mend);
        }
    }

    /// <summary>Keeps other sweeps out until the result is disposed. If forced, forgets all earlier results.</summary>
    public IDisposable Take(SweepPlan plan, bool force)
    {
        Directory.CreateDirectory(folder.Path);
        var held = new FileStream(
            folder[Lock], FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 1, FileOptions.DeleteOnClose);
        if (force)
        {
            folder.Clear();
            Array.ForEach([.. plan.Runs.Select(run => Of(run)[Stamp]).Where(File.Exists)], File.Delete);
        }

        return held;
    }

    /// <summary>The totals of a run that finished earlier with this very fingerprint, and whose files are still there.</summary>
    public TotalFigures? Finished(PlannedRun run) => StampOf(run) == run.Fingerprint && File.Exists(Of(run)[ResultFolder.Slots])
        ? IfReadable(() => RunResults.Read(Of(run)).Summary.Totals)
        : null;

    public void MarkFinished(PlannedRun run) =>
        Of(run).Write(Stamp, ResultJson.Of(new RunStamp(ResultJson.Version, run.Fingerprint)));

    public void Write(SweepResults results)
    {
        // This one first: it lets the same command finish the job if the others are never written.
        folder.Write(Sweep, ResultJson.Of(results));
        folder.Write(Runs, SweepCsv.Runs(results));
        folder.Write(Means, SweepCsv.Means(results));
        folder.Write(Differences, SweepCsv.Differences(results));
        HtmlReport.Write(folder);
    }

    private static T? IfReadable<T>(Func<T> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (InputException)
        {
            return null;
        }
    }

    private string? StampOf(PlannedRun run) =>
        File.Exists(Of(run)[Stamp]) ? IfReadable(() => Of(run).Read<RunStamp>(Stamp).Fingerprint) : null;

    private sealed record RunStamp(int Version, string Fingerprint);
}
