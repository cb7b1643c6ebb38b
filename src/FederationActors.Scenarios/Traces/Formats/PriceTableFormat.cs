namespace FederationActors.Scenarios;

/// <summary>Any table with a time column and price columns, long or wide.</summary>
internal sealed class PriceTableFormat : TimedFormat
{
    public override string Name => "table";

    public override bool Recognises(Table table) => true;

    protected override PriceHints Hints(Table table) => new();
}
