using FederationActors.Core;
using FederationActors.Core.Model;
using FederationActors.Core.Text;
using FederationActors.Scenarios.Generators;

namespace FederationActors.Scenarios.Plausibility;

/// <summary>Finds settings that are legal, but under which some jobs can never start.</summary>
internal static class StrandedJobs
{
    public static IEnumerable<string> Warnings(Federation federation)
    {
        var largestCloud = federation.Clouds.Max(cloud => cloud.Vms);
        var widestOf = new Dictionary<object, JobType?>(ReferenceEqualityComparer.Instance);
        JobType? Widest(ArrivalFeed feed)
        {
            var (key, types) = Arriving(feed, federation);
            return widestOf.TryGetValue(key, out var known)
                ? known
                : widestOf[key] = types.Select(type => federation.JobTypes[type]).MaxBy(type => type.Vms);
        }

        var cramped = federation.Clouds.Select(cloud => (Cloud: cloud, Job: Widest(cloud.Arrivals)!))
            .Where(each => each.Job?.Vms > each.Cloud.Vms)
            .ToLookup(each => each.Job.Vms > largestCloud);
        if (cramped[true].OrderByDescending(each => each.Job.Vms).ToList() is [var (owner, job), ..])
        {
            yield return $"Jobs of type '{job.Name}' need {job.Vms} VMs and no cloud has more than {largestCloud}, "
                + $"so they never start. {Mend(owner)}";
        }

        if (Confined(federation) is var (confined, wide, room))
        {
            yield return $"Jobs of type '{wide.Name}' need {wide.Vms} VMs, and no cloud that the rules of "
                + $"'{confined.Name}' allow has more than {room}, so they never start. Check its 'allow' and 'maxLatencyMs'.";
        }

        if (cramped[false].ToList() is [var (home, guest), .. var others])
        {
            yield return $"Jobs of type '{guest.Name}' need {guest.Vms} VMs and their own cloud '{home.Name}' has {home.Vms}"
                + (others.Count > 0 ? $", as in {Wording.Count(others.Count, "more cloud")}" : "")
                + $". Without trade they never start, so a saving from trade includes their penalties. {Mend(home)}";
        }

        var longest = federation.JobTypes.MaxBy(type => type.Duration)!;
        var hasty = Array.Find(federation.Clouds, cloud => cloud.Control.Frame > 0 && cloud.Control.MaxDelay < longest.Duration);
        if (hasty is not null)
        {
            yield return $"In cloud '{hasty.Name}', jobs of type '{longest.Name}' that arrive late in a frame are dropped "
                + $"before the next frame lets them start. A maxDelay of {longest.Duration} or more avoids this.";
        }
    }

    /// <summary>The first jobs that some cloud could hold, but none of those in which they may run.</summary>
    private static (CloudSpec Owner, JobType Type, long Room)? Confined(Federation federation)
    {
        var zones = federation.Clouds.GroupBy(cloud => cloud.Zone, (zone, hosts) => (zone, Vms: hosts.Max(host => host.Vms)))
            .ToList();
        var room = Array.ConvertAll(
            federation.Places.CostPerVm, costs => zones.Max(each => double.IsFinite(costs[each.zone]) ? each.Vms : 0));
        return (
            from owner in federation.Places.HasRules ? federation.Clouds : []
            from type in Arriving(owner.Arrivals, federation).Types
            let most = Math.Max(owner.Vms, room[owner.Queues[type].Reach])
            where federation.JobTypes[type].Vms > most && federation.JobTypes[type].Vms <= room[Places.Anywhere]
            select ((CloudSpec, JobType, long)?)(owner, federation.JobTypes[type], most)).FirstOrDefault();
    }

    /// <summary>The types of a feed's jobs, and a key that is the same object for feeds with the same types.</summary>
    private static (object Key, IEnumerable<int> Types) Arriving(ArrivalFeed feed, Federation federation) => feed switch
    {
        RecordedArrivals recorded => (recorded, recorded.BySlot.Select(arrival => arrival.Type)),
        GeneratedArrivals { JobsPerType: 0 } or GeneratedArrivals { Until: 0 } => (feed, []),
        GeneratedArrivals { Types: { } some } => (some, some),
        _ => (federation.JobTypes, Enumerable.Range(0, federation.JobTypes.Length)),
    };

    private static string Mend(CloudSpec cloud) => $"Give '{cloud.Name}' more 'servers'" + cloud switch
    {
        { Vms: 0 } => ".",
        { Arrivals: RecordedArrivals } => ", or its arrivals 'oversize: split' under 'jobTypes: auto'.",
        _ => ", or list narrower 'jobTypes'.",
    };
}
