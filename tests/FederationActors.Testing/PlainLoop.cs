using FederationActors.Core.Clouds;
using FederationActors.Core.Kinds;
using FederationActors.Core.Model;
using FederationActors.Core.Rounds;

namespace FederationActors.Testing;

/// <summary>A run with no grains: the oracle for the actors, and the baseline for benchmarks.</summary>
internal static class PlainLoop
{
    public static IEnumerable<SlotRecord> Run(Federation federation, Catalog? catalog = null, Recording? recording = null)
    {
        var (rules, known) = (federation.Rules(), catalog ?? Catalog.Core);
        var clouds = federation.Clouds.Select((spec, index) => Cloud.Create(index, spec, rules, known)).ToArray();
        return Run(Auctioneer.Create(federation.Auction(), recording ?? Recording.Plain, known), clouds);
    }

    /// <summary>Runs the clouds from the slot at which they stand. A caller may look at them between slots.</summary>
    public static IEnumerable<SlotRecord> Run(Auctioneer auctioneer, Cloud[] clouds)
    {
        for (var slot = clouds[0].Slot; slot < clouds[0].Rules.Slots; slot++)
        {
            var openings = auctioneer.Open(slot, Array.ConvertAll(clouds, cloud => cloud.OutlookFor(slot)));
            var round = auctioneer.Clear(slot, Array.ConvertAll(clouds, cloud => cloud.Bid(openings[cloud.Index])));
            var reports = Array.ConvertAll(clouds, cloud => cloud.Settle(round.Settlements[cloud.Index]));
            yield return auctioneer.Close(round, reports);
        }
    }
}
