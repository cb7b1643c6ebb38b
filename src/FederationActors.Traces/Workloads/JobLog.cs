using FederationActors.Core.Text;
using FederationActors.Traces.Tables;

namespace FederationActors.Traces.Workloads;

/// <summary>A job as a log gives it. Times are in ticks.</summary>
/// <param name="Submit">Null if it is unknown or before the trace began.</param>
/// <param name="Duration">How long it ran.</param>
/// <param name="Vms">Its size.</param>
/// <param name="Remark">
/// Why it is skipped; or, if it has a size, what was assumed of it. It goes on from "jobs", as in "never ran".
/// </param>
internal readonly record struct TraceJob(long? Submit, long Duration, long Vms, string? Remark = null)
{
    public bool IsSkipped => Vms == 0;

    /// <summary>The run time in whole slots.</summary>
    public long Slots => Math.Max(1, Times.SlotsUp(Duration));

    public static TraceJob Skipped(long? submit, string reason) => new(submit, 0, 0, reason);

    /// <summary>A job from values that a log may leave out.</summary>
    public static TraceJob Of(long? submit, long? duration, long? vms) =>
        submit is null ? Skipped(null, "have no submit time")
        : duration is not >= 0 ? Skipped(submit, "have no run time, or a negative one")
        : vms is not > 0 ? Skipped(submit, "have no size")
        : new(submit, duration.Value, vms.Value);
}

/// <summary>
/// The jobs that some requests take from one log. Its span is that of the whole log, so that its sites stay in step.
/// </summary>
internal sealed class JobLog : IArrivalTrace
{
    /// <summary>The fact that tells how much work is added by rounding run times up to whole slots.</summary>
    public const string RoundingFact = "workAddedByRoundingPercent";

    // Gaps are looked for among spans of this length, so that not every time has to be kept.
    private const long Bucket = 10 * TimeSpan.TicksPerMinute;

    private readonly TraceTable _table;
    private readonly Dictionary<string, List<TraceJob>> _jobs;
    private readonly HashSet<long> _activeBuckets = [];
    private readonly HashSet<(ulong Row, long Submit)> _rowsSeen = [];
    private (long First, long Last) _span = (long.MaxValue, long.MinValue);
    private long _kept;
    private long _duplicates;

    public JobLog(TraceTable table, IReadOnlyList<ArrivalRequest> requests)
    {
        _table = table;
        _jobs = requests.Select(request => request.Where.Signature).Distinct()
            .ToDictionary(filter => filter, _ => new List<TraceJob>());
        Router = new(table, requests.Select(request => request.Where), [], (filter, _) => [_jobs[filter.Signature]]);
    }

    public RowRouter<List<TraceJob>> Router { get; }

    /// <summary>The start of the trace's slot 0, if that is not its earliest time.</summary>
    public long? Origin { get; init; }

    /// <summary>The instant that the log's times count from, or null if they have no date.</summary>
    public long? Epoch { get; set; }

    /// <summary>How long the log must be silent for a part of it to seem lost.</summary>
    public long LongGap { get; init; } = 72 * Times.Slot;

    /// <summary>What the format has to tell, beside what is counted here.</summary>
    public TraceNotes Notes { get; } = new();

    /// <summary>The latest time that the log is known to cover.</summary>
    public long End => _span.Last;

    /// <summary>Notes that the log was being written at this time.</summary>
    public void MarkActive(long? time)
    {
        if (time is { } ticks)
        {
            _span = (Math.Min(_span.First, ticks), Math.Max(_span.Last, ticks));
            _activeBuckets.Add(ticks / Bucket);
        }
    }

    /// <summary>Adds the job of the table's current row. Equal rows are duplicates only if they carry an ID.</summary>
    public void AddRow(TraceJob job, bool hasId)
    {
        MarkActive(job.Submit);
        if (Router.Current() is not { Length: > 0 } targets)
        {
            return;
        }

        if (hasId && !_rowsSeen.Add((RowHash(), job.Submit ?? 0)))
        {
            _duplicates++;
            return;
        }

        Add(job, targets);
    }

    public void Add(TraceJob job, List<TraceJob>[] targets)
    {
        _table.CheckKept(_kept += targets.Length, "jobs");
        Array.ForEach(targets, jobs => jobs.Add(job));
    }

    public List<JobBatch> Jobs(ArrivalRequest request, string cloud, TraceNotes notes)
    {
        var (window, jobs) = (new LogWindow(request, Origin ?? _span.First, _span.Last, Epoch), _jobs[request.Where.Signature]);
        var inRun = jobs.FindAll(window.Holds);

        notes.AddFactsOf(_table);
        notes.AddAll(Notes);
        notes.AddFactIfAny("duplicates", _duplicates);
        window.Describe(notes);
        DescribeGaps(window.From, window.To, notes);
        notes.AddFact("jobsRead", jobs.Count);
        notes.AddFact("jobsInRun", inRun.Count);
        DescribeRemarks(jobs, inRun, notes);
        if (inRun.Sum(job => (double)job.Vms * job.Duration / Times.Slot) is > 0 and var logged)
        {
            notes.AddFact(RoundingFact, Math.Round(100 * ((inRun.Sum(job => (double)job.Vms * job.Slots) / logged) - 1), 1));
        }

        window.CheckCoverage(jobs, LongGap, notes);
        return [.. inRun.Where(job => !job.IsSkipped)
            .CountBy(job => (
                Slot: (int)((job.Submit!.Value - window.From) / Times.Slot),
                Shape: new JobShape((int)job.Vms, (int)job.Slots)))
            .Select(same => new JobBatch(same.Key.Slot, same.Key.Shape, same.Value))];
    }

    private static void DescribeRemarks(List<TraceJob> all, List<TraceJob> inRun, TraceNotes notes)
    {
        static string Reasons(IEnumerable<TraceJob> jobs) => string.Join("; ", jobs.CountBy(job => job.Remark!)
            .OrderBy(reason => reason.Key, StringComparer.Ordinal)
            .Select(reason => $"{Wording.Number(reason.Value)} {reason.Key}"));

        var (skipped, timeless) = (inRun.FindAll(job => job.IsSkipped), all.FindAll(job => job.Submit is null));
        var assumed = inRun.FindAll(job => job is { IsSkipped: false, Remark: not null });
        notes.AddFact("jobsSkipped", skipped.Count);
        (string Key, List<TraceJob> Jobs)[] remarks = [("whySkipped", skipped), ("notArrivals", timeless), ("assumed", assumed)];
        foreach (var (key, jobs) in remarks.Where(remark => remark.Jobs.Count > 0))
        {
            notes.AddFact(key, Reasons(jobs));
        }

        var ofRun = $"of the {Wording.Count(inRun.Count, "job")} in the run";
        notes.WarnIf(JobFitter.IsSubstantial(skipped.Count, inRun.Count), $"{ofRun}, some are skipped: {Reasons(skipped)}.");
        notes.WarnIf(JobFitter.IsSubstantial(assumed.Count, inRun.Count), $"{ofRun}, {Reasons(assumed)}.");
        notes.WarnIf(
            JobFitter.IsSubstantial(timeless.Count, all.Count),
            $"of its {Wording.Count(all.Count, "job")}, some are not arrivals: {Reasons(timeless)}.");
    }

    private void DescribeGaps(long from, long to, TraceNotes notes)
    {
        var active = _activeBuckets.Select(bucket => bucket * Bucket).Append(Math.Min(from, Origin ?? _span.First))
            .Order().ToList();
        var gaps = active.Zip(active.Skip(1))
            .Where(gap => gap.Second - gap.First > LongGap && gap.Second > from + Bucket && gap.First < to).ToList();
        notes.AddFact("gaps", gaps.Count);
        if (gaps.Count > 0)
        {
            var (start, end) = gaps.MaxBy(gap => gap.Second - gap.First);
            notes.Warnings.Add(
                $"the run meets {Wording.Count(gaps.Count, "long gap")} in the log. "
                + $"The longest lasts {Times.Hours(end - start)}, up to slot {(end - from) / Times.Slot}. "
                + "Check that no part is missing, or pass over it with 'skip'.");
        }
    }

    // FNV-1a. With the submit time beside it, two different rows all but never meet, and no row has to be kept.
    private ulong RowHash()
    {
        var hash = 14695981039346656037;
        for (var column = 0; column < _table.Shape.Columns; column++)
        {
            foreach (var letter in _table[column])
            {
                hash = unchecked((hash ^ letter) * 1099511628211);
            }

            hash = unchecked(hash * 1099511628211);
        }

        return hash;
    }
}
