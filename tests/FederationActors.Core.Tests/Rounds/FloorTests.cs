using System.Text.Json;
using FederationActors.Core.Kinds;
using FederationActors.Core.Rounds;
using FederationActors.Core.Spot;

namespace FederationActors.Core.Tests;

/// <summary>Bids that clouds keep back must never change a result, not even through the luck of a tie.</summary>
public class FloorTests
{
    [Theory]
    [InlineData("vcg", "policy: lyapunov", true)]
    [InlineData("vcg", "policy: deadline", true)]
    [InlineData("vcg", "policy: paper", true)]
    [InlineData("vcg", "strategy: shade", true)]
    [InlineData("vcg", "strategy: markup", true)]
    [InlineData("vcg", "strategy: {name: markup, factor: 0.2}", false)]
    [InlineData("vcg", "strategy: learner", false)]
    [InlineData("isolated", "strategy: learner", true)]
    [InlineData("uniform-price", "policy: lyapunov", false)]
    public void A_run_is_the_same_with_and_without_them(string mechanism, string setting, bool keepsBack)
    {
        var federation = TestScenarios.Federation(
            $$"""
            slots: 16
            mechanism: {{mechanism}}
            jobTypes:
              - {name: light, vms: 1, duration: 4, migrationGb: 0}
              - {name: heavy, vms: 1, duration: 4, migrationGb: 500}
              - {name: tied, vms: 2, duration: 4, migrationGb: 0}
              - {name: middling, vms: 1, duration: 3, migrationGb: 5}
              - {name: last, vms: 2, duration: 2, migrationGb: 500}
            clouds:
              - {name: a, count: 3, servers: 20, egressPerGb: 0.001, prices: {volatility: 0.6} }
              - {name: b, count: 4, servers: 20, egressPerGb: 0.001, arrivals: {load: 1.2}, {{setting}} }
            """);
        (string Records, int Bids) Run(bool wantsAllBids)
        {
            var (clouds, bids) = (federation.CreateClouds(Catalog.Core), 0);
            var auctioneer = Auctioneer.Create(federation.Auction(), new(Trades: true, []), Catalog.Core);
            var records = Enumerable.Range(0, federation.Slots).Select(slot =>
            {
                var openings = auctioneer.Open(slot, Array.ConvertAll(clouds, cloud => cloud.OutlookFor(slot)), wantsAllBids);
                var offers = Array.ConvertAll(clouds, cloud => cloud.Bid(openings[cloud.Index]));
                var round = auctioneer.Clear(slot, offers);
                bids += offers.Sum(offer => ((SpotOffer)offer).Bids.Count);
                return auctioneer.Close(round, Array.ConvertAll(clouds, cloud => cloud.Settle(round.Settlements[cloud.Index])));
            });
            return (JsonSerializer.Serialize(records), bids);
        }

        var (all, some) = (Run(wantsAllBids: true), Run(wantsAllBids: false));

        Assert.Equal(all.Records, some.Records);
        Assert.Equal(keepsBack, some.Bids < all.Bids);
    }
}
