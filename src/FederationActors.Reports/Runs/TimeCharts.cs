using FederationActors.Reports.Pages;
using FederationActors.Results.Metrics;
using FederationActors.Results.Runs;

namespace FederationActors.Reports.Runs;

/// <summary>The chapters on prices, cost, work and the market. Most charts have a line for each mechanism.</summary>
internal sealed class TimeCharts
{
    private const int MostDelayBars = 60;

    private static readonly SlotMeasure Cost = SlotMeasure.Total(Metric.ResourceCost.Column);
    private static readonly SlotMeasure Backlog = SlotMeasure.Total(Metric.Backlog.Column);
    private static readonly SlotMeasure Emissions = SlotMeasure.Total(Metric.EmissionsKg.Column);

    private readonly IReadOnlyList<StoredRun> _runs;
    private readonly StoredRun _featured;
    private readonly StoredRun? _reference;
    private readonly SlotMeasure _active;
    private readonly PriceChart _prices;
    private readonly BookingCharts _bookings;
    private readonly Dictionary<string, SlotSeries> _series;

    /// <param name="runs">All on the same prices and clouds.</param>
    /// <param name="featured">The one whose clouds are shown apart.</param>
    /// <param name="reference">The one that the others are measured from, if there are others.</param>
    public TimeCharts(IReadOnlyList<StoredRun> runs, StoredRun featured, StoredRun? reference)
    {
        (_runs, _featured, _reference) = (runs, featured, reference);
        _active = featured.ActivePercent([.. Enumerable.Range(0, featured.Summary.Clouds.Count)]);
        (_prices, _bookings) = (new(featured.Summary.Clouds), new(featured));
        SlotMeasure[] totals = HasEmissions ? [Cost, Backlog, _active, Emissions] : [Cost, Backlog, _active];
        _series = runs.DistinctBy(run => run.Mechanism).ToDictionary(
            run => run.Mechanism,
            run => new SlotSeries(run, run == featured ? [.. totals, .. _prices.Measures, .. _bookings.Measures] : totals));
    }

    private SlotSeries Featured => _series[_featured.Mechanism];

    private bool HasEmissions => _featured.Summary.Totals.EmissionsKg is not null;

    private Axis Time => Axis.Of(_featured.Details);

    public Chapter[] Chapters() =>
    [
        new("Prices and cost",
        [
            _prices.Draw(Featured, Time),
            Lines("Resource cost in each slot", "Cost (money per slot)", _runs, series => series[Cost]) with { Wide = true },
            .. HasEmissions ? [EmissionsBySlot()] : Array.Empty<Chart>(),
        ]),
        new("Work and waiting",
        [
            Lines("Backlog", "Jobs waiting", _runs, series => series[Backlog]),
            Delays(),
            Lines("Active servers", "Active (% of all servers)", _runs, series => series[_active]),
            ActiveByCloud(),
        ]),
        new("The market", [.. MarketCharts.Of(_featured), .. _bookings.Draw(Featured, Time)]),
    ];

    public Chart SoFar()
    {
        if (_reference is null)
        {
            return Lines("Resource cost so far", "Cost (money)", _runs, series => series.SoFar(Cost));
        }

        var before = _series[_reference.Mechanism].SoFar(Cost);
        double[] Saved(SlotSeries series) => [.. before.Zip(series.SoFar(Cost), (theirs, ours) => theirs - ours)];

        var unit = $"Saved against {_reference.Mechanism} (money)";
        return Lines("Resource cost saved so far", unit, _runs.Where(run => run != _reference), Saved) with
        {
            Note = "The whole federation's saving, summed from the first slot.",
        };
    }

    private Chart EmissionsBySlot() =>
        Lines("Emissions in each slot", "Emissions (kg CO2e per slot)", _runs, series => series[Emissions]) with { Wide = true };

    private Chart ActiveByCloud()
    {
        var clouds = Axis.Positions(_featured.Summary.Clouds.Count);
        Series Percents(StoredRun run) => Styled(run, Mark.Bars, clouds, [.. _series[run.Mechanism].MeanByCloud(_active.Column)
            .Zip(run.Details.Servers, (active, servers) => servers > 0 ? 100 * active / servers : 0)]);

        var shown = _runs.Where(run => run == _featured || run == _reference);
        return CloudExhibits.ByCloud(
            "Active servers by cloud", "Mean active (% of its servers)", _featured, [.. shown.Select(Percents)]);
    }

    private Chart Lines(string title, string unit, IEnumerable<StoredRun> runs, Func<SlotSeries, double[]> values) => new(
        title,
        Time,
        new(unit),
        [.. runs.Select(run => Styled(run, Mark.Line, Featured.Slots, values(_series[run.Mechanism])))]);

    private Chart Delays()
    {
        // No job starts in the slot in which it arrives, so the bars begin at 1.
        var longest = Math.Max(1, _runs.Max(run => run.Details.JobsByDelay.Count) - 1);
        var width = ((longest - 1) / MostDelayBars) + 1;
        double[] delays = [.. Enumerable.Range(0, ((longest - 1) / width) + 1).Select(bar => 1.0 + (bar * width))];
        double[] Shares(StoredRun run)
        {
            var jobs = run.Details.JobsByDelay.Skip(1).Chunk(width).Select(bar => (double)bar.Sum()).ToList();
            return [.. delays.Select((_, bar) => 100 * jobs.ElementAtOrDefault(bar) / Math.Max(1, run.Summary.Totals.Started))];
        }

        return new(
            "Delay before starting",
            new(width == 1 ? "Delay (slots)" : $"Delay (slots, in bins of {width} from the value shown)") { FromZero = false },
            new("Share of started jobs (%)"),
            [.. _runs.Select(run => Styled(run, _runs.Count > 3 ? Mark.JoinedPoints : Mark.Bars, delays, Shares(run)))]);
    }

    private Series Styled(StoredRun run, Mark mark, IReadOnlyList<double> x, double[] y) => run == _reference
        ? new(run.Mechanism, mark, Series.Grey, x, y) { Dash = 1 }
        : new(run.Mechanism, mark, _runs.Where(other => other != _reference).ToList().IndexOf(run), x, y);
}
