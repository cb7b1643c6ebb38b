using FederationActors.Analysis;
using FederationActors.Reports.Runs;
using FederationActors.Results.Comparisons;

namespace FederationActors.Reports.Tests;

public sealed class VerdictTests
{
    // Without trade: 1,000 VM-slots for 100, and 100 in penalties.
    [Theory]
    [InlineData(80, 99, 1000, "saved 21.00 (10.5%) in resource cost")]
    [InlineData(-138, 100, 1000, "saved 238.00 (119%) in resource cost, which negative prices put below 0")]
    [InlineData(80, 20, 1000, "saved 100.00 (50%) in resource cost, but 80% of that is drop penalties; "
        + "per VM-slot of work done, penalties aside, it saved 0.02 (20%)")]
    [InlineData(150, 0, 1250, "saved 50.00 (25%) in resource cost, but all of that is drop penalties (they fell by 100.00) and "
        + "the runs did different work (1,250 VM-slots against 1,000); "
        + "per VM-slot of work done, penalties aside, it added 0.02 (20%)")]
    [InlineData(50, 110, 1000, "saved 40.00 (20%) in resource cost, but drop penalties rose by 10.00; "
        + "per VM-slot of work done, penalties aside, it saved 0.05 (50%)")]
    [InlineData(50, 100, 500, "saved 50.00 (25%) in resource cost, but the runs did different work (500 VM-slots against 1,000); "
        + "per VM-slot of work done, penalties aside, it saved 0 (0%)")]
    [InlineData(0, 300, 0, "added 100.00 (50%) in resource cost, but all of that is drop penalties (they rose by 200.00) and "
        + "the runs did different work (0 VM-slots against 1,000)")]
    public void A_saving_comes_with_what_it_rests_on(double vms, double penalties, long work, string said)
    {
        var comparison = Compare(("vcg", Totals(vms, penalties, work)), ("isolated", Totals(100, 100, 1000)));

        Assert.Equal($"Trade under vcg {said}", Assert.Single(Verdict.All(comparison)).Headline(null));
    }

    [Fact]
    public void Penalties_that_were_not_recorded_are_not_taken_for_none()
    {
        var comparison = Compare(("vcg", Totals(50, 0, 10)), ("isolated", Totals(60, 40, 10) with { PenaltyCost = null }));

        Assert.EndsWith(
            "includes unrecorded drop penalties (for 0 jobs, against 40); per VM-slot of work done, penalties included, "
            + "it saved 5 (50%); jobs were cut to 70% of the traces' work",
            Verdict.All(comparison)[0].Headline(0.7));
    }

    [Fact]
    public void Each_market_is_measured_from_its_own_run_without_trade()
    {
        (string, TotalFigures) Costing(string name, double cost) => (name, Totals(cost, 0, 10));

        var all = Compare(Costing("forward", 40), Costing("forward-alone", 50), Costing("vcg", 90), Costing("isolated", 100));
        var mixed = Compare(Costing("forward", 40), Costing("isolated", 100));

        Assert.Equal(
            [
                "Trade under forward saved 10.00 (20%) in resource cost",
                "Against isolated, forward-alone saved 50.00 (50%) in resource cost",
                "Trade under vcg saved 10.00 (10%) in resource cost",
                "Against isolated, forward saved 60.00 (60%) in resource cost",
            ],
            Verdict.All(all).Concat(Verdict.All(mixed)).Select(verdict => verdict.Headline(null)));
        Assert.Contains("mixes better timing with trade", Assert.Single(Verdict.Cautions(mixed)));
        Assert.Empty(Verdict.Cautions(Compare(Costing("forward", 40), Costing("forward-alone", 50))));
    }

    [Fact]
    public void Clouds_that_pay_more_than_alone_are_named_worst_first()
    {
        static Summary Paying(params double[] costs) =>
            new(1, new(), [], [.. costs.Select((cost, index) => new CloudFigures { Name = $"c{index}", NetCost = cost })]);

        var comparison =
            Comparison.Of([("vcg", null, Paying(12, 5, 10 + 1e-12, 17)), ("isolated", null, Paying(10, 10, 10, 10))]);

        Assert.Equal(
            "Under vcg, 2 clouds had a higher net cost than alone: c3 (by 7.00), c0 (by 2.00).",
            Verdict.All(comparison)[0].LosersSentence());
    }

    [Theory]
    [InlineData(800, 1000, ": 20% less.")]
    [InlineData(800, 500, ": 20% less. The work done was 50% less, so per VM-slot they emitted 60% more.")]
    [InlineData(995, 992, ": 0.5% less. The work done was 0.8% less, so per VM-slot they emitted 0.3% more.")]
    [InlineData(0, 0, ": 100% less, but no work was done.")]
    public void Lower_emissions_are_not_told_without_the_work_that_was_left_undone(double kg, long work, string ending)
    {
        static ComparedRun Run(string mechanism, double kg, long work) =>
            new(mechanism, null, 0, null, null, new() { EmissionsKg = kg, VmSlots = work }, [], []);

        var sentence = new Verdict(Run("vcg", kg, work), Run("isolated", 1000, 1000)).EmissionsSentence();

        Assert.Equal($"Under vcg, the jobs emitted {kg} kg CO2e, against 1,000 without trade{ending}", sentence);
    }

    private static TotalFigures Totals(double vms, double penalties, long work) =>
        new() { ResourceCost = vms + penalties, PenaltyCost = penalties, Dropped = (long)penalties, VmSlots = work };

    private static Comparison Compare(params (string Name, TotalFigures Totals)[] runs) =>
        Comparison.Of([.. runs.Select(run => (run.Name, (string?)null, new Summary(1, run.Totals, [], [])))]);
}
