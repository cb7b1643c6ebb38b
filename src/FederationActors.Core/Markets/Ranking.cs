using System.Numerics;
using System.Runtime.CompilerServices;

namespace FederationActors.Core.Markets;

/// <summary>A bid's or an ask's place in the merit order: lowest price first, then by luck.</summary>
internal readonly record struct Rank(double Price, ulong Luck, int Index) : IComparable<Rank>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CompareTo(Rank other) =>
        Price != other.Price ? (Price < other.Price ? -1 : 1)
        : Luck != other.Luck ? (Luck < other.Luck ? -1 : 1)
        : Index - other.Index;
}

/// <summary>
/// Sorting is most of the work of clearing a large market, and a radix sort is several times faster than comparing.
/// </summary>
internal static class Ranking
{
    private const int MostDigitBits = 11;
    private const int FewRanks = 12;

    /// <summary>Sorts the ranks in place, and returns their indexes in that order.</summary>
    public static int[] Sort(Span<Rank> ranks)
    {
        using var spare = new Scratch<Rank>(ranks.Length, zeroed: false);
        SortRoughly(ranks, spare.Span);
        for (var next = 1; next < ranks.Length; next++)
        {
            var (rank, at) = (ranks[next], next);
            for (; at > 0 && rank.CompareTo(ranks[at - 1]) < 0; at--)
            {
                ranks[at] = ranks[at - 1];
            }

            ranks[at] = rank;
        }

        var indexes = new int[ranks.Length];
        for (var at = 0; at < indexes.Length; at++)
        {
            indexes[at] = ranks[at].Index;
        }

        return indexes;
    }

    /// <summary>Deals the ranks into ever finer buckets, until each is only a few places from its own.</summary>
    private static void SortRoughly(Span<Rank> ranks, Span<Rank> spare)
    {
        if (ranks.Length <= FewRanks)
        {
            return;
        }

        var (least, range) = KeyRange(ranks, byLuck: false);
        var byLuck = range == 0;
        (least, range) = byLuck ? KeyRange(ranks, byLuck) : (least, range);
        if (range == 0)
        {
            ranks.Sort();
            return;
        }

        var bits = Math.Min(MostDigitBits, BitOperations.Log2((uint)ranks.Length) + 1);
        var shift = Math.Max(0, BitOperations.Log2(range) + 1 - bits);
        Span<int> starts = stackalloc int[(int)(range >> shift) + 2];
        foreach (ref var rank in ranks)
        {
            starts[(int)((Key(rank, byLuck) - least) >> shift)]++;
        }

        for (var digit = 1; digit < starts.Length; digit++)
        {
            starts[digit] += starts[digit - 1];
        }

        ranks.CopyTo(spare);
        foreach (ref var rank in spare[..ranks.Length])
        {
            ranks[--starts[(int)((Key(rank, byLuck) - least) >> shift)]] = rank;
        }

        for (var digit = 0; digit + 1 < starts.Length; digit++)
        {
            if (starts[digit + 1] - starts[digit] > FewRanks)
            {
                SortRoughly(ranks[starts[digit]..starts[digit + 1]], spare);
            }
        }
    }

    private static (ulong Least, ulong Range) KeyRange(Span<Rank> ranks, bool byLuck)
    {
        var (least, most) = (ulong.MaxValue, 0UL);
        foreach (ref var rank in ranks)
        {
            (least, most) = (Math.Min(least, Key(rank, byLuck)), Math.Max(most, Key(rank, byLuck)));
        }

        return (least, most - least);
    }

    /// <summary>The luck, or a number that rises with the price. Adding zero makes -0 and 0 one price.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Key(in Rank rank, bool byLuck)
    {
        var bits = BitConverter.DoubleToInt64Bits(rank.Price + 0.0);
        return byLuck ? rank.Luck : unchecked((ulong)(bits ^ ((bits >> 63) | long.MinValue)));
    }
}
