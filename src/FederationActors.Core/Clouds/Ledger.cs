using FederationActors.Core.Rounds;

namespace FederationActors.Core.Clouds;

/// <summary>One cloud's money in one slot: what its jobs use at each host, and what else they cost it.</summary>
internal sealed class Ledger(int self)
{
    private double _vmCost;
    private double _rentPaid;
    private long _rentedAtHome;
    private double _egress;
    private double _penalties;

    // Egress and penalties in one running sum, since adding the two would round otherwise and change stored results.
    private double _fees;

    /// <summary>By host.</summary>
    public Packed<HostRate> Rates { get; private set; } = [];

    /// <summary>The VMs that the cloud's jobs hold, idle ones included.</summary>
    public long HeldVms { get; private set; }

    public long DroppedJobs { get; private set; }

    public long DroppedVmSlots { get; private set; }

    /// <summary>What the cloud's jobs really cost, wherever they ran (the paper's C_j).</summary>
    public double ResourceCost => _vmCost + _fees;

    public CostParts Costs => new(_vmCost, _egress, _penalties);

    public void Open(Packed<HostRate> rates)
    {
        (Rates, _vmCost, _rentPaid, _rentedAtHome, HeldVms) = (rates, 0, 0, 0, 0);
        (_egress, _penalties, _fees, DroppedJobs, DroppedVmSlots) = (0, 0, 0, 0, 0);
    }

    /// <param name="held">In the order of their hosts, so that sums do not depend on the order of awards.</param>
    /// <param name="rentedVms">For each, the VMs that pay rent. This slot's payment covers the others.</param>
    public void AddTenancies(ReadOnlySpan<Tenancy> held, ReadOnlySpan<long> rentedVms)
    {
        var rates = Rates.Span;
        for (var at = 0; at < held.Length; at++)
        {
            var (host, vms) = held[at];
            HeldVms += vms;
            _vmCost += rates[host].Price * vms;
            _rentPaid += host == self ? 0 : rates[host].Price * rentedVms[at];
            _rentedAtHome += host == self ? rentedVms[at] : 0;
        }
    }

    public void AddEgress(double cost) => (_egress, _fees) = (_egress + cost, _fees + cost);

    public void AddDropped(JobQueue queue, long jobs)
    {
        (_penalties, _fees) = (_penalties + (jobs * queue.DropPenalty), _fees + (jobs * queue.DropPenalty));
        DroppedJobs += jobs;
        DroppedVmSlots += jobs * queue.Type.Vms * queue.Type.Duration;
    }

    /// <summary>What leaves the cloud's purse.</summary>
    /// <param name="price">The cloud's own cost per VM.</param>
    /// <param name="hostedVms">All VMs in use in the cloud.</param>
    /// <param name="suppliedVms">Those of them that were sold in this slot's auction, and so bring no rent.</param>
    /// <param name="payment">What the cloud pays the auctioneer.</param>
    public double NetCost(double price, long hostedVms, long suppliedVms, double payment) =>
        (price * hostedVms) + _fees + payment + (_rentPaid - (price * (hostedVms - suppliedVms - _rentedAtHome)));
}
