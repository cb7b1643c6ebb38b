using FederationActors.Core;
using FederationActors.Core.Markets;
using FederationActors.Core.Model;

namespace FederationActors.Solvers;

/// <summary>The largest market that a method takes. Only bids that beat an ask, and clouds that offer VMs, count.</summary>
/// <param name="Method">The method, as a message names it.</param>
/// <param name="Bids">The most bids.</param>
/// <param name="Sellers">The most sellers.</param>
/// <param name="Pairs">The most bids × sellers.</param>
internal sealed record SizeLimit(string Method, int Bids, int Sellers, int Pairs)
{
    public const string Mend = "Use the vcg mechanism, which has no such limit";

    /// <summary>How the market is too large, or null if it is not.</summary>
    public string? Excess(MeritOrder order) =>
        Excess(order.Bids.Length, order.Market.Asks.Count(ask => ask.Vms > 0), "the market has");

    /// <summary>
    /// The same for a scenario before it starts, counting a bid for each queue's waiting jobs and one for its running jobs.
    /// </summary>
    public string? Excess(Federation federation) => Excess(
        2L * federation.Clouds.Length * federation.JobTypes.Length,
        federation.Clouds.Count(cloud => cloud.Vms > 0),
        $"{federation.Clouds.Length} clouds with {federation.JobTypes.Length} job types can make markets of");

    /// <summary>Whether a slot could go past the limit by having running jobs of every queue at every host.</summary>
    public bool MayBeReached(Federation federation)
    {
        var clouds = (long)federation.Clouds.Length;
        return Excess(clouds * federation.JobTypes.Length * (1 + clouds), clouds, "") is not null;
    }

    public static void Refuse(string? excess)
    {
        if (excess is not null)
        {
            throw new InputException("mechanism", excess, Mend);
        }
    }

    private string? Excess(long bids, long sellers, string subject)
    {
        var (size, limit) = bids > Bids ? ($"{bids} bids", Bids)
            : sellers > Sellers ? ($"{sellers} sellers", Sellers)
            : bids * sellers > Pairs ? ($"{bids} bids × {sellers} sellers", Pairs)
            : (null, 0);
        return size is null ? null : $"{subject} {size}, which is over the limit of {limit} for {Method}";
    }
}
