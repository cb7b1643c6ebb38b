using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FederationActors.Core.Rounds;

namespace FederationActors.Core.Clouds;

/// <summary>The running jobs that one cloud owns, wherever they run.</summary>
internal sealed class RunningJobs(JobType[] types)
{
    private readonly List<Cohort> _cohorts = [];

    /// <summary>By host, then by type, then with the most slots left first.</summary>
    public ReadOnlySpan<Cohort> Cohorts => CollectionsMarshal.AsSpan(_cohorts);

    /// <summary>The index of the first cohort of that host and type, or of what follows if there is none.</summary>
    public int Find(int host, int type) => FirstFrom(Rank(new(host, type, ushort.MaxValue, 0)));

    public void Remove(Cohort leaving)
    {
        var at = FirstFrom(Rank(leaving));
        _cohorts[at] = _cohorts[at] with { Jobs = _cohorts[at].Jobs - leaving.Jobs };
    }

    /// <summary>Enters in the ledger what all jobs hold in this slot, and takes that slot off each.</summary>
    /// <param name="placed">The jobs that start or move in it, in any order. With no slot left, they stand for idle VMs.</param>
    /// <param name="ledger">Open for this slot.</param>
    /// <param name="paysRent">Whether the other jobs pay rent.</param>
    public (long Finished, long Running, Tenancy[] Tenancies) EndSlot(Span<Cohort> placed, Ledger ledger, bool paysRent)
    {
        using var merged = new Scratch<(Cohort Cohort, bool Stays)>(_cohorts.Count + placed.Length);
        using var tenancies = new Scratch<Tenancy>(merged.Span.Length);
        var (all, hosts, finished, running, vms, rentedVms) = (merged.Span.Length, 0, 0L, 0L, 0L, 0L);
        Merge(placed, merged.Span);
        _cohorts.Clear();
        for (var at = 0; at < all; at++)
        {
            var (cohort, stays) = merged[at];
            var held = cohort.Jobs * types[cohort.Type].Vms;
            (vms, rentedVms) = (vms + held, rentedVms + (stays && paysRent ? held : 0));
            if (vms > 0 && (at + 1 == all || merged[at + 1].Cohort.Host != cohort.Host))
            {
                ledger.AddTenancy(tenancies[hosts++] = new(cohort.Host, vms), rentedVms);
                (vms, rentedVms) = (0, 0);
            }

            finished += cohort.SlotsLeft == 1 ? cohort.Jobs : 0;
            if (cohort.SlotsLeft > 1 && cohort.Jobs > 0)
            {
                running += cohort.Jobs;
                Append(cohort with { SlotsLeft = cohort.SlotsLeft - 1 });
            }
        }

        return (finished, running, tenancies.Span[..hosts].ToArray());
    }

    public void Restore(Cohort[] cohorts) => _cohorts.AddRange(cohorts);

    /// <summary>The order of cohorts as one number. Scenarios have fewer than 2¹⁶ job types, and slots in a job.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Rank(Cohort cohort) =>
        ((long)cohort.Host << 32) | ((long)cohort.Type << 16) | (long)(ushort.MaxValue - cohort.SlotsLeft);

    private int FirstFrom(long rank) => Search.First(_cohorts.Count, at => Rank(_cohorts[at]) >= rank);

    private void Merge(Span<Cohort> placed, Span<(Cohort Cohort, bool Stays)> merged)
    {
        using var ranks = new Scratch<long>(placed.Length);
        for (var at = 0; at < placed.Length; at++)
        {
            ranks[at] = Rank(placed[at]);
        }

        ranks.Span.Sort(placed);
        var staying = Cohorts;
        for (int s = 0, p = 0; s + p < merged.Length;)
        {
            merged[s + p] = p == placed.Length || (s < staying.Length && Rank(staying[s]) <= ranks[p])
                ? (staying[s++], true)
                : (placed[p++], false);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Append(Cohort cohort)
    {
        if (Cohorts is [.., var last] && Rank(last) == Rank(cohort))
        {
            _cohorts[^1] = last with { Jobs = last.Jobs + cohort.Jobs };
        }
        else
        {
            _cohorts.Add(cohort);
        }
    }
}
