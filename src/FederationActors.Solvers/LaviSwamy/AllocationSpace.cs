using FederationActors.Core;
using FederationActors.Solvers.Engines;

namespace FederationActors.Solvers.LaviSwamy;

/// <summary>
/// The ways to place whole jobs on some pairs of a bid and a seller. An allocation is a number of jobs for each pair.
/// </summary>
internal sealed class AllocationSpace
{
    private readonly Market _market;
    private readonly (int Bid, int Seller)[] _pairs;

    public AllocationSpace(Market market, IEnumerable<(int Bid, int Seller)> pairs)
    {
        (_market, _pairs) = (market, [.. pairs]);
        var all = Enumerable.Range(0, _pairs.Length).ToArray();
        ByBid = [.. all.GroupBy(pair => _pairs[pair].Bid).Select(group => group.ToArray())];
        BySeller = [.. all.GroupBy(pair => _pairs[pair].Seller).Select(group => group.OrderByDescending(JobVms).ToArray())];
    }

    public int Pairs => _pairs.Length;

    /// <summary>The pairs of each bid.</summary>
    public int[][] ByBid { get; }

    /// <summary>The pairs of each seller, with the largest jobs first.</summary>
    public int[][] BySeller { get; }

    public int JobVms(int pair) => _market.Bids[_pairs[pair].Bid].Vms;

    public Award[] Awards(long[] allocation) =>
        [.. _pairs.Zip(allocation, (pair, jobs) => new Award(pair.Bid, pair.Seller, jobs)).Where(award => award.Jobs > 0)];

    public bool Fits(long[] allocation) =>
        Array.TrueForAll(ByBid, pairs => pairs.Sum(pair => allocation[pair]) <= JobsBid(pairs[0]))
        && Array.TrueForAll(BySeller, pairs => pairs.Sum(pair => allocation[pair] * JobVms(pair)) <= VmsOffered(pairs[0]));

    /// <summary>
    /// Algorithm 1's fill for any weights ν: pairs by weight per VM falling, each taking as many jobs as still fit.
    /// </summary>
    /// <param name="weights">One per pair. As in Claim 5, a pair whose weight is not positive gets nothing.</param>
    /// <param name="most">A further limit on each pair, or null.</param>
    public long[] Greedy(double[] weights, long[]? most = null)
    {
        var allocation = new long[Pairs];
        var (jobsTaken, vmsTaken) = (new long[_market.Bids.Length], new long[_market.Asks.Length]);
        foreach (var pair in Enumerable.Range(0, Pairs)
            .Where(pair => weights[pair] > 0).OrderByDescending(pair => weights[pair] / JobVms(pair)))
        {
            var (bid, seller) = _pairs[pair];
            var room = Math.Min(JobsBid(pair) - jobsTaken[bid], (VmsOffered(pair) - vmsTaken[seller]) / JobVms(pair));
            allocation[pair] = Math.Min(room, most?[pair] ?? room);
            jobsTaken[bid] += allocation[pair];
            vmsTaken[seller] += allocation[pair] * JobVms(pair);
        }

        return allocation;
    }

    /// <summary>The allocation of the greatest weight, which the greedy fill can miss by far.</summary>
    public long[] Best(double[] weights)
    {
        var program = new IntegerProgram();
        for (var pair = 0; pair < Pairs; pair++)
        {
            program.AddVariable(weights[pair] > 0 ? Math.Min(JobsBid(pair), VmsOffered(pair) / JobVms(pair)) : 0, weights[pair]);
        }

        foreach (var pairs in ByBid)
        {
            program.AddBetween(pairs.Select(pair => (pair, 1L)), 0, JobsBid(pairs[0]));
        }

        foreach (var pairs in BySeller)
        {
            program.AddBetween(pairs.Select(pair => (pair, (long)JobVms(pair))), 0, VmsOffered(pairs[0]));
        }

        return program.Maximize()
            ?? throw Decomposition.OutOfWork($"{IntegerProgram.WorkLimit} units of solver work in its oracle");
    }

    private long JobsBid(int pair) => _market.Bids[_pairs[pair].Bid].Jobs;

    private long VmsOffered(int pair) => _market.Asks[_pairs[pair].Seller].Vms;
}
