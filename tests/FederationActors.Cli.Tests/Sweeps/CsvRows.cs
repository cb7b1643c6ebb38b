using System.Globalization;
using nietras.SeparatedValues;

namespace FederationActors.Cli.Tests;

/// <summary>Reads a result table as a user's script would.</summary>
internal static class CsvRows
{
    public static List<Dictionary<string, string>> Read(string path)
    {
        using var reader = Sep.New(',').Reader(options => options with { Unescape = true }).FromFile(path);
        var (columns, rows) = (reader.Header.ColNames, new List<Dictionary<string, string>>());
        foreach (var row in reader)
        {
            rows.Add(columns.Zip(row[..].ToStringsArray()).ToDictionary());
        }

        return rows;
    }

    public static double Number(this Dictionary<string, string> row, string column) =>
        double.Parse(row[column], CultureInfo.InvariantCulture);
}
