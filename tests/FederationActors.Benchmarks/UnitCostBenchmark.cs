using System.Diagnostics;
using FederationActors.Actors.Grains;
using FederationActors.Core.Clouds;
using FederationActors.Core.Kinds;
using FederationActors.Core.Rounds;
using FederationActors.Core.Spot;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Serialization;

namespace FederationActors.Benchmarks;

internal sealed class UnitCostBenchmark : IBenchmark
{
    private const int WarmUpSlots = 120;

    public string Name => "unit-costs";

    public string Summary =>
        "What one slot of the yardstick costs per cloud, on one thread, with all clouds on another silo (target: 3 µs in series)";

    public Task RunAsync(TextWriter output)
    {
        var federation = TestScenarios.Federation(Yardstick.Scenario);
        var clouds = Cloud.CreateAll(federation, Catalog.Core);
        var auctioneer = Auctioneer.Create(federation.Auction(), Recording.Plain, Catalog.Core);
        using var services = new ServiceCollection().AddSerializer().BuildServiceProvider();
        var pager = new Pager(services.GetRequiredService<Serializer>(), Pager.DefaultPageBytes);
        Stopwatch inClouds = new(), inAuctioneer = new(), auctioneerWire = new(), brokerWire = new(), recordWire = new();
        var (bids, bytes) = (0L, 0L);

        Page<T>[] Write<T>(Stopwatch clock, Func<T> message)
            where T : class
        {
            var pages = Timed(clock, () => pager.Split(message()));
            bytes += pages.Sum(page => page.Bytes.Length);
            return pages;
        }

        T Read<T>(Page<T>[] pages)
            where T : class
        {
            var received = new List<Page<T>>();
            return Array.ConvertAll(pages, page => pager.Join(received, page))[^1]!;
        }

        for (var slot = 0; slot < federation.Slots; slot++)
        {
            if (slot == WarmUpSlots)
            {
                Array.ForEach([inClouds, inAuctioneer, auctioneerWire, brokerWire, recordWire], clock => clock.Reset());
                (bids, bytes) = (0, 0);
            }

            var outlooks = Array.ConvertAll(clouds, cloud => cloud.OutlookFor(slot));
            var calls = Timed(inAuctioneer, () => auctioneer.Open(slot, outlooks, wantsAllBids: false));
            var offers = Timed(inClouds, () => Array.ConvertAll(clouds, cloud => cloud.Bid(calls[cloud.Index])));
            var round = Timed(inAuctioneer, () => auctioneer.Clear(slot, offers));
            var reports = Timed(inClouds, () => Array.ConvertAll(clouds, cloud => cloud.Settle(round.Settlements[cloud.Index])));
            var record = Timed(inAuctioneer, () => auctioneer.Close(round, reports));
            bids += offers.Sum(offer => ((SpotOffer)offer).Bids.Count);

            var answer = new BrokerAnswer([.. reports.Select((each, at) => new CloudAnswer(each, outlooks[at], offers[at]))], 0);
            var request = new BrokerRequest(default, round.Settlements, calls, []);
            var (down, up) = (Write(auctioneerWire, () => request), Write(brokerWire, () => answer));
            Timed(brokerWire, () => Read(down));
            Timed(auctioneerWire, () => Read(up));
            Write(recordWire, () => new FinishedSlot(record, HasCheckpoint: false));
        }

        double cloudSlots = (federation.Slots - WarmUpSlots) * clouds.Length;
        string Each(Stopwatch clock) => $"{clock.Elapsed.TotalMicroseconds / cloudSlots:F1} µs";
        output.WriteLine(
            $"per cloud and slot: {bids / cloudSlots:F0} bids, {bytes / cloudSlots:F0} bytes to and from the auctioneer");
        output.WriteLine($"  in the cloud                            {Each(inClouds)}");
        output.WriteLine($"  packing and unpacking at its broker     {Each(brokerWire)}");
        output.WriteLine($"  in series: clearing and accounts        {Each(inAuctioneer)}");
        output.WriteLine($"  in series: packing and unpacking        {Each(auctioneerWire)}");
        output.WriteLine($"  beside those: the record for the client {Each(recordWire)}");
        return Task.CompletedTask;
    }

    private static T Timed<T>(Stopwatch clock, Func<T> work)
    {
        clock.Start();
        var result = work();
        clock.Stop();
        return result;
    }
}
