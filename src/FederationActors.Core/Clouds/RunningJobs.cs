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
        var count = _cohorts.Count + placed.Length;
        using var ranks = new Scratch<long>(placed.Length, zeroed: false);
        using var next = new Scratch<Cohort>(count, zeroed: false);
        using var held = new Scratch<Tenancy>(count, zeroed: false);
        using var rentedVms = new Scratch<long>(count, zeroed: false);
        for (var at = 0; at < placed.Length; at++)
        {
            ranks[at] = Rank(placed[at]);
        }

        ranks.Span.Sort(placed);
        var staying = Cohorts;
        var (kept, lastRank, hosts, lastHost, finished, running) = (0, -1L, 0, -1, 0L, 0L);
        for (int s = 0, p = 0; s + p < count;)
        {
            var stays = p == placed.Length || (s < staying.Length && Rank(staying[s]) <= ranks[p]);
            ref readonly var cohort = ref stays ? ref staying[s++] : ref placed[p++];
            var (host, type, slotsLeft, jobs) = cohort;
            if (jobs == 0)
            {
                continue;
            }

            var (vms, rented) = host == lastHost ? (held[--hosts].Vms, rentedVms[hosts]) : (0, 0);
            held[hosts] = new(lastHost = host, vms + (jobs * types[type].Vms));
            rentedVms[hosts++] = rented + (stays && paysRent ? jobs * types[type].Vms : 0);
            finished += slotsLeft == 1 ? jobs : 0;
            if (slotsLeft > 1)
            {
                var alike = Rank(cohort) == lastRank ? next[--kept].Jobs : 0;
                next[kept++] = new(host, type, slotsLeft - 1, alike + jobs);
                (lastRank, running) = (Rank(cohort), running + jobs);
            }
        }

        _cohorts.Clear();
        _cohorts.AddRange(next.Span[..kept]);
        ledger.AddTenancies(held.Span[..hosts], rentedVms.Span);
        return (finished, running, held.Span[..hosts].ToArray());
    }

    public void Restore(Cohort[] cohorts) => _cohorts.AddRange(cohorts);

    /// <summary>The order of cohorts as one number. Scenarios have fewer than 2¹⁶ job types, and slots in a job.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Rank(in Cohort cohort) =>
        ((long)cohort.Host << 32) | ((long)cohort.Type << 16) | (long)(ushort.MaxValue - cohort.SlotsLeft);

    private int FirstFrom(long rank) => ~Cohorts.BinarySearch(new Before(rank));

    /// <summary>A place just ahead of a rank. No cohort is at it, so a search tells where it would go.</summary>
    private readonly struct Before(long rank) : IComparable<Cohort>
    {
        public int CompareTo(Cohort other) => rank <= Rank(other) ? -1 : 1;
    }
}
