using System.Runtime.InteropServices;

namespace FederationActors.Core.Clouds;

/// <summary>So many jobs started after waiting so many slots.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct DelayCount(int Slots, long Jobs);

/// <summary>Counts the jobs that start in one slot by their delay.</summary>
internal sealed class DelayTally
{
    private readonly List<DelayCount> _counts = [];

    public void Add(int slots, long jobs)
    {
        var at = 0;
        while (at < _counts.Count && _counts[at].Slots < slots)
        {
            at++;
        }

        if (at < _counts.Count && _counts[at].Slots == slots)
        {
            _counts[at] = new(slots, _counts[at].Jobs + jobs);
        }
        else
        {
            _counts.Insert(at, new(slots, jobs));
        }
    }

    /// <summary>The counts, shortest delay first. The tally starts again empty.</summary>
    public DelayCount[] Drain()
    {
        DelayCount[] counts = [.. _counts];
        _counts.Clear();
        return counts;
    }
}
