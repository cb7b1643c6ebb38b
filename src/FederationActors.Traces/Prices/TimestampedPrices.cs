using FederationActors.Core;
using FederationActors.Core.Text;
using FederationActors.Traces.Tables;

namespace FederationActors.Traces.Prices;

/// <summary>The series that some requests take from one table of timestamped prices.</summary>
internal sealed class TimestampedPrices : IPriceTrace
{
    private readonly TraceTable _table;
    private readonly PriceColumns _columns;
    private readonly PriceTimes _time;
    private readonly Dictionary<string, Selection> _selections = [];
    private readonly Dictionary<(Selection, string?), (PriceSeries[] Series, int[] Annotations)> _series = [];

    public TimestampedPrices(TraceTable table, IReadOnlyList<PriceRequest> requests, PriceHints hints)
    {
        (_table, _columns) = (table, new(table, requests[0], hints));
        _time = new(table, _columns.Times, requests[0], hints);
        var distinct = new Dictionary<(string Filter, int Column), Selection>();
        foreach (var request in requests.DistinctBy(request => request.Selection))
        {
            var key = (request.Where.Signature, Column: _columns.Price(request));
            _selections[request.Selection] = distinct.TryGetValue(key, out var known) ? known : distinct[key] = new(key.Column);
        }

        var ofFilter = distinct.ToLookup(pair => pair.Key.Filter, pair => pair.Value);
        var router = new RowRouter<(int Column, List<PriceRecord> Records)>(
            table,
            requests.Select(request => request.Where),
            _columns.Labels,
            (filter, labels) => ofFilter[filter.Signature].Select(selection => (selection.Column, selection.Records(labels))));
        Gather(router, hints.Missing);
    }

    public long? Start(PriceRequest request) => SeriesOf(request).Series.Max(series => series.Start);

    public double[] Prices(PriceRequest request, string cloud, TraceNotes notes)
    {
        notes.AddFactsOf(_table);
        notes.AddFact("column", _table.Columns[_selections[request.Selection].Column]);
        _time.Describe(notes);
        var (series, annotations) = SeriesOf(request);
        if (annotations.Length > 0)
        {
            notes.AddFact("annotations", _table.Columns.List(annotations));
            notes.WarnIf(
                annotations.Any(_columns.NamesSeries),
                $"{_table.Columns.List(annotations.Where(_columns.NamesSeries))} changes from row to row, but no instant has two "
                    + "rows, so they are read as one series. If they are not, choose one with 'where'.");
        }

        return new PriceWindow(request, series, _table).Prices(notes);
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
                    records.Add(new(ticks, repeat, price == missing ? double.NaN : price, _table.Here, _time.ReadFlag()));
                    _table.CheckKept(++kept, "prices");
                }
                else if (!double.IsNaN(price))
                {
                    throw _time.Skipped();
                }
            }
        }
    }

    private (PriceSeries[] Series, int[] Annotations) SeriesOf(PriceRequest request)
    {
        var selection = _selections[request.Selection];
        if (_series.TryGetValue((selection, request.Combine), out var known))
        {
            return known;
        }

        // Where the user combines series, a column such as "zone" means what it says.
        var (all, annotating) = Annotations.Join([.. selection.All], _columns.Labels.Index()
            .Where(label => request.Series is null && (request.Combine is null || !_columns.NamesSeries(label.Item)))
            .OrderBy(label => _columns.NamesSeries(label.Item))
            .Select(label => label.Index));
        var priced = all.FindAll(series => series.Records.Exists(record => !double.IsNaN(record.Price)));
        if (priced.Count == 0)
        {
            throw request.Error(
                "file",
                $"every price that is taken from column {_table.Columns.Quote(selection.Column)} of {request.File} is missing",
                "Check 'column' and 'where'");
        }

        var varying = Enumerable.Range(0, _columns.Labels.Length)
            .Except(annotating)
            .Where(index => priced.Count == 1 || priced.Exists(series => series.Labels[index] != priced[0].Labels[index]))
            .ToList();
        PriceSeries Series(LabelledRecords series) => new(
            string.Join(' ', varying.Select(index => series.Labels[index])),
            RepeatedHour.Place(series.Records, _time.FlagsMarkSummer),
            _time.Ends,
            conflicting => Resolve(request, conflicting));
        return priced.Count > 1 && request.Combine is null
            ? throw SeveralSeries(request, [.. priced.Select(series => series.Labels)], varying)
            : _series[(selection, request.Combine)] =
                ([.. priced.Select(Series)], [.. annotating.Order().Select(index => _columns.Labels[index])]);
    }

    private InputException SeveralSeries(PriceRequest request, List<string[]> labels, List<int> varying)
    {
        var values = varying.Select(index => $"{_table.Columns.Quote(_columns.Labels[index])} is one of "
            + Wording.List([.. labels.Select(label => Wording.Quote(label[index])).Distinct().Order(StringComparer.Ordinal)]));
        return request.Error(
            "file",
            $"{request.File} has {Wording.Number(labels.Count)} series here: {string.Join("; ", values)}",
            (_columns.Times.HasOnlyDates ? "If a column holds the hour, name it with 'time'. " : "")
                + "If one only annotates the rows, list the others in 'series', or give it []. "
                + "Else choose a series with 'where', or set 'combine' to mean or min");
    }

    private double Resolve(PriceRequest request, PriceRecord[] conflicting)
    {
        var (first, second) = (conflicting[0], Array.Find(conflicting, other => other.Price != conflicting[0].Price));
        var mend = _time.Zone is { } zone && Times.ChangesNear(first.Ticks, zone)
            ? "The clocks changed then: sort the rows by time, or give the times offsets; "
                + "if the file's clocks never change, set 'timeZone' to a fixed one such as +01:00"
            : (_columns.Times.HasOnlyDates ? "If a column holds the hour, name it with 'time'; else choose"
                : _time.Zone == TimeZoneInfo.Utc ? "If the times are local, set 'timeZone'; else choose"
                : "Choose") + " rows with 'where', or set 'combine' to mean or min";
        return request.Combine switch
        {
            "mean" => conflicting.Select(record => record.Price).Order().Average(),
            "min" => conflicting.Min(record => record.Price),
            _ => throw new InputException(
                _table.PlaceOf(second.Row),
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"there are two prices for {Times.Text(first.Ticks)}: {second.Price} here, "
                        + $"and {first.Price} at {_table.PlaceOf(first.Row)}"),
                mend),
        };
    }

    /// <summary>The records of one column in the rows of one filter, by series.</summary>
    private sealed class Selection(int column)
    {
        // Sorted, so that a mean over series does not depend on the order of the rows.
        private readonly SortedDictionary<string, LabelledRecords> _series = new(StringComparer.OrdinalIgnoreCase);

        public int Column => column;

        public IEnumerable<LabelledRecords> All => _series.Values;

        public List<PriceRecord> Records(string[] labels)
        {
            var key = Cells.Composed(string.Join('\0', labels));
            return (_series.TryGetValue(key, out var known) ? known : _series[key] = new(labels, [])).Records;
        }
    }
}
