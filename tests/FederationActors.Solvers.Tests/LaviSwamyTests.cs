using System.Globalization;
using FederationActors.Core;
using FederationActors.Core.Markets;
using FederationActors.Solvers.Engines;
using FederationActors.Solvers.LaviSwamy;
using static FederationActors.Solvers.Tests.Markets;

namespace FederationActors.Solvers.Tests;

public class LaviSwamyTests
{
    [Theory]
    [InlineData("columns")]
    [InlineData("ellipsoid")]
    public void Each_known_market_gets_its_optimum_its_delta_and_its_expected_gains(string method)
    {
        var cases = MarketCases.For("lavi-swamy");
        Assert.Equal(12, cases.Count);
        Assert.All(cases, known =>
        {
            var clearing = Algorithm2(method: method).Clear(known.Market, AnyDraws);
            AssertClose([known.Relaxation, known.Delta], [clearing.Relaxation, clearing.Delta]);
            AssertClose(known.Gains, clearing.ExpectedGains(known.Market));
        });
    }

    [Theory]
    [InlineData("columns", 1500, 8, 20)]
    [InlineData("ellipsoid", 150, 4, 6)]
    public void The_lottery_is_feasible_has_the_scaled_optimum_as_its_mean_and_no_job_or_seller_ever_loses(
        string method, int count, int mostClouds, int mostBids)
    {
        var withTinySupply = 0;
        RandomMarkets.Small(mostClouds, mostBids).Check(entry =>
        {
            var market = entry.Market.OneRolePerCloud();
            var clearing = Algorithm2(method: method).Clear(market, entry.Draws);
            AssertExactLottery(market, entry.Draws, clearing);
            Assert.All(clearing.Lottery().SelectMany(ticket => ticket.Outcome.Gains(market)), gain => Assert.True(gain >= -1e-9));
            withTinySupply += clearing.Relaxation > 0
                && market.Asks.Any(ask => ask.Vms > 0 && market.Bids.Any(bid => bid.Vms > ask.Vms)) ? 1 : 0;
        }, count);
        Assert.InRange(withTinySupply, count / 10, count);
    }

    [Fact]
    public void Expected_gains_are_those_of_solving_the_published_LP_afresh_without_each_job_and_each_ask() =>
        RandomMarkets.Small().Check(entry =>
        {
            static double Optimum(Market market) => market.RelaxedOptimum(market.Surpluses());
            var market = entry.Market.OneRolePerCloud();
            var (clearing, optimum) = (Algorithm2().Clear(market, entry.Draws), Optimum(market));
            var sellers = entry.Market.Asks.Select((_, cloud) => optimum - Optimum(market.WithAsk(cloud, default)));
            var buyers = market.Bids.Select(
                (bid, index) => bid.Jobs * (optimum - Optimum(market.WithBid(index, bid with { Jobs = bid.Jobs - 1 }))));

            Assert.Equal(optimum, clearing.Relaxation, 1e-6);
            AssertClose(sellers.Concat(buyers).Select(gain => (1 - clearing.Delta) * gain), clearing.ExpectedGains(market));
        }, count: 300);

    [Fact]
    public void Both_methods_decompose_a_fixed_delta_just_when_some_lottery_over_all_allocations_does()
    {
        var (refused, searched) = (0, 0);
        RandomMarkets.Small(mostClouds: 3, mostBids: 9).Check(entry =>
        {
            // Small supplies and few jobs make rounding fail, and keep the list of all allocations short.
            var market = entry.Market with
            {
                Bids = [.. entry.Market.Bids.Select(bid => bid with { Jobs = 1 + (bid.Jobs % 3) })],
                Asks = [.. entry.Market.Asks.Select(ask => ask with { Vms = ask.Vms % 12 })],
            };
            var shares = FractionalAuction.Of(MeritOrder.Of(market, entry.Draws)).Shares;
            var pairs = Array.ConvertAll(shares, share => (share.Bid, share.Seller));
            var optimum = Array.ConvertAll(shares, share => (double)share.Vms / market.Bids[share.Bid].Vms);
            var least = LeastDelta(market.EveryAllocation(pairs), optimum);
            foreach (var method in new[] { "columns", "ellipsoid" })
            {
                Clearing At(double delta) =>
                    Algorithm2(delta.ToString("R", CultureInfo.InvariantCulture), method).Clear(market, entry.Draws);
                AssertExactLottery(market, entry.Draws, At(least));
                if (least > 1e-3)
                {
                    AssertExactLottery(market, entry.Draws, At(least + 1e-3));
                    Assert.Contains("does not decompose", Assert.Throws<InputException>(() => At(least - 1e-3)).Message);
                }
            }

            refused += least > 1e-3 ? 1 : 0;
            searched += SomeRoundingFits(new(market, pairs), [.. optimum.Select(jobs => (1 - least) * jobs)]) ? 0 : 1;
        }, count: 800);
        Assert.InRange(refused, 30, 800);
        Assert.InRange(searched, 30, 800);
    }

    [Fact]
    public void The_automatic_delta_needs_no_search_at_any_scale() => RandomMarkets.Small(6, 14).Check(entry =>
    {
        // In every third market, every other bid and ask is huge.
        long Scale(int index) => entry.Draws.Seed % 3 == 0 && index % 2 == 0 ? 9_999_991 : 1;
        var market = entry.Market with
        {
            Bids = [.. entry.Market.Bids.Select((bid, index) => bid with { Jobs = bid.Jobs * Scale(index) })],
            Asks = [.. entry.Market.Asks.Select((ask, index) => ask with { Vms = ask.Vms * Scale(index) })],
        };
        var delta = Algorithm2().Clear(market, entry.Draws).Delta;
        var shares = FractionalAuction.Of(MeritOrder.Of(market, entry.Draws)).Shares;
        var target = Array.ConvertAll(shares, share => (1 - delta) * share.Vms / market.Bids[share.Bid].Vms);
        Assert.True(SomeRoundingFits(new(market, shares.Select(share => (share.Bid, share.Seller))), target));
    }, count: 1500);

    [Fact]
    public void Column_generation_finds_a_lottery_that_no_rounding_gives()
    {
        // The 5-VM job fits only alone, so the 1-VM jobs cannot stay near their mean of 3.
        var market = Of([new(0, 1, 4, 2), new(0, 5, 1, 5)], new Ask(5, 0));
        var (space, target) = (new AllocationSpace(market, [(0, 0), (1, 0)]), new[] { 3, 0.15 });
        Assert.False(SomeRoundingFits(space, target));

        AssertExactLottery(market, AnyDraws, Algorithm2("0.25").Clear(market, AnyDraws));
    }

    [Theory]
    [InlineData("auto", null, 0.1)]
    [InlineData("0.3", null, 0.3)]
    [InlineData("1", null, 1)]
    [InlineData("paper", 4.0, 0.25)]
    [InlineData("paper", 40.0, 0.5)]
    public void Delta_is_chosen_by_the_rule_that_is_named(string rule, double? gap, double expected)
    {
        var market = Of([new(0, 2, 2, 10)], new(0, 0), new(20, 1), new(50, 2));
        var clearing = Algorithm2(rule, gap: gap).Clear(market, AnyDraws);
        AssertClose([expected, (1 - expected) * 16], [clearing.Delta, clearing.ExpectedWelfare(market)]);
    }

    [Fact]
    public void The_published_delta_is_a_half_when_nothing_trades_and_needs_a_gap()
    {
        var market = Of([], new Ask(5, 1));
        Assert.Equal(0.5, Algorithm2("paper", gap: 0).Clear(market, AnyDraws).Delta);
        Assert.StartsWith(
            "mechanism.gap", Assert.Throws<InputException>(() => Algorithm2("paper").Clear(market, AnyDraws)).Message);
    }

    [Fact]
    public void A_scenario_gives_the_published_delta_its_gap_and_warnings()
    {
        var scenario = TestScenarios.Load(
            "{mechanism: {name: lavi-swamy, delta: paper}, clouds: [{name: c, count: 3, prices: {constant: 0.5}}]}",
            SolverCatalog.All);
        Assert.Equal(3 * 5 * (12.5 - 0.5), scenario.Federation.Mechanism.Number("gap"));
        Assert.Collection(
            scenario.Warnings(),
            first => Assert.Contains("a lie can pay", first),
            second => Assert.Contains("stops the run", second));
        Assert.Empty(scenario.Under(LaviSwamyMechanism.Kind.Defaults()).Warnings());
    }

    [Fact]
    public void A_huge_bid_and_huge_counts_cost_small_payments_no_precision()
    {
        var market = Of(
            [new(0, 3, 1, 1e12), new(1, 3, 200_000_000, 3e-6), new(2, 1, 1_000_000_000_000, 0.9e-6)],
            default, default, default, new(999_999_937, 1e-7));
        var clearing = Algorithm2().Clear(market, AnyDraws);
        AssertExactLottery(market, AnyDraws, clearing);
        Assert.Equal(2.7e-6, clearing.Lottery().MaxBy(ticket => ticket.Probability).Outcome.Payments[0], 1e-15);
    }

    [Fact]
    public void A_search_is_refused_where_counts_are_too_large_for_it_to_be_exact()
    {
        var market = Of([new(0, 1, 900_000, 2)], new Ask(1_000_000, 1));
        Assert.Matches(
            "limit of 100000 jobs.*vcg", Assert.Throws<InputException>(
                () => Algorithm2(method: "ellipsoid").Clear(market, AnyDraws)).Message);
    }

    [Fact]
    public void Among_equal_optima_jobs_stay_in_their_own_cloud()
    {
        var market = Of([new(0, 1, 10, 5), new(1, 1, 10, 4)], new(10, 2), new(10, 1));
        var awards = Algorithm2().Clear(market, AnyDraws).OutcomeAt(0).Awards;
        Assert.Equal([new(0, 0, 9), new(1, 1, 9)], awards);
    }

    private static void AssertExactLottery(Market market, Draws draws, Clearing clearing)
    {
        Assert.Equal(1, clearing.Probabilities.Sum(), 1e-12);
        Assert.All(clearing.Probabilities, probability => Assert.True(probability > 0));
        var errors = FractionalAuction.Of(MeritOrder.Of(market, draws)).Shares
            .ToDictionary(
                share => (share.Bid, share.Seller), share => (1 - clearing.Delta) * share.Vms / market.Bids[share.Bid].Vms);
        foreach (var (probability, outcome) in clearing.Lottery())
        {
            Assert.Null(outcome.Fault(market));
            Array.ForEach(outcome.Awards, award => errors[(award.Bid, award.Seller)] -= probability * award.Jobs);
        }

        Assert.All(errors.Values, error => Assert.Equal(0, error, 1e-6));
    }

    private static bool SomeRoundingFits(AllocationSpace space, double[] target) =>
        Rounding.UpOrDown(space, target).TrueForAll(ticket => space.Fits(ticket.Allocation))
        || Rounding.InHalves(space, target).TrueForAll(ticket => space.Fits(ticket.Allocation));

    private static double LeastDelta(List<long[]> allocations, double[] target)
    {
        // The paper's primal: the least total weight that gives the target. Scaling must bring that down to 1.
        using var program = new LinearProgram();
        Array.ForEach(target, jobs => program.AddRow(jobs, jobs));
        allocations.ForEach(allocation => program.AddColumn(1, allocation.Select((jobs, pair) => (pair, (double)jobs))));
        return 1 - (1 / Math.Max(1, program.Minimize(100_000)!.Cost));
    }
}
