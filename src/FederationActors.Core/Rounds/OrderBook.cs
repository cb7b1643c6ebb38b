namespace FederationActors.Core;

/// <summary>One slot's offers. It turns awards on bids into what each owner must place and what each host must take in.</summary>
internal sealed class OrderBook
{
    private readonly Offer[] _offers;

    // For each bid, the index of its first lot within its cloud's offer.
    private readonly int[] _firstLot;

    public OrderBook(Offer[] offers)
    {
        _offers = offers;
        Bids = new Bid[offers.Sum(offer => offer.Bids.Length)];
        _firstLot = new int[Bids.Length];
        var start = 0;
        foreach (var offer in offers)
        {
            offer.Bids.CopyTo(Bids, start);
            for (var lot = offer.Lots.Length - 1; lot >= 0; lot--)
            {
                _firstLot[start + offer.Lots[lot].Bid] = lot;
            }

            start += offer.Bids.Length;
        }
    }

    public Bid[] Bids { get; }

    public Trade Describe(Award award)
    {
        var bid = Bids[award.Bid];
        var type = _offers[bid.Cloud].Lots[_firstLot[award.Bid]].Type;
        return new(bid.Cloud, award.Seller, bid.Host, type, award.Jobs, bid.Price, _offers[award.Seller].Ask.Price);
    }

    public Settlement[] Settle(int slot, Outcome outcome, Outlook[] outlooks)
    {
        var placements = Array.ConvertAll(_offers, _ => new List<Placement>());
        var guests = Array.ConvertAll(_offers, _ => new List<Guest>());
        var awardedJobs = new long[Bids.Length];
        foreach (var award in outcome.Awards)
        {
            var bid = Bids[award.Bid];
            var (skip, left) = (awardedJobs[award.Bid], award.Jobs);
            awardedJobs[award.Bid] += award.Jobs;
            for (var at = _firstLot[award.Bid]; left > 0; at++)
            {
                var lot = _offers[bid.Cloud].Lots[at];
                var jobs = Math.Min(left, lot.Jobs - skip);
                skip = Math.Max(0, skip - lot.Jobs);
                if (jobs <= 0)
                {
                    continue;
                }

                left -= jobs;
                placements[bid.Cloud].Add(new(lot.Bid, lot.Slots, jobs, award.Seller, outlooks[award.Seller].Price));
                guests[award.Seller].Add(new(lot.Slots == Lot.Idle ? 1 : lot.Slots, jobs * bid.Vms));
                if (bid.Host != Bid.NoHost)
                {
                    guests[bid.Host].Add(new(lot.Slots, -jobs * bid.Vms));
                }
            }
        }

        // Adding zero turns -0 into 0, which would otherwise show in results.
        return [.. outcome.Payments.Select((payment, cloud) =>
            new Settlement(slot, [.. placements[cloud]], [.. guests[cloud]], payment + 0.0))];
    }
}
