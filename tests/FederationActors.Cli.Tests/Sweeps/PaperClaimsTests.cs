using System.Globalization;
using FederationActors.Analysis.Sweeps;
using FederationActors.Core.Model;
using FederationActors.Core.Rounds;
using FederationActors.Results.Sweeps;
using FederationActors.Scenarios.Documents;
using FederationActors.Solvers;
using MathNet.Numerics.Statistics;

namespace FederationActors.Cli.Tests;

/// <summary>Holds the tables of docs/paper-claims.md to the cells of the paper's experiments, run without grains.</summary>
public class PaperClaimsTests
{
    [Fact]
    public void On_generated_inputs()
    {
        var experiment = Experiment.Load(Example("experiment.yaml"));
        AssertOnPage(Tables("Generated", Compare(experiment, experiment.Cells, Loader(experiment))));
    }

    [Fact]
    public void On_real_inputs()
    {
        Override[] files =
        [
            new("clouds.*.prices.file", Scalar.Of(TestFiles.Data("spot/csv-2013-us-east-1.csv.gz"))),
            new("clouds.*.arrivals.file", Scalar.Of(TestFiles.Data("google2011/job_events-first250h-nohashes.csv.gz"))),
        ];
        var experiment = Experiment.Load(Example("experiment.yaml"), Example("real.yaml"));
        var real = Loader(experiment with { Base = experiment.Base.With(files) });
        var inputs = experiment.Seeds.ToDictionary(seed => seed, seed => real(experiment.Cells[0], seed));
        var generated = Loader(Experiment.Load(Example("experiment.yaml")));

        // Fitting the trace takes longer than a run, so each seed's inputs serve every cell.
        AssertOnPage(Tables("Real", Compare(experiment, experiment.Cells, (cell, seed) =>
        {
            var rules = generated(cell, seed);
            var (policy, control) = (rules.Clouds[0].Policy, rules.Clouds[0].Control);
            return inputs[seed] with
            {
                Mechanism = rules.Mechanism,
                Clouds = [.. inputs[seed].Clouds.Select(cloud => cloud with { Policy = policy, Control = control })],
            };
        })));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(30)]
    [InlineData(300)]
    public void In_the_comparison_by_size(int clouds)
    {
        if (clouds > 3)
        {
            TestProcess.SkipUnlessSlowIsIncluded();
        }

        var experiment = Experiment.Load(Example("scale.yaml"));
        var cells = experiment.Cells.Where(cell => cell.Settings["clouds.*.count"] == Text(clouds / 3));
        AssertOnPage(
            [.. Compare(experiment, cells, Loader(experiment)).Select(pair => Row([pair.Form, Text(clouds), .. pair.Costs()]))]);
    }

    private static string Example(string name) => Path.Combine(TestFiles.Repository, "examples", "paper", name);

    private static Func<Cell, long, Federation> Loader(Experiment experiment)
    {
        var scenarios = new CellScenarios(experiment, SolverCatalog.All);
        return (cell, seed) => scenarios.Load(cell, seed).Federation;
    }

    /// <summary>Each cell with trade is followed by the same without.</summary>
    private static List<Sides> Compare(Experiment experiment, IEnumerable<Cell> cells, Func<Cell, long, Federation> load)
    {
        Totals[] Runs(Cell cell) =>
            [.. experiment.Seeds.Select(seed => Totals.Of([.. PlainLoop.Run(load(cell, seed), SolverCatalog.All)]))];
        return [.. cells.Chunk(2).Select(pair => new Sides(pair[0], Runs(pair[0]), Runs(pair[1])))];
    }

    private static List<string> Tables(string inputs, List<Sides> pairs)
    {
        var byV = pairs.FindAll(pair => pair.Frame == 80);
        (string Name, Func<Sides, double> Of)[] costs =
        [
            ("Net cost with trade", pair => pair.Traded.Average(run => run.NetCost)),
            ("Resource cost with trade", pair => pair.Traded.Average(run => run.ResourceCost)),
            ("Cost without trade", pair => pair.Alone.Average(run => run.ResourceCost)),
        ];
        List<string> rows =
        [
            .. byV.Select(pair => Row([pair.Form, Text(pair.V), .. pair.Costs()])),
            .. from form in pairs.Where(pair => pair.V == 1000).OrderBy(pair => pair.Frame).GroupBy(pair => pair.Form)
               from cost in costs
               select Row([inputs, form.Key, cost.Name, .. form.Select(pair => Text(cost.Of(pair)))]),
            .. byV.Where(pair => (pair.Form, pair.V) is (_, 1000) or ("Published", 100_000)).Select(pair => Row(
            [
                inputs, pair.Form, Text(pair.V), pair.Both(run => run.ActivePercent, 1), pair.Both(run => run.IdlePercent),
                pair.Both(run => run.Pearson, 2), pair.Both(run => run.Range),
            ])),
        ];
        Assert.Equal(10 + 6 + 3, rows.Count);
        return rows;
    }

    private static void AssertOnPage(List<string> rows)
    {
        var missing = rows.Except(File.ReadAllLines(Path.Combine(TestFiles.Repository, "docs", "paper-claims.md"))).ToList();
        Assert.NotEmpty(rows);
        Assert.True(missing.Count == 0, $"The page lacks these rows:\n{string.Join('\n', missing)}");
    }

    private static string Row(string[] cells) => $"| {string.Join(" | ", cells)} |";

    private static string Text(double number, int decimals = 0) =>
        (Math.Round(number, decimals) + 0.0).ToString($"N{decimals}", CultureInfo.InvariantCulture).Replace('-', '−');

    private sealed record Sides(Cell Cell, Totals[] Traded, Totals[] Alone)
    {
        public string Form => Cell.Settings["clouds.*.policy"] == "paper" ? "Published" : "Default";

        public int V => int.Parse(Cell.Settings["control.v"], CultureInfo.InvariantCulture);

        public int Frame => int.Parse(Cell.Settings["control.frame"], CultureInfo.InvariantCulture);

        public string Both(Func<Totals, double> figure, int decimals = 0) =>
            $"{Text(Traded.Average(figure), decimals)} / {Text(Alone.Average(figure), decimals)}";

        public string[] Costs()
        {
            var saving = Interval.Of([.. Alone.Zip(Traded, (alone, traded) => alone.ResourceCost - traded.ResourceCost)]);
            return
            [
                Both(run => run.ResourceCost), $"{Text(saving.Mean)} ± {Text(saving.Margin.Value)}",
                Text(Traded.Average(run => run.NetCost)), Text(Traded.Average(run => run.ResourceCost - run.NetCost)),
                Both(run => run.Backlog), Both(run => run.Delay, 2),
            ];
        }
    }

    private sealed record Totals(
        double ResourceCost, double NetCost, double Backlog, double Delay, double ActivePercent, double IdlePercent,
        double Pearson, double Range)
    {
        private const double Servers = 1000;

        public static Totals Of(List<SlotRecord> slots)
        {
            var (all, third) = (slots.SelectMany(slot => slot.Clouds).ToList(), slots.ConvertAll(slot => slot.Clouds[2]));
            var bills = third.ConvertAll(cloud => cloud.NetCost);
            return new(
                all.Sum(cloud => cloud.ResourceCost),
                all.Sum(cloud => cloud.NetCost),
                slots[^1].Clouds.Sum(cloud => cloud.Backlog),
                all.Sum(cloud => cloud.Delays.Sum(each => 1.0 * each.Slots * each.Jobs)) / all.Sum(cloud => cloud.Started),
                100 * all.Average(cloud => cloud.ActiveServers) / Servers,
                100.0 * all.Sum(cloud => cloud.IdleVmSlots) / all.Sum(cloud => cloud.IdleVmSlots + cloud.VmSlots),
                Correlation.Pearson(third[..^1].Select(cloud => (double)cloud.Arrived), bills[1..]),
                bills.Max() - bills.Min());
        }
    }
}
