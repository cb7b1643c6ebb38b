using FederationActors.Reports.Pages;
using FederationActors.Results.Folders;
using FederationActors.Results.Metrics;
using FederationActors.Results.Sweeps;

namespace FederationActors.Reports.Sweeps;

/// <summary>The report of a sweep.</summary>
internal static class SweepPage
{
    private const int MostRows = 200;
    private const int MostWarnings = 5;
    private const string OtherRows = "The CSV files have the other rows.";

    private static readonly Metric[] PairedMetrics =
        [Metric.ResourceCost, Metric.NetCost, Metric.VmSlots, Metric.MeanDelay, Metric.Dropped, Metric.Backlog];

    public static ReportPage Of(ResultFolder folder)
    {
        var sweep = SweepResults.Read(folder);
        var verdict = new SweepVerdict(sweep);
        FigureTable?[] tables =
        [
            SweepTables.Failures(sweep), SweepTables.Differences(sweep),
            .. SweepTables.Paired(sweep, sweep.Pairs(), PairedMetrics), SweepTables.Means(sweep),
        ];
        Chapter[] chapters =
        [
            .. CarbonSweep.Chapters(sweep),
            .. sweep.Figures.Select(figure => new SweepCharts(sweep, figure, folder).Chapter()),
            new("Tables", [.. tables.OfType<FigureTable>().Select(table => table.Abridged(MostRows, OtherRows))]),
        ];
        return new(
            $"Sweep of {SweepTables.Size(sweep)}",
            verdict.Headline(),
            [.. verdict.Sentences()],
            verdict.Tiles(),
            [.. verdict.Cautions(), .. folder.ReadWarnings(), .. Warnings(sweep, folder)],
            chapters)
        {
            HasSpotTrade = sweep.HasSpotTrade,
        };
    }

    private static List<string> Warnings(SweepResults sweep, ResultFolder folder)
    {
        var runs = sweep.Cells.SelectMany(cell => cell.Runs).Select(run => run.Folder).OfType<string>();
        var warnings = runs.SelectMany(run => folder.Subfolder(run).ReadWarnings()).Distinct().ToList();
        var more = warnings.Count - MostWarnings;
        return more > 0
            ? [.. warnings.Take(MostWarnings), $"The runs' {ResultFolder.Warnings} hold {Format.Count(more, "more warning")}."]
            : warnings;
    }
}
