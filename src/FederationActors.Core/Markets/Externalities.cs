namespace FederationActors.Core.Markets;

/// <summary>
/// What each cloud's presence costs the others: their optimum without it (W₋ⱼ), less their part of the optimum with it.
/// All are read off the one sorted market, with no fresh solve.
/// </summary>
internal static class Externalities
{
    public static double[] Of(Relaxation optimum)
    {
        var (market, clouds) = (optimum.Market, optimum.Market.Clouds.Length);
        using var bids = new Scratch<Step>(optimum.Order.Bids.Length, zeroed: false);
        for (var rank = 0; rank < bids.Span.Length; rank++)
        {
            bids[rank] = optimum.DemandAt(rank);
        }

        var asks = optimum.Order.Asks
            .Select(cloud => new Step(cloud, optimum.Supply(cloud), market.Asks[cloud].Price))
            .Where(step => step.Vms > 0)
            .ToArray();
        using var demand = new StepCurve(bids.Memory, clouds, optimum.TradedVms);
        using var supply = new StepCurve(asks, clouds, optimum.TradedVms);
        var bidsThatBeat = new int[asks.Length];
        for (var (ask, count) = (0, bids.Span.Length); ask < asks.Length; bidsThatBeat[ask++] = count)
        {
            while (count > 0 && !MeritOrder.Beats(bids[count - 1].PricePerVm, asks[ask].PricePerVm))
            {
                count--;
            }
        }

        var (externalities, wonByCloud) = (new double[clouds], optimum.WonByCloud());
        for (var cloud = 0; cloud < clouds; cloud++)
        {
            var traded = TradedWithout(cloud, demand, supply, bidsThatBeat);
            externalities[cloud] = demand.AreaOfOthers(cloud, optimum.TradedVms - wonByCloud[cloud], traded)
                - supply.AreaOfOthers(cloud, optimum.TradedVms - optimum.SoldVms[cloud], traded);
        }

        return externalities;
    }

    private static long TradedWithout(int cloud, StepCurve demand, StepCurve supply, int[] bidsThatBeat)
    {
        var soldOut = Search.First(
            bidsThatBeat.Length, ask => demand.VmsOfOthers(cloud, bidsThatBeat[ask]) < supply.VmsOfOthers(cloud, ask + 1));
        var wantedAtNextAsk = soldOut < bidsThatBeat.Length ? demand.VmsOfOthers(cloud, bidsThatBeat[soldOut]) : 0;
        return Math.Max(supply.VmsOfOthers(cloud, soldOut), wantedAtNextAsk);
    }
}
