using FederationActors.Core;
using FederationActors.Core.Markets;
using FederationActors.Core.Mechanisms;
using FederationActors.Solvers.LaviSwamy;
using static FederationActors.Solvers.Tests.Markets;

namespace FederationActors.Solvers.Tests;

/// <summary>Each test shows a fault in the published form, and then what the repair makes of the same input.</summary>
public class RepairTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData(3, "null", 0.3)]
    [InlineData(30, "null", 0.8)]
    [InlineData(3, "24", 0.6)]
    public void Repair_1_serving_one_queue_per_slot_leaves_much_of_the_work_undone(
        int clouds, string maxDelay, double leastUndone)
    {
        double ShareUndone(string mechanism, string policy)
        {
            var run = PlainLoop.Run(
                Federations.Parse($$"""
                    mechanism: {{mechanism}}
                    control: {maxDelay: {{maxDelay}}}
                    clouds: [{name: c, count: {{clouds}}, policy: {{policy}}, arrivals: {load: 0.4} }]
                    """),
                SolverCatalog.All).ToList();
            var share = 1 - (run.Total(cloud => cloud.Started) / run.Total(cloud => cloud.Arrived));
            output.WriteLine(
                $"{clouds} clouds, maxDelay {maxDelay}, {mechanism}, {policy}: {share:P1} of the jobs never started");
            return share;
        }

        Assert.InRange(ShareUndone("cooperative", "paper"), leastUndone, 1);
        Assert.InRange(ShareUndone("vcg", "lyapunov"), 0, 0.02);
    }

    [Fact]
    public void Repair_2_the_published_delta_rewards_a_higher_bid()
    {
        var truth = Of([new(0, 1, 1, 5)], default, new(1, 1));
        double[] Gains(IMechanism mechanism) =>
            [.. new[] { truth, truth.WithBid(0, new(0, 1, 1, 101)) }.Select(told =>
                mechanism.Clear(told, AnyDraws).ExpectedGains(truth)[0])];

        AssertClose([2, 3.92], Gains(Algorithm2("paper", gap: 2)));
        AssertClose([2, 2], Gains(Algorithm2()));
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.99)]
    public void Repair_3_the_unpruned_optimum_decomposes_under_no_delta(double delta)
    {
        var market = Of([new(0, 5, 1, 10)], default, new(3, 1), new(3, 1.5));
        var unpruned = new Relaxation(MeritOrder.Of(market, AnyDraws), reserveVms: 0);
        var decomposition = new Decomposition(
            new(market, [(0, 1), (0, 2)]), [.. unpruned.SoldVms[1..].Select(vms => (1 - delta) * vms / 5)]);

        Assert.Equal([0, 3, 2], unpruned.SoldVms);
        Assert.Null(decomposition.ByColumns());
        Assert.Null(decomposition.ByEllipsoid());
        Assert.Empty(Assert.Single(Algorithm2().Clear(market, AnyDraws).Lottery()).Outcome.Awards);
    }

    [Fact]
    public void Repair_4_pricing_jobs_one_by_one_rewards_a_cloud_that_hides_one()
    {
        var truth = Of([new(0, 1, 2, 10), new(1, 1, 1, 9)], default, default, new(2, 0));
        double[] Gains(IMechanism mechanism) =>
            [.. new[] { truth, truth.WithBid(0, new(0, 1, 1, 10)) }.Select(told =>
                mechanism.Clear(told, AnyDraws).ExpectedGains(truth)[0])];

        AssertClose([2, 10], Gains(Algorithm2("0")));
        AssertClose([11, 10], Gains(new VcgMechanism()));
    }

    [Fact]
    public void Repair_5_the_greedy_fill_is_no_oracle_for_arbitrary_weights()
    {
        // The greedy gives the first seller to the bid that could also use the second, and shuts the other bid out.
        var market = Of([new(0, 1, 3, 1), new(0, 1, 3, 1)], new(3, 0), new(3, 0));
        var space = new AllocationSpace(market, [(0, 0), (0, 1), (1, 0)]);
        var (weights, delta) = (new[] { 1.1, 1, 1 }, Algorithm2().Clear(market, AnyDraws).Delta);
        var decomposition = new Decomposition(space, [0, (1 - delta) * 3, (1 - delta) * 3]);

        AssertClose([3.3, 4], [space.Greedy(weights).Weigh(weights), (1 - delta) * market.RelaxedOptimum([1.1, 1, 1, 0])]);
        Assert.Equal([0, 3, 3], decomposition.Separate(weights));
    }

    [Fact]
    public void Repair_6_the_auction_runs_a_deficit()
    {
        var market = Of([new(0, 1, 1, 10)], default, new(1, 2));
        Assert.All([Algorithm2("0"), new VcgMechanism()], mechanism =>
            AssertClose([2, -10], mechanism.Clear(market, AnyDraws).OutcomeAt(0).Payments));
    }
}
