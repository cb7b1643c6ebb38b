using System.Text.Json;
using System.Text.Json.Nodes;
using FederationActors.Analysis;
using FederationActors.Core.Forward;
using FederationActors.Core.Model;
using FederationActors.Results.Folders;
using FederationActors.Results.Metrics;
using FederationActors.Results.Runs;

namespace FederationActors.Results.Tests;

public sealed class MetricTests
{
    private const string Busy = """
        slots: 30
        control: {maxDelay: 2}
        jobTypes: [{vms: 2, duration: 3, dropPenalty: 4}]
        clouds: [{name: a, count: 3, servers: 20, egressPerGb: 0.0001}, {name: b, strategy: {name: hide, factor: 0}}]
        """;

    [Fact]
    public void The_manuals_tables_are_those_of_the_declarations()
    {
        static string Row(Metric metric)
        {
            var inSummary = metric.Shown.HasFlag(Shown.InTotals);
            return $"| {(inSummary ? $"`{metric.Name}`" : "")}{(metric.Shown == Shown.InTotals ? " (totals only)" : "")} "
                + $"| {(metric.Shown.HasFlag(Shown.InSlots) ? $"`{metric.Column}`" : "")} "
                + $"| {(metric.IsWhole ? "whole" : "number")}{(inSummary && !metric.IsRequired ? " or null" : "")} "
                + $"| {metric.Unit} | {metric.Meaning} |\n";
        }

        static IEnumerable<string> Rows(CsvTable table) => table.Columns
            .ExceptBy(Metric.Declared.Select(metric => metric.Column), column => column.Name)
            .Select(column => $"| `{column.Name}` | {column.Meaning} |\n");

        var federation = TestScenarios.Federation(Busy) with
        {
            Start = DateTimeOffset.UnixEpoch,
            Mechanism = ForwardMarket.Kind.Defaults(),
        };
        var page = File.ReadAllText(Path.Combine(TestFiles.Repository, "docs", "results.md"));
        var fields = Metric.Declared.Where(metric => metric.Shown != Shown.Nowhere).Select(Row);

        Assert.All(
            [fields, Rows(CsvTable.Slots(federation)), Rows(CsvTable.Trades(federation))],
            rows => Assert.True(page.Contains($"---|\n{string.Concat(rows)}\n"), $"The page lacks:\n{string.Concat(rows)}"));
    }

    [Fact]
    public void Each_public_property_is_the_field_of_its_name_and_figures_are_still_values()
    {
        var totals = Summarise(TestScenarios.Federation(Busy)).Totals;
        var (declared, reflected) =
            (JsonNode.Parse(ResultJson.Of(totals)), JsonSerializer.SerializeToNode(totals, JsonSerializerOptions.Web));

        Assert.All(reflected.AsObject(), field => Assert.True(JsonNode.DeepEquals(field.Value, declared[field.Key]), field.Key));
        Assert.Equal(totals, declared.Deserialize<TotalFigures>(ResultJson.Options));
        Assert.Equal(totals, reflected.Deserialize<TotalFigures>(JsonSerializerOptions.Web));
        Assert.NotEqual(totals, totals with { Arrived = 0 });
        Assert.Equal(new Figures(), new Figures { Arrived = 0 });
    }

    [Fact]
    public void The_parts_of_a_cost_add_up_for_totals_groups_and_clouds()
    {
        var summary = Summarise(TestScenarios.Federation(Busy));

        Assert.True(summary.Totals is { VmCost: > 0, EgressCost: > 0, PenaltyCost: > 0 });
        Assert.All<Figures>([summary.Totals, .. summary.Groups, .. summary.Clouds], figures =>
        {
            Assert.Equal(figures.ResourceCost, (figures.VmCost + figures.EgressCost + figures.PenaltyCost).Value, 1e-9);
            Assert.Equal(4.0 * figures.Dropped, figures.PenaltyCost.Value, 1e-9);
            Assert.Equal(6 * figures.Dropped, figures.DroppedVmSlots);
        });
    }

    private static Summary Summarise(Federation federation)
    {
        var tally = new Tally(federation);
        PlainLoop.Run(federation).ToList().ForEach(tally.Add);
        return tally.Summarise(federation);
    }
}
