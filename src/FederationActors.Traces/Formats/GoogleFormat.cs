using System.Runtime.InteropServices;
using FederationActors.Core;
using FederationActors.Core.Text;
using FederationActors.Traces.Tables;
using FederationActors.Traces.Workloads;

namespace FederationActors.Traces.Formats;

/// <summary>The job events of Google's 2011 cluster trace, and its task events for the jobs' sizes.</summary>
internal sealed class GoogleFormat
{
    private const int JobFields = 8, TaskFields = 13;
    private const int SubmitEvent = 0, ScheduleEvent = 1, LostEvent = 6, LastEvent = 8;

    // Time 0 stands for before the trace, and the largest long for after it.
    private const long Opening = 600 * TimeSpan.TicksPerSecond;
    private const long LatestMicroseconds = long.MaxValue / 100;

    // By path. They are far larger than job events, and are read once however many of a run's sources name them.
    private readonly Dictionary<string, TaskCounts> _tasks = [];

    public TraceFormat<ArrivalRequest> Format => new("google", Recognises, Read);

    private static bool Recognises(TraceTable table) => table.Shape.Header is null
        ? (table.HasFields(JobFields) && HasEventsIn(table, 3)) || (HoldsTasks(table) && HasEventsIn(table, 5))
        : table.Columns.Has("jobID") && table.Columns.Has("eventType");

    private JobLog Read(TraceTable table, IReadOnlyList<ArrivalRequest> requests)
    {
        var request = requests[0];
        request.Refuse(Format.Name, ArrivalRequest.TableKeys);
        if (HoldsTasks(table))
        {
            throw request.Error(
                "file", $"{request.File} holds task events", "Name the job events in 'file', and these in 'tasks'");
        }

        table.Columns.Assume("time", "missingInfo", "jobID", "eventType", "user", "schedulingClass", "jobName", "logicalJobName");
        var log = new JobLog(table, requests) { Origin = Opening, LongGap = Times.Slot };
        var jobs = ReadJobs(table, log);
        var tasks = request.Tasks is not { } source ? null
            : _tasks.GetValueOrDefault(source.FullPath) ?? (_tasks[source.FullPath] = CountTasks(source));
        table.FilesRead.AddRange(tasks?.Files ?? []);
        log.Notes.AddFactIfAny("taskRows", tasks?.Rows ?? 0);
        foreach (var (id, job) in jobs.Where(pair => pair.Value.Submit != long.MaxValue))
        {
            log.Add(job.AsTraceJob(log.End, tasks?.OfJob.GetValueOrDefault(id)), job.Targets);
        }

        return log;
    }

    private static bool HasEventsIn(TraceTable table, int column) => table.Mostly(column, IsDigit)
        && table.Mostly(0, NumberText.IsNumber) && table.Mostly(2, NumberText.IsNumber)
        && table.Sample(1).All(IsDigit);

    private static bool IsDigit(string cell) => cell is [>= '0' and <= '9'] or [>= '0' and <= '9', '.', '0'];

    private static bool HoldsTasks(TraceTable table) =>
        table.Shape.Header is null ? table.HasFields(TaskFields) && !table.HasFields(JobFields) : table.Columns.Has("taskIndex");

    private static long Exact(TraceTable table, int column)
    {
        table.Numbers.RefuseRounded(column);
        return table.Numbers.Whole(column, 0, long.MaxValue);
    }

    private static Dictionary<long, Job> ReadJobs(TraceTable table, JobLog log)
    {
        var (time, id, type) =
            (table.Columns.Required("time", "timestamp"), table.Columns.Required("jobID"), table.Columns.Required("eventType"));
        var jobs = new Dictionary<long, Job>();
        while (table.Next())
        {
            var (microseconds, kind, targets) =
                (Exact(table, time), table.Numbers.Whole(type, 0, LastEvent), log.Router.Current());
            if (microseconds > LatestMicroseconds)
            {
                continue;
            }

            var ticks = microseconds * TimeSpan.TicksPerMicrosecond;
            var job = CollectionsMarshal.GetValueRefOrAddDefault(jobs, Exact(table, id), out _) ??= new();
            table.CheckKept(jobs.Count, "jobs");
            job.Note(kind, ticks, targets);
            if (ticks >= Opening)
            {
                log.MarkActive(ticks);
            }
        }

        return jobs;
    }

    // A task is submitted anew after each eviction, so rows would count it many times.
    private static TaskCounts CountTasks(TraceSource source)
    {
        using var table = new TraceTable(source);
        if (!HoldsTasks(table))
        {
            throw new InputException(
                table.Name, "these are not Google's task events", "Name the files of the task_events folder in 'tasks'");
        }

        table.Columns.Assume("time", "missingInfo", "jobID", "taskIndex");
        var (id, index) = (table.Columns.Required("jobID"), table.Columns.Required("taskIndex"));
        var (seen, counts) = (new HashSet<(long Job, long Task)>(), new Dictionary<long, long>());
        while (table.Next())
        {
            var job = Exact(table, id);
            if (seen.Add((job, Exact(table, index))))
            {
                CollectionsMarshal.GetValueRefOrAddDefault(counts, job, out _)++;
                table.CheckKept(seen.Count, "tasks");
            }
        }

        return new(counts, table.Rows, table.FilesRead);
    }

    private sealed record TaskCounts(Dictionary<long, long> OfJob, long Rows, List<InputFile> Files);

    /// <summary>A job's events, which may come in any order.</summary>
    private sealed class Job
    {
        private readonly List<long> _ends = [];
        private long _schedule = long.MaxValue;
        private long _endAfterSchedule = long.MaxValue;

        public long Submit { get; private set; } = long.MaxValue;

        public List<TraceJob>[] Targets { get; private set; } = [];

        public void Note(long kind, long ticks, List<TraceJob>[] targets)
        {
            if (kind == SubmitEvent && ticks < Submit)
            {
                (Submit, Targets) = (ticks, targets);
            }
            else if (kind == ScheduleEvent)
            {
                _schedule = Math.Min(_schedule, ticks);
            }
            else if (kind is > ScheduleEvent and <= LostEvent && ticks < _endAfterSchedule)
            {
                // An earlier schedule may still come, so ends before the known one are kept as well.
                _ends.Add(ticks);
                _endAfterSchedule = ticks >= _schedule ? ticks : _endAfterSchedule;
            }
        }

        /// <param name="traceEnd">Where a job with no end event stops.</param>
        /// <param name="tasks">Null if there are no task events at all.</param>
        public TraceJob AsTraceJob(long traceEnd, long? tasks)
        {
            var duration = Math.Max(0, _ends.Where(end => end >= _schedule).DefaultIfEmpty(traceEnd).Min() - _schedule);
            return Submit < Opening ? TraceJob.Skipped(null, "were submitted before the trace began")
                : _schedule == long.MaxValue ? TraceJob.Skipped(Submit, "were never scheduled")
                : new(Submit, duration, Math.Max(1, tasks ?? 1), tasks == 0 ? "have no task events and count as 1 VM" : null);
        }
    }
}
