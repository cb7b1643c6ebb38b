using FederationActors.Core.Kinds;
using FederationActors.Core.Markets;
using FederationActors.Core.Mechanisms;

namespace FederationActors.Core.Tests;

public class BalancedMechanismTests
{
    private static readonly UniformPriceMechanism Uniform = new();
    private static readonly PostedPriceMechanism Posted = new();

    [Theory]
    [InlineData("uniform-price")]
    [InlineData("posted-price")]
    public void Every_outcome_is_feasible_and_balances_and_no_truthful_cloud_expects_a_loss(string name)
    {
        var (mechanism, trading) = (Catalog.Core.CreateMechanism(new(name, [])), 0);
        void Holds((Market Market, Draws Draws) each)
        {
            var clearing = mechanism.Clear(each.Market, each.Draws);
            Assert.All(clearing.Lottery(), entry =>
            {
                Assert.Null(entry.Outcome.Fault(each.Market));
                Assert.Equal(0, entry.Outcome.Payments.Sum(), 1e-10);
            });
            Assert.All(clearing.ExpectedGains(each.Market), gain => Assert.InRange(gain, -1e-9, double.MaxValue));
            trading += clearing.OutcomeAt(0).Payments.Any(payment => payment != 0) ? 1 : 0;
        }

        RandomMarkets.Small().Check(Holds, count: 2000);
        RandomMarkets.Small(mostClouds: 20, mostBids: 80).Check(Holds, count: 1000);
        Assert.InRange(trading, 500, 3000);
    }

    [Fact]
    public void Uniform_price_makes_the_awards_of_vcg() => RandomMarkets.Small().Check(each => Assert.Equal(
        new VcgMechanism().Clear(each.Market, each.Draws).Lottery().Select(entry => entry.Outcome.Awards),
        Uniform.Clear(each.Market, each.Draws).Lottery().Select(entry => entry.Outcome.Awards)), count: 300);

    [Theory]
    [InlineData(2, 2, 6.0)] // Both sides are used up: from the ask 2 to the bid 10.
    [InlineData(3, 2, 10.0)] // The bid is not fully won, so it sets both ends.
    [InlineData(2, 3, 2.0)] // The ask is not sold out, so it sets both ends.
    [InlineData(2, 0, 10.0)] // No supply: only the lower end exists.
    [InlineData(0, 2, 2.0)] // No demand: only the upper end exists.
    [InlineData(0, 0, null)]
    public void The_clearing_price_is_the_middle_of_the_prices_that_clear(long jobs, long vms, double? price) => Assert.Equal(
        price,
        ClearingPrice.Of(
            Relaxation.UnderReserve(new(1, ["a", "b"], [new(0, 1, jobs, 10)], [new(0, 0), new(vms, 2)]), new(1, 0))));

    [Fact]
    public void No_lie_pays_under_posted_price() => RandomMarkets.Small(mostClouds: 8, mostBids: 16).Check(each =>
        Assert.InRange(Lies.BestGain(Posted, each.Market, each.Draws), double.MinValue, 1e-9), count: 800);

    [Fact]
    public void Under_posted_price_no_cloud_does_worse_than_alone_under_the_reserve() => RandomMarkets.Small(8, 16).Check(each =>
        Assert.All(Posted.Clear(each.Market, each.Draws).ExpectedGains(each.Market), (gain, cloud) =>
        {
            var alone = each.Market with
            {
                Bids = [.. each.Market.Bids.Where(bid => bid.Cloud == cloud)],
                Asks = [.. each.Market.Asks.Select((ask, seller) => seller == cloud ? ask : default)],
            };
            Assert.InRange(gain, Relaxation.UnderReserve(alone, each.Draws).Welfare - 1e-9, double.MaxValue);
        }), count: 500);

    [Fact]
    public void Each_half_trades_at_the_price_of_the_other()
    {
        // With a and b apart from c and d, their price is (10 + 2) / 2 and that of c and d is (8 + 1) / 2.
        var market = new Market(
            1, ["a", "b", "c", "d"], [new(0, 1, 1, 10), new(2, 1, 1, 8)], [default, new(1, 2), default, new(1, 1)]);

        var payments = Enumerable.Range(0, 40).Select(seed => Posted.Clear(market, new(seed, 0)).OutcomeAt(0).Payments).ToList();

        Assert.Contains([4.5, -4.5, 6, -6], payments);
        Assert.Contains([5, -5.5, 5.5, -5], payments);
        Assert.Contains([0, 0, 0, 0], payments);
    }
}
