using FederationActors.Core.Clouds;
using FederationActors.Core.Rounds;

namespace FederationActors.Results.Metrics;

// Every result field, in the order of the files. To add one, declare it after the last.
internal abstract partial class Metric
{
    // Filled by the constructor, so it must stand first.
    private static readonly List<Metric> Registry = [];

    public static IReadOnlyList<Metric> Declared => Registry;

    /// <summary>Those of a run's totals, which sweeps tabulate.</summary>
    public static IReadOnlyList<Metric> All => field ??= Registry.FindAll(metric => metric.Shown.HasFlag(Shown.InTotals));

    public static Metric<double> Price { get; } = new(
        "price", "Price", "money per VM-slot", "The cloud's true cost per VM", slot => slot.Price)
    { Shown = Shown.InSlots };

    public static Metric<long> Arrived { get; } = new(
        "arrived", "Arrived", "jobs", "Jobs that arrived, rejected ones included", slot => slot.Arrived)
    { Shown = Shown.Everywhere, IsRequired = true };

    public static Metric<long> Rejected { get; } = new(
        "rejected", "Rejected", "jobs", "Jobs turned away by admission control, at no cost", slot => slot.Rejected)
    { Shown = Shown.Everywhere, IsRequired = true };

    public static Metric<long> Started { get; } = new(
        "started", "Started", "jobs", "Jobs that started", slot => slot.Started)
    { Shown = Shown.Everywhere, IsRequired = true };

    public static Metric<long> Dropped { get; } = new(
        "dropped", "Dropped", "jobs", "Jobs dropped, each at its penalty", slot => slot.Dropped)
    { Shown = Shown.Everywhere, IsRequired = true };

    public static Metric<long> Finished { get; } = new(
        "finished", "Finished", "jobs", "Jobs that ran to their end", slot => slot.Finished)
    { Shown = Shown.Everywhere, IsRequired = true };

    public static Metric<long> Migrated { get; } = new(
        "migrated", "Migrated", "jobs", "Moves of a running job to another cloud", slot => slot.Migrated)
    { Shown = Shown.Everywhere, IsRequired = true };

    public static Metric<long> Backlog { get; } = new(
        "backlog", "Backlog at the end", "jobs", "Jobs that wait at the end, booked or not", slot => slot.Backlog)
    { Shown = Shown.Everywhere, IsRequired = true, Fold = Fold.Last };

    public static Metric<long> Running { get; } = new(
        "running", "Running at the end", "jobs", "Jobs that run at the end", slot => slot.Running)
    { Shown = Shown.Everywhere, IsRequired = true, Fold = Fold.Last };

    public static Metric<long> HostedVms { get; } = new(
        "hostedVms", "Hosted", "VMs", "In use in the cloud, whoever owns the jobs", slot => slot.HostedVms)
    { Shown = Shown.InSlots };

    public static Metric<long> ActiveServers { get; } = new(
        "activeServers", "Active servers", "servers", "Switched on in the cloud, whoever owns the jobs",
        slot => slot.ActiveServers)
    { Shown = Shown.InSlots };

    public static Metric<long> VmSlots { get; } = new(
        "vmSlots", "Work done", "VM-slots", "Used by jobs", slot => slot.VmSlots)
    { IsRequired = true };

    public static Metric<long> IdleVmSlots { get; } = new(
        "idleVmSlots", "Paid for but idle", "VM-slots", "Bought for jobs that did not exist", slot => slot.IdleVmSlots)
    { IsRequired = true };

    public static Metric<double> ResourceCost { get; } = new(
        "resourceCost", "Resource cost", "money", "VMs at their host's price, egress and drop penalties",
        slot => slot.ResourceCost)
    { Shown = Shown.Everywhere, IsRequired = true };

    public static Metric<double> Payment { get; } = new(
        "payment", "Payment", "money", "Paid into the market; below 0, received from it", slot => slot.Payment)
    { Shown = Shown.InSlots, StoredName = "payments" };

    public static Metric<double> NetCost { get; } = new(
        "netCost", "Net cost", "money", "What left the cloud's purse", slot => slot.NetCost)
    { Shown = Shown.Everywhere, IsRequired = true };

    public static DerivedMetric CostPerVmSlot { get; } = new(
        "costPerVmSlot", "Cost of work", "money per VM-slot", "`resourceCost` over `vmSlots`; null if that is 0",
        (tally, clouds) => Ratio(ResourceCost.Total(tally, clouds), VmSlots.Total(tally, clouds)));

    public static Metric<double> DelaySum { get; } = new(
        "delaySum", "Total delay", "slots", "The waits of all started jobs together", slot => TotalDelay(slot.Delays))
    { Shown = Shown.Nowhere };

    public static DerivedMetric MeanDelay { get; } = new(
        "meanDelay", "Mean delay", "slots", "From arrival to start, over started jobs; null if none started",
        (tally, clouds) => Ratio(DelaySum.Total(tally, clouds), Started.Total(tally, clouds)));

    public static Metric<int> MaxDelay { get; } = new(
        "maxDelay", "Longest delay", "slots", "The longest wait of a started job; null if none started",
        slot => LongestDelay(slot.Delays))
    { Fold = Fold.Max };

    public static Metric<double> Gain { get; } = new(
        "gain", "Gain in the auctions", "money", "The sum of the one-slot gains, at the policy's values", slot => slot.Gain)
    { IsRequired = true };

    public static Metric<long> Misreports { get; } = new(
        "misreports", "Misreports", "offers", "Offers, one per cloud and slot, that differed from the truth",
        slot => slot.Misreported ? 1 : 0)
    { IsRequired = true };

    public static DerivedMetric Balance { get; } = new(
        "auctioneerBalance", "Auctioneer's balance", "money", "The sum of all payments; below 0, a subsidy", PaymentBalance)
    { Shown = Shown.InTotals, IsRequired = true };

    public static Metric<double> VmCost { get; } = new(
        "vmCost", "VM cost", "money", "The part of `resourceCost` for VMs", slot => slot.Costs.Vms);

    public static Metric<double> EgressCost { get; } = new(
        "egressCost", "Egress cost", "money", "The part of `resourceCost` for moving jobs' data, as they migrate or start away",
        slot => slot.Costs.Egress);

    public static Metric<double> PenaltyCost { get; } = new(
        "penaltyCost", "Drop penalties", "money", "The part of `resourceCost` for dropped jobs", slot => slot.Costs.Penalties);

    public static Metric<long> DroppedVmSlots { get; } = new(
        "droppedVmSlots", "Work dropped", "VM-slots", "What the dropped jobs would have used", slot => slot.DroppedVmSlots);

    public static Metric<double> EnergyKwh { get; } = new(
        "energyKwh", "Energy", "kWh", "Drawn by the VMs that jobs held, idle ones included, at their host's `vmWatts`",
        (cloud, _, energy) => Footprint.Kwh(cloud, energy))
    { Shown = Shown.Everywhere, IsKnown = energy => energy is not null };

    public static Metric<double> EmissionsKg { get; } = new(
        "emissionsKg", "Emissions", "kg CO2e", "That energy at the host's `carbon` in each slot",
        (cloud, slot, energy) => Footprint.Kg(cloud, slot, energy))
    { Shown = Shown.Everywhere, IsKnown = Footprint.HasCarbon };

    public static Metric<double> CarbonCost { get; } = new(
        "carbonCost", "Carbon charge", "money", "The part of `vmCost` that is those emissions at `carbonPrice`",
        (cloud, slot, energy) => Footprint.Kg(cloud, slot, energy) / 1000 * energy.CarbonPrice)
    { IsKnown = Footprint.HasCarbon };

    public static DerivedMetric CostWithoutCarbon { get; } = new(
        "costWithoutCarbon", "Cost without the carbon charge", "money", "`resourceCost` less `carbonCost`",
        (tally, clouds) => ResourceCost.Total(tally, clouds) - CarbonCost.Total(tally, clouds));

    private static double? Ratio(double? part, long? whole) => whole > 0 ? part / whole : null;

    // Loops, since these two run for every cloud in every slot.
    private static double TotalDelay(Packed<DelayCount> delays)
    {
        var total = 0.0;
        foreach (var delay in delays)
        {
            total += (double)delay.Slots * delay.Jobs;
        }

        return total;
    }

    private static int? LongestDelay(Packed<DelayCount> delays)
    {
        int? longest = null;
        foreach (var delay in delays)
        {
            longest = Math.Max(longest ?? 0, delay.Slots);
        }

        return longest;
    }

    // Exactly 0 where the payments cancel but for rounding, so that a balanced market never seems to need a subsidy.
    private static double? PaymentBalance(Tally tally, int[] clouds)
    {
        var payments = Array.ConvertAll(clouds, cloud => Payment.Total(tally, [cloud]) ?? 0);
        return Math.Abs(payments.Sum()) <= 1e-11 * payments.Sum(Math.Abs) ? 0 : payments.Sum();
    }
}
