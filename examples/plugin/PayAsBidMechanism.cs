using FederationActors.Core;

namespace SamplePlugin;

/// <summary>Gives the best bids the cheapest VMs. Buyers pay what they bid, and sellers get what they asked.</summary>
[Plugin("pay-as-bid")]
public sealed class PayAsBidMechanism : IMechanism
{
    /// <inheritdoc/>
    public Clearing Clear(Market market, Draws draws)
    {
        var luck = Array.ConvertAll(market.Clouds, name => draws.For("ties", name).NextBits());
        var sellers = market.Asks.Index().OrderBy(ask => ask.Item.Price).ThenBy(ask => luck[ask.Index]).ToList();
        var freeVms = Array.ConvertAll(market.Asks, ask => ask.Vms);
        var (awards, payments) = (new List<Award>(), new double[market.Clouds.Length]);
        var ranked = market.Bids.Index().OrderByDescending(bid => bid.Item.PricePerVm).ThenBy(bid => luck[bid.Item.Cloud]);
        foreach (var (index, bid) in ranked)
        {
            var wanted = bid.Jobs;
            foreach (var (seller, ask) in sellers.TakeWhile(ask => ask.Item.Price < bid.PricePerVm))
            {
                if (Math.Min(wanted, freeVms[seller] / bid.Vms) is var jobs and > 0)
                {
                    awards.Add(new(index, seller, jobs));
                    wanted -= jobs;
                    freeVms[seller] -= jobs * bid.Vms;
                    payments[bid.Cloud] += jobs * bid.Price;
                    payments[seller] -= jobs * bid.Vms * ask.Price;
                }
            }
        }

        return Clearing.Certain(new([.. awards], payments));
    }
}
