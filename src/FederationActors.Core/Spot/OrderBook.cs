using FederationActors.Core.Markets;
using FederationActors.Core.Rounds;

namespace FederationActors.Core.Spot;

/// <summary>One slot's offers. It turns awards on bids into what each owner must place and what each host must take in.</summary>
internal sealed class OrderBook : IDisposable
{
    private readonly SpotOffer[] _offers;
    private readonly Market _asks;
    private readonly Scratch<Bid> _bids;

    // For each bid: what is left of the lot that is awarded next, and its place in its owner's offer.
    private Scratch<(Lot Lot, int At)> _nextLots;

    public OrderBook(int maxVms, string[] clouds, SpotOffer[] offers)
    {
        var (count, first) = (offers.Sum(offer => offer.Bids.Count), 0);
        (_offers, _asks) = (offers, new(maxVms, clouds, [], Array.ConvertAll(offers, offer => offer.Ask)));
        (_bids, _nextLots) = (new(count, zeroed: false), new(count, zeroed: false));
        foreach (var (_, bids, lots) in offers)
        {
            bids.Span.CopyTo(_bids.Span[first..]);
            for (var at = lots.Count - 1; at >= 0; at--)
            {
                _nextLots[first + lots[at].Bid] = (lots[at], at);
            }

            first += bids.Count;
        }
    }

    /// <summary>With the bids as they came, cloud by cloud.</summary>
    public Market ToMarket() => _asks with { Bids = _bids.Span.ToArray() };

    /// <summary>
    /// The merit order of a market that holds just those bids, already sorted. Awards must from now on be of that market.
    /// A large one outgrows the cache, and this way all later steps read it from front to back.
    /// </summary>
    /// <param name="draws">They break ties.</param>
    /// <param name="bids">
    /// The last slot's, to be used again, since a new array this large sets off a full collection. Spare places hold no jobs.
    /// </param>
    public MeritOrder SortByMerit(Draws draws, ref Bid[] bids)
    {
        var (order, sellers) = MeritOrder.Sort(_asks.Clouds, _bids.Span, _asks.Asks, draws);
        bids = order.Length <= bids.Length ? bids : new Bid[order.Length + (order.Length / 8)];
        bids.AsSpan(order.Length).Clear();
        using var unsorted = _nextLots;
        _nextLots = new(order.Length, zeroed: false);
        for (var rank = 0; rank < order.Length; rank++)
        {
            bids[rank] = _bids[order[rank]];
            _nextLots[rank] = unsorted[order[rank]];
            order[rank] = rank;
        }

        return new(_asks with { Bids = bids }, order, sellers);
    }

    public Trade Describe(Market market, Award award)
    {
        var (bid, type) = (market.Bids[award.Bid], _nextLots[award.Bid].Lot.Type);
        return new(bid.Cloud, award.Seller, bid.Host, type, award.Jobs, bid.Price, market.Asks[award.Seller].Price);
    }

    public SpotSettlement[] Settle(int slot, Market market, Outcome outcome)
    {
        var (guests, counts) = (new List<Guest>?[_offers.Length], new int[_offers.Length]);

        // Each placement uses up an award or a lot.
        using var placed = new Scratch<(int Owner, Placement Placement)>(
            outcome.Awards.Length + _offers.Sum(offer => offer.Lots.Count), zeroed: false);
        var count = 0;
        foreach (var (index, seller, awarded) in outcome.Awards)
        {
            var (owner, vms, _, _, host) = market.Bids[index];
            ref var next = ref _nextLots[index];
            for (var left = awarded; left > 0; counts[owner]++)
            {
                var (lot, at) = next.Lot.Jobs > 0 ? next : (_offers[owner].Lots[next.At + 1], next.At + 1);
                var jobs = Math.Min(left, lot.Jobs);
                (next, left) = ((lot with { Jobs = lot.Jobs - jobs }, at), left - jobs);
                placed[count++] = (owner, new(lot.Bid, lot.Slots, jobs, seller));
                Add(guests[seller] ??= [], new(lot.Slots == Lot.Idle ? 1 : lot.Slots, jobs * vms));
                if (host != Bid.NoHost)
                {
                    Add(guests[host] ??= [], new(lot.Slots, -jobs * vms));
                }
            }
        }

        var placements = Array.ConvertAll(counts, own => new Placement[own]);
        foreach (ref var each in placed.Span[..count])
        {
            placements[each.Owner][^counts[each.Owner]--] = each.Placement;
        }

        // Adding zero turns -0 into 0, which would otherwise show in results.
        return [.. outcome.Payments.Select((payment, cloud) =>
            new SpotSettlement(placements[cloud], guests[cloud]?.ToArray() ?? [], payment + 0.0) { Slot = slot })];
    }

    public void Dispose()
    {
        _bids.Dispose();
        _nextLots.Dispose();
    }

    /// <summary>Guests that stay equally long are told as one, so that a host's message stays small.</summary>
    private static void Add(List<Guest> guests, Guest guest)
    {
        for (var index = 0; index < guests.Count; index++)
        {
            if (guests[index].Slots == guest.Slots && guests[index].IsLeaving == guest.IsLeaving)
            {
                guests[index] = guest with { Vms = guests[index].Vms + guest.Vms };
                return;
            }
        }

        guests.Add(guest);
    }
}
