using System.Text.RegularExpressions;
using FederationActors.Traces.Prices;
using FederationActors.Traces.Tables;

namespace FederationActors.Traces.Formats;

/// <summary>EC2 spot price history: the JSON and text of the AWS tools and the old console, and tables made from them.</summary>
internal static partial class Ec2Format
{
    public static TraceFormat<PriceRequest> Format { get; } = PriceFormats.Timestamped("ec2", Recognises, Hints);

    private static bool Recognises(TraceTable table) => table.Shape.Header is null
        ? table.Columns.All.Any(column => table.Mostly(column, cell => Zone().IsMatch(cell) || InstanceType().IsMatch(cell)))
        : table.Columns.Has("SpotPrice") && table.Columns.Has("Timestamp");

    private static PriceHints Hints(TraceTable table)
    {
        // Each tool has its own order of columns, and none writes a header.
        foreach (var column in table.Shape.Header is null ? table.Columns.All : [])
        {
            if (NameOf(table, column) is { } name && !table.Columns.Has(name))
            {
                table.Columns.Rename(column, name);
            }
        }

        return new() { Price = table.Columns.Optional("SpotPrice") };
    }

    private static string? NameOf(TraceTable table, int column) =>
        table.Mostly(column, cell => TimeText.Parse(cell) is not null || TimeReader.IsEpoch(cell)) ? "Timestamp"
        : table.Mostly(column, IsPrice) ? (table.Columns.All.Count(each => table.Mostly(each, IsPrice)) == 1 ? "SpotPrice" : null)
        : table.Mostly(column, Zone().IsMatch)
            ? (table.Columns.Has("AvailabilityZone") ? "AvailabilityZoneId" : "AvailabilityZone")
        : table.Mostly(column, InstanceType().IsMatch) ? "InstanceType"
        : table.Mostly(column, Product().IsMatch) ? "ProductDescription"
        : null;

    private static bool IsPrice(string cell) => NumberText.IsNumber(cell) && !TimeReader.IsEpoch(cell);

    [GeneratedRegex(@"\A([a-z]{2}(-[a-z]+)+-[0-9][-a-z0-9]*|[a-z]{3,5}[0-9](-[a-z0-9]+)?-az[0-9]+)\z")]
    private static partial Regex Zone();

    [GeneratedRegex(@"\A[a-z][-a-z0-9]*\.(nano|micro|small|medium|[0-9]*x?large|metal[-a-z0-9]*)\z")]
    private static partial Regex InstanceType();

    [GeneratedRegex("Linux|Windows|Ubuntu")]
    private static partial Regex Product();
}
