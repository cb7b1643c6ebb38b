namespace FederationActors.Core.Markets;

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
        var (bids, asks) = Sort(market.Clouds, market.Bids, market.Asks, draws);
        return new(market, bids, asks);
    }

    public static (int[] Bids, int[] Asks) Sort(string[] clouds, ReadOnlySpan<Bid> bids, Ask[] asks, Draws draws)
    {
        var luck = draws.Luck("ties", clouds);
        var sellers = Ranking.Sort([.. asks.Select((ask, cloud) => new Rank(ask.Price, luck[cloud], cloud))]);
        return (SortBids(bids, luck, sellers.Length > 0 ? asks[sellers[0]].Price : double.MaxValue), sellers);
    }

    private static int[] SortBids(ReadOnlySpan<Bid> bids, ulong[] luck, double cheapestAsk)
    {
        using var ranks = new Scratch<Rank>(bids.Length, zeroed: false);
        var count = 0;

        // A bid's luck comes from its place in a run of bids with one owner and host, and from their names.
        // It never comes from their places in the scenario.
        var runs = new (int Host, ulong Length)[luck.Length];
        for (var index = 0; index < bids.Length;)
        {
            var (cloud, host) = (bids[index].Cloud, bids[index].Host);
            var length = runs[cloud].Host == host ? runs[cloud].Length : 0;
            var pair = KeyedRandom.Combine(luck[cloud], host == Bid.NoHost ? 0 : luck[host]);
            for (; index < bids.Length && bids[index].Cloud == cloud && bids[index].Host == host; index++)
            {
                var pricePerVm = bids[index].PricePerVm;
                length++;
                if (Beats(pricePerVm, cheapestAsk) && bids[index].Jobs > 0)
                {
                    ranks[count++] = new(-pricePerVm, KeyedRandom.Combine(pair, length), index);
                }
            }

            runs[cloud] = (host, length);
        }

        return Ranking.Sort(ranks.Span[..count]);
    }
}
