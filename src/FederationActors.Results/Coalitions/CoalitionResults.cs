using FederationActors.Results.Sweeps;

namespace FederationActors.Results.Coalitions;

/// <summary>The content of <c>coalitions.json</c>.</summary>
/// <param name="Version">The format of the results.</param>
/// <param name="Mechanism">The market of every subset with more than one cloud.</param>
/// <param name="Orders">The orders of joining that were sampled, each also reversed; or null if every subset was run.</param>
/// <param name="AloneCost">The sum of the members' costs alone.</param>
/// <param name="ResourceCost">Of the whole federation.</param>
/// <param name="Subsidy">What the auctioneer of the whole federation pays out, less what it takes in.</param>
/// <param name="CoreMargin">The least that any subset saves by staying under the least core. Below 0, no split keeps all.</param>
/// <param name="Clouds">The members, which may be groups, in the scenario's order.</param>
/// <param name="Subsets">All that were run but the whole, smallest first.</param>
internal sealed record CoalitionResults(
    int Version,
    string Mechanism,
    int? Orders,
    double AloneCost,
    double ResourceCost,
    double Subsidy,
    double CoreMargin,
    IReadOnlyList<MemberCosts> Clouds,
    IReadOnlyList<SubsetCosts> Subsets);

/// <summary>What one member pays alone, and under three splits of the whole federation's cost.</summary>
/// <param name="Name">The cloud's or the group's.</param>
/// <param name="AloneCost">Its resource cost by itself.</param>
/// <param name="NetCost">What the market makes it pay in the whole federation.</param>
/// <param name="ShapleyCost">What it adds to the cost of those who joined before it, on average over the orders.</param>
/// <param name="ShapleyInterval">The same with its 95% interval, if the orders were sampled.</param>
/// <param name="CoreCost">Its part of a split in the least core.</param>
internal sealed record MemberCosts(
    string Name, double AloneCost, double NetCost, double ShapleyCost, Interval? ShapleyInterval, double CoreCost);

/// <summary>Some members as a federation of their own.</summary>
/// <param name="Members">Their names.</param>
/// <param name="ResourceCost">The subset's cost.</param>
/// <param name="Subsidy">What its auctioneer would pay out. It is no part of that cost.</param>
/// <param name="PenaltyCost">The part of that cost for dropped jobs.</param>
/// <param name="VmSlots">The work done.</param>
/// <param name="VmSlotsInWhole">The work done for the same members in the whole federation.</param>
/// <param name="GainOverNetCost">Its members' net costs in the whole, less its cost. Above 0, it is better off leaving.</param>
/// <param name="GainOverShapley">The same for their Shapley shares.</param>
internal sealed record SubsetCosts(
    IReadOnlyList<string> Members,
    double ResourceCost,
    double Subsidy,
    double PenaltyCost,
    long VmSlots,
    long VmSlotsInWhole,
    double GainOverNetCost,
    double GainOverShapley);
