using System.Runtime.InteropServices;

namespace FederationActors.Core;

/// <summary>Running jobs of one owner that are alike in every way.</summary>
/// <param name="Host">The cloud in which they run.</param>
/// <param name="Type">Their place among the scenario's job types.</param>
/// <param name="SlotsLeft">The slots that they still need, the present one included.</param>
/// <param name="Jobs">How many.</param>
[GenerateSerializer, Immutable]
public readonly record struct Cohort(int Host, int Type, int SlotsLeft, long Jobs);

/// <summary>The running jobs that one cloud owns, wherever they run.</summary>
internal sealed class RunningJobs
{
    private readonly List<Cohort> _cohorts = [];
    private readonly List<Cohort> _placed = [];

    /// <summary>By host, then by type, then with the most slots left first. Jobs placed in this slot join at its end.</summary>
    public ReadOnlySpan<Cohort> Cohorts => CollectionsMarshal.AsSpan(_cohorts);

    /// <summary>The index of the first cohort of that host and type, or of what follows if there is none.</summary>
    public int Find(int host, int type) => ~_cohorts.BinarySearch(new(host, type, int.MaxValue, 0), default(CohortOrder));

    public void Place(Cohort cohort) => _placed.Add(cohort);

    public void Remove(Cohort leaving)
    {
        var at = _cohorts.BinarySearch(leaving, default(CohortOrder));
        _cohorts[at] = _cohorts[at] with { Jobs = _cohorts[at].Jobs - leaving.Jobs };
    }

    public (long Finished, long Running) EndSlot()
    {
        _cohorts.AddRange(_placed);
        _placed.Clear();
        var all = CollectionsMarshal.AsSpan(_cohorts);
        var (finished, running, kept) = (0L, 0L, 0);
        foreach (var cohort in all)
        {
            if (cohort.SlotsLeft == 1)
            {
                finished += cohort.Jobs;
            }
            else if (cohort.Jobs > 0)
            {
                running += cohort.Jobs;
                all[kept++] = cohort with { SlotsLeft = cohort.SlotsLeft - 1 };
            }
        }

        CollectionsMarshal.SetCount(_cohorts, SortAndMerge(all[..kept]));
        return (finished, running);
    }

    public void Restore(Cohort[] cohorts) => _cohorts.AddRange(cohorts);

    private static int SortAndMerge(Span<Cohort> cohorts)
    {
        cohorts.Sort(default(CohortOrder));
        var count = 0;
        foreach (var cohort in cohorts)
        {
            if (count > 0 && default(CohortOrder).Compare(cohorts[count - 1], cohort) == 0)
            {
                cohorts[count - 1] = cohort with { Jobs = cohorts[count - 1].Jobs + cohort.Jobs };
            }
            else
            {
                cohorts[count++] = cohort;
            }
        }

        return count;
    }

    private readonly struct CohortOrder : IComparer<Cohort>
    {
        public int Compare(Cohort x, Cohort y) =>
            x.Host != y.Host ? x.Host - y.Host : x.Type != y.Type ? x.Type - y.Type : y.SlotsLeft - x.SlotsLeft;
    }
}
