using FederationActors.Core.Clouds;
using FederationActors.Core.Kinds;
using FederationActors.Core.Model;

namespace FederationActors.Core.Rounds;

/// <summary>All that passed in one slot. Each array is in the order of the clouds.</summary>
internal sealed record SteppedSlot(Offer[] Offers, Round Round, SlotReport[] Reports, SlotRecord Record);

/// <summary>A run without grains that waits for its caller, between slots and before each slot's offers are made.</summary>
internal sealed class Stepper(Auctioneer auctioneer, Cloud[] clouds)
{
    private Report[]? _truths;

    public Stepper(Federation federation, Catalog catalog, Recording? recording = null)
        : this(
            Auctioneer.Create(federation.Auction(), recording ?? Recording.Plain, catalog), Cloud.CreateAll(federation, catalog))
    {
    }

    public Cloud[] Clouds => clouds;

    /// <summary>The slot that is open, or else the next one.</summary>
    public int Slot => Clouds[0].Slot;

    public bool IsDone => Slot == Clouds[0].Rules.Slots;

    /// <summary>Opens the slot unless it is open, and returns each cloud's true ask and bids.</summary>
    public Report[] Open() => _truths ??=
    [
        .. auctioneer.Open(Slot, Array.ConvertAll(Clouds, cloud => cloud.OutlookFor(Slot)))
            .Select((opening, cloud) => Clouds[cloud].Open(opening)),
    ];

    /// <summary>Runs the slot to its end.</summary>
    public SteppedSlot Step()
    {
        Open();
        var offers = Array.ConvertAll(Clouds, cloud => cloud.Declare());
        var round = auctioneer.Clear(Slot, offers);
        var reports = Array.ConvertAll(Clouds, cloud => cloud.Settle(round.Settlements[cloud.Index]));
        _truths = null;
        return new(offers, round, reports, auctioneer.Close(round, reports));
    }
}
