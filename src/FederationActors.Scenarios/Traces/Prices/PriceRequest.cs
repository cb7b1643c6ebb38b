namespace FederationActors.Scenarios;

/// <summary>A cloud's <c>prices: {file: …}</c>.</summary>
internal sealed class PriceRequest : TraceRequest
{
    public PriceRequest(Section section, SourceContext context)
        : base(section, context, TraceFormats.Prices)
    {
        section.OptionalText("column");
        section.OptionalText("time");
        Series = section.Raw("series") is null or { IsNull: true } ? null : section.Texts("series", mayBeEmpty: true);
        From = section.OptionalText("from") is { } from ? Instant(from) : null;
        Scale = section.Number("scale", -Limits.Scale, Limits.Scale, 1);
        Combine = section.OptionalWord("combine", ["mean", "min"]);
    }

    /// <summary>The columns that tell series apart, if the scenario names them.</summary>
    public string[]? Series { get; }

    /// <summary>The start of slot 0.</summary>
    public long? From { get; private set; }

    /// <summary>The source whose first price set <see cref="From"/>, if the scenario did not.</summary>
    public PriceRequest? StartedBy { get; private set; }

    public double Scale { get; }

    public string? Combine { get; }

    protected override string[] OwnKeys => ["where", "column", "from", "scale", "combine"];

    public void StartWith(PriceRequest latest, long from)
    {
        (StartedBy, From) = (latest, from);
        Section.Resolve("from", Scalar.Of(Times.Text(from)));
    }

    public double Scaled(double price) => Math.Abs(price * Scale) <= Limits.Money
        ? (price * Scale) + 0.0
        : throw Section.Error(
            "scale", $"a scaled price is over the limit of {Wording.Number((long)Limits.Money)}", "Use a smaller scale");

    private long Instant(string text)
    {
        var written = TimeText.Parse(text);
        var moment = written is not { Mark: null } || written.OnTheWall(dayFirst: false) is not { } wall ? null
            : written.Offset is { } offset ? new Moment(wall.Ticks - offset.Ticks)
            : Times.Of(wall, TimeZone ?? TimeZoneInfo.Utc);
        if (moment is not { Repeat: 0, Ticks: var ticks })
        {
            throw Section.Error("from", $"{Wording.Quote(text)} does not name one instant", "Write it as 2024-01-31T00:00:00Z");
        }

        Section.Resolve("from", Scalar.Of(Times.Text(ticks)));
        return ticks;
    }
}
