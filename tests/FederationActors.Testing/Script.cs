using FederationActors.Core.Clouds;
using FederationActors.Core.Kinds;
using FederationActors.Core.Mechanisms;
using FederationActors.Core.Model;
using FederationActors.Core.Policies;
using FederationActors.Core.Rounds;
using FederationActors.Core.Strategies;

namespace FederationActors.Testing;

/// <summary>Small federations whose every number a test can work out on paper.</summary>
internal static class Script
{
    public static CloudSpec Cloud(string name, int vms, double[] prices, params Arrival[] arrivals) => new()
    {
        Name = name,
        Group = name,
        Servers = vms / 2,
        VmsPerServer = 2,
        EgressPerGb = 0.1,
        Policy = EagerPolicy.Kind.Defaults(),
        Strategy = TruthfulStrategy.Kind.Defaults(),
        Control = new(CostWeight: 1, Frame: 0, MaxDelay: null, MaxArrivals: null),
        Queues = [new(DropPenalty: 100, Epsilon: 1, MaxDrops: 0)],
        Prices = prices,
        Arrivals = new RecordedArrivals(arrivals),
    };

    /// <summary>A federation with one job type, of one VM and one gigabyte.</summary>
    public static Federation Of(int duration, params CloudSpec[] clouds) =>
        new(clouds[0].Prices.Length, 1, VcgMechanism.Kind.Defaults(), [new("job", 1, duration, 1)], clouds);

    public static Federation WithClouds(this Federation federation, Func<CloudSpec, CloudSpec> change) =>
        federation with { Clouds = [.. federation.Clouds.Select(change)] };

    public static Cloud[] CreateClouds(this Federation federation, Catalog catalog) =>
        Core.Clouds.Cloud.CreateAll(federation, catalog);

    /// <summary>The sum of a figure over all slots and clouds.</summary>
    public static double Total(this IEnumerable<SlotRecord> records, Func<CloudSlot, double> figure) =>
        records.Sum(record => record.Clouds.Sum(figure));
}
