using FederationActors.Core.Forward;
using FederationActors.Core.Kinds;
using FederationActors.Core.Model;
using FederationActors.Core.Spot;

namespace FederationActors.Core.Rounds;

/// <summary>A cleared market whose settlements are on their way to the clouds. Its record still lacks their figures.</summary>
/// <param name="Record">What the auctioneer knows of the slot.</param>
/// <param name="Balance">The sum of the payments that it expects in this slot.</param>
/// <param name="Settlements">One per cloud.</param>
internal sealed record Round(SlotRecord Record, double Balance, Settlement[] Settlements);

/// <summary>
/// The auctioneer's three steps of a slot. It remembers nothing between them, so a checkpoint needs only the clouds' state.
/// Every array is in the order of the clouds, so the order in which answers came cannot matter.
/// </summary>
internal abstract class Auctioneer(AuctionSpec spec)
{
    protected AuctionSpec Spec => spec;

    protected string[] Names { get; } = Array.ConvertAll(spec.Members, member => member.Name);

    public static Auctioneer Create(AuctionSpec spec, Recording recording, Catalog catalog) => spec.Mechanism.IsForward()
        ? new ForwardAuctioneer(spec, recording)
        : new SpotAuctioneer(spec, recording, catalog.CreateMechanism(spec.Mechanism));

    /// <param name="slot">The next one.</param>
    /// <param name="outlooks">For that slot.</param>
    /// <param name="wantsAllBids">False lets clouds keep back the bids that cannot matter.</param>
    public virtual Opening[] Open(int slot, Outlook[] outlooks, bool wantsAllBids = true) =>
        [.. Enumerable.Repeat(new Opening(new(slot, Rates(outlooks))), outlooks.Length)];

    public abstract Round Clear(int slot, Offer[] offers);

    public SlotRecord Close(Round round, SlotReport[] reports)
    {
        var clouds = Array.ConvertAll(reports, report => report.Figures);
        Invariants.CheckFederation(Names, round.Record.Slot, clouds, round.Balance);
        Trade[] trades = [.. round.Record.Trades, .. reports.SelectMany(report => report.Trades ?? [])];
        return round.Record with { Clouds = clouds, Trades = trades };
    }

    protected HostRate[] Rates(Outlook[] outlooks) =>
        [.. outlooks.Select((outlook, host) => new HostRate(host, outlook.Price, spec.Members[host].EgressPerGb))];
}
