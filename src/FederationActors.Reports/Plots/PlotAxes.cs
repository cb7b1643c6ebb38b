using FederationActors.Reports.Runs;
using OxyPlot;
using OxyPlot.Axes;
using Axis = FederationActors.Reports.Pages.Axis;
using PlotAxis = OxyPlot.Axes.Axis;

namespace FederationActors.Reports.Plots;

/// <summary>A chart's axes as OxyPlot draws them.</summary>
internal static class PlotAxes
{
    private const int LongestTick = 24;
    private const double SmallestFont = 5;

    /// <summary>Where a value of the chart lies on the drawn axis; not a number if it has no place there.</summary>
    public static double Place(this Axis axis, double value) =>
        axis.Logarithmic && value <= 0 ? double.NaN
        : axis.Start is { } start ? DateTimeAxis.ToDouble(start) + (value / 24)
        : value;

    /// <summary>Whether its names are too wide to stand side by side.</summary>
    public static bool IsSlanted(Axis axis) =>
        axis.Labels is { } names && WidestName(axis) + 3 > ChartPlot.AreaWidth / names.Count;

    public static double WidestName(Axis axis) =>
        (axis.Labels ?? []).Select(name => Canvas.WidthOf(Tick(name), ChartPlot.SmallFont)).DefaultIfEmpty().Max();

    /// <param name="axis">What it shows.</param>
    /// <param name="position">Its side.</param>
    /// <param name="values">All that is drawn along it.</param>
    public static PlotAxis Of(Axis axis, AxisPosition position, IEnumerable<double> values)
    {
        var upright = position != AxisPosition.Bottom;
        var known = values.Where(value => double.IsFinite(axis.Place(value))).DefaultIfEmpty(1).ToList();
        var (low, high) = axis.Range is [var from, var to] ? (from, to) : Ends(axis, known.Min(), known.Max());
        var ticks = axis.Labels is { } names ? Axis.Positions(names.Count)
            : axis.Ticks ?? (axis.Logarithmic ? LogTicks(low, high) : null);
        var marked = ticks?.Where(tick => tick >= low && tick <= high).ToList();
        PlotAxis drawn = axis.Logarithmic ? new MarkedLogAxis(marked)
            : axis.Start is null ? new MarkedAxis(marked)
            : new DateTimeAxis { StringFormat = high - low > 96 ? "yyyy-MM-dd" : "MMM d, HH:mm" };
        var room = upright ? ChartPlot.AreaHeight + 10 : ChartPlot.AreaWidth;

        (drawn.Position, drawn.Key, drawn.Title) = (position, $"{position}", Canvas.Plain(axis.Title));
        (drawn.Minimum, drawn.Maximum) = (axis.Place(low), axis.Place(high));
        (drawn.FontSize, drawn.ClipTitle) = (ChartPlot.SmallFont, false);
        drawn.TitleFontSize = Math.Clamp(room / Canvas.WidthOf(axis.Title, 1), SmallestFont, ChartPlot.Font);
        (drawn.MajorTickSize, drawn.MinorTickSize) = (3, 0);
        (drawn.AxisTickToLabelDistance, drawn.AxisTitleDistance) = (2, upright ? 9 : 5);
        drawn.IntervalLength = upright ? 24 : axis.Start is null ? 34 : 64;
        drawn.Angle = !upright && IsSlanted(axis) ? -45 : 0;
        if (axis.Labels is { } labels)
        {
            drawn.LabelFormatter = place => Tick(labels[(int)Math.Round(place)]);
            (drawn.StartPosition, drawn.EndPosition) = upright ? (1, 0) : (0, 1);
        }
        else if (axis.Start is null)
        {
            drawn.LabelFormatter = value => Short(value, axis.Logarithmic ? value : Math.Max(-low, high));
        }

        if (position == AxisPosition.Left && axis.Labels is null)
        {
            (drawn.MajorGridlineStyle, drawn.MajorGridlineThickness) = (LineStyle.Solid, 0.4);
            drawn.MajorGridlineColor = OxyColor.FromRgb(225, 225, 225);
        }

        return drawn;
    }

    public static string Shortened(string text, int most) => Canvas.Plain(
        new StringInfo(text) is { LengthInTextElements: var length } info && length > most
            ? $"{info.SubstringByTextElements(0, most / 2)}...{info.SubstringByTextElements(length - (most / 2) + 2)}"
            : text);

    // A value of a grid such as {name: markup, factor: 1.2} fits without its frame.
    private static string Tick(string name) => Shortened(
        name.StartsWith("{name: ", StringComparison.Ordinal) && name.EndsWith('}') ? name["{name: ".Length..^1] : name,
        LongestTick);

    private static (double Low, double High) Ends(Axis axis, double low, double high)
    {
        if (axis.Labels is { } names)
        {
            return (-0.5, names.Count - 0.5);
        }

        if (axis.Logarithmic)
        {
            var factor = Math.Max(1.05, Math.Pow(high / low, 0.05));
            return (low / factor, high * factor);
        }

        (low, high) = axis.FromZero ? (Math.Min(low, 0), Math.Max(high, 0)) : (low, high);
        var margin = high - low > 1e-9 * Math.Abs(high) ? (high - low) / 16 : Math.Max(1, Math.Abs(high) / 16);
        return (axis.FromZero && low == 0 ? 0 : low - margin, high + margin);
    }

    private static double[] LogTicks(double low, double high)
    {
        var (first, decades) = ((int)Math.Floor(Math.Log10(low)), Math.Log10(high / low));
        double[] digits = decades > 2.5 ? [1] : [1, 2, 5];
        return decades < 0.9
            ? [.. AxisUtilities.CreateTickValues(low, high, Bins.RoundedUp((high - low) / 6))]
            : [.. Enumerable.Range(first, (int)decades + 2).Where(power => power % (1 + (int)(decades / 8)) == 0)
                .SelectMany(_ => digits, (power, digit) => digit * Math.Pow(10, power))];
    }

    private static string Short(double value, double size)
    {
        var (unit, suffix) = size >= 1e9 ? (1e9, "G") : size >= 1e6 ? (1e6, "M") : size >= 1e4 ? (1e3, "k") : (1, "");
        return Math.Abs(value) <= 1e-12 * size ? "0" : (value / unit).ToString("G9", CultureInfo.InvariantCulture) + suffix;
    }

    private sealed class MarkedAxis(List<double>? ticks) : LinearAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
        {
            base.GetTickValues(out majorLabelValues, out _, out _);
            (majorLabelValues, majorTickValues, minorTickValues) = (ticks ?? majorLabelValues, ticks ?? majorLabelValues, []);
        }
    }

    private sealed class MarkedLogAxis(List<double>? ticks) : LogarithmicAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues) =>
            (majorLabelValues, majorTickValues, minorTickValues) = (ticks ?? [], ticks ?? [], []);
    }
}
