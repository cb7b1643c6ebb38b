using FederationActors.Core.Kinds;

namespace FederationActors.Core.Policies;

/// <summary>
/// The policy as published: bid for the most pressed queue alone, and for as many jobs as the federation could hold.
/// </summary>
internal sealed class PaperPolicy : IPolicy
{
    public static Kind<IPolicy> Kind { get; } =
        new("paper", _ => new PaperPolicy()) { Capabilities = Capabilities.SurplusBids };

    public void Bid(CloudView cloud, IList<JobBid> bids)
    {
        JobQueue? top = null;
        foreach (var queue in cloud.Queues)
        {
            if (queue.MayStart(cloud.Slot) && (top is null || queue.Pressure / queue.Type.Vms > top.Pressure / top.Type.Vms))
            {
                top = queue;
            }
        }

        if (top is not null)
        {
            bids.Add(new(top.Index, cloud.FederationVms / top.Type.Vms, top.Pressure / cloud.Control.CostWeight));
        }

        MigrationBids.Add(cloud, bids);
    }
}
