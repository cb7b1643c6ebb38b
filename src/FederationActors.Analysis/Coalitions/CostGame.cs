using FederationActors.Core;
using FederationActors.Results.Sweeps;
using FederationActors.Solvers.Games;
using MathNet.Numerics;

namespace FederationActors.Analysis.Coalitions;

/// <summary>Which subsets' costs are needed to split the cost of all, and the splits that follow from them.</summary>
internal sealed class CostGame
{
    public const int MostExact = 10;

    private readonly int _members;
    private readonly int[][]? _orders;

    /// <param name="names">Of at least two members.</param>
    /// <param name="orders">How many orders of joining to sample, or null for every subset.</param>
    /// <param name="seed">The key of that sample.</param>
    public CostGame(IReadOnlyList<string> names, int? orders, long seed)
    {
        int[] all = [.. Enumerable.Range(0, _members = names.Count)];
        Whole = Subset.Of(_members, _ => true);
        _orders = orders is { } count
            ? [.. Enumerable.Range(0, count).Select(order => new Draws(seed, order).Shuffle("joining", names))]
            : null;

        // The smallest and the largest subsets are always run, since they are the likeliest to leave.
        var subsets = _orders is null
            ? Enumerable.Range(1, (1 << _members) - 1).Select(bits => Subset.Of(_members, member => ((bits >> member) & 1) == 1))
            : _orders.SelectMany(BothWays).SelectMany(Leavings).Select(step => step.Subset)
                .Concat(all.Select(Alone)).Concat(all.Select(Whole.Without));
        Subsets =
            [.. subsets.Distinct().OrderBy(each => each.Size).ThenByDescending(each => each.Bits, StringComparer.Ordinal)];
    }

    public Subset Whole { get; }

    /// <summary>Smallest first, so the whole is last.</summary>
    public IReadOnlyList<Subset> Subsets { get; }

    public int? Orders => _orders?.Length;

    public Subset Alone(int member) => Subset.Of(_members, other => other == member);

    /// <summary>By member. The means add up to the cost of the whole. An exact one has no interval.</summary>
    public Interval[] Shapley(Func<Subset, double> cost)
    {
        double Added(Subset subset, int member) => cost(subset) - (subset.Size == 1 ? 0 : cost(subset.Without(member)));

        if (_orders is null)
        {
            double Chance(Subset subset) => 1 / (_members * Combinatorics.Combinations(_members - 1, subset.Size - 1));
            return [.. Enumerable.Range(0, _members).Select(member => Interval.Of(
                [Subsets.Where(subset => subset.Bits[member] == '1').Sum(subset => Chance(subset) * Added(subset, member))]))];
        }

        // Who is early in an order is late in its reverse, so the pair's mean varies much less than either.
        var samples = Array.ConvertAll(_orders, order => BothWays(order).SelectMany(Leavings)
            .ToLookup(step => step.Member, step => Added(step.Subset, step.Member)));
        return [.. Enumerable.Range(0, _members).Select(member =>
            Interval.Of(Array.ConvertAll(samples, pair => pair[member].Average())))];
    }

    /// <summary>By member, the split of the least core over <see cref="Subsets"/>.</summary>
    public double[] LeastCore(Func<Subset, double> cost)
    {
        // Savings, since they may be tiny beside costs.
        double[] alone = [.. Enumerable.Range(0, _members).Select(member => cost(Alone(member)))];
        double Saving(Subset subset) => subset.Members().Sum(member => alone[member]) - cost(subset);

        var savings = Nucleolus.Of(
            _members, Saving(Whole), [.. Subsets.SkipLast(1).Select(each => (each.Members(), Saving(each)))]);
        return [.. alone.Zip(savings, (own, saved) => own - saved)];
    }

    private static int[][] BothWays(int[] order) => [order, [.. Enumerable.Reverse(order)]];

    /// <summary>Each member in turn, with the subset that is left just before it leaves.</summary>
    private IEnumerable<(int Member, Subset Subset)> Leavings(int[] order)
    {
        var subset = Whole;
        foreach (var member in order)
        {
            yield return (member, subset);
            subset = subset.Without(member);
        }
    }
}
