using FederationActors.Analysis.Audits;
using FederationActors.Core;
using FederationActors.Core.Kinds;
using FederationActors.Core.Mechanisms;
using FederationActors.Results.Audits;
using FederationActors.Results.Folders;
using FederationActors.Solvers.LaviSwamy;

namespace FederationActors.Analysis.Tests;

public class SlotAuditTests
{
    private static readonly SlotAudit Audit = new(Breadth: 10, Tries: 40);

    [Theory]
    [InlineData("vcg")]
    [InlineData("posted-price")]
    public void No_single_cloud_gains_in_a_thousand_markets(string name)
    {
        var (mechanism, tried) = (Catalog.Core.CreateMechanism(new(name, [])), 0);

        RandomMarkets.Small(mostClouds: 6, mostBids: 12).Check(count: 1000, holds: each =>
        {
            var search = new LieSearch(mechanism, each.Market, each.Draws);
            Assert.All(search.CloudsByStake(), cloud =>
            {
                var (lie, cleared) = search.Best([cloud], tries: 40);
                Assert.Null(lie);
                tried += cleared;
            });
        });
        Assert.True(tried > 100_000);
    }

    [Fact]
    public void A_seller_at_the_margin_is_caught_raising_the_uniform_price()
    {
        var market = new Market(1, ["buyer", "cheap", "dear"], [new(0, 1, 4, 10)], [default, new(9, 2), new(9, 5)]);

        var findings = Run(new UniformPriceMechanism(), market);

        // Asking just under its rival lifts the price of its four VMs from 2 to 5.
        var lie = Assert.Single(findings.Lies, lie => lie.Clouds is ["cheap"]);
        Assert.Equal(0, lie.TruthfulGain);
        Assert.Equal(12, lie.ExtraGain, 1e-3);
        Assert.Equal((0, 32, 1), (findings.MeanBalance, findings.MeanWelfare, findings.Efficiency));
    }

    [Fact]
    public void A_cloud_with_two_jobs_is_caught_hiding_one_under_lavi_swamy()
    {
        var market = new Market(1, ["a", "b", "c"], [new(0, 1, 2, 10), new(1, 1, 1, 9)], [default, default, new(2, 0)]);

        var lie = Assert.Single(Run(LaviSwamy(choice => choice), market).Lies, lie => lie.Clouds is ["a"]);

        // With δ = ½, bidding for both earns ½ · 2, and hiding one earns ½ · 10.
        Assert.Equal(1, lie.TruthfulGain, 1e-6);
        Assert.Equal(4, lie.ExtraGain, 1e-6);
        Assert.Contains("a hides 1 of 2 jobs", lie.Lie);
        Assert.Empty(Run(new VcgMechanism(), market).Lies);
    }

    [Fact]
    public void A_buyer_is_caught_overbidding_to_shrink_the_published_delta()
    {
        var market = new Market(1, ["a", "b"], [new(0, 1, 1, 5)], [default, new(1, 1)]);

        var lie = Assert.Single(
            Run(LaviSwamy(choice => choice.With("delta", "paper").With("gap", 2)), market).Lies, lie => lie.Clouds is ["a"]);

        Assert.Equal(2, lie.TruthfulGain, 1e-6);
        Assert.InRange(lie.ExtraGain, 1.9, 2);
        Assert.Empty(Run(LaviSwamy(choice => choice), market).Lies);
    }

    [Fact]
    public void A_buyer_and_a_seller_together_can_milk_vcg()
    {
        var findings = Run(new VcgMechanism(), new(1, ["a", "b"], [new(0, 1, 1, 10)], [default, new(1, 2)]));

        Assert.Empty(findings.Lies);
        Assert.True(Assert.Single(findings.PairLies) is { Clouds: ["a", "b"], TruthfulGain: 16, ExtraGain: >= 190 });
        Assert.Equal((8, -8), (findings.LeastGain, findings.MeanBalance));
    }

    [Fact]
    public void The_findings_do_not_depend_on_which_search_ends_first()
    {
        var market = RandomMarkets.Take(200, 8, 30)
            .Select(each => each.Market)
            .First(each => Run(new UniformPriceMechanism(), each).Lies.Count > 2);

        Assert.Single(Enumerable.Range(0, 5).Select(_ => ResultJson.Of(Run(new UniformPriceMechanism(), market))).Distinct());
    }

    private static IMechanism LaviSwamy(Func<Choice, Choice> settings) =>
        LaviSwamyMechanism.Kind.Create(settings(LaviSwamyMechanism.Kind.Defaults()));

    private static SlotFindings Run(IMechanism mechanism, Market market) => Audit.Run(mechanism, [(market, new(1, 0))]);
}
