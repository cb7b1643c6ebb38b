using FederationActors.Core.Clouds;
using FederationActors.Core.Kinds;
using FederationActors.Core.Model;
using FederationActors.Core.Rounds;

namespace FederationActors.Core.Tests;

internal static class Runs
{
    /// <summary>One cloud's figures in each slot.</summary>
    public static List<CloudSlot> Run(this Federation federation, int cloud = 0, Catalog? catalog = null) =>
        [.. PlainLoop.Run(federation, catalog).Select(record => record.Clouds[cloud])];

    /// <summary>A run that gets a new auctioneer, and clouds rebuilt from snapshots, after every so many slots.</summary>
    public static List<SlotRecord> RunWithRestores(this Federation federation, int everySlots, Recording recording)
    {
        var (clouds, records) = (federation.CreateClouds(Catalog.Core), new List<SlotRecord>());
        while (records.Count < federation.Slots)
        {
            var auctioneer = Auctioneer.Create(federation.Auction(), recording, Catalog.Core);
            records.AddRange(PlainLoop.Run(auctioneer, clouds).Take(everySlots));
            clouds = Array.ConvertAll(
                clouds, cloud => Cloud.Create(cloud.Index, cloud.Spec, cloud.Rules, Catalog.Core, cloud.Snapshot()));
        }

        return records;
    }
}
