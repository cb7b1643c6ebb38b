using FederationActors.Core;
using FederationActors.Core.Text;
using FederationActors.Traces.Tables;

namespace FederationActors.Traces.Networks;

/// <summary>Asks for numbers between regions. <paramref name="Max"/> limits each once it is scaled.</summary>
internal sealed record LinkRequest(string Kind, TraceSource Source, double Scale, double Max);

/// <summary>Reads numbers between regions: a row for each pair, or a matrix with a row for each sender.</summary>
internal static class LinkTable
{
    /// <summary>Adds the file's links between these regions to <paramref name="links"/>. It may hold others too.</summary>
    public static TraceFindings Read(
        LinkRequest request, IReadOnlyList<string> regions, Dictionary<(string From, string To), double> links)
    {
        var (source, notes) = (request.Source, new TraceNotes());
        using var table = new TraceTable(source);
        var layout = new LinkColumns(table, source);
        var rows = Rows(table, request, layout);
        var names = rows.SelectMany(row => new[] { row.From, row.To }).Distinct(StringComparer.OrdinalIgnoreCase).ToList();
        var byShortName = names.ToLookup(WithoutProvider, StringComparer.OrdinalIgnoreCase);
        var regionsOf = regions.ToLookup(region => NameOf(region, byShortName, source) ?? "", StringComparer.OrdinalIgnoreCase);
        var absent = regionsOf[""].ToList();
        if (absent.Count == regions.Count)
        {
            throw source.Error(
                "file",
                $"{source.Name} names none of the regions {Wording.List(regions)}",
                $"Give each cloud a 'region' of the file: {Wording.List(names)}");
        }

        foreach (var (pair, row) in
            from row in rows from sender in regionsOf[row.From] from host in regionsOf[row.To] select ((sender, host), row))
        {
            if (!links.TryAdd(pair, row.Value) && links[pair] != row.Value)
            {
                throw new InputException(
                    table.PlaceOf(row.Place),
                    string.Create(
                        CultureInfo.InvariantCulture,
                        $"there are two values from {Wording.Quote(row.From)} to {Wording.Quote(row.To)}: "
                            + $"{row.Value} here, and {links[pair]} before"),
                    $"Keep one, or choose rows with 'where'; the columns are {table.Columns.List(table.Columns.All)}");
            }
        }

        notes.AddFactsOf(table);
        if (layout.To is not null)
        {
            notes.AddFact("column", table.Columns[layout.Values[0]]);
        }

        notes.AddFact("links", links.Count);
        notes.WarnIf(
            absent.Count > 0,
            $"{source.Name}: it has no links for {Wording.List(absent.ConvertAll(Wording.Quote))}. Check 'region'.");
        return new(
            [new([.. regions.Except(absent)], request.Kind, source.Name, layout.To is null ? "matrix" : "table", notes.Facts)],
            notes.Warnings,
            table.FilesRead);
    }

    private static List<Link> Rows(TraceTable table, LinkRequest request, LinkColumns layout)
    {
        var router = new RowRouter<bool>(table, [request.Source.Where], [], (_, _) => [true]);
        var links = new List<Link>();
        string Region(int column) => !table[column].IsEmpty
            ? Cells.Composed(table[column].ToString())
            : throw table.Error(column, "names no region", "Fill it in, or remove the row");
        while (table.Next())
        {
            foreach (var column in router.Current().Length > 0 ? layout.Values : [])
            {
                if (table.Numbers.Optional(column) * request.Scale is { } value)
                {
                    links.Add(new(
                        Region(layout.From),
                        layout.To is { } to ? Region(to) : Cells.Composed(table.Columns[column]),
                        value >= 0 && value <= request.Max ? value + 0.0 : throw table.Error(
                            column,
                            value < 0 ? "is negative" : $"is over the limit of {Wording.Number((long)request.Max)}",
                            "Correct the cell, or leave it empty"),
                        table.Here));
                    table.CheckKept(links.Count, "links");
                }
            }
        }

        return links;
    }

    // One table says aws:eu-north-1 where another says eu-north-1, and a cloud has only one region for both.
    private static string WithoutProvider(string name) => name[(name.IndexOf(':', StringComparison.Ordinal) + 1)..];

    private static string? NameOf(string region, ILookup<string, string> byShortName, TraceSource source)
    {
        var wanted = Cells.Composed(region);
        var alike = byShortName[WithoutProvider(wanted)].ToList();
        return alike.Find(name => name.Equals(wanted, StringComparison.OrdinalIgnoreCase))
            ?? alike.FindAll(name => name == WithoutProvider(name) || wanted == WithoutProvider(wanted)) switch
            {
                [] => null,
                [var only] => only,
                var several => throw source.Error(
                    "file",
                    $"the region {Wording.Quote(region)} fits several in {source.Name}: {Wording.List(several)}",
                    "Give 'region' in full"),
            };
    }

    private sealed record Link(string From, string To, double Value, RowPlace Place);
}
