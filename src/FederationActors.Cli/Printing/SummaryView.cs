using FederationActors.Analysis;
using FederationActors.Analysis.Runs;
using FederationActors.Core.Kinds;
using FederationActors.Core.Model;
using FederationActors.Reports;
using FederationActors.Reports.Runs;
using FederationActors.Results.Comparisons;
using FederationActors.Results.Metrics;

namespace FederationActors.Cli.Printing;

/// <summary>Prints the result of <c>run</c>, <c>compare</c> or <c>resume</c>.</summary>
internal static class SummaryView
{
    private static readonly Metric[] Columns =
        [Metric.Arrived, Metric.Dropped, Metric.Backlog, Metric.MeanDelay, Metric.ResourceCost, Metric.NetCost];

    public static string Size(Federation federation) =>
        $"{Format.Count(federation.Clouds.Length, "cloud")}, {Format.Count(federation.Slots, "slot")}, seed {federation.Seed}";

    public static void Print(Terminal terminal, bool json, SimulationSeries series, SeriesResult result)
    {
        var (scenario, comparison) = (series.Plans[0].Scenario, result.Comparison);
        if (json)
        {
            terminal.Json<object?>(series.Compares ? comparison : result.First);
        }
        else
        {
            PrintTables(terminal, scenario.Federation, series.Compares ? null : result.First, comparison);
        }

        var (verdicts, workKept) = (comparison is null ? [] : Verdict.All(comparison), scenario.Traces.WorkKept);
        var alone = new LoneOpening(series.Plans[0].Label, result.First.Totals);
        string[] closing = verdicts.Count == 0
            ? [.. alone.Footprint(), $"{alone.Headline(workKept)}."]
            :
            [
                .. verdicts.Select(verdict => verdict.LosersSentence()).OfType<string>(),
                .. verdicts.Select(verdict => verdict.EmissionsSentence()).OfType<string>(),
                .. verdicts.Select(verdict => $"{verdict.Headline(workKept)}."),
            ];
        if (!json)
        {
            terminal.Say(closing);
            terminal.NoteResults(series.Folder);
        }
        else if (verdicts.Count > 0)
        {
            Array.ForEach(closing, terminal.Note);
        }

        terminal.Warn([.. result.Warnings, .. comparison is null ? [] : Verdict.Cautions(comparison)]);
    }

    private static void PrintTables(Terminal terminal, Federation federation, Summary? summary, Comparison? comparison)
    {
        terminal.Say(Size(federation) + (summary is null ? "" : $", mechanism {federation.Mechanism.Label()}")
            + (federation.Start is { } start ? $", from {Format.Time(start)} UTC" : ""));
        if (summary is not null)
        {
            PrintSummary(terminal, federation.Mechanism.Label(), summary);
        }

        if (comparison is not null)
        {
            var totals = MechanismTable.Of(comparison, brief: true);
            totals.Rows.Aggregate(new TextTable(1, [.. totals.Headings]), (table, row) => table.Row(row)).Print(terminal);
            PrintGains(terminal, Verdict.All(comparison));
        }
    }

    private static void PrintSummary(Terminal terminal, string mechanism, Summary summary)
    {
        static string[] Cells(string name, Figures figures) => [name, .. Columns.Select(metric => metric.Text(figures))];

        var (totals, (heading, parts)) = (summary.Totals, Parts(summary.Groups, summary.Clouds));
        new TextTable(1, heading, "Jobs", "Dropped", "Waiting", "Delay", Metric.ResourceCost.Title, Metric.NetCost.Title)
            .Rows(parts, part => Cells(part.Name, part.Figures)).Footer(Cells("Total", totals)).Print(terminal);
        terminal.Say($"{Format.Count(totals.Finished, "job")} finished, {Format.Count(totals.Running)} still running, "
            + $"{Format.Count(totals.Rejected)} rejected; {Format.Count(totals.Migrated, "migration")}.");
        terminal.Say("Delay is the mean wait in slots." + (
            Comparison.IsSpotTrade(mechanism) ? " Net cost includes auction payments and rent."
            : Comparison.IsAlone(mechanism) ? ""
            : " Net cost includes what contracts cost and earned."));
        if (Comparison.IsSpotTrade(mechanism))
        {
            terminal.Say($"The auctioneer's balance is {Format.Money(totals.AuctioneerBalance)}"
                + (Format.Money(totals.AuctioneerBalance) is ['-', ..] ? ": someone must subsidise this market." : "."));
        }
    }

    private static void PrintGains(Terminal terminal, List<Verdict> verdicts)
    {
        if (verdicts is not [var first, ..])
        {
            return;
        }

        Metric[] costs = verdicts.Count == 1 ? [Metric.ResourceCost, Metric.NetCost] : [Metric.NetCost];
        var columns = verdicts.SelectMany(_ => costs, (verdict, cost) => (
            Heading: verdicts.Count == 1 ? $"Gain in {cost.Title.ToLowerInvariant()}" : verdict.Run.Mechanism,
            Gains: Parts(verdict.Reference.Groups, verdict.Reference.Clouds).Rows
                .Zip(Parts(verdict.Run.Groups, verdict.Run.Clouds).Rows)
                .Select(part => Format.Money(cost.Of(part.First.Figures) - cost.Of(part.Second.Figures))).ToList())).ToList();
        var (heading, parts) = Parts(first.Run.Groups, first.Run.Clouds);
        new TextTable(1, [verdicts.Count == 1 ? heading : "Gain in net cost", .. columns.Select(column => column.Heading)])
            .Rows([.. parts.Index()], part => [part.Item.Name, .. columns.Select(column => column.Gains[part.Index])])
            .Print(terminal);
    }

    /// <summary>The clouds or, if they are too many for a table, their groups.</summary>
    private static (string Heading, List<(string Name, Figures Figures)> Rows) Parts(
        IReadOnlyList<GroupFigures> groups, IReadOnlyList<CloudFigures> clouds) => clouds.Count > TextTable.MostRows
        ? ("Group", [.. groups.Select(group => (group.Count > 1 ? $"{group.Name} ({group.Count})" : group.Name, group))])
        : ("Cloud", [.. clouds.Select(cloud => (cloud.Name, cloud))]);
}
