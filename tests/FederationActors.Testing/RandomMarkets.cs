namespace FederationActors.Testing;

/// <summary>Small seeded markets. Many have no bids, no supply, one cloud, negative prices or ties.</summary>
internal static class RandomMarkets
{
    public static IEnumerable<(Market Market, Draws Draws)> Take(int count, int mostClouds = 5, int mostBids = 9) =>
        Enumerable.Range(1, count).Select(seed => (Of(seed, mostClouds, mostBids), new Draws(seed, 0)));

    public static Market Of(int seed, int mostClouds = 5, int mostBids = 9)
    {
        var random = new KeyedRandom(seed, "test market", "", 0);
        int Below(int bound) => (int)(random.NextDouble() * bound);

        var (clouds, maxVms, mostSupply) = (1 + Below(mostClouds), 1 + Below(6), new[] { 0, 6, 20, 20, 60, 60 }[Below(6)]);
        var (tied, lowest) = (Below(3) == 0, Below(3) == 0 ? -0.5 : 0);
        double PerVm(double highest) => lowest + (tied ? Below(5) * highest / 4 : random.NextDouble() * highest);

        var bids = Enumerable.Range(0, Below(mostBids + 1))
            .Select(_ => 1 + Below(maxVms))
            .Select(vms => new Bid(Below(clouds), vms, 1 + Below(6), vms * PerVm(2)))
            .ToArray();
        var asks = Enumerable.Range(0, clouds).Select(_ => new Ask(Below(mostSupply + 1), PerVm(1))).ToArray();
        return new(maxVms, [.. Enumerable.Range(0, clouds).Select(cloud => $"c{cloud}")], bids, asks);
    }
}
