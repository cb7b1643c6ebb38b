using FederationActors.Core;

namespace SamplePlugin;

/// <summary>Runs jobs when VMs cost less than a cap, and otherwise only once they are due.</summary>
/// <param name="cap">The most that a job with time to spare pays per VM.</param>
[Plugin("price-cap")]
public sealed class PriceCapPolicy(double cap = 0.025) : IPolicy
{
    /// <inheritdoc/>
    public void Bid(CloudView cloud, IList<JobBid> bids)
    {
        foreach (var queue in cloud.Queues)
        {
            if (queue.MayStart(cloud.Slot))
            {
                var due = queue.DueJobs(cloud.Slot);
                bids.Add(new(queue.Index, due, queue.DropPenalty / queue.Type.Duration));
                bids.Add(new(queue.Index, queue.Backlog - due, cap * queue.Type.Vms));
            }
        }
    }
}
