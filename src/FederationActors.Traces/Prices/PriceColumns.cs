using System.Text.RegularExpressions;
using FederationActors.Traces.Tables;

namespace FederationActors.Traces.Prices;

/// <summary>What a format knows of its files. Whatever it leaves open is told from the table.</summary>
internal sealed record PriceHints
{
    /// <summary>The price column to take when the user names none.</summary>
    public int? Price { get; init; }

    /// <summary>The zone of times that have no offset.</summary>
    public string? Zone { get; init; }

    public DateOrder? DateOrder { get; init; }

    /// <summary>A number that stands for a missing price.</summary>
    public double? Missing { get; init; }
}

/// <summary>Tells which columns of a table hold the prices and the labels of series.</summary>
internal sealed partial class PriceColumns
{
    private readonly TraceTable _table;
    private readonly ColumnNames _names;
    private readonly PriceHints _hints;
    private readonly int[] _rest;

    public PriceColumns(TraceTable table, PriceRequest request, PriceHints hints)
    {
        (_table, _names, _hints) = (table, table.Columns, hints);
        Times = new(table, request);
        _rest = [.. _names.All.Except(Times.All).Where(column => !IsBookkeeping(column))];
        Labels = request.SeriesColumns(_names) ?? [.. _rest.Where(IsLabel)];
    }

    public TimeColumns Times { get; }

    public int[] Labels { get; }

    /// <summary>Whether a column's name speaks of prices, or of what tells series apart.</summary>
    public static bool MayHoldValues(ColumnNames names, int column) =>
        PriceWord().IsMatch(names[column]) || LabelWord().IsMatch(names.Words(column));

    /// <summary>Whether a column's name speaks of a place or a product, and so hardly of a note on one series.</summary>
    public bool NamesSeries(int column) => SeriesWord().IsMatch(_names.Words(column));

    public int Price(PriceRequest request)
    {
        if ((request.Source.Column(_table, "column") ?? _hints.Price) is { } chosen)
        {
            return chosen;
        }

        var filtered = request.Where.Columns(_names);
        var numeric = _rest.Except([.. Labels, .. filtered]).Where(column => !IsLabel(column)).ToArray();
        var named = Array.FindAll(numeric, column => PriceWord().IsMatch(_names[column]));
        return (named.Length > 0 ? named : numeric) switch
        {
            [var only] => only,
            [] => throw request.Error(
                "file",
                $"no column of {request.File} holds {request.Kind}; its columns are {_names.List(_names.All)}",
                "Name it with 'column'"),
            var several when Times.HasOnlyDates && several.Count(IsNumbered) >= 23 => throw request.Error(
                "file",
                $"{request.File} has a row for each day and a column for each hour",
                "Reshape it to a row for each hour, with the columns date, hour and price"),
            var several => throw request.Error(
                "file",
                $"{request.File} has several {request.Noun} columns: {_names.List(several)}",
                "Choose one with 'column', by its name or the start of it"),
        };
    }

    private bool IsNumbered(int column) =>
        TimeColumns.Number(_names[column]) is not null || TimeText.ParseClock(_names[column]) is not null;

    private bool IsPriceName(int column) => _names.Named("price", "spotPrice").Contains(column);

    private bool IsBookkeeping(int column) =>
        _names.Named("", "id", "index", "row", "no", "unnamed0", "indexLevel0")
            .Concat(_names.Named("note", "notes", "comment", "comments", "remark", "remarks"))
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

    [GeneratedRegex(@"pri[cxs]|preis|precio|prezzo|cost|lmp|/[mk]wh", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex PriceWord();

    [GeneratedRegex(@" (id|zone|region|area|node|site|cloud|location|market|type|series|sequence|code) \z")]
    private static partial Regex LabelWord();

    [GeneratedRegex("(?<! time) (zone|az|region|area|country|node|point|hub|site|cloud|location|market|instance|product) ")]
    private static partial Regex SeriesWord();
}
