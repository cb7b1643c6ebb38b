namespace FederationActors.Core;

/// <summary>
/// What a cloud is about to tell the auctioneer. Any price may be changed; jobs and VMs may only be understated.
/// </summary>
public sealed class Report
{
    private readonly Bid[] _bids;

    internal Report(Ask ask, Bid[] bids) => (Ask, _bids) = (ask, bids);

    /// <summary>The cloud's ask.</summary>
    public Ask Ask { get; set; }

    /// <summary>The cloud's bids.</summary>
    public ReadOnlySpan<Bid> Bids => _bids;

    /// <summary>The bids without a copy.</summary>
    internal Bid[] BidArray => _bids;

    /// <summary>Reports another number of jobs and another price per job for one bid.</summary>
    public void Change(int bid, long jobs, double price) => _bids[bid] = _bids[bid] with { Jobs = jobs, Price = price };
}
