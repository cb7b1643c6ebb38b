namespace FederationActors.Core;

/// <summary>Some whole jobs of one bid, placed at one seller.</summary>
/// <param name="Bid">An index into the market's bids.</param>
/// <param name="Seller">The cloud that supplies the VMs.</param>
/// <param name="Jobs">At least 1.</param>
public readonly record struct Award(int Bid, int Seller, long Jobs);

/// <summary>One way in which a market can end.</summary>
/// <param name="Awards">Of a bid for running jobs, the earlier awards take the jobs with the most slots left.</param>
/// <param name="Payments">One per cloud; a positive payment goes to the auctioneer.</param>
public sealed record Outcome(Award[] Awards, double[] Payments);
