namespace FederationActors.Solvers;

/// <summary>Lotteries with a given mean that need no search. Column generation starts from them.</summary>
internal static class Rounding
{
    // Ends of arcs that lie closer than this differ by rounding error alone.
    private const double ShortestArc = 1e-11;

    /// <summary>
    /// Rounds each pair up or down. No bid gets too many jobs, and a seller's load exceeds its mean by less than one job.
    /// </summary>
    /// <remarks>
    /// Each pair's fraction is an arc of a circle, and it is rounded up when one random point falls on that arc.
    /// The arcs of each bid lie end to end, and so do those of each seller, largest jobs first, so that every such run of arcs
    /// is itself rounded up or down. Both can be had at once because the pairs form no cycle.
    /// </remarks>
    public static List<Ticket> UpOrDown(Packing packing, double[] mean)
    {
        var lengths = Array.ConvertAll(mean, Fraction);
        var starts = LayArcs(packing, lengths);
        double[] cuts =
            [.. starts.Concat(starts.Zip(lengths, (start, length) => Fraction(start + length))).Append(0).Append(1).Order()];
        var tickets = new List<Ticket>();
        foreach (var (from, to) in cuts.Zip(cuts.Skip(1)).Where(arc => arc.Second - arc.First > ShortestArc))
        {
            var point = (from + to) / 2;
            var allocation = mean.Select((jobs, pair) => (long)jobs + (Fraction(point - starts[pair]) < lengths[pair] ? 1 : 0));
            tickets.Add(new(to - from, [.. allocation]));
        }

        return tickets;
    }

    /// <summary>
    /// Rounds twice the mean, and shares each seller's jobs between two outcomes. If twice the mean fits, so do both outcomes:
    /// the largest job fits alone, the rest fit without it, and evening out the two loads does no worse.
    /// </summary>
    public static List<Ticket> InHalves(Packing packing, double[] mean)
    {
        var tickets = new List<Ticket>();
        foreach (var (weight, both) in UpOrDown(packing, Array.ConvertAll(mean, jobs => 2 * jobs)))
        {
            var first = new long[both.Length];
            foreach (var pairs in packing.BySeller)
            {
                var leadVms = 0L;
                foreach (var pair in pairs)
                {
                    var vms = packing.JobVms(pair);
                    first[pair] = Math.Clamp(((both[pair] * vms) - leadVms + vms) / (2 * vms), 0, both[pair]);
                    leadVms += ((2 * first[pair]) - both[pair]) * vms;
                }
            }

            tickets.Add(new(weight / 2, first));
            tickets.Add(new(weight / 2, [.. both.Zip(first, (all, taken) => all - taken)]));
        }

        return tickets;
    }

    private static double Fraction(double number) => number - Math.Floor(number);

    /// <summary>
    /// Walks each tree of pairs, laying the arcs of every bid and seller around the one arc of theirs that is already laid.
    /// </summary>
    private static double[] LayArcs(Packing packing, double[] lengths)
    {
        var rowsOfPair = packing.ByBid.Concat(packing.BySeller).SelectMany(row => row, (row, pair) => (row, pair))
            .ToLookup(entry => entry.pair, entry => entry.row);
        var (starts, laid, pending) = (new double[lengths.Length], new bool[lengths.Length], new Stack<int>());
        for (var root = 0; root < lengths.Length; root++)
        {
            if (!laid[root])
            {
                laid[root] = true;
                pending.Push(root);
            }

            while (pending.TryPop(out var anchor))
            {
                foreach (var row in rowsOfPair[anchor].Where(row => !Array.TrueForAll(row, pair => laid[pair])))
                {
                    var at = row.TakeWhile(pair => pair != anchor)
                        .Aggregate(starts[anchor], (end, pair) => Fraction(end - lengths[pair]));
                    foreach (var pair in row)
                    {
                        if (!laid[pair])
                        {
                            (starts[pair], laid[pair]) = (at, true);
                            pending.Push(pair);
                        }

                        at = Fraction(at + lengths[pair]);
                    }
                }
            }
        }

        return starts;
    }
}
