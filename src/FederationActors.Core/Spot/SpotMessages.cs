using System.Runtime.InteropServices;
using FederationActors.Core.Rounds;

namespace FederationActors.Core.Spot;

/// <summary>A cloud's answer to the call. The mechanism never sees the lots, which are in the order of the bids.</summary>
[GenerateSerializer, Immutable, Alias("offer")]
internal sealed record SpotOffer(Ask Ask, Packed<Bid> Bids, Packed<Lot> Lots) : Offer;

/// <summary>Jobs of one bid that need their VMs equally long. A bid's lots are awarded in order.</summary>
/// <param name="Bid">An index into the offer's bids.</param>
/// <param name="Type">The jobs' type.</param>
/// <param name="Slots">The slots that they need, or <see cref="Idle"/>.</param>
/// <param name="Jobs">How many.</param>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct Lot(int Bid, int Type, int Slots, long Jobs)
{
    /// <summary>Jobs that are bid for but do not exist. If they are won, their VMs stand idle for one slot.</summary>
    public const int Idle = 0;
}

/// <summary>
/// What the market decided for one cloud, as an owner and as a host, with the curve of asks if its policy reads it.
/// </summary>
[GenerateSerializer, Immutable, Alias("settlement")]
internal sealed record SpotSettlement(
    Packed<Placement> Placements, Packed<Guest> Guests, double Payment, PriceCurve? Asks = null) : Settlement;

/// <summary>Jobs of one lot that start at, or migrate to, a seller.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct Placement(int Bid, int Slots, long Jobs, int Seller);

/// <summary>VMs taken for so many slots or, if negative, given up by jobs that migrate away.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct Guest(int Slots, long Vms)
{
    public bool IsLeaving => Vms < 0;
}
