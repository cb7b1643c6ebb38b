using FederationActors.Core.Rounds;

namespace FederationActors.Core.Spot;

/// <summary>One slot's offers. It turns awards on bids into what each owner must place and what each host must take in.</summary>
internal sealed class OrderBook
{
    private readonly SpotOffer[] _offers;
    private readonly int[] _firstBid;

    public OrderBook(SpotOffer[] offers)
    {
        (_offers, _firstBid) = (offers, new int[offers.Length + 1]);
        for (var cloud = 0; cloud < offers.Length; cloud++)
        {
            _firstBid[cloud + 1] = _firstBid[cloud] + offers[cloud].Bids.Count;
        }

        Bids = GC.AllocateUninitializedArray<Bid>(_firstBid[^1]);
        for (var cloud = 0; cloud < offers.Length; cloud++)
        {
            offers[cloud].Bids.Span.CopyTo(Bids.AsSpan(_firstBid[cloud]));
        }
    }

    public Bid[] Bids { get; }

    public Ask[] Asks => Array.ConvertAll(_offers, offer => offer.Ask);

    public Trade Describe(Award award)
    {
        var bid = Bids[award.Bid];
        var type = _offers[bid.Cloud].Lots.First(lot => lot.Bid == award.Bid - _firstBid[bid.Cloud]).Type;
        return new(bid.Cloud, award.Seller, bid.Host, type, award.Jobs, bid.Price, _offers[award.Seller].Ask.Price);
    }

    public SpotSettlement[] Settle(int slot, Outcome outcome)
    {
        using var lots = new Scratch<Lot>(_offers.Sum(offer => offer.Lots.Count));
        using var nextLot = new Scratch<int>(Bids.Length);
        ListLots(lots.Span, nextLot.Span);

        // Each placement uses up an award or a lot.
        using var placed = new Scratch<Placement>(outcome.Awards.Length + lots.Span.Length);
        using var owners = new Scratch<int>(placed.Span.Length);
        var (guests, count) = (new List<Guest>?[_offers.Length], 0);
        foreach (var (index, seller, awarded) in outcome.Awards)
        {
            var (owner, vms, _, _, host) = Bids[index];
            for (var left = awarded; left > 0; count++)
            {
                ref var lot = ref lots[nextLot[index]];
                var jobs = Math.Min(left, lot.Jobs);
                (lot, left) = (lot with { Jobs = lot.Jobs - jobs }, left - jobs);
                nextLot[index] += lot.Jobs == 0 ? 1 : 0;
                (placed[count], owners[count]) = (new(lot.Bid, lot.Slots, jobs, seller), owner);
                Add(guests[seller] ??= [], new(lot.Slots == Lot.Idle ? 1 : lot.Slots, jobs * vms));
                if (host != Bid.NoHost)
                {
                    Add(guests[host] ??= [], new(lot.Slots, -jobs * vms));
                }
            }
        }

        var (byOwner, starts) = Grouping.ByKey(owners.Span[..count], _offers.Length);
        return [.. outcome.Payments.Select((payment, cloud) =>
        {
            var placements = new Placement[starts[cloud + 1] - starts[cloud]];
            for (var at = 0; at < placements.Length; at++)
            {
                placements[at] = placed[byOwner[starts[cloud] + at]];
            }

            // Adding zero turns -0 into 0, which would otherwise show in results.
            return new SpotSettlement(placements, guests[cloud]?.ToArray() ?? [], payment + 0.0) { Slot = slot };
        })];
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

    /// <summary>Copies all clouds' lots into one list, and finds each bid's first one there.</summary>
    private void ListLots(Span<Lot> lots, Span<int> firstLot)
    {
        var start = 0;
        for (var cloud = 0; cloud < _offers.Length; cloud++)
        {
            var own = _offers[cloud].Lots.Span;
            own.CopyTo(lots[start..]);
            for (var lot = own.Length - 1; lot >= 0; lot--)
            {
                firstLot[_firstBid[cloud] + own[lot].Bid] = start + lot;
            }

            start += own.Length;
        }
    }
}
