using FederationActors.Core.Kinds;
using FederationActors.Core.Markets;

namespace FederationActors.Core.Mechanisms;

/// <summary>No trade: each cloud runs its own most valuable jobs, as far as they fit and are worth their cost.</summary>
internal sealed class IsolatedMechanism : MeritOrderMechanism
{
    public static MechanismKind Kind { get; } =
        new("isolated", _ => new IsolatedMechanism()) { Capabilities = Capabilities.NoTrade };

    public override Clearing Clear(MeritOrder order)
    {
        var market = order.Market;
        var freeVms = Array.ConvertAll(market.Asks, ask => ask.Vms);
        var awards = new List<Award>();
        foreach (var index in order.Bids)
        {
            var bid = market.Bids[index];
            var jobs = Math.Min(bid.Jobs, freeVms[bid.Cloud] / bid.Vms);
            if (jobs > 0 && MeritOrder.Beats(bid.PricePerVm, market.Asks[bid.Cloud].Price))
            {
                awards.Add(new(index, bid.Cloud, jobs));
                freeVms[bid.Cloud] -= jobs * bid.Vms;
            }
        }

        var outcome = new Outcome([.. awards], new double[market.Clouds.Length]);
        return Clearing.Certain(outcome) with { Relaxation = new Relaxation(order, reserveVms: 0).Welfare };
    }
}
