namespace FederationActors.Solvers.LaviSwamy;

/// <summary>Lotteries with a given mean that need no search. Column generation starts from them.</summary>
internal static class Rounding
{
    /// <summary>Every outcome of <see cref="ArcLottery"/>.</summary>
    public static List<Ticket> UpOrDown(AllocationSpace space, double[] mean)
    {
        var lottery = new ArcLottery(space, mean);
        return [.. lottery.Weights.Select((weight, index) => new Ticket(weight, lottery.AllocationAt(index)))];
    }

    /// <summary>
    /// Rounds twice the mean, and shares each seller's jobs between two outcomes. If twice the mean fits, so do both outcomes:
    /// the largest job fits alone, the rest fit without it, and evening out the two loads does no worse.
    /// </summary>
    public static List<Ticket> InHalves(AllocationSpace space, double[] mean)
    {
        var tickets = new List<Ticket>();
        foreach (var (weight, both) in UpOrDown(space, Array.ConvertAll(mean, jobs => 2 * jobs)))
        {
            var first = new long[both.Length];
            foreach (var pairs in space.BySeller)
            {
                var leadVms = 0L;
                foreach (var pair in pairs)
                {
                    var vms = space.JobVms(pair);
                    first[pair] = Math.Clamp(((both[pair] * vms) - leadVms + vms) / (2 * vms), 0, both[pair]);
                    leadVms += ((2 * first[pair]) - both[pair]) * vms;
                }
            }

            tickets.Add(new(weight / 2, first));
            tickets.Add(new(weight / 2, [.. both.Zip(first, (all, taken) => all - taken)]));
        }

        return tickets;
    }
}
