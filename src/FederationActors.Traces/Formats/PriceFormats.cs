using FederationActors.Traces.Prices;
using FederationActors.Traces.Tables;

namespace FederationActors.Traces.Formats;

/// <summary>Formats of timestamped prices. They are read alike, and differ in what is known beyond the table.</summary>
internal static class PriceFormats
{
    private static readonly string[] SmardWords = ["originalauflösungen", "auflösungen", "resolutions", "deutschland luxemburg"];

    /// <summary>Snapshots of EC2 spot prices, in which -1 stands for a price that was not collected.</summary>
    public static TraceFormat<PriceRequest> SpotLake { get; } = Timestamped(
        "spotlake",
        table => table.Columns.Has("SpotPrice") && table.Columns.Has("SPS", "IF", "Savings", "AZ"),
        table => new() { Price = table.Columns.Required("SpotPrice"), Missing = -1 });

    /// <summary>Day-ahead prices from the ENTSO-E Transparency Platform, in its old and its new export.</summary>
    public static TraceFormat<PriceRequest> Entsoe { get; } = Timestamped(
        "entsoe",
        table => table.Columns.Has("MTU"),
        table => new()
        {
            Price = table.Columns.Named("Day-ahead Price") is [var only] ? only : null,
            DateOrder = DateOrder.DayFirst,
        });

    /// <summary>Wholesale prices in German or English. The times are German, though the files do not say so.</summary>
    public static TraceFormat<PriceRequest> Smard { get; } = Timestamped(
        "smard",
        table => table.Columns.Has("Datum von", "Datum", "Start date", "Date")
            && table.Columns.All.Any(column => table.Columns[column].Contains("/MWh]", StringComparison.OrdinalIgnoreCase)
                && (table.Columns.Has("Datum von") || table.Columns.HasWord(column, SmardWords))),
        _ => new() { Zone = "Europe/Berlin" });

    /// <summary>Energi Data Service gives each time in UTC and in Danish time.</summary>
    public static TraceFormat<PriceRequest> Energinet { get; } = Timestamped(
        "energinet",
        table => table.Columns.Has("HourDK", "TimeDK")
            || (table.Columns.Has("HourUTC", "TimeUTC") && table.Columns.Has("PriceArea")),
        _ => new() { Zone = "Europe/Copenhagen" });

    /// <summary>Any table with a time column and price columns, long or wide.</summary>
    public static TraceFormat<PriceRequest> Table { get; } = Timestamped("table", _ => true, MarketHints);

    public static TraceFormat<PriceRequest> Timestamped(
        string name, Func<TraceTable, bool> recognises, Func<TraceTable, PriceHints> hints) =>
            new(name, recognises, (table, requests) => new TimestampedPrices(table, requests, hints(table)));

    // AEMO, ERCOT and Nord Pool write their own time, and their files do not say so.
    private static PriceHints MarketHints(TraceTable table) => table.Columns switch
    {
        var names when names.Has("SettlementDate") && names.Has("RRP") =>
            new() { Price = names.Optional("RRP"), Zone = "+10:00" },
        var names when names.Has("DeliveryDate") && names.Has("SettlementPointPrice") =>
            new() { Zone = "America/Chicago", DateOrder = DateOrder.MonthFirst },
        var names when names.Has("Hours") && (names.Has("SYS") || table.Shape.Titles.Any(IsNordPoolTitle)) =>
            new() { Zone = "Europe/Oslo", DateOrder = DateOrder.DayFirst },
        _ => new(),
    };

    private static bool IsNordPoolTitle(string title) => title.Contains("Elspot", StringComparison.OrdinalIgnoreCase);
}
