using System.Text.RegularExpressions;
using FederationActors.Core;
using FederationActors.Core.Model;
using FederationActors.Traces.Tables;
using FederationActors.Traces.Workloads;

namespace FederationActors.Traces.Formats;

/// <summary>The Standard Workload Format of the Parallel Workloads Archive: 18 numbers to a job, with -1 for unknown.</summary>
internal static partial class SwfFormat
{
    private const int Submit = 1, RunTime = 3, Allocated = 4, Requested = 7, Status = 10, Partition = 15;

    private static readonly string[] Fields =
    [
        "job", "submit", "wait", "runTime", "processors", "cpuTime", "memory", "requestedProcessors", "requestedTime",
        "requestedMemory", "status", "user", "group", "executable", "queue", "partition", "precedingJob", "thinkTime",
    ];

    public static TraceFormat<ArrivalRequest> Format { get; } = new("swf", Recognises, Read);

    private static bool Recognises(TraceTable table) => table.Shape is { Header: null, Width: >= 18 and <= 20 }
        && new[] { 0, Submit, RunTime, Allocated, Requested }.All(column => table.Mostly(column, NumberText.IsNumber));

    private static JobLog Read(TraceTable table, IReadOnlyList<ArrivalRequest> requests)
    {
        requests[0].Refuse(Format.Name, ["tasks", .. ArrivalRequest.TableKeys]);
        if (table.Shape.Columns < Fields.Length)
        {
            throw new InputException(
                table.Name, $"its rows have {table.Shape.Columns} fields, and SWF has {Fields.Length}", "Check 'format'");
        }

        table.Columns.Assume(Fields);
        table.Numbers.Assume(table.Shape.Separator == ';' ? ',' : '.');
        NameSites(table);
        var log = new JobLog(table, requests) { Epoch = SwfStart.Of(table, Submit) };
        var previousJob = -1.0;
        while (table.Next())
        {
            // A job that was preempted has one line for all of it, and then a line for each part.
            var job = table.Numbers.Required(0);
            if (job != previousJob || table.Numbers.Optional(Status) is not (2 or 3 or 4))
            {
                var size = Size(table, Allocated) ?? Size(table, Requested);
                log.AddRow(TraceJob.Of(Seconds(table, Submit), Seconds(table, RunTime), size), hasId: true);
            }

            previousJob = job;
        }

        return log;
    }

    private static long? Seconds(TraceTable table, int column) =>
        table.Numbers.Required(column) is >= 0 and var seconds
            ? TimeUnits.Ticks(table, column, seconds, TimeSpan.TicksPerSecond)
            : null;

    private static long? Size(TraceTable table, int column) =>
        table.Numbers.Whole(column, long.MinValue, Limits.TraceJobVms) is > 0 and var size ? size : null;

    // A grid's log names its partitions in comments, as in "; Partition: 3 example.org".
    private static void NameSites(TraceTable table)
    {
        var sites = table.Shape.Titles.Select(line => PartitionName().Match(line)).Where(match => match.Success)
            .DistinctBy(match => match.Groups[1].Value)
            .ToDictionary(match => match.Groups[1].Value, match => match.Groups[2].Value)
            .GetAlternateLookup<ReadOnlySpan<char>>();
        table.Derive("site", () => sites.TryGetValue(table[Partition], out var site) ? site : table[Partition].ToString());
    }

    [GeneratedRegex(@"\A\s*;\s*Partition:\s*([0-9]+)\s+(\S+)")]
    private static partial Regex PartitionName();
}
