namespace FederationActors.Scenarios;

/// <summary>The series that some requests take from one table of timestamped prices.</summary>
internal sealed class TimedTrace : IPriceTrace
{
    private readonly TraceTable _table;
    private readonly PriceColumns _columns;
    private readonly TimeReader _time;
    private readonly Dictionary<PriceRequest, Selection> _selections = [];
    private readonly Dictionary<(Selection, string?), PriceSeries[]> _series = [];

    public TimedTrace(TraceTable table, IReadOnlyList<PriceRequest> requests, PriceHints hints)
    {
        (_table, _columns) = (table, new(table, requests[0], hints));
        _time = new(table, _columns.Time, requests[0])
        {
            ClockColumn = _columns.Clock,
            UsualZone = hints.Zone,
            UsuallyDayFirst = hints.DayFirst,
        };
        var distinct = new Dictionary<(string Filter, int Column), Selection>();
        foreach (var request in requests)
        {
            var key = (request.Where.Signature, Column: _columns.Price(request));
            _selections[request] = distinct.TryGetValue(key, out var known) ? known : distinct[key] = new(key.Column);
        }

        var ofFilter = distinct.ToLookup(pair => pair.Key.Filter, pair => pair.Value);
        var router = new RowRouter<(int Column, List<PriceRecord> Records)>(
            table,
            requests.Select(request => request.Where),
            _columns.Labels,
            (filter, labels) => ofFilter[filter.Signature].Select(selection => (selection.Column, selection.Records(labels))));
        Gather(router, hints.Missing);
        router.CheckMatches();
    }

    public bool IsPerCloud(TraceRequest request) => false;

    public long? Start(PriceRequest request) => SeriesOf(request).Max(series => series.Start);

    public double[] Prices(PriceRequest request, string cloud, TraceNotes notes)
    {
        notes.TellOf(_table);
        notes.Tell("column", _table.Columns[_selections[request].Column]);
        notes.Tell("timeZone", _time.Zone?.Id ?? "as written");
        notes.Warnings.AddRange(_time.Warnings());
        notes.WarnIf(_columns.TimeIsEnd, "its times seem to end periods, but each price is taken to start at its time.");
        return new PriceWindow(request, SeriesOf(request), _table).Prices(notes);
    }

    private void Gather(RowRouter<(int Column, List<PriceRecord> Records)> router, double? missing)
    {
        var kept = 0L;
        while (_table.Next())
        {
            foreach (var (column, records) in router.Current())
            {
                var moment = _time.Read();
                var price = Cells.IsMissing(_table[column]) ? double.NaN : _table.Numbers.Price(column);
                if (moment is var (ticks, repeat))
                {
                    records.Add(new(ticks, repeat, price == missing ? double.NaN : price, _table.Here));
                    _table.CheckKept(++kept, "prices");
                }
                else if (!double.IsNaN(price))
                {
                    throw _time.Skipped();
                }
            }
        }
    }

    private PriceSeries[] SeriesOf(PriceRequest request)
    {
        var selection = _selections[request];
        if (_series.TryGetValue((selection, request.Combine), out var known))
        {
            return known;
        }

        var priced = selection.All.Where(series => series.Records.Exists(record => !double.IsNaN(record.Price))).ToList();
        if (priced.Count == 0)
        {
            throw request.Section.Error(
                "file",
                $"every price that is taken from column {_table.Columns.Quote(selection.Column)} of {request.File} is missing",
                "Check 'column' and 'where'");
        }

        var telling = Enumerable.Range(0, _columns.Labels.Length)
            .Where(index => priced.Count == 1 || priced.Exists(series => series.Labels[index] != priced[0].Labels[index]))
            .ToList();
        return priced.Count > 1 && request.Combine is null
            ? throw Several(request, [.. priced.Select(series => series.Labels)], telling)
            : _series[(selection, request.Combine)] = [.. priced.Select(series => new PriceSeries(
                string.Join(' ', telling.Select(index => series.Labels[index])),
                series.Records,
                rivals => Resolve(request, rivals)))];
    }

    private InputException Several(PriceRequest request, List<string[]> labels, List<int> telling)
    {
        var values = telling.Select(index => $"{_table.Columns.Quote(_columns.Labels[index])} is one of "
            + Wording.List([.. labels.Select(label => Wording.Quote(label[index])).Distinct().Order(StringComparer.Ordinal)]));
        return request.Section.Error(
            "file",
            $"{request.File} has {Wording.Number(labels.Count)} series here: {string.Join("; ", values)}",
            "Choose one with 'where', or set 'combine' to mean or min; if a column does not tell series apart, "
                + "list those that do in 'series'");
    }

    private double Resolve(PriceRequest request, PriceRecord[] rivals)
    {
        var (first, second) = (rivals[0], rivals[1]);
        var mend = first.Repeat > 0 ? "The clocks went back then: sort the rows by time, give the times offsets, or set"
            : _time.Zone == TimeZoneInfo.Utc ? "If the times are local, set 'timeZone'; else choose rows with 'where', or set"
            : "Choose rows with 'where', or set";
        return request.Combine switch
        {
            "mean" => rivals.Select(record => record.Price).Order().Average(),
            "min" => rivals.Min(record => record.Price),
            _ => throw new InputException(
                _table.PlaceOf(second.Row),
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"there are two prices for {Times.Text(first.Ticks)}: {second.Price} here, "
                        + $"and {first.Price} at {_table.PlaceOf(first.Row)}"),
                $"{mend} 'combine' to mean or min"),
        };
    }

    /// <summary>The records of one column in the rows of one filter, by series.</summary>
    private sealed class Selection(int column)
    {
        // Sorted, so that a mean over series does not depend on the order of the rows.
        private readonly SortedDictionary<string, (string[] Labels, List<PriceRecord> Records)> _series =
            new(StringComparer.OrdinalIgnoreCase);

        public int Column => column;

        public IEnumerable<(string[] Labels, List<PriceRecord> Records)> All => _series.Values;

        public List<PriceRecord> Records(string[] labels)
        {
            var key = Cells.Composed(string.Join('\0', labels));
            return (_series.TryGetValue(key, out var known) ? known : _series[key] = (labels, [])).Records;
        }
    }
}
