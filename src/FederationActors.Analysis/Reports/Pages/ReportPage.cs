namespace FederationActors.Analysis;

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
    IReadOnlyList<Chapter> Chapters);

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
    : Exhibit(Title);

/// <summary>The text of a file, folded away until it is asked for.</summary>
internal sealed record Listing(string Title, string Text) : Exhibit(Title);
