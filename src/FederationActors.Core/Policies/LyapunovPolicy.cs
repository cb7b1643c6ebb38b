using FederationActors.Core.Kinds;

namespace FederationActors.Core.Policies;

/// <summary>The paper's valuation, but bid for every queue and for no more jobs than wait in it.</summary>
internal sealed class LyapunovPolicy : IPolicy
{
    public static Kind<IPolicy> Kind { get; } = new("lyapunov", _ => new LyapunovPolicy());

    /// <summary>Values a running job at what moving it would save in this slot: g(β_host − λ_host·φ).</summary>
    public static void BidForRunningJobs(CloudView cloud, IList<JobBid> bids)
    {
        var cohorts = cloud.Running;
        for (var next = 0; next < cohorts.Length;)
        {
            var (host, index, _, jobs) = cohorts[next++];
            for (; next < cohorts.Length && cohorts[next].Host == host && cohorts[next].Type == index; next++)
            {
                jobs += cohorts[next].Jobs;
            }

            var (type, rate) = (cloud.JobTypes[index], cloud.Rates[host]);
            bids.Add(new(index, jobs, type.Vms * (rate.Price - (rate.EgressPerGb * type.MigrationGb)), host));
        }
    }

    public void Bid(CloudView cloud, IList<JobBid> bids)
    {
        foreach (var queue in cloud.JobQueues.Used)
        {
            if (!queue.MayStart(cloud.Slot))
            {
                continue;
            }

            var price = queue.Pressure / cloud.Control.CostWeight;
            var urgent = queue.LastResortPrice > price ? queue.DueJobs(cloud.Slot) : 0;
            if (urgent > 0)
            {
                bids.Add(new(queue.Index, urgent, queue.LastResortPrice));
            }

            if (queue.Backlog > urgent)
            {
                bids.Add(new(queue.Index, queue.Backlog - urgent, price));
            }
        }

        BidForRunningJobs(cloud, bids);
    }
}
