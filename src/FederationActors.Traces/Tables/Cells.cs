namespace FederationActors.Traces.Tables;

/// <summary>What a cell's text is, before it is known what its column means.</summary>
internal static class Cells
{
    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> NoValue = new HashSet<string>(
        ["", "-", "--", "–", "—", "n/a", "#n/a", "na", "n/e", "nan", "nat", "null", "none", "unknown"],
        StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();

    public static bool IsMissing(ReadOnlySpan<char> cell) => cell is not [>= '0' and <= '9', ..] && NoValue.Contains(cell);

    /// <summary>A number or a time, which no header holds.</summary>
    public static bool IsValue(string cell) => NumberText.IsNumber(cell) || TimeText.Parse(cell) is not null;

    public static bool? ParseFlag(string cell) => cell.ToUpperInvariant() switch
    {
        "Y" or "YES" or "T" or "TRUE" or "1" => true,
        "N" or "NO" or "F" or "FALSE" or "0" => false,
        _ => null,
    };

    public static ReadOnlySpan<char> Clean(ReadOnlySpan<char> cell)
    {
        // Files that were joined end to end have a byte-order mark at each seam.
        cell = cell.TrimStart('\uFEFF').Trim();
        return cell is not ['"', .. var inner, '"'] ? cell
            : inner.Contains('"') ? inner.Trim().ToString().Replace("\"\"", "\"", StringComparison.Ordinal)
            : inner.Trim();
    }

    /// <summary>Text in which an accented letter is one character, however it was typed.</summary>
    public static string Composed(string text) =>
        text.AsSpan().ContainsAnyInRange('\u0300', '\u036F') && !text.AsSpan().ContainsAnyInRange('\uD800', '\uFFFF')
            ? text.Normalize()
            : text;
}
