namespace FederationActors.Core;

/// <summary>Says what a cloud's jobs are truly worth to it in the present slot.</summary>
public interface IPolicy
{
    /// <summary>Adds the cloud's bids to <paramref name="bids"/>, which starts empty.</summary>
    void Bid(CloudView cloud, IList<JobBid> bids);
}

/// <summary>A price for some of a cloud's jobs.</summary>
/// <param name="Type">The jobs' place among the scenario's job types.</param>
/// <param name="Jobs">How many. Running jobs are taken with the most slots left first, in the order of the bids.</param>
/// <param name="Price">The worth of one job's VMs in this slot.</param>
/// <param name="Host">The cloud that running jobs would leave, or <see cref="Bid.NoHost"/> for waiting jobs.</param>
public readonly record struct JobBid(int Type, long Jobs, double Price, int Host = Bid.NoHost);
