using FederationActors.Core;
using FederationActors.Traces.Tables;

namespace FederationActors.Traces.Networks;

/// <summary>Tells which columns of a table of links hold the two regions and the values.</summary>
internal sealed class LinkColumns
{
    private readonly ColumnNames _names;

    public LinkColumns(TraceTable table, TraceSource source)
    {
        _names = table.Columns;
        InputException Error(string cause, string mend) =>
            source.Error("file", $"in {source.Name} {cause}; its columns are {_names.List(_names.All)}", mend);
        var filtered = source.Where.Columns(_names);
        var free = _names.All.Except(_names.Named("id", "index", "unnamed0")).ToArray();
        var texts = Array.FindAll(free, column => table.Mostly(column, cell => !NumberText.IsNumber(cell)));
        var from = source.Column(table, "from") ?? Naming("from", "src", "source", "origin", "sender");
        var to = source.Column(table, "to") ?? Naming("to", "dst", "dest", "destination", "target", "receiver");

        // The corner of a matrix may say "from/to".
        if (table.Shape.Header is not null && (source["column"] ?? source["to"]) is null
            && (to ?? from) == from && texts is [] or [0])
        {
            Values = [.. _names.All.Skip(1)];
            return;
        }

        (From, To) = (from, to) switch
        {
            ({ } sender, { } host) when sender != host => (sender, host),
            (null, null) when texts is [var first, var second] => (first, second),
            _ => throw Error("it is unclear which columns hold the two regions", "Name them with 'from' and 'to'"),
        };
        var numeric = free.Except([From, To.Value, .. texts, .. filtered]).Where(column => table.Sample(column).Any()).ToArray();
        Values = source.Column(table, "column") is { } chosen ? [chosen]
            : numeric.Length == 1 ? numeric
            : Array.FindAll(numeric, column => _names.HasWord(column, "avg", "average", "mean")) is [var mean] ? [mean]
            : throw Error("it is unclear which column holds the values", "Choose one with 'column'");
    }

    public int From { get; }

    /// <summary>Null in a matrix, where each column of values is named for its region.</summary>
    public int? To { get; }

    public int[] Values { get; }

    private int? Naming(params string[] words)
    {
        var said = _names.All.Where(column => _names.HasWord(column, words)).ToArray();
        var regions = said.Length > 1 ? Array.FindAll(said, column => _names.HasWord(column, "region")) : said;
        return regions is [var only] ? only : null;
    }
}
