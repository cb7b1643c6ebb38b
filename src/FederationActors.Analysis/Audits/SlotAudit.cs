using FederationActors.Actors.Client;
using FederationActors.Core;
using FederationActors.Core.Markets;
using FederationActors.Core.Model;
using FederationActors.Core.Strategies;
using FederationActors.Results.Audits;

namespace FederationActors.Analysis.Audits;

/// <summary>Searches markets for misreports that pay within their one slot.</summary>
/// <param name="Breadth">The most clouds, and the most pairs, to search in each market.</param>
/// <param name="Tries">The misreports to try for each of them.</param>
/// <param name="Samples">The markets to take from a run.</param>
internal sealed record SlotAudit(int Breadth, int Tries, int Samples = 1)
{
    /// <summary>
    /// Markets from evenly spaced slots of a run in which all clouds tell the truth, so that what is bid is the true value.
    /// </summary>
    public async Task<List<(Market Market, Draws Draws)>> SampleAsync(
        Cluster cluster, Federation federation, CancellationToken cancel)
    {
        int[] slots =
            [.. Enumerable.Range(0, Samples).Select(index => (int)((index + 0.5) * federation.Slots / Samples)).Distinct()];
        var truthful = federation with
        {
            Clouds = Array.ConvertAll(federation.Clouds, cloud => cloud with { Strategy = TruthfulStrategy.Kind.Defaults() }),
        };
        return await cluster.RunAsync(new(truthful, new(Trades: false, slots)), cancel)
            .Where(record => record.Market is not null)
            .Select(record => (record.Market!, new Draws(federation.Seed, record.Slot)))
            .ToListAsync(cancel);
    }

    /// <summary>The searches that one market with so many clouds takes.</summary>
    public int Searches(int clouds) => Math.Min(clouds, Breadth) + Pairs(clouds);

    /// <param name="mechanism">Under audit. It is called from several threads at once.</param>
    /// <param name="markets">At least one, all with the same clouds.</param>
    /// <param name="onSearch">Called as each search ends.</param>
    /// <param name="cancel">Ends the audit.</param>
    public SlotFindings Run(
        IMechanism mechanism, IReadOnlyList<(Market Market, Draws Draws)> markets, Action? onSearch = null,
        CancellationToken cancel = default)
    {
        var found = new List<(PayingLie? Lie, int Cleared)>();
        var (leastGain, balance, welfare, optimum) = (double.PositiveInfinity, 0.0, 0.0, 0.0);
        foreach (var (market, draws) in markets)
        {
            var search = new LieSearch(mechanism, market, draws);
            found.AddRange(SearchAll(search, onSearch, cancel));
            foreach (var (probability, outcome) in search.Truthful.Lottery())
            {
                leastGain = outcome.Gains(market).Append(leastGain).Min();
                balance += probability * outcome.Payments.Sum();
                welfare += probability * outcome.Awards.Welfare(market);
            }

            optimum += new Relaxation(MeritOrder.Of(market, draws), reserveVms: 0).Welfare;
        }

        var clouds = markets[0].Market.Clouds.Length;
        var lies = found.Select(each => each.Lie).OfType<PayingLie>()
            .OrderByDescending(lie => lie.ExtraGain)
            .DistinctBy(lie => string.Join('\n', lie.Clouds))
            .ToLookup(lie => lie.Clouds.Count);
        return new(
            markets.Count,
            Math.Min(clouds, Breadth),
            Pairs(clouds),
            found.Sum(each => (long)each.Cleared),
            [.. lies[1]],
            [.. lies[2]],
            clouds > 0 ? leastGain : 0,
            balance / markets.Count,
            welfare / markets.Count,
            optimum > 0 ? welfare / optimum : null);
    }

    private int Pairs(int clouds) => (int)Math.Min((long)clouds * (clouds - 1) / 2, Breadth);

    private (PayingLie? Lie, int Cleared)[] SearchAll(LieSearch search, Action? onSearch, CancellationToken cancel)
    {
        var clouds = search.CloudsByStake();
        var pairs = clouds.SelectMany(
            (second, count) => clouds.Take(count).Select(first => new[] { Math.Min(first, second), Math.Max(first, second) }));
        int[][] liars = [.. clouds.Take(Breadth).Select(cloud => new[] { cloud }), .. pairs.Take(Breadth)];
        var found = new (PayingLie?, int)[liars.Length];

        // Unlike Parallel.For, this passes on the first error as it is, not wrapped.
        Parallel.ForAsync(0, liars.Length, cancel, (index, _) =>
        {
            found[index] = search.Best(liars[index], Tries);
            onSearch?.Invoke();
            return ValueTask.CompletedTask;
        }).GetAwaiter().GetResult();
        return found;
    }
}
