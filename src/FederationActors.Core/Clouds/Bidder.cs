using System.Runtime.InteropServices;

namespace FederationActors.Core;

/// <summary>Makes a cloud's offer: its policy values the jobs, its strategy reports them, and the report is checked.</summary>
internal sealed class Bidder(Cloud cloud, IPolicy policy, IStrategy strategy)
{
    private readonly List<JobBid> _values = [];
    private readonly List<Lot> _lots = [];
    private readonly List<Cohort> _unbid = [];
    private readonly long[] _waitingInLots = new long[cloud.Queues.Length];

    public CloudView PolicyView { get; } = new(cloud);

    public CloudView StrategyView { get; } = new(cloud);

    /// <summary>Whether the last offer differed from the truth.</summary>
    public bool Misreported { get; private set; }

    /// <summary>The true bid behind the last offer's bid with that index.</summary>
    public JobBid ValueOf(int bid) => _values[bid];

    public Offer MakeOffer(Ask trueAsk)
    {
        _values.Clear();
        Guard("policy", () => policy.Bid(PolicyView, _values));
        var bids = new Bid[_values.Count];
        for (var i = 0; i < bids.Length; i++)
        {
            var (type, jobs, price, host) = _values[i];
            Require(type >= 0 && type < cloud.Queues.Length, "bid for a job type that does not exist");
            bids[i] = new(cloud.Index, cloud.Queues[type].Type.Vms, jobs, price, host);
        }

        var report = new Report(trueAsk, bids);
        Guard("strategy", () => strategy.Distort(StrategyView, report));
        Require(double.IsFinite(report.Ask.Price), "asked a price that is not a finite number");
        Require(report.Ask.Vms >= 0 && report.Ask.Vms <= trueAsk.Vms, "offered VMs that it does not have");
        Misreported = report.Ask != trueAsk;
        return new(report.Ask, bids, Lots(bids));
    }

    /// <summary>Tells the strategy the cloud's true gain in the auction, and returns it.</summary>
    public double Learn(Settlement settlement, double costOfSales)
    {
        var gain = 0 - costOfSales - settlement.Payment;
        foreach (var placement in settlement.Placements)
        {
            gain += placement.Jobs * _values[placement.Bid].Price;
        }

        Guard("strategy", () => strategy.Learn(StrategyView, gain));
        return gain;
    }

    private Lot[] Lots(Bid[] bids)
    {
        _lots.Clear();
        Array.Clear(_waitingInLots);
        _unbid.Clear();
        _unbid.AddRange(cloud.Running.Cohorts);
        var next = 0;
        for (var i = 0; i < bids.Length; i++)
        {
            Require(double.IsFinite(bids[i].Price), "bid a price that is not a finite number");
            Require(bids[i].Jobs >= 0 && bids[i].Jobs <= _values[i].Jobs, "bid for jobs that it does not have");
            Misreported |= bids[i].Jobs != _values[i].Jobs || bids[i].Price != _values[i].Price;
            if (bids[i].Host == Bid.NoHost)
            {
                AddWaitingLots(i, cloud.Queues[_values[i].Type], bids[i].Jobs);
            }
            else
            {
                next = AddRunningLots(i, bids[i].Jobs, next);
            }
        }

        return [.. _lots];
    }

    private void AddWaitingLots(int bid, JobQueue queue, long jobs)
    {
        Require(jobs == 0 || queue.MayStart(cloud.Slot), "bid for jobs that would outlast the refresh frame");
        var real = Math.Min(jobs, queue.Backlog - _waitingInLots[queue.Index]);
        Require(real == jobs || policy is PaperPolicy, "bid for jobs that it does not have");
        _waitingInLots[queue.Index] += real;
        AddLot(new(bid, queue.Index, queue.Type.Duration, real));
        AddLot(new(bid, queue.Index, Lot.Idle, jobs - real));
    }

    /// <summary>Returns the index after the last cohort taken, which is where the next bid's jobs usually are.</summary>
    private int AddRunningLots(int bid, long jobs, int guess)
    {
        var (type, _, _, host) = _values[bid];
        var unbid = CollectionsMarshal.AsSpan(_unbid);
        bool Fits(int index) => index >= 0 && index < _unbid.Count && _unbid[index].Host == host && _unbid[index].Type == type;

        var at = Fits(guess) && !Fits(guess - 1) ? guess : cloud.Running.Find(host, type);
        for (; jobs > 0; at++)
        {
            Require(Fits(at), "bid for jobs that it does not have");
            var taken = Math.Min(jobs, unbid[at].Jobs);
            AddLot(new(bid, type, unbid[at].SlotsLeft, taken));
            unbid[at] = unbid[at] with { Jobs = unbid[at].Jobs - taken };
            jobs -= taken;
        }

        return at;
    }

    private void AddLot(Lot lot)
    {
        if (lot.Jobs > 0)
        {
            _lots.Add(lot);
        }
    }

    /// <summary>
    /// Only the message goes on, since the exception may be of a plug-in's type that no other process can load.
    /// </summary>
    private void Guard(string part, Action call)
    {
        try
        {
            call();
        }
        catch (Exception error)
        {
            throw new RunException($"The {part} of cloud '{cloud.Spec.Name}' failed in slot {cloud.Slot}: {error.Message}");
        }
    }

    private void Require(bool holds, string fault)
    {
        if (!holds)
        {
            throw Refusal(fault);
        }
    }

    private RunException Refusal(string fault) => new($"Cloud '{cloud.Spec.Name}' {fault} in slot {cloud.Slot}.");
}
