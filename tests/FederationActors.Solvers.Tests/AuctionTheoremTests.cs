using CsCheck;
using FederationActors.Core;
using FederationActors.Core.Markets;
using FederationActors.Solvers.Exact;
using FederationActors.Solvers.LaviSwamy;
using static FederationActors.Solvers.Tests.Markets;

namespace FederationActors.Solvers.Tests;

/// <summary>Claim 5 and Theorem 6.</summary>
public class AuctionTheoremTests
{
    [Fact]
    public void Claim_5_for_any_weights_the_exact_oracle_reaches_the_scaled_LP_optimum()
    {
        var greedyFallsShort = 0;
        RandomMarkets.Small(mostClouds: 3, mostBids: 6).Check(entry =>
        {
            var (market, random) = (entry.Market, entry.Draws.For("weights"));
            var space = new AllocationSpace(market, market.PairsThatFit());
            var weights = Array.ConvertAll(market.PairsThatFit(), _ => random.NextDouble() - 0.3);
            var promised = (1 - Algorithm2().Clear(market, entry.Draws).Delta) * market.RelaxedOptimum(weights);
            var (best, greedy) = (space.Best(weights), space.Greedy(weights));

            Assert.True(space.Fits(best) && space.Fits(greedy));
            Assert.True(best.Weigh(weights) >= promised - 1e-9);
            Assert.All(best.Zip(weights).Where(pair => pair.Second < 0), pair => Assert.Equal(0, pair.First));
            greedyFallsShort += greedy.Weigh(weights) < best.Weigh(weights) - 1e-9 ? 1 : 0;
        }, count: 300);
        Assert.InRange(greedyFallsShort, 5, 300);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("0.6")]
    public void Theorem_6_no_single_job_gains_in_expectation_by_another_price(string delta) =>
        RandomMarkets.Small().Where(entry => entry.Market.Bids.Length > 0).Check(entry =>
        {
            var truth = entry.Market.WithBid(0, entry.Market.Bids[0] with { Jobs = 1 }).OneRolePerCloud();
            var bid = truth.Bids[0];
            var lies = PricesAround(truth).Select(price => truth.WithBid(0, bid with { Price = price * bid.Vms }));
            AssertNoLiePays(Algorithm2(delta), truth, bid.Cloud, lies);
        }, count: 110);

    [Theory]
    [InlineData("auto")]
    [InlineData("0.6")]
    public void Theorem_6_no_seller_gains_in_expectation_by_another_price_or_by_fewer_VMs(string delta) =>
        RandomMarkets.Small().Check(entry =>
        {
            var truth = entry.Market.OneRolePerCloud();
            var ask = truth.Asks[0];
            Ask[] lies =
            [
                .. PricesAround(truth).Select(price => ask with { Price = price }),
                .. new[] { 0, 0.2, 0.5, 0.9 }.Select(share => ask with { Vms = (long)(share * ask.Vms) }),
            ];
            AssertNoLiePays(Algorithm2(delta), truth, 0, lies.Select(lie => truth.WithAsk(0, lie)));
        }, count: 100);

    [Fact]
    public void Theorem_6_expected_welfare_is_within_delta_of_the_optimum() => RandomMarkets.Small().Check(entry =>
    {
        var (market, draws) = entry;
        var clearing = Algorithm2().Clear(market, draws);
        Assert.Equal((1 - clearing.Delta) * clearing.Relaxation, clearing.ExpectedWelfare(market), 1e-6);
        Assert.True(clearing.Relaxation >= new OptimalMechanism().Clear(market, draws).ExpectedWelfare(market) - 1e-9);
    }, count: 200);

    [Fact]
    public void Theorem_6_as_printed_can_pay_a_seller_less_than_its_cost_by_scaling_with_jobs()
    {
        var market = Of([new(0, 1, 1, 1.1), new(0, 2, 1, 2.2)], default, new(3, 1));
        Award[] largeJobAlone = [new(1, 1, 1)];
        var auction = FractionalAuction.Of(MeritOrder.Of(market, AnyDraws));

        // The seller's fractional proceeds are 3.3. The large job is one job of two, but two VMs of three, and costs 2.
        Assert.Equal(1.65, auction.ProceedsPerVm[1] * 3 / 2, 1e-9);
        Assert.Equal(-2.2, auction.Settle(largeJobAlone).Payments[1], 1e-9);
        Assert.Contains(
            Algorithm2().Clear(market, AnyDraws).Lottery(), ticket => ticket.Outcome.Awards.SequenceEqual(largeJobAlone));
    }

    /// <summary>
    /// A price per VM just either side of each one in the market, since only there can a lie change the outcome.
    /// </summary>
    private static IEnumerable<double> PricesAround(Market market) =>
        market.Bids.Select(bid => bid.PricePerVm).Concat(market.Asks.Select(ask => ask.Price)).Distinct()
            .SelectMany(price => new[] { price - 1e-4, price + 1e-4 });

    private static void AssertNoLiePays(IMechanism mechanism, Market truth, int cloud, IEnumerable<Market> lies)
    {
        var honest = mechanism.Clear(truth, AnyDraws).ExpectedGains(truth)[cloud];
        Assert.All(lies, lie => Assert.True(mechanism.Clear(lie, AnyDraws).ExpectedGains(truth)[cloud] <= honest + 1e-7));
    }
}
