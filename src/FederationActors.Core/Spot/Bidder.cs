using FederationActors.Core.Clouds;

namespace FederationActors.Core.Spot;

/// <summary>Has a cloud's policy value its jobs, and finds the jobs that stand behind each bid.</summary>
internal sealed class Bidder(Cloud cloud, IPolicy policy)
{
    // One per thread and not per cloud, so that it stays in the cache.
    [ThreadStatic]
    private static List<Lot>? _lotsOfThread;

    private readonly List<JobBid> _values = [];

    public CloudView PolicyView { get; } = new(cloud);

    /// <summary>The true bid behind the last offer's bid with that index.</summary>
    public JobBid ValueOf(int bid) => _values[bid];

    public Bid[] TrueBids()
    {
        _values.Clear();
        cloud.Guard("policy", (policy, PolicyView, _values), static (_, own) => own.policy.Bid(own.PolicyView, own._values));
        var (bids, types) = (new Bid[_values.Count], cloud.Rules.JobTypes);
        for (var i = 0; i < bids.Length; i++)
        {
            var (type, jobs, price, host) = _values[i];
            cloud.Require(type >= 0 && type < types.Length, "bid for a job type that does not exist");
            bids[i] = new(cloud.Index, types[type].Vms, jobs, price, host);
        }

        return bids;
    }

    /// <summary>Checks the bids against the cloud's jobs.</summary>
    public SpotOffer Offer(Report report)
    {
        var (lots, bids, next) = (_lotsOfThread ??= [], report.BidArray, 0);
        lots.Clear();
        using var offered = new Scratch<long>(cloud.Running.Cohorts.Length);
        for (var i = 0; i < bids.Length; i++)
        {
            if (bids[i].Host == Bid.NoHost)
            {
                AddWaitingLots(i, cloud.JobQueues[_values[i].Type], bids[i].Jobs, lots);
            }
            else
            {
                next = AddRunningLots(i, _values[i] with { Jobs = bids[i].Jobs }, next, offered.Span, lots);
            }
        }

        return new(report.Ask, bids, lots.ToArray());
    }

    private void AddWaitingLots(int bid, JobQueue queue, long jobs, List<Lot> lots)
    {
        cloud.Require(jobs == 0 || queue.MayStart(cloud.Slot), "bid for jobs that would outlast the refresh frame");
        var real = Math.Min(jobs, queue.Backlog - queue.Offered);
        cloud.Require(real == jobs || cloud.Spec.Policy.Has(Capabilities.SurplusBids), "bid for jobs that it does not have");
        queue.Offered += real;
        if (real > 0)
        {
            lots.Add(new(bid, queue.Index, queue.Type.Duration, real));
        }

        if (jobs > real)
        {
            lots.Add(new(bid, queue.Index, Lot.Idle, jobs - real));
        }
    }

    /// <summary>Returns the index after the last cohort taken, which is where the next bid's jobs usually are.</summary>
    private int AddRunningLots(int bid, JobBid wanted, int guess, Span<long> offered, List<Lot> lots)
    {
        var (type, jobs, _, host) = wanted;
        var cohorts = cloud.Running.Cohorts;
        bool Fits(ReadOnlySpan<Cohort> all, int at) => at >= 0 && at < all.Length && all[at].Host == host && all[at].Type == type;

        var at = Fits(cohorts, guess) && !Fits(cohorts, guess - 1) ? guess : cloud.Running.Find(host, type);
        for (; jobs > 0; at++)
        {
            cloud.Require(Fits(cohorts, at), "bid for jobs that it does not have");
            if (Math.Min(jobs, cohorts[at].Jobs - offered[at]) is var taken and > 0)
            {
                lots.Add(new(bid, type, cohorts[at].SlotsLeft, taken));
                (offered[at], jobs) = (offered[at] + taken, jobs - taken);
            }
        }

        return at;
    }
}
