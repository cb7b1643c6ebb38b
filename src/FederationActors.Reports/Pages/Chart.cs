using System.Text.Json.Serialization;
using FederationActors.Results.Details;
using FederationActors.Results.Sweeps;

namespace FederationActors.Reports.Pages;

/// <summary>A chart as <c>report.js</c> gets it. The script only draws; every number is worked out before.</summary>
internal sealed record Chart(string Title, Axis X, Axis Y, IReadOnlyList<Series> Series) : Exhibit(Title)
{
    /// <summary>Takes the page's whole width.</summary>
    public bool Wide { get; init; }

    /// <summary>The axis of the series that are <see cref="Series.OnRight"/>.</summary>
    public Axis? Right { get; init; }

    /// <summary>Bars lie along the x axis, end to end.</summary>
    public bool Stacked { get; init; }

    /// <summary>A lying bar for each name, with a part for each of the series, as <c>Series.Bars</c> gives them.</summary>
    public static Chart Stack(string title, Axis names, Axis values, params Series[] parts) =>
        new(title, values, names, [.. parts.Select(part => part with { X = part.Y, Y = part.X })]) { Stacked = true };
}

/// <summary>An axis. Its title names the unit.</summary>
internal sealed record Axis(string Title)
{
    public static Axis Slots { get; } = new("Slot (hours from the start)") { FromZero = false };

    /// <summary>The names of the positions 0, 1, 2 and so on, if the axis lists things.</summary>
    public IReadOnlyList<string>? Labels { get; init; }

    /// <summary>The only values to mark, if not round ones.</summary>
    public IReadOnlyList<double>? Ticks { get; init; }

    /// <summary>If set, the values are hours from this time in UTC, and are shown as dates.</summary>
    public DateTime? Start { get; init; }

    public bool Logarithmic { get; init; }

    public bool FromZero { get; init; } = true;

    /// <summary>The two ends to show at first, if not all the data.</summary>
    public IReadOnlyList<double>? Range { get; init; }

    /// <summary>The axis of a run's slots, with dates if it has any.</summary>
    public static Axis Of(ReportDetails run)
    {
        var (step, start) = (run.Timeline.SlotsPerPoint, run.Start);
        var title = start is null
            ? step == 1 ? Slots.Title : $"Slot (hours; each point covers {step})"
            : step == 1 ? "Time (UTC)" : $"Time (UTC; each point covers {step} hours)";
        return Slots with { Title = title, Start = start?.UtcDateTime };
    }

    public static IReadOnlyList<double> Positions(int count) =>
        [.. Enumerable.Range(0, count).Select(position => (double)position)];

    public Axis As(AxisSpec? asked) => asked is null ? this : this with
    {
        Title = asked.Label ?? (
            asked.Logarithmic is not true ? Title
            : Title.EndsWith(')') ? $"{Title[..^1]}, log scale)"
            : $"{Title} (log scale)"),
        Logarithmic = asked.Logarithmic ?? false,
        Range = asked.Range is [_, _] ? asked.Range : null,
    };

    public bool Shows(double value) =>
        (!Logarithmic || value > 0) && (Range is not [var low, var high] || (value >= low && value <= high));
}

/// <summary>One line or set of bars. A value that is not a number leaves a gap.</summary>
internal sealed record Series(string Name, Mark Mark, int Colour, IReadOnlyList<double> X, IReadOnlyList<double> Y)
{
    /// <summary>The colour of whatever the others are compared with. All other colours index the palette.</summary>
    public const int Grey = -1;

    /// <summary>0 for a solid line, else which pattern of dashes.</summary>
    public int Dash { get; init; }

    public bool OnRight { get; init; }

    /// <summary>The lower edge of a band, or how far each point's confidence interval reaches to either side.</summary>
    public IReadOnlyList<double>? Spread { get; init; }

    /// <summary>A few words beside each point.</summary>
    public IReadOnlyList<string>? Labels { get; init; }

    /// <summary>A bar at each position of an axis that lists things.</summary>
    public static Series Bars(string name, int colour, IEnumerable<double> values)
    {
        double[] heights = [.. values];
        return new(name, Mark.Bars, colour, Axis.Positions(heights.Length), heights);
    }

    public static Series Bars(string name, int colour, long[] counts) =>
        Bars(name, colour, counts.Select(count => (double)count));

    /// <summary>The same name and style through some means, with error bars where they have intervals.</summary>
    public Series Through(IReadOnlyList<(double X, Interval Y)> points) => this with
    {
        X = [.. points.Select(point => point.X)],
        Y = [.. points.Select(point => point.Y.Mean)],
        Spread = points.Any(point => point.Y.N > 1) ? [.. points.Select(point => point.Y.Margin ?? double.NaN)] : null,
    };
}

[JsonConverter(typeof(JsonStringEnumConverter<Mark>))]
internal enum Mark
{
    Line,
    Steps,
    Bars,
    Band,
    JoinedPoints,
    Points,
}
