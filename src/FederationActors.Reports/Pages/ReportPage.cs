using FederationActors.Results.Metrics;

namespace FederationActors.Reports.Pages;

/// <summary>What a report says, before it is laid out. Every string is plain text.</summary>
/// <param name="Subject">What was run, in a few words.</param>
/// <param name="Headline">The answer.</param>
/// <param name="Answer">The sentences that the headline must not be quoted without.</param>
/// <param name="Tiles">The main figures.</param>
/// <param name="Cautions">What may mislead.</param>
/// <param name="Chapters">The evidence.</param>
internal sealed record ReportPage(
    string Subject,
    string Headline,
    IReadOnlyList<string> Answer,
    IReadOnlyList<Tile> Tiles,
    IReadOnlyList<string> Cautions,
    IReadOnlyList<Chapter> Chapters)
{
    /// <summary>False if no run on the page trades on a spot market, so that rent and subsidies need no words.</summary>
    public bool HasSpotTrade { get; init; } = true;

    public IEnumerable<(string Term, string Meaning)> Terms()
    {
        yield return (
            Metric.ResourceCost.Title,
            "What a cloud's jobs cost, wherever they ran: VMs at the host's price, egress and drop penalties.");
        yield return (
            Metric.NetCost.Title,
            HasSpotTrade
                ? "What leaves a cloud's purse, auction payments and rent included. A subsidy lowers it but saves nothing."
                : "What leaves a cloud's purse: its own VMs, egress, drop penalties and what it pays hosts, "
                    + "less what guests pay it.");
        if (HasSpotTrade)
        {
            yield return (Metric.Balance.Title, "The sum of all auction payments. Below 0, someone must pay it as a subsidy.");
        }

        yield return (
            "Units",
            "A slot is an hour, and a VM-slot is one VM for one slot. Money is in the currency of the scenario's prices.");
    }
}

/// <summary>One large figure, with what it is to be compared with.</summary>
internal sealed record Tile(string Label, string Value, string Beside);

internal sealed record Chapter(string Title, IReadOnlyList<Exhibit> Exhibits)
{
    public string Note { get; init; } = "";
}

/// <summary>A chart, a table or a listing.</summary>
/// <param name="Title">What it shows.</param>
internal abstract record Exhibit(string Title)
{
    /// <summary>How to read it.</summary>
    public string Note { get; init; } = "";
}

/// <summary>A table whose first <paramref name="NameColumns"/> columns hold names, and the rest numbers.</summary>
internal sealed record FigureTable(string Title, int NameColumns, IReadOnlyList<string> Headings, IReadOnlyList<string[]> Rows)
    : Exhibit(Title)
{
    /// <summary>At most so many rows. If any are left out, the note tells where the rest is.</summary>
    public FigureTable Abridged(int most, string rest) =>
        Rows.Count <= most ? this : this with { Rows = [.. Rows.Take(most)], Note = $"{Note} {rest}".TrimStart() };
}

/// <summary>The text of a file, folded away until it is asked for.</summary>
internal sealed record Listing(string Title, string Text) : Exhibit(Title);
