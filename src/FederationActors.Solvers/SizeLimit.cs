namespace FederationActors.Solvers;

/// <summary>The largest market that a method takes. Only bids that beat an ask, and clouds that offer VMs, count.</summary>
/// <param name="Method">The method, as a message names it.</param>
/// <param name="Bids">The most bids.</param>
/// <param name="Sellers">The most sellers.</param>
/// <param name="Pairs">The most bids × sellers.</param>
internal sealed record SizeLimit(string Method, int Bids, int Sellers, int Pairs)
{
    public const string Mend = "Use the vcg mechanism, which has no such limit";

    public void Check(MeritOrder order) =>
        Check(order.Bids.Length, order.Market.Asks.Count(ask => ask.Vms > 0), "the market has");

    /// <summary>
    /// Refuses a scenario before it starts, counting a bid for each queue's waiting jobs and one for its running jobs.
    /// </summary>
    public void Check(Federation federation) => Check(
        2L * federation.Clouds.Length * federation.JobTypes.Length,
        federation.Clouds.Count(cloud => cloud.Vms > 0),
        $"{federation.Clouds.Length} clouds with {federation.JobTypes.Length} job types can make markets of");

    private void Check(long bids, long sellers, string subject)
    {
        var (size, limit) = bids > Bids ? ($"{bids} bids", Bids)
            : sellers > Sellers ? ($"{sellers} sellers", Sellers)
            : bids * sellers > Pairs ? ($"{bids} bids × {sellers} sellers", Pairs)
            : (null, 0);
        if (size is not null)
        {
            throw new InputException("mechanism", $"{subject} {size}, which is over the limit of {limit} for {Method}", Mend);
        }
    }
}
