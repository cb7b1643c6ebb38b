using FederationActors.Core;

namespace FederationActors.Solvers.LaviSwamy;

/// <summary>An allocation of whole jobs, and its chance (ρ).</summary>
internal readonly record struct Ticket(double Weight, long[] Allocation);

/// <summary>Step 2 of Algorithm 2: writes a fractional allocation as a lottery over whole ones.</summary>
/// <param name="space">The allocations that can be drawn.</param>
/// <param name="target">The mean that the lottery must have, in jobs per pair: (1 − δ)·x*.</param>
internal sealed class Decomposition(AllocationSpace space, double[] target)
{
    /// <summary>On the pairs of x* when column generation has to search.</summary>
    private const int SearchPairLimit = 200;

    /// <summary>On one pair when either method has to search. Past it, doubles cannot tell a near miss from a hit.</summary>
    private const int SearchJobLimit = 100_000;

    private const int ColumnLimit = 3000;

    /// <summary>The jobs by which a lottery's mean may miss the target: rounding error, and no more.</summary>
    private const double Tolerance = 1e-8;

    public static InputException OutOfWork(string limit) => new(
        "mechanism",
        $"the decomposition of lavi-swamy reached its limit of {limit}",
        "Use delta: auto with decomposition: columns, or the vcg mechanism");

    /// <summary>By column generation. Null if no lottery has the target as its mean.</summary>
    public List<Ticket>? ByColumns()
    {
        var rounded = Rounding.UpOrDown(space, target);
        if (Checked(rounded) is { } exact)
        {
            return exact;
        }

        var halves = Rounding.InHalves(space, target);
        return Checked(halves) ?? Search(rounded.Concat(halves).Select(ticket => Trimmed(ticket.Allocation)));
    }

    /// <summary>By the ellipsoid method on the dual, as published. Null if no lottery has the target as its mean.</summary>
    /// <remarks>
    /// The dual's optimum exceeds 1 just when, under some weights ν, the target outweighs every allocation; θ is then fixed by ν.
    /// Each allocation that refutes the ellipsoid's centre cuts it, and the cuts' allocations soon suffice for the primal.
    /// </remarks>
    public List<Ticket>? ByEllipsoid()
    {
        using var master = StartSearch();
        var ellipsoid = new Ellipsoid(target.Length);

        // Each cut takes a share of at least 1/(2n + 2) off the volume, so these shrink the radius by e³⁰.
        var cutLimit = 60 * (target.Length + 1) * (target.Length + 1);
        for (var cuts = 0; cuts < cutLimit; cuts++)
        {
            var weights = ellipsoid.Direction();
            var allocation = master.Allocations.FirstOrDefault(known => Lead(known, weights) >= 0) ?? Separate(weights);
            if (allocation is null)
            {
                return null;
            }

            if (master.Add(allocation) && Checked(master.Solve().Lottery) is { } lottery)
            {
                return lottery;
            }

            ellipsoid.Cut([.. allocation.Zip(target, (jobs, mean) => jobs - mean)]);
        }

        throw OutOfWork($"{cutLimit} cuts");
    }

    /// <summary>
    /// The oracle: an allocation that weighs as much as the target. If there is none, no lottery can reach the target.
    /// </summary>
    public long[]? Separate(double[] weights)
    {
        var greedy = space.Greedy(weights);
        var allocation = Lead(greedy, weights) >= 0 ? greedy : space.Best(weights);
        return Lead(allocation, weights) >= -Tolerance / 10 ? allocation : null;
    }

    private List<Ticket>? Search(IEnumerable<long[]> start)
    {
        using var master = StartSearch();
        foreach (var allocation in start)
        {
            master.Add(allocation);
        }

        while (master.Allocations.Count < ColumnLimit)
        {
            var (nearest, weights) = master.Solve();
            if (Checked(nearest) is { } lottery)
            {
                return lottery;
            }

            if (Separate(weights) is not { } allocation)
            {
                return null;
            }

            if (!master.Add(allocation))
            {
                throw OutOfWork("precision");
            }
        }

        throw OutOfWork($"{ColumnLimit} columns");
    }

    private MasterProgram StartSearch() =>
        target.Length > SearchPairLimit ? throw OutOfWork($"{SearchPairLimit} winning pairs of a bid and a seller in a search")
        : target.Any(jobs => jobs > SearchJobLimit) ? throw OutOfWork($"{SearchJobLimit} jobs in one award in a search")
        : new(target);

    private long[] Trimmed(long[] allocation) => space.Greedy(Array.ConvertAll(target, _ => 1.0), allocation);

    /// <summary>By how much an allocation outweighs the target.</summary>
    private double Lead(long[] allocation, double[] weights)
    {
        var lead = 0.0;
        for (var pair = 0; pair < weights.Length; pair++)
        {
            lead += weights[pair] * (allocation[pair] - target[pair]);
        }

        return lead;
    }

    /// <summary>
    /// The lottery with weights that sum to 1, if all its allocations fit and its mean is the target; else null.
    /// </summary>
    private List<Ticket>? Checked(List<Ticket> tickets)
    {
        var total = tickets.Sum(ticket => ticket.Weight);
        var lottery = tickets.ConvertAll(ticket => ticket with { Weight = ticket.Weight / total });
        var errors = target.Select((mean, pair) => lottery.Sum(ticket => ticket.Weight * (ticket.Allocation[pair] - mean)));
        return lottery.TrueForAll(ticket => space.Fits(ticket.Allocation)) && errors.All(error => Math.Abs(error) <= Tolerance)
            ? lottery
            : null;
    }
}
