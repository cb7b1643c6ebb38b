namespace FederationActors.Core.Rounds;

// What passes between the auctioneer and one cloud in a slot, in the order in which it is sent.

/// <summary>What a cloud can tell of a slot beforehand.</summary>
/// <param name="Price">Its metered cost per VM in that slot, which its tenants pay as rent (β).</param>
/// <param name="MayUndercut">Whether it may ask less than that.</param>
/// <param name="Published">Its prices from that slot on, as far as any policy has foresight.</param>
[GenerateSerializer, Immutable]
internal readonly record struct Outlook(double Price, bool MayUndercut, double[]? Published = null);

/// <summary>What all clouds are told of a slot. A silo gets it once, and its clouds share it.</summary>
/// <param name="Slot">The slot that begins.</param>
/// <param name="Rates">Of every host. A cloud's policy sees only those of its own jobs' hosts.</param>
/// <param name="Floor">A bid of no more than this per VM cannot change the outcome, so it need not be sent.</param>
[GenerateSerializer, Immutable]
internal sealed record Bulletin(int Slot, Packed<HostRate> Rates, double Floor = double.NegativeInfinity);

/// <summary>The call for bids. The price curves start at this slot, and reach as far as the cloud has foresight.</summary>
[GenerateSerializer, Immutable]
internal sealed record Opening(Bulletin Bulletin, PriceCurve[]? Ahead = null);

/// <summary>A cloud's answer to the call, in the terms of its kind of market.</summary>
[GenerateSerializer, Immutable]
internal abstract record Offer;

/// <summary>What the market decided for one cloud, as an owner and as a host.</summary>
[GenerateSerializer, Immutable]
internal abstract record Settlement
{
    [Id(0)]
    public required int Slot { get; init; }
}

/// <summary>A cloud's answer to its settlement.</summary>
[GenerateSerializer, Immutable]
internal sealed record SlotReport(CloudSlot Figures, Trade[]? Trades = null);
