namespace FederationActors.Scenarios;

/// <summary>
/// <c>slot,cloud,vms,duration,count</c>, with a <c>type</c> where two types share a shape. Slots with no jobs need no row.
/// </summary>
internal sealed class TidyArrivalFormat : IArrivalFormat
{
    public string Name => "tidy";

    public bool Recognises(TraceTable table) => table.Columns.Has("slot");

    public IArrivalTrace Read(TraceTable table, IReadOnlyList<ArrivalRequest> requests, TraceFiles files)
    {
        requests[0].Refuse(Name, ["tasks", .. ArrivalRequest.TableKeys]);
        table.Columns.Assume(
            table.Shape.Width == 4 ? ["slot", "vms", "duration", "count"] : ["slot", "cloud", "vms", "duration", "count"]);
        return new Trace(table, requests);
    }

    /// <summary><paramref name="Type"/> is -1 unless the row names one.</summary>
    private readonly record struct Row(int Slot, int Vms, int Duration, int Type, long Jobs, RowPlace Place);

    private sealed class Trace : IArrivalTrace
    {
        private readonly TraceTable _table;
        private readonly JobType[] _types;
        private readonly ILookup<(int Vms, int Duration), int> _typesOfShape;
        private readonly CloudRows<List<Row>> _rows;
        private readonly long _lastSlot;

        public Trace(TraceTable table, IReadOnlyList<ArrivalRequest> requests)
        {
            (_table, _types, _rows) = (table, requests[0].Context.JobTypes, new(table, requests, () => []));
            _typesOfShape = _types.Index().ToLookup(each => (each.Item.Vms, each.Item.Duration), each => each.Index);
            var (names, numbers) = (table.Columns, table.Numbers);
            var (slot, count) = (names.Required("slot"), names.Required("count"));
            var (vms, duration) = (names.Required("vms"), names.Required("duration"));
            var (type, needed, kept) = (names.Optional("type"), requests.Max(request => request.Skip + request.Until), 0L);
            while (table.Next())
            {
                var at = numbers.Whole(slot, 0, int.MaxValue);
                _lastSlot = Math.Max(_lastSlot, at);
                var (size, slots) =
                    ((int)numbers.Whole(vms, 1, Limits.TraceJobVms), (int)numbers.Whole(duration, 1, int.MaxValue));
                var jobs = numbers.Whole(count, 0, Limits.Jobs);

                // A row with no jobs still shows that its cloud is in the file.
                var takers = _rows.Router.Current();
                foreach (var rows in jobs > 0 && at < needed ? takers : [])
                {
                    rows.Add(new((int)at, size, slots, NamedType(type, (size, slots)), jobs, table.Here));
                    table.CheckKept(++kept, "rows");
                }
            }

            _rows.Router.CheckMatches();
        }

        public bool IsPerCloud(TraceRequest request) => _rows.IsPerCloud(request);

        public IEnumerable<string> LastWarnings() => _rows.Untaken is { Count: > 0 } names
            ? [$"no cloud takes the rows of {Wording.List([.. names.Select(Wording.Quote)])}."]
            : [];

        public Arrival[] Arrivals(ArrivalRequest request, string cloud, TraceNotes notes)
        {
            var rows = _rows.Of(request, cloud)
                .FindAll(row => row.Slot >= request.Skip && row.Slot - request.Skip < request.Until);
            var (fitter, repeats) = (new JobFitter(request), new List<RowPlace>());
            foreach (var row in rows)
            {
                if (TypeOf(row, request) is not { } type)
                {
                    fitter.Add(row.Slot - request.Skip, row.Vms, row.Duration, row.Jobs);
                }
                else if (!fitter.AddTyped(row.Slot - request.Skip, type, row.Jobs))
                {
                    repeats.Add(row.Place);
                }
            }

            notes.TellOf(_table);
            notes.Tell("span", $"slots 0 to {_lastSlot}");
            notes.Tell("jobsRead", (long)Math.Min(9e18, rows.Sum(row => (double)row.Jobs)));
            if (repeats.Count > 0)
            {
                notes.Warnings.Add(
                    $"a slot, cloud and type stand again in {Wording.Count(repeats.Count, "row")}, first at "
                    + $"{_table.PlaceOf(repeats[0])}. Their counts are added; remove them if they are duplicates.");
            }

            var quiet = request.Skip + request.Until - 1 - _lastSlot;
            notes.WarnIf(
                quiet > Math.Max(2, request.Until / 4),
                $"its last row is in slot {_lastSlot}, so no jobs arrive in the last "
                    + $"{Wording.Count(Math.Min(quiet, request.Until), "slot")}. Set 'until' if that is meant.");
            return fitter.Finish(notes);
        }

        private int NamedType(int? column, (int, int) shape)
        {
            if (column is not { } named || _typesOfShape[shape].Count() < 2)
            {
                return -1;
            }

            var name = CsvText.Unguard(_table[named].ToString());
            var type = _typesOfShape[shape].FirstOrDefault(index => _types[index].Name == name, -1);
            return type >= 0 ? type : throw _table.Error(
                named,
                "names no job type of this size and duration",
                Wording.Suggest(name, [.. _typesOfShape[shape].Select(index => _types[index].Name)]));
        }

        /// <summary>Null for a row that no type has the shape of, if the scenario lets it be fitted.</summary>
        private int? TypeOf(Row row, ArrivalRequest request) => _typesOfShape[(row.Vms, row.Duration)].Take(2).ToArray() switch
        {
            _ when row.Type >= 0 => row.Type,
            [var only] => only,
            [] when request.Oversize is not null => null,
            [] => throw new InputException(
                _table.PlaceOf(row.Place),
                $"no job type has {Wording.Count(row.Vms, "VM")} and lasts {Wording.Count(row.Duration, "slot")}",
                "Add one to 'jobTypes', or set 'oversize' to split or clip to have such jobs fitted"),
            var twins => throw new InputException(
                _table.PlaceOf(row.Place),
                $"the job types {Wording.Quote(_types[twins[0]].Name)} and {Wording.Quote(_types[twins[1]].Name)} both have "
                    + "this size and duration",
                "Name each row's type in a column 'type'"),
        };
    }
}
