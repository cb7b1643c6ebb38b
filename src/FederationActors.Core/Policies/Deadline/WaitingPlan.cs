namespace FederationActors.Core.Policies.Deadline;

/// <summary>
/// One slot's bids for a cloud's waiting jobs under <see cref="DeadlinePolicy"/>.
/// It plans as if every cloud had this one's load, so that its own VMs stand for its share of each price tier.
/// </summary>
internal sealed class WaitingPlan
{
    public const int LongestPatience = 168;

    private const int PatienceWithoutDeadline = 24;

    // A cloud with more work than this must be counting on others' VMs.
    private const double HighestOwnLoad = 0.8;

    // The rest covers a mechanism's reserve, and VMs too few for a whole job.
    private const double UsableShare = 0.995;

    // A job of this share of a cloud or more may use that rest, or a sliver of a VM could keep it waiting until it is due.
    private const double WideShare = 0.1;

    // Lets a job start now where waiting would save nothing but rounding.
    private const double Impatience = 1e-9;

    private readonly CloudView _cloud;
    private readonly int _patience;
    private readonly int _longestJob;
    private readonly double _vms;
    private readonly double[] _runningVms;
    private readonly SpanCosts _costs;

    /// <param name="cloud">Some of its jobs must be waiting.</param>
    /// <param name="arrivalRates">By type, the jobs expected per slot.</param>
    public WaitingPlan(CloudView cloud, IList<double> arrivalRates)
    {
        (_cloud, _patience) = (cloud, Math.Min(cloud.Control.MaxDelay ?? PatienceWithoutDeadline, LongestPatience));
        var (demands, workRate) = (new SortedList<int, Demand>(), 0.0);
        foreach (var queue in cloud.JobQueues.Used)
        {
            var (vms, duration) = (queue.Type.Vms, queue.Type.Duration);
            var demand = demands.TryGetValue(duration, out var known) ? known : demands[duration] = new(duration, _patience);
            demand.ArrivingVms += arrivalRates[queue.Index] * vms;
            workRate += arrivalRates[queue.Index] * vms * duration;
            foreach (var batch in queue.BatchSpan)
            {
                demand.WaitingVms[Slack(batch)] += batch.Jobs * vms;
            }
        }

        _longestJob = cloud.LongestJob;
        _runningVms = new double[(2 * _patience) + Math.Min(_longestJob - 1, LongestPatience)];
        foreach (var cohort in cloud.Running)
        {
            for (var slot = 0; slot < Math.Min(cohort.SlotsLeft, _runningVms.Length); slot++)
            {
                _runningVms[slot] += cohort.Jobs * cloud.JobTypes[cohort.Type].Vms;
            }
        }

        _vms = Math.Max(Math.Max(1, cloud.Vms), workRate / HighestOwnLoad);
        _costs = LoadPlan.MarginalCosts(cloud.Board.Forecast(_runningVms.Length), _vms, _runningVms, demands.Values);
    }

    public void AddBids(IList<JobBid> bids)
    {
        var wishes = new List<Wish>();
        foreach (var queue in _cloud.JobQueues.Used)
        {
            wishes.AddRange(queue.MayStart(_cloud.Slot) ? Wishes(queue) : []);
        }

        // A job bids only for room that those nearer their deadline leave, since it may hold its VMs until they are due.
        var (roomVms, takenVms) = ((_vms * UsableShare) - _runningVms[0], _runningVms[0]);
        foreach (var wish in wishes.OrderBy(wish => wish.Turn).ThenByDescending(wish => wish.Price / wish.Queue.Type.Vms))
        {
            var vms = wish.Queue.Type.Vms;
            var room = vms >= WideShare * _vms ? Math.Max(_vms, vms) - takenVms : roomVms;
            var jobs = wish.Turn == 0 ? wish.Jobs : Math.Min(wish.Jobs, (long)(room / vms));
            if (jobs > 0)
            {
                (roomVms, takenVms) = (roomVms - (jobs * vms), takenVms + (jobs * vms));
                bids.Add(new(wish.Queue.Index, jobs, wish.Price));
            }
        }
    }

    private int Slack(Batch batch) => Math.Max(0, batch.ArrivalSlot + _patience - _cloud.Slot);

    private List<Wish> Wishes(JobQueue queue)
    {
        var wishes = new List<Wish>();
        var (restIfNow, bestLater, wait) = (_costs.Of(1, queue.Type.Duration - 1), double.PositiveInfinity, 0);
        foreach (var batch in queue.BatchSpan)
        {
            while (wait < Slack(batch))
            {
                wait++;
                bestLater = queue.MayStart(_cloud.Slot + wait)
                    ? Math.Min(bestLater, _costs.Of(wait, queue.Type.Duration))
                    : bestLater;
            }

            var worth = queue.Type.Vms * (bestLater - restIfNow + (Impatience * (Math.Abs(bestLater) + Impatience)));
            var turn = double.IsInfinity(worth) ? 0 : Math.Min(wait, _longestJob);
            var wish = new Wish(queue, turn, batch.Jobs, Math.Min(queue.LastResortPrice, worth));
            if (wishes is [.., var last] && last with { Jobs = wish.Jobs } == wish)
            {
                wishes[^1] = wish with { Jobs = last.Jobs + wish.Jobs };
            }
            else
            {
                wishes.Add(wish);
            }
        }

        return wishes;
    }

    /// <summary>
    /// A bid before room is considered. Its turn is 0 if it is due, and the same for all whose slack outlasts any job.
    /// </summary>
    private readonly record struct Wish(JobQueue Queue, int Turn, long Jobs, double Price);
}
