using FederationActors.Core.Kinds;
using FederationActors.Core.Markets;
using FederationActors.Core.Model;
using FederationActors.Core.Rounds;

namespace FederationActors.Core.Forward;

/// <summary>Prices the coming slots, plans a place for every open order, and signs those that should not stay open.</summary>
internal sealed class ForwardAuctioneer(AuctionSpec spec, Recording recording) : Auctioneer(spec)
{
    private readonly int _starts = ForwardMarket.Starts(spec.Rules);

    public override Round Clear(int slot, Offer[] offers)
    {
        var reported = Array.ConvertAll(offers, offer => (ForwardOffer)offer);
        var book = new ContractBook(slot, reported, Spec);

        var markets = Markets(slot);
        var quotes = Stages.Price(() => Array.ConvertAll(markets, clouds => new Quotes(HostsOf(slot, clouds, reported))));
        var plans = Stages.Book(() => Array.ConvertAll(quotes, prices => BookingPlan.Best(prices)));

        var settlements = new Settlement[offers.Length];
        foreach (var (clouds, prices, plan) in markets.Zip(quotes, plans))
        {
            Sign(plan, clouds, prices.Rates, book);
            foreach (var (host, cloud) in clouds.Index())
            {
                var premium = prices.Rates[host][0] - reported[cloud].Asks[0];
                settlements[cloud] = book.Settlement(cloud, premium, prices.Scarcity[host], recording.Trades);
            }
        }

        return new(new(slot, [], book.Welfare, book.TradedVms, [], null), Balance: 0, settlements);
    }

    /// <summary>Plans the slot as <see cref="Clear"/> does, and shows one cloud's part, signed or not.</summary>
    public OwnersPlan PlanFor(int cloud, int slot, Offer[] offers)
    {
        var clouds = Markets(slot).First(market => market.Contains(cloud));
        var quotes = new Quotes(HostsOf(slot, clouds, Array.ConvertAll(offers, offer => (ForwardOffer)offer)));
        var (plan, places) = (BookingPlan.Best(quotes, keepsHeld: true), new List<(Place, bool)>());
        var held = plan.Held!.ToLookup(each => each.Pool, each => each.Place);
        foreach (var (pool, due) in plan.Due)
        {
            foreach (var isSigned in (bool[])[true, false])
            {
                pool.Share(isSigned ? due : [.. held[pool]], (owner, order, place) => places.AddRange(
                    clouds[owner] == cloud ? [(place with { Host = clouds[place.Host], Order = order }, isSigned)] : []));
            }
        }

        return new(
            places, clouds.Index().ToDictionary(host => host.Item, host => (quotes.Rates[host.Index], plan.FreeVms[host.Index])));
    }

    /// <summary>Ties go to the earlier cloud, so their order is drawn. Without trade, each is a market of its own.</summary>
    private int[][] Markets(int slot)
    {
        var shuffled = new Draws(Spec.Rules.Seed, slot).Shuffle("ties", Names);
        return Spec.Mechanism.Trades() ? [shuffled] : [.. shuffled.Chunk(1)];
    }

    private Hosts HostsOf(int slot, int[] clouds, ForwardOffer[] offers)
    {
        var (trades, luck) = (Spec.Mechanism.Trades(), new Draws(Spec.Rules.Seed, slot).For("order ties").NextBits());
        return new(
            Array.ConvertAll(clouds, cloud => offers[cloud]),
            Array.ConvertAll(clouds, cloud => trades ? Spec.Members[cloud].Zone : 0),
            trades ? Spec.Places : Places.Unrestricted,
            _starts,
            luck);
    }

    private static void Sign(BookingPlan plan, int[] clouds, double[][] rates, ContractBook book)
    {
        foreach (var (pool, places) in plan.Due)
        {
            pool.Share(places, (owner, order, place) =>
                book.Sign(clouds[owner], order, place with { Host = clouds[place.Host] }, rates[place.Host]));
        }
    }
}

/// <summary>One cloud's part of a slot's plan.</summary>
/// <param name="Places">Each with the index of its order among the cloud's, and whether it is signed.</param>
/// <param name="Hosts">Those that the cloud can trade with: by slot, the price of a VM and what the plan leaves free.</param>
internal sealed record OwnersPlan(
    List<(Place Place, bool IsSigned)> Places, Dictionary<int, (double[] Rates, long[] FreeVms)> Hosts);
