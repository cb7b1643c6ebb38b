using FederationActors.Core.Kinds;

namespace FederationActors.Core.Policies.Deadline;

/// <summary>
/// Waits for cheap slots as far as each job's slack allows. A waiting job bids the price at which starting now
/// would cost as much as its best later start, given a forecast of prices and of the work that will compete for them.
/// </summary>
internal sealed class DeadlinePolicy : IPolicy
{
    public const string Foresight = "foresight";

    private const double ArrivalStep = 0.1;

    public static Kind<IPolicy> Kind { get; } = new("deadline", _ => new DeadlinePolicy())
    {
        Settings = [new(Foresight, "0") { Range = (0, WaitingPlan.LongestPatience), WholeNumbers = true }],
        Capabilities = Capabilities.PriceCurves,
    };

    public void Bid(CloudView cloud, IList<JobBid> bids)
    {
        if (cloud.Slot == 0)
        {
            cloud.Remembered.AddRange(new double[cloud.JobTypes.Length]);
            return;
        }

        var anyWaits = false;
        foreach (var queue in cloud.JobQueues.Used)
        {
            TrackArrivals(cloud, queue);
            anyWaits |= queue.Backlog > 0;
        }

        if (anyWaits)
        {
            new WaitingPlan(cloud, arrivalRates: cloud.Memory).AddBids(bids);
        }

        MigrationBids.Add(cloud, bids, spreadsEgress: true);
    }

    /// <summary>Keeps a moving mean of each type's arrivals per slot in the memory.</summary>
    private static void TrackArrivals(CloudView cloud, JobQueue queue)
    {
        var arrived = queue.BatchSpan is [.., var newest] && newest.ArrivalSlot == cloud.Slot - 1 ? newest.Jobs : 0;
        cloud.Memory[queue.Index] += Math.Max(ArrivalStep, 1.0 / cloud.Slot) * (arrived - cloud.Memory[queue.Index]);
    }
}
