using FederationActors.Core.Model;
using FederationActors.Traces.Tables;
using FederationActors.Traces.Workloads;

namespace FederationActors.Traces.Formats;

/// <summary>
/// The batch_task table of Alibaba's 2017 and 2018 cluster traces. Each task is a job with a VM for each instance.
/// </summary>
internal static class AlibabaFormat
{
    private static readonly string[] Fields2017 =
        ["create_timestamp", "modify_timestamp", "job_id", "task_id", "instance_num", "status", "plan_cpu", "plan_mem"];

    private static readonly string[] Fields2018 =
        ["task_name", "instance_num", "job_name", "task_type", "status", "start_time", "end_time", "plan_cpu", "plan_mem"];

    private static readonly string[] Starts = ["create_timestamp", "task_create_time", "create_time", "start_time"];
    private static readonly string[] Ends = ["modify_timestamp", "task_end_time", "modify_time", "end_time"];
    private static readonly string[] Instances = ["instance_num", "number_of_instances", "inst_num"];
    private static readonly string[] States = ["Terminated", "Failed", "Running", "Waiting", "Ready", "Cancelled", "Interrupted"];

    public static TraceFormat<ArrivalRequest> Format { get; } = new("alibaba", Recognises, Read);

    private static bool Recognises(TraceTable table) => table.Shape.Header is null
        ? Array.IndexOf(FieldsOf(table), "status") is var status && table.HasFields(FieldsOf(table).Length)
            && table.Mostly(status, States.Contains)
        : table.Columns.Has(Instances) && table.Columns.Has("status") && table.Columns.Has(Starts);

    private static JobLog Read(TraceTable table, IReadOnlyList<ArrivalRequest> requests)
    {
        requests[0].Refuse(Format.Name, ["tasks", .. ArrivalRequest.TableKeys]);
        var names = table.Columns;
        names.Assume(FieldsOf(table));
        var (start, end, instances, status) =
            (names.Required(Starts), names.Required(Ends), names.Required(Instances), names.Required("status"));
        var log = new JobLog(table, requests) { Origin = 0, LongGap = 6 * Times.Slot };
        while (table.Next())
        {
            var (created, ended) = (Seconds(table, start), Seconds(table, end));
            var size = Cells.IsMissing(table[instances]) ? 0 : table.Numbers.Whole(instances, long.MinValue, Limits.TraceJobVms);

            // In any other state the second time is only that of the last change.
            var hasEnded = table[status].Equals("Terminated", StringComparison.OrdinalIgnoreCase)
                || table[status].Equals("Failed", StringComparison.OrdinalIgnoreCase);
            log.AddRow(
                created <= 0 ? TraceJob.Skipped(null, "were created before the trace began")
                    : hasEnded || created is null ? TraceJob.Of(created, ended - created, size)
                    : TraceJob.Skipped(created, "are neither Terminated nor Failed"),
                hasId: true);
        }

        return log;
    }

    private static string[] FieldsOf(TraceTable table) => table.Mostly(4, States.Contains) ? Fields2018 : Fields2017;

    private static long? Seconds(TraceTable table, int column) =>
        table.Numbers.Optional(column) is { } seconds ? TimeUnits.Ticks(table, column, seconds, TimeSpan.TicksPerSecond) : null;
}
