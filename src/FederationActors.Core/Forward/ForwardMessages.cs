using FederationActors.Core.Model;
using FederationActors.Core.Rounds;

namespace FederationActors.Core.Forward;

// Every curve and schedule here starts at the present slot.

/// <summary>All that the forward market sees of one cloud in one slot.</summary>
/// <param name="FreeVms">The VMs that it would sell in each slot.</param>
/// <param name="Asks">The least that it would take for one of them.</param>
/// <param name="Orders">Its jobs that have no contract yet.</param>
/// <param name="Histories">What it has ordered of late. The auctioneer keeps nothing between slots.</param>
/// <param name="LastScarcity">The scarcity prices that it was last told, from which the market goes on.</param>
[GenerateSerializer, Immutable, Alias("forward-offer")]
internal sealed record ForwardOffer(
    long[] FreeVms, double[] Asks, Order[] Orders, OrderHistory[] Histories, double[] LastScarcity) : Offer;

/// <summary>A wish to book some alike jobs.</summary>
[GenerateSerializer, Immutable]
internal readonly record struct Order(OrderTerms Terms, long Jobs);

/// <summary>What one job needs.</summary>
/// <param name="Vms">All at one host (g).</param>
/// <param name="Duration">The slots that it runs for (w).</param>
/// <param name="Slack">The most slots from now at which it may start.</param>
/// <param name="Limit">The most that its owner would pay for the whole of it, moving its data included.</param>
/// <param name="WantsEarliest">Whether an earlier start counts for more than a lower price.</param>
/// <param name="Reach">Where it may run, in <see cref="Places"/>.</param>
[GenerateSerializer, Immutable]
internal readonly record struct OrderTerms(
    int Vms, int Duration, int Slack, double Limit, bool WantsEarliest, int Reach = Places.Anywhere);

/// <summary>Some jobs of one order, booked whole.</summary>
/// <param name="Order">An index into the owner's orders.</param>
/// <param name="Jobs">How many.</param>
/// <param name="Host">Where they run.</param>
/// <param name="Wait">The slots from now until they start.</param>
/// <param name="Price">What one job pays over its whole duration.</param>
/// <param name="Egress">What moving one job's data to the host costs its owner when it starts.</param>
/// <param name="MeanAsk">What the host asked per VM and slot of it.</param>
[GenerateSerializer, Immutable]
internal readonly record struct Contract(int Order, long Jobs, int Host, int Wait, double Price, double Egress, double MeanAsk);

/// <summary>What one cloud has signed in a slot.</summary>
/// <param name="Contracts">For its own jobs.</param>
/// <param name="SoldVms">By slot, the VMs that it has newly sold, to itself too.</param>
/// <param name="Payments">By slot, what those contracts make it pay to other clouds, less what they bring it.</param>
/// <param name="Premium">On its VMs in the present slot.</param>
/// <param name="Scarcity">By slot, what one more of its VMs would be worth to the market beyond its ask.</param>
/// <param name="ReportsTrades">Whether it is to list the contracts that start.</param>
[GenerateSerializer, Immutable, Alias("forward-settlement")]
internal sealed record ForwardSettlement(
    Contract[] Contracts, long[] SoldVms, double[] Payments, double Premium, double[] Scarcity, bool ReportsTrades) : Settlement;

/// <summary>A contract as its owner keeps it until the jobs start.</summary>
[GenerateSerializer, Immutable]
internal readonly record struct Booking(int StartSlot, int ArrivalSlot, double Egress, Trade Trade);

/// <summary>What a cloud remembers of the forward market between two slots.</summary>
[GenerateSerializer, Immutable]
internal sealed record ForwardSnapshot(
    Booking[] Bookings, long[] SoldVms, double[] Payments, OrderHistory[] Histories, double[] Scarcity);
