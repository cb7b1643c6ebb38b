using System.Buffers;

namespace FederationActors.Core;

/// <summary>A market's bids by price per VM falling and its asks by price rising, with ties broken by a draw.</summary>
/// <param name="Market">The market.</param>
/// <param name="Bids">Indexes of the bids that beat at least one ask; the others can win nothing.</param>
/// <param name="Asks">Every cloud.</param>
internal sealed record MeritOrder(Market Market, int[] Bids, int[] Asks)
{
    // A few units in the last place, so that g·s/g never beats s by its rounding alone.
    private const double RoundingSlack = 1e-15;

    /// <summary>Whether a VM is worth strictly more than it costs.</summary>
    public static bool Beats(double valuePerVm, double costPerVm) =>
        valuePerVm > costPerVm + (RoundingSlack * Math.Abs(costPerVm));

    public static MeritOrder Of(Market market, Draws draws)
    {
        var luck = Array.ConvertAll(market.Clouds, name => draws.For("ties", name).NextBits());
        var asks = Ranking.Sort([.. market.Asks.Select((ask, cloud) => new Rank(ask.Price, luck[cloud], cloud))]);
        var cheapest = asks.Length > 0 ? market.Asks[asks[0]].Price : double.MaxValue;
        return new(market, SortBids(market.Bids, luck, cheapest), asks);
    }

    private static int[] SortBids(Bid[] bids, ulong[] luck, double cheapestAsk)
    {
        var ranks = ArrayPool<Rank>.Shared.Rent(bids.Length);
        var count = 0;

        // A bid's luck comes from the names of its owner and host, never from their places in the scenario.
        var runs = new (int Host, ulong Length)[luck.Length];
        for (var index = 0; index < bids.Length; index++)
        {
            ref readonly var bid = ref bids[index];
            ref var run = ref runs[bid.Cloud];
            (run.Length, run.Host) = (run.Host == bid.Host ? run.Length + 1 : 1, bid.Host);
            var pricePerVm = bid.PricePerVm;
            if (bid.Jobs > 0 && Beats(pricePerVm, cheapestAsk))
            {
                var pair = KeyedRandom.Combine(luck[bid.Cloud], bid.Host == Bid.NoHost ? 0 : luck[bid.Host]);
                ranks[count++] = new(-pricePerVm, KeyedRandom.Combine(pair, run.Length), index);
            }
        }

        var sorted = Ranking.Sort(ranks.AsSpan(0, count));
        ArrayPool<Rank>.Shared.Return(ranks);
        return sorted;
    }
}
