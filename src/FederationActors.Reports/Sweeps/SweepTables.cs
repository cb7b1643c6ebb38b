using FederationActors.Reports.Pages;
using FederationActors.Results.Metrics;
using FederationActors.Results.Sweeps;

namespace FederationActors.Reports.Sweeps;

/// <summary>A sweep's results as tables for people.</summary>
internal static class SweepTables
{
    /// <summary>What no cost should be quoted without.</summary>
    public static Metric[] Beside(SweepResults sweep) =>
    [
        .. Carbon(sweep), .. sweep.HasSpotTrade ? [Metric.Balance] : Array.Empty<Metric>(),
        Metric.MeanDelay, Metric.Dropped, Metric.Backlog,
    ];

    public static string Heading(Metric metric) => metric == Metric.EmissionsKg ? metric.Label() : metric.Title;

    public static string Size(SweepResults sweep) =>
        $"{Format.Count(sweep.Cells.Count, "cell")} × {Format.Count(sweep.Seeds.Count, "seed")}";

    public static string IntervalNote(SweepResults sweep) =>
        sweep.Seeds.Count > 1 ? "± is the 95% confidence interval over the seeds." : "One seed gives no confidence interval.";

    public static IEnumerable<string> Settings(CellResult cell, IReadOnlyList<string> keys) =>
        keys.Select(key => cell.Settings.GetValueOrDefault(key, ""));

    public static FigureTable Means(SweepResults sweep)
    {
        var keys = sweep.VaryingKeys;
        Metric[] shown = [Metric.ResourceCost, Metric.NetCost, .. Beside(sweep)];
        string[] Row(CellResult cell) =>
        [
            .. Settings(cell, keys),
            Format.Count(cell.Runs.Count(run => run.Totals is not null)),
            .. shown.Select(metric => Estimates.Text(cell.Means.GetValueOrDefault(metric.Name))),
        ];

        return new("Means", keys.Count, [.. keys, "Runs", .. shown.Select(Heading)], [.. sweep.Cells.Select(Row)])
        {
            Note = IntervalNote(sweep),
        };
    }

    /// <summary>Null if no cell has another to be compared with.</summary>
    public static FigureTable? Differences(SweepResults sweep)
    {
        var (keys, changes) = (sweep.VaryingKeys, Beside(sweep));
        string[] Row(CellResult cell) =>
        [
            .. Settings(cell, keys),
            sweep.ReferenceOf(cell)!.MechanismLabel,
            Estimates.Text(cell.Saving),
            Format.Percent(sweep.SavingShare(cell)),
            .. changes.Select(metric => Estimates.Text(cell.Differences.GetValueOrDefault(metric.Name))),
        ];

        string[][] rows = [.. sweep.Cells.Where(cell => cell.Saving is not null).Select(Row)];
        string[] headings =
            [.. keys, "Against", "Resource cost saved", "Share saved", .. changes.Select(metric => $"Δ {Heading(metric)}")];
        return rows.Length == 0 ? null : new("Differences between mechanisms", keys.Count + 1, headings, rows)
        {
            Note = "Paired by seed, so both sides met the same prices and arrivals. Δ is the cell's value less the other's.",
        };
    }

    /// <summary>
    /// A table for each key, with rows for the groups where there are several. The federation's differences between mechanisms
    /// have a table of their own.
    /// </summary>
    public static IEnumerable<FigureTable> Paired(SweepResults sweep, IEnumerable<Pair> pairs, IReadOnlyList<Metric> metrics)
    {
        (var keys, metrics) = (sweep.VaryingKeys, [.. metrics, .. Carbon(sweep)]);
        foreach (var along in pairs.GroupBy(pair => pair.Key))
        {
            var rows =
                from pair in along
                from name in pair.Groups is [_, _, ..] groups ? groups.Prepend<string?>(null) : [null]
                where name is not null || pair.Key != Grid.MechanismKey
                let differences = pair.Differences(name)
                where differences.Count > 0
                select (string[])
                [
                    .. Settings(pair.Own, keys), pair.Against, name ?? "all clouds",
                    .. metrics.Select(metric => Estimates.Text(differences.GetValueOrDefault(metric.Name))),
                ];
            string[] headings = [.. keys, "Against", "Group", .. metrics.Select(metric => $"Δ {Heading(metric)}")];
            if (rows.ToList() is [_, ..] found)
            {
                yield return new($"Differences along {along.Key}", keys.Count + 2, headings, found)
                {
                    Note = "Paired by seed. Δ is the cell's value less the other's.",
                };
            }
        }
    }

    /// <summary>Null if every run finished.</summary>
    public static FigureTable? Failures(SweepResults sweep)
    {
        var keys = sweep.VaryingKeys;
        string[][] rows = [.. sweep.Cells.SelectMany(
            cell => cell.Runs.Where(run => run.Totals is null),
            (cell, run) =>
                (string[])[.. Settings(cell, keys), run.Seed.ToString(CultureInfo.InvariantCulture), run.Error ?? ""])];
        return rows.Length == 0 ? null : new("Failed runs", keys.Count + 2, [.. keys, "Seed", "Cause"], rows);
    }

    private static Metric[] Carbon(SweepResults sweep) =>
        sweep.Cells.Any(cell => cell.Mean(Metric.CarbonCost) > 0) ? [Metric.CostWithoutCarbon, Metric.EmissionsKg]
        : sweep.Has(Metric.EmissionsKg) ? [Metric.EmissionsKg]
        : [];
}
