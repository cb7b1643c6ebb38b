using FederationActors.Reports.Pages;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;
using Series = FederationActors.Reports.Pages.Series;

namespace FederationActors.Reports.Plots;

/// <summary>A chart laid out for a journal's column, in points. It has no title, since a paper gives it a caption.</summary>
internal sealed class ChartPlot
{
    public const double Width = 252;
    public const double AreaWidth = 195;
    public const double AreaHeight = 130;
    public const double Font = 8;
    public const double SmallFont = 7;

    private const int LongestName = 56;
    private const double KeyWidth = 14;

    // As in report.js.
    private static readonly string[] Palette =
        ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#000000", "#f0e442"];

    private static readonly LineStyle[] Dashes =
        [LineStyle.Solid, LineStyle.Dash, LineStyle.Dot, LineStyle.DashDot, LineStyle.LongDash];

    private static readonly MarkerType[] Markers =
        [MarkerType.Circle, MarkerType.Square, MarkerType.Diamond, MarkerType.Triangle, MarkerType.Cross];

    private readonly Chart _chart;
    private readonly List<(double X, double Y, bool OnRight)> _extent = [];
    private readonly Dictionary<double, double> _stackEnds = [];

    public ChartPlot(Chart chart)
    {
        _chart = chart;
        foreach (var (index, series) in chart.Series.Index())
        {
            XYAxisSeries drawn = series.Mark switch
            {
                Mark.Bars => Bars(series, index),
                Mark.Band => Band(series),
                _ => Line(series, index),
            };
            (drawn.Title, drawn.YAxisKey) = (PlotAxes.Shortened(series.Name, LongestName), SideOf(series));
            Model.Series.Add(drawn);
        }

        IEnumerable<double> Heights(bool right) =>
            _extent.Where(point => point.OnRight == right && chart.X.Shows(point.X)).Select(point => point.Y);

        Model.Axes.Add(PlotAxes.Of(chart.X, AxisPosition.Bottom, _extent.Select(point => point.X)));
        Model.Axes.Add(PlotAxes.Of(chart.Y, AxisPosition.Left, Heights(right: false)));
        if (chart.Right is { } axis)
        {
            Model.Axes.Add(PlotAxes.Of(axis, AxisPosition.Right, Heights(right: true)));
        }

        // Not one of the axis' extra gridlines, since the pale ones are drawn over those.
        if (chart.Y.Labels is null && Model.Axes[1] is { Minimum: < 0, Maximum: > 0 })
        {
            Model.Annotations.Add(new LineAnnotation
            {
                Type = LineAnnotationType.Horizontal,
                LineStyle = LineStyle.Solid,
                Color = OxyColors.Black,
                StrokeThickness = 0.5,
                Layer = AnnotationLayer.BelowSeries,
            });
        }

        Annotate();
        Height = Math.Ceiling(AreaHeight + 46 + (9 * LegendRows())
            + (PlotAxes.IsSlanted(chart.X) ? 0.7 * PlotAxes.WidestName(chart.X) : 0));
    }

    public double Height { get; }

    public PlotModel Model { get; } = new()
    {
        Culture = CultureInfo.InvariantCulture,
        Background = OxyColors.White,
        DefaultFont = "Helvetica, Arial, sans-serif",
        DefaultFontSize = SmallFont,
        Padding = new(3, 2, 6, 3),
        PlotAreaBorderThickness = new(0.6),
        Legends =
        {
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.TopLeft,
                LegendOrientation = LegendOrientation.Horizontal,
                LegendFontSize = SmallFont,
                LegendSymbolLength = KeyWidth,
                LegendSymbolMargin = 3,
                LegendItemSpacing = 7,
                LegendMargin = 1,
                LegendPadding = 3,
                AllowUseFullExtent = true,
            },
        },
    };

    private static OxyColor ColourOf(Series series) =>
        OxyColor.Parse(series.Colour < 0 ? "#8a949e" : Palette[series.Colour % Palette.Length]);

    private static string SideOf(Series series) => $"{(series.OnRight ? AxisPosition.Right : AxisPosition.Left)}";

    private int LegendRows()
    {
        var (rows, used) = (1, 0.0);
        foreach (var series in Model.Series.Where(series => series.Title is not null))
        {
            var width = KeyWidth + 10 + Canvas.WidthOf(series.Title, SmallFont);
            (rows, used) = used > 0 && used + width > Width - 10 ? (rows + 1, width) : (rows, used + width);
        }

        return rows;
    }

    private DataPoint At(Series series, double x, double y)
    {
        _extent.Add((x, y, series.OnRight));
        return new(_chart.X.Place(x), (series.OnRight ? _chart.Right! : _chart.Y).Place(y));
    }

    private RectangleBarSeries Bars(Series series, int index)
    {
        var bars = new RectangleBarSeries { FillColor = ColourOf(series), StrokeThickness = 0 };
        var width = 0.8 * (series.X is [var first, var second, ..] ? second - first : 1) / _chart.Series.Count;
        foreach (var (x, y) in series.X.Zip(series.Y).Where(point => double.IsFinite(point.First + point.Second)))
        {
            var start = _chart.Stacked ? _stackEnds.GetValueOrDefault(y) : x + ((index - (_chart.Series.Count / 2.0)) * width);
            var (from, to) = _chart.Stacked
                ? (At(series, start, y - 0.35), At(series, _stackEnds[y] = start + x, y + 0.35))
                : (At(series, start, 0), At(series, start + width, y));
            bars.Items.Add(new(from.X, from.Y, to.X, to.Y));
        }

        return bars;
    }

    private AreaSeries Band(Series series)
    {
        var band = new AreaSeries { Fill = OxyColor.FromAColor(64, ColourOf(series)), Color = OxyColors.Transparent };
        band.Points.AddRange(series.X.Zip(series.Y, (x, y) => At(series, x, y)));
        band.Points2.AddRange(series.X.Zip(series.Spread!, (x, y) => At(series, x, y)));
        return band;
    }

    private LineSeries Line(Series series, int index)
    {
        var hasMarkers = series.Mark is Mark.Points or Mark.JoinedPoints || series.X.Count == 1;
        LineSeries Styled(LineStyle style, MarkerType marker) => new()
        {
            Color = ColourOf(series),
            StrokeThickness = series.X.Count > 100 ? 0.6 : 0.9,
            LineStyle = style,
            MarkerType = hasMarkers ? marker : MarkerType.None,
            MarkerSize = 1.8,
            MarkerFill = ColourOf(series),
            MarkerStroke = ColourOf(series),
            MarkerStrokeThickness = 0.5,
            MinimumSegmentLength = 0,
            YAxisKey = SideOf(series),
        };

        // Markers stand apart from the line, which is cut at the axes' ends while they are left out beyond them.
        var style = series.Mark == Mark.Points ? LineStyle.None : Dashes[series.Dash % Dashes.Length];
        var (line, errors) = (Styled(style, MarkerType.None), Styled(LineStyle.Solid, MarkerType.None));
        var markers = Styled(style, Markers[series.Dash % Markers.Length]);

        // Points that share a named position stand side by side.
        var shift = _chart.X.Labels is null ? 0 : 0.4 * (((index + 0.5) / _chart.Series.Count) - 0.5);
        for (var point = 0; point < series.X.Count; point++)
        {
            var (x, y) = (series.X[point] + shift, series.Y[point]);
            line.Points.AddRange(series.Mark == Mark.Steps && point > 0 ? [At(series, series.X[point - 1], y)] : []);
            line.Points.Add(At(series, x, y));
            markers.Points.AddRange(_chart.X.Shows(x) && _chart.Y.Shows(y) ? [line.Points[^1], DataPoint.Undefined] : []);
            if (series.Spread?[point] is > 0 and var margin)
            {
                // On a log scale, an interval that reaches 0 runs off the chart.
                var (low, high) = (At(series, x, y - margin), At(series, x, y + margin));
                errors.Points.AddRange([low.IsDefined() || y <= 0 ? low : new(low.X, y * 1e-9), high, DataPoint.Undefined]);
            }
        }

        Model.Series.Add(line);
        Model.Series.Add(errors);
        return markers;
    }

    // A label that would cover an earlier one is left to the CSV file.
    private void Annotate()
    {
        var (across, up, taken) = (Model.Axes[0], Model.Axes[1], new List<DataPoint>());
        bool Covers(DataPoint one, DataPoint other) =>
            Math.Abs(one.X - other.X) * AreaWidth < 2 * SmallFont * (across.Maximum - across.Minimum)
            && Math.Abs(one.Y - other.Y) * AreaHeight < SmallFont * (up.Maximum - up.Minimum);

        foreach (var series in _chart.Series)
        {
            foreach (var (place, label) in series.X.Zip(series.Y, (x, y) => At(series, x, y)).Zip(series.Labels ?? []))
            {
                if (!taken.Exists(other => Covers(place, other)))
                {
                    taken.Add(place);
                    Model.Annotations.Add(new TextAnnotation
                    {
                        Text = Canvas.Plain(label),
                        TextPosition = place,
                        TextHorizontalAlignment = HorizontalAlignment.Left,
                        StrokeThickness = 0,
                        Padding = new(0),
                        Offset = new(3, 0),
                        ClipByXAxis = false,
                        ClipByYAxis = false,
                    });
                }
            }
        }
    }
}
