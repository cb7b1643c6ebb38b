using System.Runtime.InteropServices;
using FederationActors.Core.Forward;
using FederationActors.Core.Kinds;
using FederationActors.Core.Model;
using FederationActors.Core.Policies.Deadline;
using FederationActors.Core.Rounds;
using FederationActors.Core.Spot;
using FederationActors.Core.Strategies;

namespace FederationActors.Core.Clouds;

/// <summary>
/// One cloud: its queues, its running jobs and its ledger. Each slot is one offer and one settlement, in the terms of
/// its kind of market.
/// </summary>
internal abstract class Cloud
{
    // One per thread and not per cloud, so that it stays in the cache.
    [ThreadStatic]
    private static List<Cohort>? _placedOfThread;

    private readonly IStrategy _strategy;
    private Report? _truth;
    private bool _misreported;
    private long _openJobs;
    private bool _hasBid;

    protected Cloud(int index, CloudSpec spec, RunRules rules, Catalog catalog)
    {
        (Index, Spec, Rules, LongestJob) = (index, spec, rules, rules.MaxDuration);
        (JobQueues, Running, Ledger, View) = (new(spec, rules), new(rules.JobTypes), new(index), new(this));

        // Without trade there is nobody to report to.
        _strategy = rules.Mechanism.Trades() ? catalog.CreateStrategy(spec.Strategy) : new TruthfulStrategy();
    }

    public int Index { get; }

    public CloudSpec Spec { get; }

    public RunRules Rules { get; }

    /// <summary>The duration of the scenario's longest job type.</summary>
    public int LongestJob { get; }

    /// <summary>The slot that is under way, or else the next one.</summary>
    public int Slot { get; private set; }

    public JobQueues JobQueues { get; }

    public JobQueue[] Queues => JobQueues.All;

    public RunningJobs Running { get; }

    public Ledger Ledger { get; }

    public PriceBoard Board { get; } = new();

    /// <summary>This slot's <see cref="Bulletin.Floor"/>, unless a strategy must see every bid.</summary>
    public double Floor { get; private set; }

    /// <summary>What its strategy may know.</summary>
    public CloudView View { get; }

    protected DelayTally Delays { get; } = new();

    /// <summary>A cloud at the start of its run or, with a snapshot, where that was taken.</summary>
    public static Cloud Create(int index, CloudSpec spec, RunRules rules, Catalog catalog, CloudSnapshot? snapshot = null)
    {
        Cloud cloud = rules.Mechanism.IsForward()
            ? new ForwardCloud(index, spec, rules, catalog)
            : new SpotCloud(index, spec, rules, catalog);
        if (snapshot is not null)
        {
            cloud.Restore(snapshot);
        }

        return cloud;
    }

    public static Cloud[] CreateAll(Federation federation, Catalog catalog)
    {
        var rules = federation.Rules();
        return [.. federation.Clouds.Select((spec, index) => Create(index, spec, rules, catalog))];
    }

    /// <summary>Prices are given, so this can be told of any slot before those ahead of it are settled.</summary>
    public virtual Outlook OutlookFor(int slot) => new(
        slot < Rules.Slots ? Spec.Prices[slot] : 0,
        MayUndercut: _strategy is not (TruthfulStrategy or ScalingStrategy { Undercuts: false }));

    public Offer Bid(Opening opening)
    {
        Open(opening);
        return Declare();
    }

    /// <summary>Begins a slot, and returns the true ask and bids that the strategy will start from.</summary>
    public Report Open(Opening opening)
    {
        ExpectTurn(opening.Bulletin.Slot, afterBid: false);
        _hasBid = true;
        Ledger.Open(opening.Bulletin.Rates);
        Board.Ahead = opening.Ahead ?? [];
        Floor = _strategy is TruthfulStrategy ? opening.Bulletin.Floor : double.NegativeInfinity;
        return _truth = Value();
    }

    /// <summary>Lets the strategy change the truth into an offer, and refuses one that could not be honoured.</summary>
    public Offer Declare()
    {
        (var truth, _truth) = (_truth!, null);
        var report = _strategy is TruthfulStrategy ? truth : new(truth.Ask, [.. truth.Bids]);
        Guard("strategy", report, static (cloud, report) => cloud._strategy.Distort(cloud.View, report));
        Require(double.IsFinite(report.Ask.Price), "asked a price that is not a finite number");
        Require(report.Ask.Vms >= 0 && report.Ask.Vms <= truth.Ask.Vms, "offered VMs that it does not have");
        _misreported = report.Ask != truth.Ask;
        ReadOnlySpan<Bid> bids = report.Bids, trueBids = truth.Bids;
        for (var index = 0; index < bids.Length; index++)
        {
            Require(double.IsFinite(bids[index].Price), "bid a price that is not a finite number");
            Require(bids[index].Jobs >= 0 && bids[index].Jobs <= trueBids[index].Jobs, "bid for jobs that it does not have");
            _misreported |= bids[index].Jobs != trueBids[index].Jobs || bids[index].Price != trueBids[index].Price;
        }

        return MakeOffer(truth, report);
    }

    /// <param name="settlement">Of the slot that it has bid in.</param>
    public SlotReport Settle(Settlement settlement)
    {
        ExpectTurn(settlement.Slot, afterBid: true);
        var placed = _placedOfThread ??= [];
        placed.Clear();
        var (price, served) = (Spec.Prices[Slot], Apply(settlement, placed));
        Guard("strategy", served.Gain, static (cloud, gain) => cloud._strategy.Learn(cloud.View, gain));
        var (finished, running, tenancies) = Running.EndSlot(CollectionsMarshal.AsSpan(placed), Ledger, served.PaysRent);
        var (arrived, rejected) = AdmitArrivals();
        var figures = new CloudSlot(
            price, arrived, rejected, served.Started, Ledger.DroppedJobs, finished, served.Migrated,
            Backlog: JobQueues.Backlog() + served.BookedJobs, running,
            VmSlots: Ledger.HeldVms - served.IdleVms, served.IdleVms, served.HostedVms,
            ActiveServers: (served.HostedVms + Spec.VmsPerServer - 1) / Spec.VmsPerServer,
            Ledger.ResourceCost, served.Payment, Ledger.NetCost(price, served.HostedVms, served.SuppliedVms, served.Payment),
            served.Gain, _misreported, Delays.Drain(), tenancies, Ledger.Costs, Ledger.DroppedVmSlots, served.Quote);

        _openJobs += arrived - rejected - figures.Dropped - finished;
        Invariants.CheckCloud(Spec, Slot, figures, _openJobs);
        (Slot, _hasBid) = (Slot + 1, false);
        return new(figures, served.Trades);
    }

    public virtual CloudSnapshot Snapshot()
    {
        ExpectTurn(Slot, afterBid: false);
        return new(Slot, JobQueues.Snapshot(), [.. Running.Cohorts], [], _openJobs, [], [.. View.Remembered], []);
    }

    /// <summary>
    /// Only the message goes on, since the exception may be of a plug-in's type that no other process can load.
    /// </summary>
    public void Guard<T>(string part, T state, Action<Cloud, T> call)
    {
        try
        {
            call(this, state);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            throw new RunException($"The {part} of cloud '{Spec.Name}' failed in slot {Slot}: {error.Message}");
        }
    }

    public void Require(bool holds, string fault)
    {
        if (!holds)
        {
            throw Refusal(fault);
        }
    }

    /// <summary>What the cloud's VMs truly cost, and its jobs are truly worth.</summary>
    protected abstract Report Value();

    protected abstract Offer MakeOffer(Report truth, Report report);

    /// <summary>Starts, moves and drops jobs. Those that start or move are added to <paramref name="placed"/>.</summary>
    protected abstract Service Apply(Settlement settlement, List<Cohort> placed);

    protected virtual void Restore(CloudSnapshot snapshot)
    {
        (Slot, _openJobs) = (snapshot.Slot, snapshot.OpenJobs);
        JobQueues.Restore(snapshot.Queues);
        Running.Restore(snapshot.Running);
        View.Remembered.AddRange(snapshot.StrategyMemory);
    }

    private (long Arrived, long Rejected) AdmitArrivals()
    {
        using var scratch = new Scratch<long>(Rules.JobTypes.Length);
        var jobsByType = scratch.Span;
        Spec.Arrivals.Fill(Slot, jobsByType);
        var (arrived, rejected) = (0L, 0L);
        for (var type = 0; jobsByType[type..].IndexOfAnyExcept(0) is var skipped and >= 0; type++)
        {
            type += skipped;
            arrived += jobsByType[type];
            rejected += JobQueues[type].Admit(Slot, jobsByType[type]);
        }

        return (arrived, rejected);
    }

    /// <summary>A repeated or stale call must fail, since it would otherwise count a slot twice.</summary>
    private void ExpectTurn(int slot, bool afterBid)
    {
        if (slot != Slot || afterBid != _hasBid)
        {
            throw new RunException($"Cloud '{Spec.Name}' was called out of turn for slot {slot}, while at slot {Slot}.");
        }
    }

    private RunException Refusal(string fault) => new($"Cloud '{Spec.Name}' {fault} in slot {Slot}.");

    /// <summary>The figures of a slot that depend on the kind of market.</summary>
    /// <param name="Started">The cloud's jobs that started.</param>
    /// <param name="HostedVms">Its VMs in use.</param>
    /// <param name="SuppliedVms">Those of them that the payment covers. The others bring rent.</param>
    /// <param name="Payment">What it pays the auctioneer.</param>
    /// <param name="Gain">Its true gain from this slot's market.</param>
    protected readonly record struct Service(long Started, long HostedVms, long SuppliedVms, double Payment, double Gain)
    {
        /// <summary>Whether jobs that go on where they were pay rent to their hosts.</summary>
        public bool PaysRent { get; init; }

        public long Migrated { get; init; }

        public long IdleVms { get; init; }

        /// <summary>Jobs that have left their queue for a later start.</summary>
        public long BookedJobs { get; init; }

        public HostQuote? Quote { get; init; }

        public Trade[]? Trades { get; init; }
    }
}
