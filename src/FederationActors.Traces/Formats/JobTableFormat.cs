using FederationActors.Core;
using FederationActors.Core.Model;
using FederationActors.Core.Text;
using FederationActors.Traces.Tables;
using FederationActors.Traces.Workloads;

namespace FederationActors.Traces.Formats;

/// <summary>Any table with a row for each job. The user names its columns, unless they have usual names.</summary>
internal static class JobTableFormat
{
    private static readonly Dictionary<string, string[]> UsualNames = new()
    {
        ["submit"] = ["submit", "submitted", "submission", "arrival", "arrive", "queued"],
        ["start"] = ["start", "started"],
        ["end"] = ["end", "ended", "finish", "finished"],
        ["duration"] = ["duration", "runtime", "run", "elapsed"],
        ["size"] =
            ["size", "vms", "cpus", "ncpus", "alloccpus", "cores", "procs", "nprocs", "processors", "nodes", "nnodes", "gpus"],
    };

    public static TraceFormat<ArrivalRequest> Format { get; } = new("table", _ => true, Read);

    private static JobLog Read(TraceTable table, IReadOnlyList<ArrivalRequest> requests)
    {
        var request = requests[0];
        request.Refuse(Format.Name, "tasks");
        var log = new JobLog(table, requests);
        int? Column(string key) => Find(table, request, key, log.Notes);

        var submitColumn = Column("submit") ?? throw Lacks(table, request, "submit time", "'submit'");
        var submit = new JobTimes(table, submitColumn, request, usualUnit: UsualUnit(table));
        var duration = ReadDuration(table, request, submit, Column, log.Notes);
        var size = Column("size");
        log.Epoch = submit.Epoch;
        log.Notes.WarnIf(size is null, "no column gives the jobs' sizes, so each has 1 VM. Name one with 'size'.");
        var hasId = table.Columns.Has("id", "job", "jobID", "jobNumber", "taskID");
        var (slurm, steps) = (SlurmRows.Of(table), 0L);
        while (table.Next())
        {
            var submitted = submit.Read();
            if (slurm?.IsStep() is true)
            {
                steps++;
                log.MarkActive(submitted);
                continue;
            }

            var job = TraceJob.Of(submitted, duration(submitted), size is { } column ? Size(table, column) : 1);
            log.AddRow(slurm?.Checked(job) ?? job, hasId);
        }

        submit.Describe(log.Notes);
        log.Notes.AddFactIfAny("jobSteps", steps);
        return log;
    }

    private static bool HoldsOpenDcTasks(TraceTable table) =>
        Array.TrueForAll(["submission_time", "duration", "cpu_count", "cpu_capacity"], name => table.Columns.Has(name));

    private static string? UsualUnit(TraceTable table) => HoldsOpenDcTasks(table) ? "milliseconds" : null;

    /// <summary>Gives the current row's duration from its submit time.</summary>
    private static Func<long?, long?> ReadDuration(
        TraceTable table, ArrivalRequest request, JobTimes submit, Func<string, int?> column, TraceNotes notes)
    {
        var byEnd = Array.Find(["end", "start"], key => request.Source[key] is not null);
        if (byEnd is not null && request.Source["duration"] is not null)
        {
            throw request.Error(byEnd, $"'duration' and '{byEnd}' are both given", "Keep one of them");
        }

        if (byEnd is null && column("duration") is { } length)
        {
            var durations = new JobDurations(table, length, request, submit, UsualUnit(table), notes);
            return _ => durations.Read();
        }

        var ended = column("end") ?? throw Lacks(table, request, "duration", "'duration', or the end with 'end'");
        var end = new JobTimes(table, ended, request, submit);
        var start = column("start") is { } started ? new JobTimes(table, started, request, submit) : null;
        return submitted =>
        {
            var began = start is null ? submitted : start.Read(notBefore: submitted);
            return end.Read(notBefore: began) - began;
        };
    }

    private static int? Find(TraceTable table, ArrivalRequest request, string key, TraceNotes notes)
    {
        string[] endings = ["", "time", "at", "date", "ts", "timestamp"];
        string[] units = ["", "s", "sec", "ms", "us", "ns", "min", "h", .. TimeUnits.Names];
        string[] names = key == "size" && HoldsOpenDcTasks(table) ? ["cpu_count"]
            : key == "size" ? [.. UsualNames[key].SelectMany(name => new[] { name, $"num{name}" })]
            : [.. from name in UsualNames[key] from ending in endings from unit in units select name + ending + unit];
        var column = request.Source.Column(table, key) ?? table.Columns.Named(names) switch
        {
            [] => (int?)null,
            [var only] => only,
            var several => throw request.Error(
                "file",
                $"several columns of {request.File} could be the {key}: {table.Columns.List(several)}",
                $"Choose one with '{key}'"),
        };
        if (column is not null)
        {
            notes.AddFact($"{key}Column", table.Columns[column.Value]);
        }

        return column;
    }

    private static long? Size(TraceTable table, int column) => table.Numbers.Optional(column) switch
    {
        > Limits.TraceJobVms =>
            throw table.Error(column, $"is over the limit of {Wording.Number(Limits.TraceJobVms)} VMs", "Check 'size'"),
        > 0 and var size => (long)Math.Ceiling(size),
        _ => null,
    };

    private static InputException Lacks(TraceTable table, ArrivalRequest request, string what, string keys) => new(
        request.Source.PlaceOf("file"),
        $"{request.File} is in no known format, and it is not clear which column is a job's {what}; "
            + $"its columns are {table.Columns.List(table.Columns.All)}",
        $"Name it with {keys}" + (table.Columns.Has("jobID") && table.Columns.Has("exitCode")
            ? ", or export Slurm's log with 'sacct -a -P -S START -o JobID,Submit,Start,Elapsed,NCPUS,State'"
            : ""));
}
