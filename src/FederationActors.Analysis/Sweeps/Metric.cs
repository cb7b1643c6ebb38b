using System.Text.Json;

namespace FederationActors.Analysis;

/// <summary>One figure of a run that a sweep tabulates.</summary>
/// <param name="Name">As in <c>summary.json</c>.</param>
/// <param name="Title">For people.</param>
/// <param name="Unit">For an axis.</param>
/// <param name="Of">Null where the run has no such figure, as with the delay when no job started.</param>
internal sealed record Metric(string Name, string Title, string Unit, Func<Figures, double?> Of)
{
    public static Metric ResourceCost { get; } = new("resourceCost", "Resource cost", "money", run => run.ResourceCost);

    public static Metric NetCost { get; } = new("netCost", "Net cost", "money", run => run.NetCost);

    public static Metric Balance { get; } =
        new("auctioneerBalance", "Auctioneer's balance", "money", run => (run as TotalFigures)?.AuctioneerBalance);

    public static Metric MeanDelay { get; } = new("meanDelay", "Mean delay", "slots", run => run.MeanDelay);

    public static Metric Dropped { get; } = new("dropped", "Dropped", "jobs", run => run.Dropped);

    public static Metric Backlog { get; } = new("backlog", "Backlog at the end", "jobs", run => run.Backlog);

    public static Metric VmSlots { get; } = new("vmSlots", "Work done", "VM-slots", run => run.VmSlots);

    public static IReadOnlyList<Metric> All { get; } =
    [
        new("arrived", "Arrived", "jobs", run => run.Arrived),
        new("rejected", "Rejected", "jobs", run => run.Rejected),
        new("started", "Started", "jobs", run => run.Started),
        Dropped,
        new("finished", "Finished", "jobs", run => run.Finished),
        new("migrated", "Migrated", "jobs", run => run.Migrated),
        Backlog,
        new("running", "Running at the end", "jobs", run => run.Running),
        VmSlots,
        new("idleVmSlots", "Paid for but idle", "VM-slots", run => run.IdleVmSlots),
        ResourceCost,
        NetCost,
        new("costPerVmSlot", "Cost of work", "money per VM-slot", run => run.CostPerVmSlot),
        MeanDelay,
        new("maxDelay", "Longest delay", "slots", run => run.MaxDelay),
        new("gain", "Gain in the auctions", "money", run => run.Gain),
        new("misreports", "Misreports", "offers", run => run.Misreports),
        Balance,
    ];

    /// <summary>Its name in CSV files.</summary>
    public string Column => JsonNamingPolicy.SnakeCaseLower.ConvertName(Name);
}
