namespace FederationActors.Analysis;

/// <summary>One cloud's sums over the slots so far.</summary>
internal sealed class CloudTally
{
    public long Arrived { get; set; }

    public long Rejected { get; set; }

    public long Started { get; set; }

    public long Dropped { get; set; }

    public long Finished { get; set; }

    public long Migrated { get; set; }

    public long Backlog { get; set; }

    public long Running { get; set; }

    public long VmSlots { get; set; }

    public long IdleVmSlots { get; set; }

    public double ResourceCost { get; set; }

    public double NetCost { get; set; }

    public double Payments { get; set; }

    public double Gain { get; set; }

    public long Misreports { get; set; }

    public double DelaySum { get; set; }

    public int? MaxDelay { get; set; }

    /// <summary>Fills in the figures of these clouds together.</summary>
    public static T Sum<T>(IReadOnlyCollection<CloudTally> clouds, T blank)
        where T : Figures
    {
        var (started, vmSlots, cost) = (clouds.Sum(c => c.Started), clouds.Sum(c => c.VmSlots), clouds.Sum(c => c.ResourceCost));
        return blank with
        {
            Arrived = clouds.Sum(c => c.Arrived),
            Rejected = clouds.Sum(c => c.Rejected),
            Started = started,
            Dropped = clouds.Sum(c => c.Dropped),
            Finished = clouds.Sum(c => c.Finished),
            Migrated = clouds.Sum(c => c.Migrated),
            Backlog = clouds.Sum(c => c.Backlog),
            Running = clouds.Sum(c => c.Running),
            VmSlots = vmSlots,
            IdleVmSlots = clouds.Sum(c => c.IdleVmSlots),
            ResourceCost = cost,
            NetCost = clouds.Sum(c => c.NetCost),
            CostPerVmSlot = vmSlots > 0 ? cost / vmSlots : null,
            MeanDelay = started > 0 ? clouds.Sum(c => c.DelaySum) / started : null,
            MaxDelay = clouds.Max(c => c.MaxDelay),
            Gain = clouds.Sum(c => c.Gain),
            Misreports = clouds.Sum(c => c.Misreports),
        };
    }

    public void Add(CloudSlot slot)
    {
        Arrived += slot.Arrived;
        Rejected += slot.Rejected;
        Started += slot.Started;
        Dropped += slot.Dropped;
        Finished += slot.Finished;
        Migrated += slot.Migrated;
        (Backlog, Running) = (slot.Backlog, slot.Running);
        VmSlots += slot.VmSlots;
        IdleVmSlots += slot.IdleVmSlots;
        ResourceCost += slot.ResourceCost;
        NetCost += slot.NetCost;
        Payments += slot.Payment;
        Gain += slot.Gain;
        Misreports += slot.Misreported ? 1 : 0;
        foreach (var delay in slot.Delays)
        {
            DelaySum += (double)delay.Slots * delay.Jobs;
            MaxDelay = Math.Max(MaxDelay ?? 0, delay.Slots);
        }
    }
}
