namespace FederationActors.Solvers;

/// <summary>The least resource cost of a scheduler that knows every price and arrival, and may run fractions of jobs.</summary>
internal static class OfflineBound
{
    /// <summary>On (clouds + pooled queues) × slots.</summary>
    public const int RowLimit = 40_000;

    /// <summary>On clouds × pooled queues × slots, which counts the routes with no migration.</summary>
    public const int RouteLimit = 200_000;

    /// <summary>On clouds × slots × the durations of all pooled queues, which is the work of one search for routes.</summary>
    public const int StepLimit = 5_000_000;

    private const int PivotLimit = 1_000_000;
    private const int RoutesPerStart = 3;
    private const double Tolerance = 1e-7;
    private const string Mend = "Use fewer slots, clouds or job types; a run under vcg has no such limit";

    /// <summary>No run of the federation that buys no idle VMs costs less, under any mechanism, policy or strategy.</summary>
    /// <remarks>
    /// Routes are added to the LP until none would improve it. The figure is that of the LP's dual, worked out here: under any
    /// tolls on room, each job's cheapest choice, less the tolls on all the room there is, bounds every schedule from below.
    /// So a solver's rounding can make the figure a little too low, and never too high.
    /// </remarks>
    public static double ResourceCost(Federation federation)
    {
        CheckSize(federation);
        var queues = PooledQueue.Of(federation);
        var finders = Array.ConvertAll(federation.JobTypes, type => new RouteFinder(federation, type));
        using var program = new SchedulingProgram(federation, queues);
        for (var solved = false; ; solved = true)
        {
            var tolls = program.Tolls();
            var (jobsCost, routesAdded) = (0.0, 0);
            foreach (var (index, queue) in queues.Index())
            {
                jobsCost += queue.LeastCost(AddRoutes(program, index, finders[queue.Rules.Type], tolls, ref routesAdded));
            }

            var roomCost = federation.Clouds.Select((cloud, host) => cloud.Vms * tolls[host].Sum()).Sum();
            var bound = jobsCost - roomCost;
            if (solved && routesAdded == 0)
            {
                return program.Cost - bound <= Tolerance * (Math.Abs(jobsCost) + roomCost + 1)
                    ? bound
                    : throw new RunException(
                        "The bound is imprecise, since the scenario's prices, penalties or sizes lie too far apart.");
            }

            if (!program.Solve(PivotLimit))
            {
                throw new InputException("bound", $"its LP was not solved within the limit of {PivotLimit} simplex steps", Mend);
            }
        }
    }

    /// <summary>Refuses a scenario that is too large, without drawing its arrivals.</summary>
    public static void CheckSize(Federation federation)
    {
        var (clouds, slots) = (federation.Clouds.Length, federation.Slots);
        var pools = federation.Clouds.SelectMany(cloud => PoolRules.Of(cloud, federation)).Distinct().Take(RowLimit).ToList();
        var durations = pools.Sum(pool => (long)Math.Min(pool.Duration, slots));
        var cause = (long)(clouds + pools.Count) * slots > RowLimit
            ? $"({clouds} clouds + {pools.Count} kinds of queue) × {slots} slots are over the limit of {RowLimit}"
            : (long)clouds * pools.Count * slots > RouteLimit
            ? $"{clouds} clouds × {pools.Count} kinds of queue × {slots} slots are over the limit of {RouteLimit}"
            : durations * clouds * slots > StepLimit
            ? $"{clouds} clouds × {slots} slots × job durations that sum to {durations} are over the limit of {StepLimit}"
            : null;
        if (cause is not null)
        {
            throw new InputException("bound", cause, Mend);
        }
    }

    /// <summary>Why a run's distance from the bound could mislead.</summary>
    public static IEnumerable<string> Warnings(Federation federation)
    {
        var (allVms, escapingVms) = (0.0, 0.0);
        foreach (var (rules, arrivedVms) in PooledQueue.Of(federation))
        {
            allVms += rules.Duration * arrivedVms.Sum();
            escapingVms += rules.Duration * arrivedVms.Skip(federation.Slots - rules.MaxDelay - rules.Duration + 1).Sum();
        }

        if (escapingVms > 0)
        {
            yield return $"{Math.Ceiling(100 * escapingVms / allVms)}% of the work can be put off past the last slot, "
                + "where it costs nothing, so the bound lies low. "
                + "For a fair yardstick, give every cloud a maxDelay and end its arrivals early with until.";
        }

        if (federation.Clouds.Any(cloud => cloud.Policy.Name == PaperPolicy.Kind.Name)
            && federation.Clouds.Any(cloud => cloud.Prices.Min() < 0))
        {
            yield return "The paper policy buys idle VMs, which earn money at negative prices, so a run can beat the bound.";
        }
    }

    /// <summary>Adds a queue's best routes that improve the schedule, and returns the least cost per VM from each slot.</summary>
    private static double[] AddRoutes(SchedulingProgram program, int queue, RouteFinder finder, double[][] tolls, ref int added)
    {
        var leastCosts = new double[tolls[0].Length];
        for (var start = 1; start < leastCosts.Length; start++)
        {
            var (costs, worth) = (finder.Search(start, tolls), program.Worth(queue, start));
            leastCosts[start] = costs.DefaultIfEmpty(double.PositiveInfinity).Min();
            var improving = costs.Index().Where(cost => cost.Item < worth).OrderBy(cost => cost.Item);
            foreach (var (at, _) in improving.Take(RoutesPerStart))
            {
                added += program.Add(queue, finder.RouteFrom(at)) ? 1 : 0;
            }
        }

        return leastCosts;
    }
}
