namespace FederationActors.Core;

/// <summary>A cleared market whose settlements are on their way to the clouds.</summary>
internal sealed record Round(int Slot, Market Market, Outcome Outcome, Settlement[] Settlements, Trade[] Trades);

/// <summary>
/// The auctioneer's three steps of a slot. It remembers nothing between them, so a checkpoint needs only the clouds' state.
/// Every array is in the order of the clouds, so the order in which answers came cannot matter.
/// </summary>
internal sealed class Auctioneer(AuctionSpec spec, Recording recording, Catalog catalog)
{
    private readonly IMechanism _mechanism = catalog.CreateMechanism(spec.Mechanism);
    private readonly string[] _names = Array.ConvertAll(spec.Members, member => member.Name);

    public Opening[] Open(int slot, Outlook[] outlooks)
    {
        var ahead = Enumerable.Range(0, outlooks[0].Published.Length).Select(at => Curves(cloud => outlooks[cloud].Published[at])).ToList();
        return [.. outlooks.Select((outlook, cloud) => new Opening(
            slot,
            Array.ConvertAll(outlook.Hosts, host => new HostRate(host, outlooks[host].Price, spec.Members[host].EgressPerGb)),
            spec.Members[cloud].Foresight is int slots and > 0 ? [.. ahead.Take(slots + 1).Select(curves => curves(cloud))] : null))];
    }

    public Round Clear(int slot, Outlook[] outlooks, Offer[] offers)
    {
        var book = new OrderBook(offers);
        var market = new Market(spec.Rules.MaxVms, _names, book.Bids, Array.ConvertAll(offers, offer => offer.Ask));
        var draws = new Draws(spec.Rules.Seed, slot);
        var clearing = _mechanism.Clear(market, draws);
        var outcome = clearing.OutcomeAt(clearing.Draw(draws));
        if (outcome.Fault(market) is { } fault)
        {
            throw new RunException($"Mechanism '{spec.Mechanism.Name}' gave an impossible outcome in slot {slot}: {fault}.");
        }

        var trades = recording.Trades ? Array.ConvertAll(outcome.Awards, book.Describe) : [];
        var settlements = book.Settle(slot, outcome, outlooks);
        if (spec.Rules.Foresight is not null)
        {
            var asks = Curves(cloud => market.Asks[cloud].Price);
            settlements = [.. settlements.Select((each, cloud) => spec.Members[cloud].Foresight is null ? each : each with { Asks = asks(cloud) })];
        }

        return new(slot, market, outcome, settlements, trades);
    }

    public SlotRecord Close(Round round, SlotReport[] reports)
    {
        var (market, awards) = (round.Market, round.Outcome.Awards);
        var clouds = Array.ConvertAll(reports, report => report.Figures);
        Invariants.CheckFederation(_names, round.Slot, clouds, round.Outcome.Payments);
        var tradedVms = awards.Sum(award => market.Bids[award.Bid].Cloud == award.Seller ? 0 : award.Jobs * market.Bids[award.Bid].Vms);
        return new(round.Slot, clouds, awards.Welfare(market), tradedVms, round.Trades, recording.MarketSlots.Contains(round.Slot) ? market : null);
    }

    /// <summary>Gives each cloud the curve of the VMs that it can buy: the federation's or, without trade, its own.</summary>
    private Func<int, PriceCurve> Curves(Func<int, double> priceOfCloud)
    {
        var shared = _mechanism is IsolatedMechanism ? null : PriceCurve.Of(spec.Members, priceOfCloud);
        return cloud => shared ?? PriceCurve.Flat(priceOfCloud(cloud));
    }
}
