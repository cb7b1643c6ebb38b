namespace FederationActors.Core;

// What passes between the auctioneer and one cloud in a slot, in the order in which it is sent.
// No message grows with the number of clouds, only with the jobs of the cloud that sends or gets it.

/// <summary>What a cloud tells the auctioneer ahead of a slot.</summary>
/// <param name="Price">Its metered cost per VM in that slot, which its tenants pay as rent (β).</param>
/// <param name="Hosts">The clouds in which it has running jobs, and whose rates it therefore needs.</param>
/// <param name="Published">Its prices from that slot on, as far as any policy has foresight.</param>
[GenerateSerializer, Immutable]
internal sealed record Outlook(double Price, int[] Hosts, double[] Published);

/// <summary>The call for bids. The price curves start at this slot, and reach as far as the cloud has foresight.</summary>
[GenerateSerializer, Immutable]
internal sealed record Opening(int Slot, HostRate[] Rates, PriceCurve[]? Ahead = null);

/// <summary>What it costs in this slot to stay in a cloud, per VM (β), and to leave it, per gigabyte (λ).</summary>
[GenerateSerializer, Immutable]
public readonly record struct HostRate(int Host, double Price, double EgressPerGb);

/// <summary>A cloud's answer to the call. The mechanism never sees the lots, which are in the order of the bids.</summary>
[GenerateSerializer, Immutable]
internal sealed record Offer(Ask Ask, Bid[] Bids, Lot[] Lots);

/// <summary>Jobs of one bid that need their VMs equally long. A bid's lots are awarded in order.</summary>
/// <param name="Bid">An index into the offer's bids.</param>
/// <param name="Type">The jobs' type.</param>
/// <param name="Slots">The slots that they need, or <see cref="Idle"/>.</param>
/// <param name="Jobs">How many.</param>
[GenerateSerializer, Immutable]
internal readonly record struct Lot(int Bid, int Type, int Slots, long Jobs)
{
    /// <summary>Jobs that are bid for but do not exist. If they are won, their VMs stand idle for one slot.</summary>
    public const int Idle = 0;
}

/// <summary>
/// What the market decided for one cloud, as an owner and as a host, with the curve of asks if its policy reads it.
/// </summary>
[GenerateSerializer, Immutable]
internal sealed record Settlement(int Slot, Placement[] Placements, Guest[] Guests, double Payment, PriceCurve? Asks = null);

/// <summary>
/// Jobs of one lot that start at, or migrate to, a seller whose metered cost per VM is <paramref name="Price"/>.
/// </summary>
[GenerateSerializer, Immutable]
internal readonly record struct Placement(int Bid, int Slots, long Jobs, int Seller, double Price);

/// <summary>VMs taken for so many slots or, if negative, given up by jobs that migrate away.</summary>
[GenerateSerializer, Immutable]
internal readonly record struct Guest(int Slots, long Vms);

/// <summary>A cloud's answer to its settlement. Carrying the next outlook saves a third round of calls.</summary>
[GenerateSerializer, Immutable]
internal sealed record SlotReport(CloudSlot Figures, Outlook Next);
