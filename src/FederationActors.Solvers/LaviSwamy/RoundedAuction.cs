using FederationActors.Core;
using FederationActors.Core.Markets;

namespace FederationActors.Solvers.LaviSwamy;

/// <summary>
/// Algorithm 2 with no solver and no search, for markets of any size. It takes only the asks with δ·C ≥ maxVms:
/// every job fits those, and what the scaling leaves unsold has room for the one job by which rounding can overshoot.
/// </summary>
internal static class RoundedAuction
{
    /// <summary>On outcomes × winning pairs, where more than the drawn outcome is asked for.</summary>
    public const long ListingLimit = 5_000_000;

    /// <summary>The fewest VMs that an ask must offer.</summary>
    public static double SmallestAsk(int maxVms, double delta) => Math.Ceiling(maxVms / delta * (1 - 1e-15));

    /// <summary>
    /// The δ of at most ½ under which the most VMs can be sold, so that one nearly full seller is left out and does not scale
    /// down all the others. It ignores prices, and no seller that stays in can lower it by hiding VMs.
    /// </summary>
    public static double AutoDelta(Market market)
    {
        var (best, mostVms, offeredVms) = (0.5, 0.0, 0L);
        foreach (var vms in market.Asks.Select(ask => ask.Vms).Where(vms => vms >= 2L * market.MaxVms).OrderDescending())
        {
            var delta = (double)market.MaxVms / vms;
            offeredVms += vms;
            (best, mostVms) = (1 - delta) * offeredVms > mostVms ? (delta, (1 - delta) * offeredVms) : (best, mostVms);
        }

        return best;
    }

    public static Clearing Clear(MeritOrder order, double delta, Draws draws)
    {
        var smallest = SmallestAsk(order.Market.MaxVms, delta);
        var market = order.Market with
        {
            Asks = Array.ConvertAll(order.Market.Asks, ask => ask.Vms < smallest ? ask with { Vms = 0 } : ask),
        };
        var auction = FractionalAuction.ByMeritOrder(order with { Market = market });
        var lottery = Stages.Decompose(() => new ArcLottery(auction.Space, auction.Scaled(delta)));
        var (total, pairs) = (lottery.Weights.Sum(), auction.Shares.Length);
        var clearing = auction.Lottery(delta, [.. lottery.Weights.Select(weight => weight / total)], lottery.AllocationAt);
        return (long)lottery.Weights.Count * pairs > ListingLimit ? OnlyDrawn(clearing, draws, pairs) : clearing;
    }

    /// <summary>A run asks for the drawn outcome alone. Whatever would go through them all is told why it cannot.</summary>
    private static Clearing OnlyDrawn(Clearing clearing, Draws draws, int pairs)
    {
        var drawn = clearing.Draw(draws);
        return clearing with
        {
            OutcomeAt = index => index == drawn ? clearing.OutcomeAt(index) : throw new InputException(
                "mechanism",
                $"the lottery has {clearing.Probabilities.Length} outcomes of up to {pairs} awards, "
                    + $"which is over the limit of {ListingLimit} awards for going through them all",
                "Use a round delta, such as 0.25, or a smaller market. A run draws one outcome, and has no such limit"),
        };
    }
}
