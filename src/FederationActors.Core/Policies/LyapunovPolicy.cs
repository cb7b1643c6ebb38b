using FederationActors.Core.Kinds;

namespace FederationActors.Core.Policies;

/// <summary>The paper's valuation, but bid for every queue and for no more jobs than wait in it.</summary>
internal sealed class LyapunovPolicy : IPolicy
{
    public static Kind<IPolicy> Kind { get; } = new("lyapunov", _ => new LyapunovPolicy());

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

        MigrationBids.Add(cloud, bids);
    }
}
