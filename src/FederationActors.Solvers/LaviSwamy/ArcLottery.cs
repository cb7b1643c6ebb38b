namespace FederationActors.Solvers.LaviSwamy;

/// <summary>
/// Rounds each pair up or down, after Shmoys and Tardos. No bid gets too many jobs, and a seller's load exceeds its mean by
/// less than one job. Outcomes are made on demand.
/// </summary>
/// <remarks>
/// Each pair's fraction is an arc of a circle, and it is rounded up when one random point falls on that arc.
/// The arcs of each bid lie end to end, and so do those of each seller, largest jobs first, so that every such run of arcs
/// is itself rounded up or down. Both can be had at once because the pairs form no cycle.
/// </remarks>
internal sealed class ArcLottery
{
    // Ends of arcs that lie closer than this differ by rounding error alone.
    private const double ShortestArc = 1e-11;

    private readonly double[] _mean;
    private readonly double[] _lengths;
    private readonly double[] _starts;
    private readonly List<double> _points = [];

    /// <param name="space">The pairs.</param>
    /// <param name="mean">The jobs that each must get in expectation.</param>
    public ArcLottery(AllocationSpace space, double[] mean)
    {
        (_mean, _lengths, _starts) = (mean, Array.ConvertAll(mean, Fraction), new double[mean.Length]);
        LayArcs(space);
        double[] cuts = [0, 1, .. _starts, .. _starts.Zip(_lengths, (start, length) => Fraction(start + length))];
        Array.Sort(cuts);
        for (var at = 1; at < cuts.Length; at++)
        {
            if (cuts[at] - cuts[at - 1] > ShortestArc)
            {
                Weights.Add(cuts[at] - cuts[at - 1]);
                _points.Add((cuts[at - 1] + cuts[at]) / 2);
            }
        }
    }

    /// <summary>The chance of each outcome. They sum to 1 but for rounding error.</summary>
    public List<double> Weights { get; } = [];

    public long[] AllocationAt(int index) =>
        [.. _mean.Select((jobs, pair) => (long)jobs + (Fraction(_points[index] - _starts[pair]) < _lengths[pair] ? 1 : 0))];

    private static double Fraction(double number) => number - Math.Floor(number);

    /// <summary>
    /// Walks each tree of pairs, laying the arcs of every bid and seller around the one arc of theirs that is already laid.
    /// </summary>
    private void LayArcs(AllocationSpace space)
    {
        // Each pair's two rows, until they are laid.
        int[]?[][] waitingRows = [RowsOfPairs(space.ByBid), RowsOfPairs(space.BySeller)];
        var (laid, pending) = (new bool[_lengths.Length], new Stack<int>());
        for (var root = 0; root < laid.Length; root++)
        {
            if (!laid[root])
            {
                laid[root] = true;
                pending.Push(root);
            }

            while (pending.TryPop(out var anchor))
            {
                foreach (var rows in waitingRows)
                {
                    var (row, at) = (rows[anchor] ?? [], _starts[anchor]);
                    for (var before = 0; before < row.Length && row[before] != anchor; before++)
                    {
                        at = Fraction(at - _lengths[row[before]]);
                    }

                    foreach (var pair in row)
                    {
                        if (!laid[pair])
                        {
                            (_starts[pair], laid[pair]) = (at, true);
                            pending.Push(pair);
                        }

                        (rows[pair], at) = (null, Fraction(at + _lengths[pair]));
                    }
                }
            }
        }
    }

    private int[]?[] RowsOfPairs(int[][] rows)
    {
        var rowsOfPairs = new int[]?[_lengths.Length];
        foreach (var row in rows)
        {
            foreach (var pair in row)
            {
                rowsOfPairs[pair] = row;
            }
        }

        return rowsOfPairs;
    }
}
