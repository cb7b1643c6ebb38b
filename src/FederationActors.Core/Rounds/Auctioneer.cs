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

    public Opening[] Open(int slot, Outlook[] outlooks) => Array.ConvertAll(outlooks, outlook => new Opening(
        slot, Array.ConvertAll(outlook.Hosts, host => new HostRate(host, outlooks[host].Price, spec.Members[host].EgressPerGb))));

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
        return new(slot, market, outcome, book.Settle(slot, outcome, outlooks), trades);
    }

    public SlotRecord Close(Round round, SlotReport[] reports)
    {
        var (market, awards) = (round.Market, round.Outcome.Awards);
        var clouds = Array.ConvertAll(reports, report => report.Figures);
        Invariants.CheckFederation(_names, round.Slot, clouds, round.Outcome.Payments);
        var tradedVms = awards.Sum(award => market.Bids[award.Bid].Cloud == award.Seller ? 0 : award.Jobs * market.Bids[award.Bid].Vms);
        return new(round.Slot, clouds, awards.Welfare(market), tradedVms, round.Trades, recording.MarketSlots.Contains(round.Slot) ? market : null);
    }
}
