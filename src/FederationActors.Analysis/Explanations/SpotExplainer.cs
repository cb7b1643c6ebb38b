using FederationActors.Core;
using FederationActors.Core.Kinds;
using FederationActors.Core.Markets;
using FederationActors.Core.Model;
using FederationActors.Core.Rounds;
using FederationActors.Core.Spot;
using FederationActors.Reports;

namespace FederationActors.Analysis.Explanations;

/// <summary>Explains one cloud's part of a spot market from the offers and settlements, whatever the mechanism.</summary>
internal sealed class SpotExplainer(Federation federation, Catalog catalog, SpotCloud cloud, Report truth, SteppedSlot slot)
    : IExplainer
{
    private readonly SpotOffer[] _offers = Array.ConvertAll(slot.Offers, offer => (SpotOffer)offer);
    private readonly SpotSettlement _own = (SpotSettlement)slot.Round.Settlements[cloud.Index];
    private readonly int _reserveVms = federation.Mechanism.Has(Capabilities.Reserve) ? cloud.Rules.MaxVms - 1 : 0;
    private readonly long[] _soldVms = Array.ConvertAll(
        slot.Round.Settlements, each => ((SpotSettlement)each).Guests.Where(guest => !guest.IsLeaving).Sum(guest => guest.Vms));

    private SpotOffer Offer => _offers[cloud.Index];

    public ExplainedAsk Ask() => new(Offer.Ask.Vms, Offer.Ask.Price, truth.Ask.Vms, truth.Ask.Price, _soldVms[cloud.Index], null);

    public IEnumerable<ExplainedBid> Bids() => Offer.Bids.Select((bid, index) =>
    {
        var (value, won) = (cloud.ValueOf(index), _own.Placements.Where(placement => placement.Bid == index).ToList());
        var awards = won.GroupBy(placement => placement.Seller).Select(seller => new ExplainedAward(
            Name(seller.Key), seller.Sum(each => each.Jobs), bid.Vms * _offers[seller.Key].Ask.Price, slot.Record.Slot));
        var dearestTaken = won.Sum(placement => placement.Jobs) < bid.Jobs || won.Count == 0
            ? double.PositiveInfinity
            : won.Max(placement => _offers[placement.Seller].Ask.Price);
        var losers = Enumerable.Range(0, _offers.Length)
            .Except(won.Select(placement => placement.Seller))
            .OrderBy(seller => _offers[seller].Ask.Price)
            .Take(bid.Jobs > 0 ? LosingOffer.MostShown : 0)
            .Select(seller => new LosingOffer(
                Name(seller), bid.Vms * _offers[seller].Ask.Price, slot.Record.Slot, Reason(bid, seller, dearestTaken)));
        return new ExplainedBid(
            federation.JobTypes[value.Type].Name, bid.Jobs, bid.Price, value.Jobs, value.Price,
            bid.Host == Bid.NoHost ? null : Name(bid.Host), null, [.. awards], [.. losers]);
    });

    public Sum Payment()
    {
        long Vms(Placement placement) => placement.Jobs * Offer.Bids[placement.Bid].Vms;
        var (bought, sold, name) = (_own.Placements.Sum(Vms), _soldVms[cloud.Index], federation.Mechanism.Name);
        var sales = new SumPart($"the {Format.Count(sold, "VM")} that it supplied, at its ask", -sold * Offer.Ask.Price);
        if (!federation.Mechanism.Trades())
        {
            return Sum.Of(_own.Payment, [], "what the mechanism charges");
        }

        var pricing = catalog.Mechanism(name).Pricing;
        if (pricing == Pricing.ClearingPrice)
        {
            return Sum.Of(_own.Payment, [], $"{Format.Count(bought, "VM")} won less {Format.Count(sold)} supplied, "
                + $"at the clearing price of {Format.Number(_own.Payment / (bought - sold))}");
        }

        var asked = _own.Placements.Sum(won => Vms(won) * _offers[won.Seller].Ask.Price);
        var isAtTheAsks = Math.Abs(asked + sales.Amount - _own.Payment) <= 1e-9 * (Math.Abs(asked) + Math.Abs(sales.Amount));
        var worth = _own.Placements.Sum(won => won.Jobs * Offer.Bids[won.Bid].Price);
        return pricing == Pricing.Unstated && isAtTheAsks
            ? Sum.Of(_own.Payment, [sales], $"the {Format.Count(bought, "VM")} that it won, at their sellers' asks")
            : Sum.Of(
                _own.Payment,
                [new("the jobs that it won, at its bids", worth), sales],
                pricing == Pricing.AddedWelfare
                    ? "the welfare that it adds to the market, which it keeps"
                    : $"the gain that {name} leaves it");
    }

    private string Name(int index) => federation.Clouds[index].Name;

    private string Reason(Bid bid, int seller, double dearestTaken) =>
        seller != cloud.Index && !federation.Mechanism.Trades() ? LosingOffer.NotAllowed
        : !MeritOrder.Beats(bid.PricePerVm, _offers[seller].Ask.Price) ? LosingOffer.OverTheBid
        : _offers[seller].Ask.Price > dearestTaken ? LosingOffer.Dearer
        : _offers[seller].Ask.Vms - _soldVms[seller] - _reserveVms < Math.Max(bid.Vms, _reserveVms + 1) ? LosingOffer.Full
        : LosingOffer.PassedOver;
}
