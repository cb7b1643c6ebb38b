using System.Text.RegularExpressions;
using FederationActors.Core.Text;

namespace FederationActors.Traces.Tables;

/// <summary>
/// Chooses the zone of times that have no offset: the header's, else the user's, else the format's, else UTC.
/// </summary>
internal static partial class ZoneChoice
{
    /// <summary>At the first row whose time has no offset. The usual zone is that of the format's publisher.</summary>
    public static TimeZoneInfo For(TraceTable table, int column, TraceRequest request, string? usual)
    {
        if (Stated(table.Columns, column) is { } stated)
        {
            return Load(table, stated);
        }

        if (request.TimeZone is { } set)
        {
            return set;
        }

        if ((Likely(table.Columns, column) ?? usual) is { } likely)
        {
            return Load(table, likely);
        }

        var hint = table.Shape.Titles.Prepend(table.Columns.Words(column)).FirstOrDefault(text => OtherZone().IsMatch(text));
        return hint is null ? TimeZoneInfo.Utc : throw table.Error(
            column,
            $"has no offset, and {Wording.Quote(hint.Trim())} suggests that it is not UTC",
            "Set 'timeZone', such as Europe/Berlin, America/New_York or UTC");
    }

    /// <summary>The zone that a column's name gives beyond doubt.</summary>
    public static string? Stated(ColumnNames names, int column) =>
        NamedZone().Match(names[column]) is { Success: true } named ? named.Value
        : names.HasWord(column, "utc", "gmt", "hourutc", "timeutc") ? "UTC"
        : names.HasWord(column, "cest", "mesz") ? "Europe/Brussels"
        : names.HasWord(column, "eest") ? "Europe/Helsinki"
        : names.HasWord(column, "wet") && names.HasWord(column, "west") ? "Europe/Lisbon"
        : null;

    public static bool IsMentioned(ColumnNames names, int column) =>
        Stated(names, column) is not null || OtherZone().IsMatch(names.Words(column));

    // Publishers write CET for Central European clocks all year round.
    private static string? Likely(ColumnNames names, int column) =>
        names.HasWord(column, "cet", "mez") ? "Europe/Brussels" : names.HasWord(column, "eet") ? "Europe/Helsinki" : null;

    private static TimeZoneInfo Load(TraceTable table, string name) => Times.Zone(name) ?? throw table.Error(
        $"the times are in the zone {Wording.Quote(name)}, which this system does not know",
        "Install its time zone data (tzdata)");

    [GeneratedRegex(@"(?<=(?i:UTC|GMT) ?)[-+][0-9]{1,2}(:?[0-9]{2})?|(Africa|America|Asia|Australia|Europe|Pacific)/[A-Za-z_]+")]
    private static partial Regex NamedZone();

    [GeneratedRegex(
        @"\b(lo[ck]al|ortszeit|[ce]es?t|mes?z|[ecmp][sdp]t|bst|jst|aest|eastern|pacific"
            + @"|(europe|america|asia|australia)/\w+)\b|(utc|gmt) ?[-+]0?[1-9]",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex OtherZone();
}
