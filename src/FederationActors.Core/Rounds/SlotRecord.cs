using System.Runtime.InteropServices;
using FederationActors.Core.Clouds;

namespace FederationActors.Core.Rounds;

/// <summary>What happened in one slot.</summary>
/// <param name="Slot">Counted from 0.</param>
/// <param name="Clouds">In the scenario's order.</param>
/// <param name="Welfare">The value of the awarded jobs less the cost of their VMs, at the reported prices.</param>
/// <param name="TradedVms">The VMs awarded in a cloud other than the job's owner.</param>
/// <param name="Trades">Every award, if <see cref="Recording.Trades"/> asks for them.</param>
/// <param name="Market">The bids and asks, if <see cref="Recording.MarketSlots"/> names this slot.</param>
[GenerateSerializer, Immutable]
internal sealed record SlotRecord(int Slot, CloudSlot[] Clouds, double Welfare, long TradedVms, Trade[] Trades, Market? Market);

/// <summary>The bulky details that a reader wants in its slot records. They never change a result.</summary>
[GenerateSerializer, Immutable]
internal sealed record Recording(bool Trades, int[] MarketSlots)
{
    public static Recording Plain { get; } = new(false, []);
}

/// <summary>
/// One award, with the bid per job and the ask per VM and slot that met in it. A contract of the forward market is
/// recorded in the slot in which its jobs start.
/// </summary>
[GenerateSerializer, Immutable]
internal readonly record struct Trade(
    int Owner, int Seller, int Host, int Type, long Jobs, double BidPrice, double AskPrice, ContractTerms? Contract = null);

/// <summary>When jobs were booked on the forward market, and what each pays for its whole duration.</summary>
[GenerateSerializer, Immutable]
internal readonly record struct ContractTerms(int BookedSlot, double Price);

/// <summary>A host on the forward market, in one slot.</summary>
/// <param name="Ask">What it asked for a VM in this slot.</param>
/// <param name="Premium">What the auctioneer added to that.</param>
/// <param name="BookedAhead">The VM-slots of later slots that it has sold.</param>
[GenerateSerializer, Immutable]
internal readonly record struct HostQuote(double Ask, double Premium, long BookedAhead);

/// <summary>The parts of a resource cost.</summary>
[GenerateSerializer, Immutable]
internal readonly record struct CostParts(double Vms, double Egress, double Penalties);

/// <summary>The VMs that one owner's jobs hold at a host in one slot, idle ones included.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct Tenancy(int Host, long Vms);

/// <summary>
/// One cloud's figures for one slot. Jobs are counted by owner; backlog and running stand as at the slot's end.
/// </summary>
[GenerateSerializer, Immutable]
internal sealed record CloudSlot(
    double Price,
    long Arrived,
    long Rejected,
    long Started,
    long Dropped,
    long Finished,
    long Migrated,
    long Backlog,
    long Running,
    long VmSlots,
    long IdleVmSlots,
    long HostedVms,
    long ActiveServers,
    double ResourceCost,
    double Payment,
    double NetCost,
    double Gain,
    bool Misreported,
    Packed<DelayCount> Delays,
    Packed<Tenancy> Tenancies,
    CostParts Costs = default,
    long DroppedVmSlots = 0,
    HostQuote? Quote = null);
