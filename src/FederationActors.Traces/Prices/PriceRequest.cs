using FederationActors.Core.Model;
using FederationActors.Core.Text;
using FederationActors.Traces.Tables;

namespace FederationActors.Traces.Prices;

/// <summary>Asks for a price or a carbon intensity for each slot.</summary>
internal sealed class PriceRequest(string kind, TraceSource source, TraceContext context) : TraceRequest(kind, source, context)
{
    /// <summary>The columns that tell series apart, if the user names them.</summary>
    public string[]? Series { get; init; }

    /// <summary>The start of slot 0.</summary>
    public long? From { get => field ?? OwnFrom ?? Context.Start; private set; }

    /// <summary>The request whose first price set <see cref="From"/>, if the user did not.</summary>
    public PriceRequest? StartedBy { get; private set; }

    public string? Combine => Source["combine"];

    /// <summary>Whether a price's time ends its period, if the user says.</summary>
    public bool? StampsEnd => Source["stamps"] is { } side ? side == "end" : null;

    /// <summary>What messages call one value.</summary>
    public string Noun => Kind == "prices" ? "price" : Kind;

    public bool FollowsStart => Context.Start is not null && OwnFrom is null;

    public override string Signature => field ??= $"{SignatureWithout(["from"])} {(StartedBy is null ? OwnFrom : From)}";

    public override string Selection => field ??= $"{Kind} {Where.Signature} {Source["column"]}";

    protected override string[] OwnKeys => ["where", "column", "from", "scale", "combine"];

    /// <summary>Null unless the user names them.</summary>
    public int[]? SeriesColumns(ColumnNames names) =>
        Series?.Select(name => names.Find(name, Source.PlaceOf("series"))).Distinct().ToArray();

    public void StartWith(PriceRequest latest, long from) => (StartedBy, From) = (latest, from);

    public double Scaled(double price) => Math.Abs(price * Scale) <= Limits.Money
        ? (price * Scale) + 0.0
        : throw Error(
            "scale", $"a scaled price is over the limit of {Wording.Number((long)Limits.Money)}", "Use a smaller scale");
}
