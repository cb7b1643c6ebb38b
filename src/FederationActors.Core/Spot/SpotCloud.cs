using FederationActors.Core.Clouds;
using FederationActors.Core.Kinds;
using FederationActors.Core.Model;
using FederationActors.Core.Rounds;

namespace FederationActors.Core.Spot;

/// <summary>A cloud on the spot market, which sells the present slot's VMs. Its jobs pay rent after that, and may move.</summary>
internal sealed class SpotCloud : Cloud
{
    private readonly VmPool _pool;
    private readonly Bidder _bidder;

    public SpotCloud(int index, CloudSpec spec, RunRules rules, Catalog catalog)
        : base(index, spec, rules, catalog) =>
        (_pool, _bidder) = (new(spec, LongestJob), new(this, catalog.CreatePolicy(spec.Policy)));

    /// <summary>The true bid behind the last offer's bid with that index.</summary>
    public JobBid ValueOf(int bid) => _bidder.ValueOf(bid);

    public override Outlook OutlookFor(int slot) => Rules.Foresight is int slots and > 0 && slot < Rules.Slots
        ? base.OutlookFor(slot) with { Published = Spec.Prices[slot..Math.Min(Rules.Slots, slot + slots + 1)] }
        : base.OutlookFor(slot);

    public override CloudSnapshot Snapshot() => base.Snapshot() with
    {
        PoolVms = _pool.Snapshot(),
        PolicyMemory = [.. _bidder.PolicyView.Remembered],
        PastPrices = [.. Board.Past],
    };

    protected override void Restore(CloudSnapshot snapshot)
    {
        base.Restore(snapshot);
        _pool.Restore(snapshot.PoolVms);
        _bidder.PolicyView.Remembered.AddRange(snapshot.PolicyMemory);
        Board.Restore(snapshot.PastPrices);
    }

    protected override Report Value() => new(new(_pool.FreeVms, Spec.Prices[Slot]), _bidder.TrueBids());

    protected override Offer MakeOffer(Report truth, Report report) => _bidder.Offer(report);

    protected override Service Apply(Settlement settlement, List<Cohort> placed)
    {
        var (placements, guests, payment, asks) = (SpotSettlement)settlement;
        if (asks is not null)
        {
            Board.Remember(asks);
        }

        var suppliedVms = _pool.Apply(guests.Span);
        var gain = 0 - (Spec.Prices[Slot] * suppliedVms) - payment;
        var (started, migrated, idleVms) = (0L, 0L, 0L);
        JobQueues.Used.ForEach(queue => (queue.Offered, queue.Awarded) = (0, 0));
        foreach (var placement in placements)
        {
            var bid = _bidder.ValueOf(placement.Bid);
            gain += placement.Jobs * bid.Price;
            placed.Add(new(placement.Seller, bid.Type, placement.Slots, placement.Jobs));
            migrated += Release(placement, bid);
            idleVms += placement.Slots == Lot.Idle ? placement.Jobs * Rules.JobTypes[bid.Type].Vms : 0;
        }

        foreach (var queue in JobQueues.Used)
        {
            var served = queue.Serve(Slot, Delays);
            started += served.Started;
            Ledger.AddDropped(queue, served.Dropped);
        }

        var hostedVms = _pool.HostedVms;
        _pool.EndSlot();
        return new(started, hostedVms, suppliedVms, payment, gain) { PaysRent = true, Migrated = migrated, IdleVms = idleVms };
    }

    /// <summary>Takes awarded jobs from their queue or their host, and returns how many of them migrated.</summary>
    private long Release(Placement placement, JobBid bid)
    {
        var ((_, slots, jobs, seller), job) = (placement, Rules.JobTypes[bid.Type]);
        if (bid.Host == Core.Bid.NoHost)
        {
            JobQueues[bid.Type].Awarded += jobs;
            return 0;
        }

        Running.Remove(new(bid.Host, bid.Type, slots, jobs));
        var moved = bid.Host == seller ? 0 : jobs;
        Ledger.AddEgress(Ledger.Rates[bid.Host].EgressPerGb * job.MigrationGb * job.Vms * moved);
        return moved;
    }
}
