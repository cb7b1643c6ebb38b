namespace FederationActors.Scenarios;

/// <summary>Wholesale prices from SMARD, in German or English. Its times are German, though its files do not say so.</summary>
internal sealed class SmardFormat : TimedFormat
{
    public override string Name => "smard";

    public override bool Recognises(Table table) => table.Columns.Has("Datum von", "Datum", "Start date", "Date")
        && table.Columns.All.Any(column => table.Columns.Says(column, "mwh", "m wh")
            && (table.Columns.Has("Datum von") || table.Columns.Says(column, "originalauflösungen", "auflösungen", "resolutions", "luxemburg", "luxembourg")));

    protected override PriceHints Hints(Table table) => new() { Zone = "Europe/Berlin" };
}
