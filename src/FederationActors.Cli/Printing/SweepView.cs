using FederationActors.Reports;
using FederationActors.Reports.Sweeps;
using FederationActors.Results.Folders;
using FederationActors.Results.Metrics;
using FederationActors.Results.Sweeps;

namespace FederationActors.Cli.Printing;

/// <summary>Prints a sweep's main means. The report and the tables have the rest.</summary>
internal static class SweepView
{
    private static readonly Metric[] Paired = [Metric.ResourceCost, Metric.NetCost, Metric.MeanDelay, Metric.Dropped];

    public static void Print(Terminal terminal, SweepResults sweep)
    {
        var (keys, compared) = (sweep.VaryingKeys, sweep.Cells.Any(cell => cell.Saving is not null));
        var beside = SweepTables.Beside(sweep);
        string[] IfCompared(string text) => compared ? [text] : [];
        string[] Row(CellResult cell) =>
        [
            .. SweepTables.Settings(cell, keys),
            Estimates.Text(cell.Means.GetValueOrDefault(Metric.ResourceCost.Name)),
            .. IfCompared(Estimates.Text(cell.Saving)),
            .. beside.Select(metric => Format.Number(cell.Mean(metric))),
        ];

        terminal.Say($"Means of {SweepTables.Size(sweep)}");
        new TextTable(keys.Count, [.. keys, "Resource cost", .. IfCompared("Saved"), .. beside.Select(Heading)])
            .Rows(sweep.Cells, Row)
            .Print(terminal);
        terminal.Say(SweepTables.IntervalNote(sweep) + (sweep.HasSpotTrade ? " A balance below 0 is a subsidy." : ""));
        if (compared)
        {
            var references = sweep.Cells.Select(cell => sweep.ReferenceOf(cell)?.MechanismLabel).OfType<string>().Distinct();
            terminal.Say($"Savings are against {string.Join(" or ", references)} with the same settings, paired by seed.");
        }

        foreach (var table in SweepTables.Paired(sweep, sweep.Pairs().Where(pair => pair.Key != Grid.MechanismKey), Paired))
        {
            TextTable.Print(terminal, table, $"with --out, {ResultFolder.PairedTable} has all");
        }
    }

    private static string Heading(Metric metric) =>
        metric == Metric.Balance ? "Balance"
        : metric == Metric.MeanDelay ? "Delay"
        : metric == Metric.Backlog ? "Waiting"
        : SweepTables.Heading(metric);
}
