using FederationActors.Core.Kinds;
using FederationActors.Core.Markets;

namespace FederationActors.Core.Mechanisms;

/// <summary>
/// Each half of the federation trades at the other half's clearing price, after Segal-Halevi, Hassidim and Aumann's MUDA.
/// No cloud can move its own price or its place in the line, so none gains by a lie, and the payments balance.
/// </summary>
internal sealed class PostedPriceMechanism : IMechanism
{
    public static MechanismKind Kind { get; } = new("posted-price", _ => new PostedPriceMechanism())
    {
        Capabilities = Capabilities.Reserve,
        Pricing = Pricing.ClearingPrice,
    };

    public Clearing Clear(Market market, Draws draws)
    {
        var optimum = Stages.Relax(() => Relaxation.UnderReserve(market, draws));

        // One shuffle gives both the halves and, within each, the order in which the long side is served.
        var shuffled = draws.Shuffle("halves", market.Clouds);
        int[][] halves = [shuffled[..(shuffled.Length / 2)], shuffled[(shuffled.Length / 2)..]];
        var halfOf = new int[shuffled.Length];
        Array.ForEach(halves[1], cloud => halfOf[cloud] = 1);
        double?[] prices = Stages.Price<double?[]>(
            () => [PriceIn(optimum, cloud => halfOf[cloud] == 1), PriceIn(optimum, cloud => halfOf[cloud] == 0)]);

        var lottery = Stages.Decompose(() =>
        {
            var trade = new PostedTrade(optimum);
            trade.Add(halves[0], prices[0]);
            trade.Add(halves[1], prices[1]);
            return trade.Lottery;
        });
        var clearing = lottery.ToClearing(awards => ClearingPrice.Payments(market, awards, cloud => prices[halfOf[cloud]]));
        return clearing with { Relaxation = optimum.Welfare };
    }

    private static double? PriceIn(Relaxation whole, Predicate<int> inHalf) => ClearingPrice.Of(new(
        whole.Order with
        {
            Bids = Array.FindAll(whole.Order.Bids, bid => inHalf(whole.Market.Bids[bid].Cloud)),
            Asks = Array.FindAll(whole.Order.Asks, inHalf),
        },
        whole.ReserveVms));
}
