namespace FederationActors.Solvers;

/// <summary>
/// The queues of one job type in all clouds that treat it alike. To a scheduler that sees them all they are one.
/// </summary>
/// <param name="Rules">What the queues share.</param>
/// <param name="ArrivedVms">The VMs of the jobs admitted in each slot.</param>
internal sealed record PooledQueue(PoolRules Rules, double[] ArrivedVms)
{
    public static List<PooledQueue> Of(Federation federation)
    {
        var pools = new OrderedDictionary<PoolRules, PooledQueue>();
        var jobs = new long[federation.JobTypes.Length];
        foreach (var cloud in federation.Clouds)
        {
            var own = PoolRules.Of(cloud, federation)
                .Select(rules => pools.GetValueOrDefault(rules) ?? (pools[rules] = new(rules, new double[federation.Slots])))
                .ToArray();
            for (var slot = 0; slot < federation.Slots; slot++)
            {
                cloud.Arrivals.Fill(slot, jobs);
                for (var type = 0; type < jobs.Length; type++)
                {
                    var admitted = Math.Min(jobs[type], cloud.Control.MaxArrivals ?? long.MaxValue);
                    own[type].ArrivedVms[slot] += (double)admitted * federation.JobTypes[type].Vms;
                }
            }
        }

        return [.. pools.Values];
    }

    /// <summary>
    /// The least cost of all the jobs if each could take any start that it is allowed, whatever the others take.
    /// </summary>
    /// <param name="costPerVm">Of running from each slot.</param>
    public double LeastCost(double[] costPerVm)
    {
        var (slots, total) = (ArrivedVms.Length, 0.0);
        var starts = new PriorityQueue<int, double>();
        for (var arrival = slots - 2; arrival >= 0; arrival--)
        {
            if (Rules.MayStart(arrival + 1))
            {
                starts.Enqueue(arrival + 1, costPerVm[arrival + 1]);
            }

            while (starts.TryPeek(out var start, out _) && start > arrival + Rules.MaxDelay)
            {
                starts.Dequeue();
            }

            // A job whose deadline lies past the last slot can be left waiting at no cost.
            var unserved = arrival + Rules.MaxDelay < slots ? Rules.PenaltyPerVm : 0;
            total += ArrivedVms[arrival] * (starts.TryPeek(out _, out var cost) ? Math.Min(cost, unserved) : unserved);
        }

        return total;
    }
}

/// <summary>
/// All that limits how a queue's jobs can be scheduled. The paper's drop rule is no limit: it only costs a penalty sooner.
/// </summary>
/// <param name="Type">The job type's index.</param>
/// <param name="Duration">The type's duration.</param>
/// <param name="PenaltyPerVm">The drop penalty, per VM of the job.</param>
/// <param name="MaxDelay">The deadline, or the length of the run if it has none.</param>
/// <param name="Frames">The cloud's control with nothing left in it but the frame.</param>
internal sealed record PoolRules(int Type, int Duration, double PenaltyPerVm, int MaxDelay, Control Frames)
{
    public static IEnumerable<PoolRules> Of(CloudSpec cloud, Federation federation) => federation.JobTypes.Select((type, index) =>
        new PoolRules(
            index,
            type.Duration,
            cloud.Queues[index].DropPenalty / type.Vms,
            Math.Min(cloud.Control.MaxDelay ?? federation.Slots, federation.Slots),
            new(CostWeight: 1, cloud.Control.Frame, MaxDelay: null, MaxArrivals: null)));

    public bool MayStart(int slot) => Frames.MayStart(Duration, slot);
}
