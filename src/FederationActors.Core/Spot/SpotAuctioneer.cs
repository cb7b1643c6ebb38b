using FederationActors.Core.Kinds;
using FederationActors.Core.Markets;
using FederationActors.Core.Mechanisms;
using FederationActors.Core.Model;
using FederationActors.Core.Rounds;

namespace FederationActors.Core.Spot;

/// <summary>Puts a slot's bids and asks to a mechanism, draws an outcome, and tells each cloud its part.</summary>
internal sealed class SpotAuctioneer(AuctionSpec spec, Recording recording, IMechanism mechanism) : Auctioneer(spec)
{
    private readonly int _maxVms = spec.Rules.MaxVms;
    private Bid[] _sortedBids = [];

    public override Opening[] Open(int slot, Outlook[] outlooks, bool wantsAllBids = true)
    {
        // Most bids are for running jobs that no ask could tempt away.
        var knowsLeastAsk = mechanism is MeritOrderMechanism && !Array.Exists(outlooks, outlook => outlook.MayUndercut);
        var floor = knowsLeastAsk && !wantsAllBids && !recording.MarketSlots.Contains(slot)
            ? outlooks.Min(outlook => outlook.Price)
            : double.NegativeInfinity;
        var (plain, published) = (new Opening(new(slot, Rates(outlooks), floor)), outlooks[0].Published?.Length ?? 0);
        var ahead = Enumerable.Range(0, published).Select(at => Curves(cloud => outlooks[cloud].Published![at])).ToList();
        return [.. Spec.Members.Select((member, cloud) => member.Foresight is int slots and > 0
            ? plain with { Ahead = [.. ahead.Take(slots + 1).Select(curves => curves(cloud))] }
            : plain)];
    }

    public override Round Clear(int slot, Offer[] offers)
    {
        using var book = new OrderBook(_maxVms, Names, Array.ConvertAll(offers, offer => (SpotOffer)offer));
        var draws = new Draws(Spec.Rules.Seed, slot);
        var order = mechanism is MeritOrderMechanism ? book.SortByMerit(draws, ref _sortedBids) : null;
        var market = order?.Market ?? book.ToMarket();
        var clearing = order is null ? mechanism.Clear(market, draws) : ((MeritOrderMechanism)mechanism).Clear(order);
        var outcome = clearing.OutcomeAt(clearing.Draw(draws));
        var tradedVms = outcome.Fault(market) is { } fault ? throw Impossible(slot, fault) : outcome.Awards.VmsAway(market);
        if (tradedVms > 0 && !Spec.Mechanism.Trades())
        {
            throw Impossible(slot, "it declares no trade, but a job is awarded away from home");
        }

        var trades = recording.Trades ? Array.ConvertAll(outcome.Awards, award => book.Describe(market, award)) : [];
        var settlements = book.Settle(slot, market, outcome);
        if (Spec.Rules.Foresight is not null)
        {
            var asks = Curves(cloud => market.Asks[cloud].Price);
            settlements = [.. settlements.Select((each, cloud) =>
                Spec.Members[cloud].Foresight is null ? each : each with { Asks = asks(cloud) })];
        }

        var shown = recording.MarketSlots.Contains(slot) ? book.ToMarket() : null;
        return new(new(slot, [], outcome.Awards.Welfare(market), tradedVms, trades, shown), outcome.Payments.Sum(), settlements);
    }

    private RunException Impossible(int slot, string fault) =>
        new($"Mechanism '{Spec.Mechanism.Name}' gave an impossible outcome in slot {slot}: {fault}.");

    /// <summary>Gives each cloud the curve of the VMs that it can buy: the federation's or, without trade, its own.</summary>
    private Func<int, PriceCurve> Curves(Func<int, double> priceOfCloud)
    {
        var shared = Spec.Mechanism.Trades() ? PriceCurve.Of(Spec.Members, priceOfCloud) : null;
        return cloud => shared ?? PriceCurve.Flat(priceOfCloud(cloud));
    }
}
