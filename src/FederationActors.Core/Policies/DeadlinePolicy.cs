namespace FederationActors.Core;

/// <summary>
/// Waits for cheap slots as far as each job's slack allows. A waiting job bids the price at which starting now
/// would cost as much as its best later start, given a forecast of prices and of the work that will compete for them.
/// </summary>
internal sealed class DeadlinePolicy : IPolicy
{
    public const string Foresight = "foresight";

    private const int PatienceWithoutDeadline = 24;
    private const int LongestPatience = 168;
    private const double HighestPlannedLoad = 0.8;

    private const double ArrivalStep = 0.1;
    private const double Tail = 2;
    private const double Future = 1;
    private const double Cap = 1;

    public static Kind<IPolicy> Kind { get; } = new("deadline", _ => new DeadlinePolicy())
    {
        Settings = [new(Foresight, "0") { Range = (0, LongestPatience), WholeNumbers = true }],
    };

    public void Bid(CloudView cloud, IList<JobBid> bids)
    {
        var patience = Math.Min(cloud.Control.MaxDelay ?? PatienceWithoutDeadline, LongestPatience);
        var workRate = TrackArrivals(cloud);
        if (workRate > 0)
        {
            var prices = Plan(cloud, patience, workRate).MarginalPrices();
            foreach (var queue in cloud.Queues)
            {
                BidForWaitingJobs(cloud, queue, patience, prices, bids);
            }
        }

        foreach (var (host, index, slotsLeft, jobs) in cloud.Running)
        {
            var (type, rate) = (cloud.Queues[index].Type, cloud.RateAt(host));
            bids.Add(new(index, jobs, type.Vms * (rate.Price - (rate.EgressPerGb * type.MigrationGb / slotsLeft)), host));
        }
    }

    /// <summary>A moving mean of the VM-slots that arrive per slot.</summary>
    private static double TrackArrivals(CloudView cloud)
    {
        var arrived = 0.0;
        foreach (var queue in cloud.Queues)
        {
            arrived += queue.Batches is [.., var newest] && newest.ArrivalSlot == cloud.Slot - 1 ? Work(queue, newest) : 0;
        }

        if (cloud.Slot == 0)
        {
            cloud.Memory.Add(0);
            return 0;
        }

        return cloud.Memory[0] += Math.Max(ArrivalStep, 1.0 / cloud.Slot) * (arrived - cloud.Memory[0]);
    }

    private static double Work(JobQueue queue, Batch batch) => (double)batch.Jobs * queue.Type.Vms * queue.Type.Duration;

    private static int Slack(CloudView cloud, Batch batch, int patience) => Math.Max(0, batch.ArrivalSlot + patience - cloud.Slot);

    /// <summary>Plans as if every cloud had this one's load, so that its own VMs stand for its share of each price tier.</summary>
    private static LoadPlan Plan(CloudView cloud, int patience, double workRate)
    {
        var tail = (int)Tail;
        var slots = (2 * patience) + 6;
        var plan = new LoadPlan(PriceForecast.Of(cloud.Board, slots), Cap * Math.Max(cloud.Vms, workRate / HighestPlannedLoad));
        foreach (var cohort in cloud.Running)
        {
            for (var slot = 0; slot < Math.Min(cohort.SlotsLeft, slots); slot++)
            {
                plan.Occupy(slot, cohort.Jobs * cloud.Queues[cohort.Type].Type.Vms);
            }
        }

        var workBySlack = new double[patience];
        foreach (var queue in cloud.Queues)
        {
            foreach (var batch in queue.Batches)
            {
                workBySlack[Slack(cloud, batch, patience)] += Work(queue, batch);
            }
        }

        for (var slack = 0; slack < patience; slack++)
        {
            plan.Pour(workBySlack[slack], ..(slack + 1 + tail));
        }

        for (var first = 1; first <= patience; first++)
        {
            plan.Pour(workRate * Future, first..(first + patience + tail));
        }

        return plan;
    }

    private static void BidForWaitingJobs(CloudView cloud, JobQueue queue, int patience, double[] prices, IList<JobBid> bids)
    {
        if (!queue.MayStart(cloud.Slot))
        {
            return;
        }

        double Cost(int from, int slots) => Enumerable.Range(from, slots).Sum(slot => prices[Math.Min(slot, prices.Length - 1)]);

        var (duration, first) = (queue.Type.Duration, bids.Count);
        var (restIfNow, bestLater, considered) = (Cost(1, duration - 1), double.PositiveInfinity, 0);
        foreach (var batch in queue.Batches)
        {
            while (considered < Slack(cloud, batch, patience))
            {
                considered++;
                bestLater = queue.MayStart(cloud.Slot + considered) ? Math.Min(bestLater, Cost(considered, duration)) : bestLater;
            }

            var price = Math.Min(queue.LastResortPrice, queue.Type.Vms * (bestLater - restIfNow));
            if (bids.Count > first && bids[^1].Price == price)
            {
                bids[^1] = bids[^1] with { Jobs = bids[^1].Jobs + batch.Jobs };
            }
            else
            {
                bids.Add(new(queue.Index, batch.Jobs, price));
            }
        }
    }
}
