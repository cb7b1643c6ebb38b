namespace FederationActors.Scenarios;

/// <summary>Any table with a time column and price columns, long or wide.</summary>
internal sealed class PriceTableFormat : TimedFormat
{
    public override string Name => "table";

    public override bool Recognises(TraceTable table) => true;

    protected override PriceHints Hints(TraceTable table) => new();
}
