using FederationActors.Core;
using FederationActors.Core.Model;
using FederationActors.Core.Text;
using FederationActors.Traces.Tables;
using FederationActors.Traces.Workloads;

namespace FederationActors.Traces.Formats;

/// <summary>
/// <c>slot,cloud,vms,duration,count</c>, with a <c>type</c> where two types share a shape. Slots with no jobs need no row.
/// </summary>
internal sealed class TidyArrivals : IArrivalTrace
{
    private readonly TraceTable _table;
    private readonly CloudRows<List<Row>> _rows;
    private readonly long _lastSlot;

    private TidyArrivals(TraceTable table, IReadOnlyList<ArrivalRequest> requests)
    {
        requests[0].Refuse(Format.Name, ["tasks", .. ArrivalRequest.TableKeys]);
        table.Columns.Assume(
            table.Shape.Width == 4 ? ["slot", "vms", "duration", "count"] : ["slot", "cloud", "vms", "duration", "count"]);
        (_table, _rows) = (table, new(table, requests, () => []));
        var (names, numbers) = (table.Columns, table.Numbers);
        var (slot, count) = (names.Required("slot"), names.Required("count"));
        var (vms, duration) = (names.Required("vms"), names.Required("duration"));
        var (type, needed, kept) = (names.Optional("type"), requests.Max(request => request.Reach), 0L);
        while (table.Next())
        {
            var at = numbers.Whole(slot, 0, int.MaxValue);
            _lastSlot = Math.Max(_lastSlot, at);
            var shape = new JobShape(
                (int)numbers.Whole(vms, 1, Limits.TraceJobVms), (int)numbers.Whole(duration, 1, int.MaxValue));
            var jobs = numbers.Whole(count, 0, Limits.Jobs);

            // A row with no jobs still shows that its cloud is in the file.
            var targets = _rows.Router.Current();
            foreach (var rows in jobs > 0 && at < needed ? targets : [])
            {
                rows.Add(new((int)at, shape, type is { } named ? table[named].ToString() : null, jobs, table.Here));
                table.CheckKept(++kept, "rows");
            }
        }
    }

    public static TraceFormat<ArrivalRequest> Format { get; } =
        new(TraceFormats.Tidy, table => table.Columns.Has("slot"), (table, requests) => new TidyArrivals(table, requests));

    public bool IsPerCloud(TraceRequest request) => _rows.IsPerCloud(request);

    public IEnumerable<string> LastWarnings() => _rows.UnusedNames is { Count: > 0 } names
        ? [$"no cloud takes the rows of {Wording.List([.. names.Select(Wording.Quote)])}."]
        : [];

    public List<JobBatch> Jobs(ArrivalRequest request, string cloud, TraceNotes notes)
    {
        if (request.OwnFrom is not null)
        {
            throw request.Error("from", $"{request.File} counts in slots, and has no dates", ArrivalRequest.UseSkip);
        }

        var rows = _rows.Of(request, cloud)
            .FindAll(row => row.Slot >= request.Skip && row.Slot - request.Skip < request.Until);
        var batches =
            rows.ConvertAll(row => new JobBatch(row.Slot - request.Skip, row.Shape, row.Jobs, TypeOf(row, request)));
        var seen = new HashSet<JobBatch>();
        var repeats = rows.Where((_, index) => !seen.Add(batches[index] with { Jobs = 0 })).ToList();
        notes.AddFactsOf(_table);
        notes.AddFact("span", $"slots 0 to {_lastSlot}");
        notes.AddFact("jobsRead", (long)Math.Min(9e18, rows.Sum(row => (double)row.Jobs)));
        if (repeats.Count > 0)
        {
            notes.Warnings.Add(
                $"a slot, cloud and type stand again in {Wording.Count(repeats.Count, "row")}, first at "
                + $"{_table.PlaceOf(repeats[0].Place)}. Their counts are added; remove them if they are duplicates.");
        }

        var quiet = request.Reach - 1 - _lastSlot;
        notes.WarnIf(
            quiet > Math.Max(2, request.Until / 4),
            $"its last row is in slot {_lastSlot}, so no jobs arrive in the last "
                + $"{Wording.Count(Math.Min(quiet, request.Until), "slot")}. Set 'until' if that is meant.");
        return batches;
    }

    /// <summary>Null for a row that is to be fitted to the types, or to give one.</summary>
    private int? TypeOf(Row row, ArrivalRequest request)
    {
        if (request.Context.ListedTypes is not { } listed)
        {
            return null;
        }

        var types = listed.Of(row.Shape).ToList();
        List<string> Names() => types.ConvertAll(index => listed.Types[index].Name);
        InputException Error(string cause, string mend) => new(_table.PlaceOf(row.Place), cause, mend);
        return (types, row.Type is null ? null : CsvText.Unguard(row.Type)) switch
        {
            ([var only], _) => only,
            ([], _) when request.Oversize is not null => null,
            ([], _) => throw Error(
                $"no job type has {Wording.Count(row.Shape.Vms, "VM")} and lasts {Wording.Count(row.Shape.Duration, "slot")}",
                "Add one to 'jobTypes', set 'jobTypes: auto', or set 'oversize' to split or clip to have such jobs fitted"),
            (_, null) => throw Error(
                $"the job types {Wording.Quote(Names()[0])} and {Wording.Quote(Names()[1])} both have this size and duration",
                "Name each row's type in a column 'type'"),
            (_, var name) => Names().IndexOf(name) is >= 0 and var at ? types[at] : throw Error(
                $"{Wording.Quote(name)} names no job type of this size and duration", Wording.Suggest(name, Names())),
        };
    }

    private readonly record struct Row(int Slot, JobShape Shape, string? Type, long Jobs, RowPlace Place);
}
