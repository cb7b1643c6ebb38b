using System.Text.RegularExpressions;

namespace FederationActors.Scenarios;

/// <summary>What a format knows of its files. Whatever it leaves open is told from the table.</summary>
internal sealed record PriceHints
{
    /// <summary>The price column to take when the scenario names none.</summary>
    public int? Price { get; init; }

    /// <summary>The zone of times that have no offset.</summary>
    public string? Zone { get; init; }

    public bool DayFirst { get; init; }

    /// <summary>A number that stands for a missing price.</summary>
    public double? Missing { get; init; }
}

/// <summary>Tells which columns of a table hold the time, the prices and the labels of series.</summary>
internal sealed partial class PriceColumns
{
    private readonly TraceTable _table;
    private readonly ColumnNames _names;
    private readonly PriceHints _hints;
    private readonly int[] _times;
    private readonly int[] _rest;

    public PriceColumns(TraceTable table, PriceRequest request, PriceHints hints)
    {
        (_table, _names, _hints) = (table, table.Columns, hints);
        _times = [.. _names.All.Where(IsTime)];
        Time = request.Column(table, "time") ?? ChooseTime(request);
        var clocks = _names.All.Where(column => table.Mostly(column, cell => TimeText.ParseClock(cell) is not null)).ToArray();
        var hasClock = table.Sample(Time).Any(cell => TimeText.Parse(cell) is not { Clock: null or { Ticks: 0 } });
        Clock = hasClock || clocks.Length == 0 ? null : clocks.OrderBy(IsEnd).First();
        _rest = [.. _names.All.Except([Time, .. _times, .. clocks]).Where(column => !IsBookkeeping(column))];
        Labels = request.Series?.Select(name => _names.Find(name, request.Section.PlaceOf("series"))).Distinct().ToArray()
            ?? [.. _rest.Where(IsLabel)];
    }

    public int Time { get; }

    /// <summary>The time of day, where <see cref="Time"/> holds only dates.</summary>
    public int? Clock { get; }

    public int[] Labels { get; }

    /// <summary>Whether the time's name says that it ends a period, though it is read as the start.</summary>
    public bool TimeIsEnd => IsEnd(Clock ?? Time);

    public int Price(PriceRequest request)
    {
        if ((request.Column(_table, "column") ?? _hints.Price) is { } chosen)
        {
            return chosen;
        }

        var filtered = request.Where.Conditions.Select(condition => _names.Find(condition.Column, condition.Place));
        var numeric = _rest.Except([.. Labels, .. filtered]).Where(column => !IsLabel(column)).ToArray();
        var named = Array.FindAll(numeric, column => PriceWord().IsMatch(_names[column]));
        return (named.Length > 0 ? named : numeric) switch
        {
            [var only] => only,
            [] => throw request.Section.Error(
                "file",
                $"no column of {request.File} holds prices; its columns are {_names.List(_names.All)}",
                "Name it with 'column'"),
            var several => throw request.Section.Error(
                "file",
                $"{request.File} has several price columns: {_names.List(several)}",
                "Choose one with 'column', by its name or the start of it"),
        };
    }

    private bool IsTime(int column) =>
        (_table.Mostly(column, cell => TimeText.Parse(cell) is not null) && !IsPriceName(column))
        || (_table.Mostly(column, TimeReader.IsEpoch) && (_table.Shape.Header is null || TimeWord().IsMatch(_names[column])));

    private bool IsPriceName(int column) => _names.Named("price", "spotPrice").Contains(column);

    private bool IsEnd(int column) => _names.Says(column, "end", "ending", "ende", "bis", "to", "until", "till");

    private bool IsBookkeeping(int column) =>
        _names.Named("", "id", "index", "row", "no", "unnamed0", "note", "notes", "comment", "comments", "remark", "remarks")
            .Contains(column)
        && !PriceWord().IsMatch(_names[column]);

    // Words label a series, and so do numbers under a name such as "node".
    private bool IsLabel(int column)
    {
        if (IsPriceName(column) || !_table.Sample(column).Any())
        {
            return LabelWord().IsMatch(_names.Words(column));
        }

        var speaksOfPrice = PriceWord().IsMatch(_names[column]);
        return _table.Mostly(column, NumberText.IsNumber)
            ? LabelWord().IsMatch(_names.Words(column)) && !speaksOfPrice
            : !speaksOfPrice || !_table.Sample(column).Any(NumberText.IsNumber);
    }

    private int ChooseTime(PriceRequest request)
    {
        var found = _times.Length > 0 ? _times : [.. _names.All.Where(column => TimeWord().IsMatch(_names[column])).Take(1)];
        var starts = found.All(IsEnd) ? found : Array.FindAll(found, column => !IsEnd(column));
        var timed = Array.FindAll(
            starts, column => _table.Sample(column).Any(cell => TimeText.Parse(cell) is not { Clock: null }));
        var certain = Array.FindAll(timed, column => FirstInstant(column) is not null);
        return (certain.Length > 0 ? [.. certain.DistinctBy(FirstInstant)] : timed.Length > 0 ? timed : starts) switch
        {
            [var only] => only,
            [] => throw request.Section.Error(
                "file",
                $"no column of {request.File} holds times or is named 'slot'; its columns are {_names.List(_names.All)}",
                "Check that this is a file of prices, or name the column with 'time'"),
            var several => throw request.Section.Error(
                "file",
                $"{request.File} has several time columns: {_names.List(several)}",
                "Choose the start of each price with 'time'"),
        };
    }

    /// <summary>The second of a column's first time, if that needs no local zone to be known.</summary>
    private long? FirstInstant(int column)
    {
        var cell = _table.Sample(column).First();
        if (NumberText.Parse(cell).WithPoint is { } number)
        {
            return (long?)(number * Times.EpochUnit(number) / TimeSpan.TicksPerSecond)
                + (DateTime.UnixEpoch.Ticks / TimeSpan.TicksPerSecond);
        }

        var written = TimeText.Parse(cell);
        var offset = written?.Offset ?? (ZoneChoice.Stated(_names, column) == "UTC" ? TimeSpan.Zero : null);
        return (written?.OnTheWall(written.DayFirst ?? true) - offset)?.Ticks / TimeSpan.TicksPerSecond;
    }

    [GeneratedRegex(
        @"time|dat[eu]|epoch|unix|zeit|hour|start|\A(ts|t|when)\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TimeWord();

    [GeneratedRegex(@"pri[cxs]|preis|precio|prezzo|cost|lmp|/[mk]wh", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex PriceWord();

    [GeneratedRegex(@" (id|zone|region|area|node|site|cloud|location|market|type|series|sequence|code) \z")]
    private static partial Regex LabelWord();
}
