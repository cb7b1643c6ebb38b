using FederationActors.Core;
using FederationActors.Core.Forward;
using FederationActors.Core.Model;
using FederationActors.Core.Rounds;

namespace FederationActors.Analysis.Explanations;

/// <summary>Explains one cloud's part of a forward market, by planning the slot again and keeping the whole plan.</summary>
/// <param name="federation">What was run.</param>
/// <param name="cloud">As it stands after the slot.</param>
/// <param name="truth">What its strategy started from.</param>
/// <param name="slot">All that passed.</param>
internal sealed class ForwardExplainer(Federation federation, ForwardCloud cloud, Report truth, SteppedSlot slot) : IExplainer
{
    private readonly ForwardOffer[] _offers = Array.ConvertAll(slot.Offers, offer => (ForwardOffer)offer);
    private readonly ForwardSettlement _own = (ForwardSettlement)slot.Round.Settlements[cloud.Index];
    private readonly OwnersPlan _plan =
        new ForwardAuctioneer(federation.Auction(), Recording.Plain).PlanFor(cloud.Index, slot.Record.Slot, slot.Offers);

    private int Now => slot.Record.Slot;

    private CloudSlot Figures => slot.Record.Clouds[cloud.Index];

    public ExplainedAsk Ask() => new(
        _offers[cloud.Index].FreeVms[0], _offers[cloud.Index].Asks[0], cloud.Spec.Vms - Figures.HostedVms + _own.SoldVms[0],
        Figures.Price, _own.SoldVms[0], _own.Premium);

    public IEnumerable<ExplainedBid> Bids() => _offers[cloud.Index].Orders.Select((order, index) =>
    {
        var (terms, type, value) = (order.Terms, cloud.Ordered[index].Queue.Index, truth.Bids[index]);
        var places = _plan.Places.FindAll(each => each.Place.Order == index);
        ExplainedAward[] awards = [.. places.Select(each => Award(terms, each.Place) with { Signed = each.IsSigned })];
        var dearestTaken = awards.Sum(award => award.Jobs) < order.Jobs || awards.Length == 0
            ? double.PositiveInfinity
            : awards.Max(award => award.Ask + award.Premium + award.Egress)!.Value;
        var losers = Enumerable.Range(0, order.Jobs > 0 ? _offers.Length : 0)
            .Except(places.Select(each => each.Place.Host))
            .Select(host => Loser(terms, type, host, dearestTaken, awards))
            .OrderBy(loser => loser.Price)
            .Take(LosingOffer.MostShown);
        return new ExplainedBid(
            federation.JobTypes[type].Name, order.Jobs, terms.Limit, value.Jobs, value.Price, null, Now + terms.Slack, awards,
            [.. losers]);
    });

    public Sum Payment()
    {
        var bought = _own.Contracts.Where(contract => contract.Wait == 0 && contract.Host != cloud.Index).Sum(contract =>
            contract.Jobs * _offers[cloud.Index].Orders[contract.Order].Terms.Vms * _plan.Hosts[contract.Host].Rates[0]);
        return Sum.Of(
            Figures.Payment,
            [
                new("the first slot of its jobs that it booked now at other hosts", bought),
                new("the first slot of the guests that it took in now", _own.Payments[0] - bought),
            ],
            "this slot's part of earlier contracts, paid less earned");
    }

    private double Egress(OrderTerms terms, int host) =>
        host == cloud.Index ? 0 : terms.Vms * federation.Places.CostPerVm[terms.Reach][federation.Clouds[host].Zone];

    private ExplainedAward Award(OrderTerms terms, Place place)
    {
        var asked = Quotes.Price(_offers[place.Host].Asks, place.Start, terms);
        return new(federation.Clouds[place.Host].Name, place.Jobs, asked, Now + place.Start)
        {
            Premium = place.Price - asked,
            Egress = Egress(terms, place.Host),
        };
    }

    private LosingOffer Loser(OrderTerms terms, int type, int host, double dearestTaken, ExplainedAward[] awards)
    {
        var trades = _plan.Hosts.TryGetValue(host, out var quoted);
        var (rates, egress) = (trades ? quoted.Rates : _offers[host].Asks, trades ? Egress(terms, host) : 0);
        var starts = Enumerable.Range(0, Math.Min(terms.Slack + 1, ForwardMarket.Starts(cloud.Rules)))
            .Select(start => (Start: start, Price: Quotes.Price(rates, start, terms) + (double.IsFinite(egress) ? egress : 0)))
            .OrderBy(each => each.Price)
            .ToList();
        LosingOffer At((int Start, double Price) best, string reason) =>
            new(federation.Clouds[host].Name, best.Price, Now + best.Start, reason);

        if (!trades || !double.IsFinite(egress))
        {
            var isTooFar = trades && federation.Places.IsTooFar?.Invoke(cloud.Index, type, host) is true;
            return At(starts[0], isTooFar ? LosingOffer.TooFar : LosingOffer.NotAllowed);
        }

        var better = starts.FindAll(each => each.Price <= Math.Min(terms.Limit, dearestTaken));
        var open = better.FindAll(each => quoted.FreeVms.Skip(each.Start).Take(terms.Duration).Min() >= terms.Vms);
        return starts[0].Price > terms.Limit ? At(starts[0], LosingOffer.OverTheBid)
            : better.Count == 0 ? At(starts[0], LosingOffer.Dearer)
            : open.Count == 0 ? At(starts[0], LosingOffer.Full)
            : Array.Exists(awards, award => award.Start < Now + open[0].Start) ? At(open[0], LosingOffer.Later)
            : At(open[0], LosingOffer.PassedOver);
    }
}
