using System.Text.Json;
using FederationActors.Reports.Pages;
using FederationActors.Results.Folders;
using FederationActors.Results.Metrics;
using FederationActors.Results.Runs;
using FederationActors.Results.Sweeps;

namespace FederationActors.Reports.Sweeps;

/// <summary>The charts of one figure of a sweep.</summary>
internal sealed class SweepCharts(SweepResults sweep, FigureSpec figure, ResultFolder folder)
{
    private readonly SweepValues _values = new(sweep, folder, figure.Paired);

    public Chapter Chapter()
    {
        var panels = sweep.Cells.Where(cell => figure.Shows(cell.Settings) && cell.Means.Count > 0)
            .GroupBy(cell => figure.Beside is null ? "" : $", {figure.Beside}={cell.Settings[figure.Beside]}")
            .ToList();
        var (charts, flat) = (new List<Chart>(), new List<string>());
        foreach (var y in figure.Y)
        {
            var row = panels.Select(panel => Draw(y, panel.Key, new(figure.X, figure.Clouds, [.. panel])))
                .Where(chart => chart.Series.Count > 0)
                .ToList();
            if (row.Exists(chart => chart.Series.Any(series => series.Y.Concat(series.Spread ?? []).Any(value => value != 0))))
            {
                charts.AddRange(row);
            }
            else if (row.Count > 0)
            {
                flat.Add(y);
            }
        }

        var leftOut = flat.Count > 0 ? $" Always 0, and so not drawn: {string.Join(", ", flat)}." : "";
        return new(figure.Title, charts.Count % 2 == 1 ? [.. charts[..^1], charts[^1] with { Wide = true }] : charts)
        {
            Note = (figure.Note + leftOut).Trim(),
        };
    }

    private static (string Title, string Unit) Describe(string y) =>
        Metric.All.FirstOrDefault(metric => metric.Name == y) is { } metric
            ? (metric.Title, metric.Unit)
            : ("Resource cost saved", "money");

    private Chart Draw(string y, string panel, SweepLines lines)
    {
        var chart = figure.X == FigureSpec.Slot ? OverTime(y, lines.All) : OverGrid(y, lines);
        chart = chart with { Title = chart.Title + panel, Y = chart.Y.As(figure.YAxis) };
        var hidden = chart.Series.Sum(series =>
            series.X.Zip(series.Y).Count(point => !chart.X.Shows(point.First) || !chart.Y.Shows(point.Second)));
        var outside = hidden > 0 ? $" The axes leave out {Format.Count(hidden, "point")}." : "";
        return chart with { Note = (chart.Note + lines.LeftOut + outside).Trim() };
    }

    private Chart OverGrid(string y, SweepLines lines)
    {
        var (title, unit) = Describe(y);
        title = figure.Paired is null ? title : $"Change in {title.ToLowerInvariant()}";
        var bySeed = figure.X == FigureSpec.Seed;
        var places = new GridAxis(figure.X, asked: figure.XAxis, values: bySeed
            ? sweep.Seeds.Select(seed => seed.ToString(CultureInfo.InvariantCulture))
            : lines.All.SelectMany(line => line.Cells).Select(cell => cell.Settings[figure.X]));
        Series Plot(SweepLine line)
        {
            var samples = bySeed
                ? _values.BySeed(line.Cells[0], y, line.Cloud).Select((value, seed) => (X: (double)seed, Values: new[] { value }))
                : line.Cells.Select(cell => (X: places[cell.Settings[figure.X]], Values: _values.BySeed(cell, y, line.Cloud)));
            var points = samples.Where(sample => sample.Values.Any(value => value is not null)).OrderBy(sample => sample.X)
                .Select(sample => (sample.X, Y: Interval.Of([.. sample.Values.OfType<double>()]))).ToList();
            var mark = places.Axis.Labels is null ? Mark.JoinedPoints : Mark.Points;
            return line.Series(mark, [], []).Through(points);
        }

        var references = _values.References(lines.All.SelectMany(line => line.Cells));
        return new(
            title,
            places.Axis,
            new($"{title} ({unit})"),
            [.. lines.All.Select(Plot).Where(series => series.X.Count > 0)])
        {
            Note = figure.Paired is { } key ? $"Against {key}={string.Join(" or ", references)}, paired by seed."
                : y == FigureSpec.Saving ? "Against the reference mechanism, paired by seed."
                : y == Metric.Balance.Name ? "Below 0 it is a subsidy."
                : "",
        };
    }

    private Chart OverTime(string y, IEnumerable<SweepLine> lines)
    {
        const int MostMeans = 4;
        var metric = SlotMetric.All.First(metric => metric.Name == y);
        var (series, means, axes) = (new List<Series>(), new List<string>(), new List<Axis>());
        foreach (var line in lines.Where(line => line.Cells[0].Runs[0].Totals is not null))
        {
            var run = StoredRun.Read(folder.Subfolder(line.Cells[0].Runs[0].Folder ?? ""));
            int[] clouds = [.. run.Summary.Clouds.Index()
                .Where(cloud => line.Cloud is null || cloud.Item.Name == line.Cloud || cloud.Item.Group == line.Cloud)
                .Select(cloud => cloud.Index)];
            var measure = y == SlotMetric.ActiveServers
                ? run.ActivePercent(clouds)
                : new(JsonNamingPolicy.SnakeCaseLower.ConvertName(y), values => clouds.Sum(cloud => values[cloud]));
            var read = new SlotSeries(run, [measure]);
            series.Add(line.Series(Mark.Line, read.Slots, read[measure]));
            means.Add($"{Format.Number(read.Mean(measure))} for {line.Name}");
            axes.Add(Axis.Of(run.Details));
        }

        // Dates would be wrong for runs that start at other times.
        var axis = axes.Distinct().ToList() is [var shared] ? shared : Axis.Slots;
        var note = string.Create(CultureInfo.InvariantCulture, $"Seed {sweep.Seeds[0]}.");
        return new(metric.Title, axis.As(figure.XAxis), new($"{metric.Title} ({metric.Unit})"), series)
        {
            Note = means.Count <= MostMeans ? $"{note} The mean is {string.Join("; ", means)}." : note,
        };
    }
}
