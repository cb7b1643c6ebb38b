using FederationActors.Core.Markets;
using FederationActors.Core.Mechanisms;

namespace FederationActors.Core.Tests;

public class VcgPropertyTests
{
    private static readonly VcgMechanism Vcg = new();

    [Fact]
    public void The_random_markets_cover_the_edges()
    {
        var optima = new List<Relaxation>();
        RandomMarkets.Small().Check(each => optima.Add(Relaxation.UnderReserve(each.Market, each.Draws)), count: 300);

        Assert.Contains(optima, optimum => optimum.Market.Bids.Length == 0);
        Assert.Contains(optima, optimum => optimum.Market.Bids.Length > 0 && optimum.Market.Asks.All(ask => ask.Vms == 0));
        var trading = optima.Where(optimum => optimum.TradedVms > 0).Select(optimum => optimum.Market).ToList();
        Assert.Contains(trading, market => market.Clouds.Length == 1);
        Assert.Contains(trading, market => market.Asks.Any(ask => ask.Price < 0) && market.Bids.Any(bid => bid.Price < 0));
        Assert.Contains(trading, market => market.Asks.DistinctBy(ask => ask.Price).Count() < market.Asks.Length);
        Assert.Contains(trading, market => market.Bids.DistinctBy(bid => bid.PricePerVm).Count() < market.Bids.Length);
        Assert.Contains(trading, market => market.Bids.Any(bid => market.Asks.Any(ask => ask.Price == bid.PricePerVm)));
    }

    [Fact]
    public void The_merit_order_finds_the_optimum_that_glop_finds() => RandomMarkets.Small().Check(each =>
    {
        Assert.Equal(
            GlopOptimum.Paired(each.Market, each.Market.MaxVms - 1), Vcg.Clear(each.Market, each.Draws).Relaxation, 1e-7);
        Assert.Equal(GlopOptimum.Paired(each.Market, 0), new IsolatedMechanism().Clear(each.Market, each.Draws).Relaxation, 1e-7);
    }, count: 1000);

    [Theory]
    [InlineData(500, 5, 9)]
    [InlineData(40, 15, 60)]
    public void Each_cloud_gains_what_a_fresh_solve_without_it_loses_in_every_outcome(int count, int mostClouds, int mostBids) =>
        RandomMarkets.Small(mostClouds, mostBids).Check(each =>
        {
            var (market, clearing) = (each.Market, Vcg.Clear(each.Market, each.Draws));
            var lost = market.Clouds
                .Select((_, cloud) => clearing.Relaxation - GlopOptimum.Paired(market, market.MaxVms - 1, cloud))
                .ToList();
            Assert.All(
                clearing.Lottery(),
                entry => Assert.All(entry.Outcome.Gains(market), (gain, cloud) => Assert.Equal(lost[cloud], gain, 1e-7)));
        }, count);

    [Theory]
    [InlineData(3000, 5, 9)]
    [InlineData(300, 30, 120)]
    public void Every_outcome_is_feasible_and_the_expected_awards_are_the_optimum(int count, int mostClouds, int mostBids) =>
        RandomMarkets.Small(mostClouds, mostBids).Check(each =>
        {
            var (market, optimum) = (each.Market, Relaxation.UnderReserve(each.Market, each.Draws));
            var lottery = Vcg.Clear(market, each.Draws).Lottery()
                .Select(entry => (
                    entry.Probability,
                    entry.Outcome,
                    Jobs: entry.Outcome.Awards.JobsByBid(market),
                    Vms: entry.Outcome.Awards.VmsBySeller(market)))
                .ToList();

            Assert.Equal(1, lottery.Sum(entry => entry.Probability), 1e-12);
            Assert.InRange(lottery.Count, 1, market.MaxVms <= 5 ? 10 : 12);
            Assert.All(lottery, entry => Assert.Null(entry.Outcome.Fault(market)));
            Assert.All(lottery, entry => Assert.Distinct(entry.Outcome.Awards.Select(award => (award.Bid, award.Seller))));
            Assert.All(market.Bids, (bid, i) =>
                Assert.Equal(optimum.WonByBid()[i], lottery.Sum(entry => entry.Probability * entry.Jobs[i] * bid.Vms), 1e-9));
            Assert.All(
                optimum.SoldVms, (sold, i) => Assert.Equal(sold, lottery.Sum(entry => entry.Probability * entry.Vms[i]), 1e-9));
        }, count);

    [Fact]
    public void No_lie_raises_a_clouds_expected_gain() => RandomMarkets.Small().Check(
        each => Assert.InRange(Lies.BestGain(Vcg, each.Market, each.Draws), double.MinValue, 1e-9), count: 1500);

    [Fact]
    public void Ties_favour_no_place_in_the_file()
    {
        var market = new Market(
            1, ["a", "b", "c", "d"], [new(0, 1, 1, 5), new(1, 1, 1, 5)], [new(0, 9), new(0, 9), new(1, 1), new(0, 1)]);
        var sellers = market with { Bids = [new(0, 1, 1, 5)], Asks = [new(0, 9), new(0, 9), new(1, 1), new(1, 1)] };
        Award Only(Market tied, int slot) => Assert.Single(Vcg.Clear(tied, new(1, slot)).OutcomeAt(0).Awards);

        Assert.InRange(Enumerable.Range(0, 2000).Count(slot => Only(market, slot).Bid == 0), 920, 1080);
        Assert.InRange(Enumerable.Range(0, 2000).Count(slot => Only(sellers, slot).Seller == 2), 920, 1080);
    }

    [Fact]
    public void Outcomes_are_drawn_as_often_as_their_chances()
    {
        var clearing = Vcg.Clear(new(5, ["a", "b"], [new(0, 5, 2, 1)], [new(0, 0), new(12, 0.1)]), new(1, 0));

        Assert.Equal([0.6, 0.4], clearing.Probabilities);
        Assert.InRange(Enumerable.Range(0, 5000).Count(slot => clearing.Draw(new(1, slot)) == 0), 2880, 3120);
    }

    [Fact]
    public void Jobs_stay_at_home_where_their_own_cloud_sells()
    {
        var market = new Market(1, ["a", "b"], [new(1, 1, 4, 9), new(0, 1, 4, 8)], [new(4, 1), new(9, 2)]);

        Assert.Equal([new(0, 1, 4), new(1, 0, 4)], Vcg.Clear(market, new(1, 0)).OutcomeAt(0).Awards);
    }

    [Fact]
    public void A_bid_at_exactly_the_ask_does_not_trade_by_rounding()
    {
        var market = new Market(3, ["a", "b"], [new(0, 3, 1, 3 * 0.1)], [new(0, 1), new(20, 0.1)]);

        Assert.True(market.Bids[0].PricePerVm > 0.1);
        Assert.Empty(Vcg.Clear(market, new(1, 0)).OutcomeAt(0).Awards);
    }

    [Fact]
    public void A_huge_bid_costs_the_payments_no_precision()
    {
        var market = new Market(
            1,
            ["a", "b", "c", "d"],
            [new(0, 1, 1000, 1e12), new(1, 1, 10, 0.3)],
            [new(0, 1), new(0, 1), new(5000, 0.1), new(5000, 0.2)]);

        var payments = Vcg.Clear(market, new(1, 0)).OutcomeAt(0).Payments;

        Assert.All([100, 1, -202, 0], (expected, cloud) => Assert.Equal(expected, payments[cloud], 1e-10));
    }

    [Fact]
    public void An_isolated_cloud_skips_a_job_that_does_not_fit_and_takes_the_next()
    {
        var market = new Market(5, ["a", "b"], [new(0, 5, 2, 50), new(0, 2, 2, 4), new(0, 1, 1, 1)], [new(8, 1), new(100, 0)]);

        var outcome = new IsolatedMechanism().Clear(market, new(1, 0)).OutcomeAt(0);

        Assert.Equal([new(0, 0, 1), new(1, 0, 1)], outcome.Awards);
        Assert.Equal([0, 0], outcome.Payments);
    }
}
