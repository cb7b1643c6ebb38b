using FederationActors.Core;
using FederationActors.Core.Model;

namespace FederationActors.Scenarios;

/// <summary>Lists arrivals without the job types that have none, which for a real log are nearly all of thousands.</summary>
internal static class SparseArrivals
{
    /// <summary>In the order of the job types.</summary>
    public static Arrival[] InSlot(this ArrivalFeed feed, int slot, int jobTypes)
    {
        if (feed is RecordedArrivals { BySlot: var all })
        {
            int FirstFrom(int from) => Search.First(all.Length, index => all[index].Slot >= from);
            return all[FirstFrom(slot)..FirstFrom(slot + 1)];
        }

        Span<long> jobs = stackalloc long[jobTypes];
        feed.Fill(slot, jobs);
        var arrivals = new Arrival[jobTypes - jobs.Count(0)];
        for (int index = 0, type = 0; index < arrivals.Length; index++, type++)
        {
            type += jobs[type..].IndexOfAnyExcept(0);
            arrivals[index] = new(slot, type, jobs[type]);
        }

        return arrivals;
    }
}
