using CsCheck;
using FederationActors.Core;
using FederationActors.Core.Clouds;
using FederationActors.Core.Forward;
using FederationActors.Core.Kinds;
using FederationActors.Core.Mechanisms;
using FederationActors.Core.Model;
using FederationActors.Core.Policies;
using FederationActors.Core.Rounds;

namespace FederationActors.Solvers.Tests;

internal static class Federations
{
    public static Federation Parse(string yaml) => TestScenarios.Federation(yaml, SolverCatalog.All);

    public static Federation Under(this Federation federation, string mechanism) =>
        federation with { Mechanism = SolverCatalog.All.Mechanism(mechanism).Defaults() };

    public static Federation WithoutPlaces(this Federation federation) =>
        (federation with { Places = Places.Unrestricted }).WithClouds(cloud =>
            cloud with { Zone = 0, Queues = [.. cloud.Queues.Select(queue => queue with { Reach = Places.Anywhere })] });

    public static List<SlotRecord> Run(this Federation federation) =>
        [.. PlainLoop.Run(federation, SolverCatalog.All, new(Trades: true, [.. Enumerable.Range(0, federation.Slots)]))];

    /// <summary>The clouds as they stand after each slot, with that slot's record.</summary>
    public static IEnumerable<(SlotRecord Record, Cloud[] Clouds)> Watch(this Federation federation)
    {
        var clouds = federation.CreateClouds(SolverCatalog.All);
        var auctioneer = Auctioneer.Create(
            federation.Auction(), new(true, [.. Enumerable.Range(0, federation.Slots)]), SolverCatalog.All);
        return PlainLoop.Run(auctioneer, clouds).Select(record => (record, clouds));
    }

    /// <summary>
    /// A cloud under lyapunov with no deadline, frame or drop rule, and a drop penalty of 10 for its one job type.
    /// </summary>
    public static CloudSpec Cloud(string name, int vms, double[] prices, params Arrival[] arrivals) =>
        Script.Cloud(name, vms, prices, arrivals) with
        {
            Servers = vms,
            VmsPerServer = 1,
            EgressPerGb = 0,
            Policy = LyapunovPolicy.Kind.Defaults(),
            Queues = [new(DropPenalty: 10, Epsilon: 1, MaxDrops: 0)],
        };

    public static Federation Of(JobType type, params CloudSpec[] clouds) =>
        Script.Of(type.Duration, clouds) with { JobTypes = [type] };

    /// <summary>A small federation whose clouds differ in every control, with negative prices in a third of them.</summary>
    public static Gen<Federation> Small(int slots = 20, int mostVms = 25, int mostJobVms = 4, double arrivalChance = 0.4)
    {
        var shapes = Gen.Select(Gen.Int[1, mostJobVms], Gen.Int[1, 3], Gen.OneOf(0, 0.5, 2)).Array[1, 3];
        var controls = Gen.Select(
            Gen.OneOf(0.5, 5, 50), Gen.OneOf(0, 0, 4, 7), Gen.OneOf<int?>(null, 1, 2, 2, 5),
            Gen.OneOf<long?>(null, null, 1, 2), (v, frame, delay, arrivals) => new Control(v, frame, delay, arrivals));
        var queue = Gen.Select(Gen.OneOf(0.2, 1, 3), Gen.OneOf(0, 1, 2.5), Gen.OneOf(0, 0, 2));
        var jobs = Gen.Select(Gen.Double.Unit, Gen.Int[1, 1 + (mostVms / 6)], (draw, count) => draw < arrivalChance ? count : 0);
        Gen<CloudSpec> Clouds(JobType[] types, double lowest) =>
            from vms in Gen.Int[0, mostVms]
            from prices in Gen.Double.Unit.Select(price => lowest + price).Array[slots]
            from counts in jobs.Array[slots * types.Length]
            from egress in Gen.OneOf(0, 0.05, 0.3)
            from policy in Gen.OneOf([.. Catalog.Core.Policies])
            from control in controls
            from queues in queue.Array[types.Length]
            let arrivals = counts.Select((count, at) => new Arrival(at / types.Length, at % types.Length, count))
            select Cloud("", vms, prices, [.. arrivals.Where(arrival => arrival.Jobs > 0)]) with
            {
                EgressPerGb = egress,
                Policy = policy.Defaults(),
                Control = control,
                Queues = [.. queues.Zip(
                    types, (rules, type) => new QueueRules(rules.Item1 * type.Vms * type.Duration, rules.Item2, rules.Item3))],
            };

        return
            from drawn in shapes
            let types = drawn.Select((shape, at) => new JobType($"t{at}", shape.Item1, shape.Item2, shape.Item3)).ToArray()
            from lowest in Gen.OneOf(0, 0, -0.4)
            from clouds in Clouds(types, lowest).Array[1, 3]
            from seed in Gen.Int[1, 1000]
            select new Federation(
                slots, seed, VcgMechanism.Kind.Defaults(), types,
                [.. clouds.Select((cloud, at) => cloud with { Name = $"c{at}", Group = $"c{at}" })]);
    }

    /// <summary>Two or three arrivals in five slots, and no drop rule: few enough schedules to try them all.</summary>
    public static Gen<Federation> Tiny(int mostVms, int mostJobVms) => Small(slots: 5, mostVms, mostJobVms, arrivalChance: 0.2)
        .Where(federation => federation.Clouds.Sum(cloud => ((RecordedArrivals)cloud.Arrivals).BySlot.Length) is 2 or 3)
        .Select(federation =>
            federation.WithClouds(cloud => cloud with { Queues = [.. cloud.Queues.Select(q => q with { MaxDrops = 0 })] }));

    /// <summary>Without the settings that the forward market refuses.</summary>
    public static Federation UnderForward(this Federation federation) =>
        federation.Under(ForwardMarket.Kind.Name).WithClouds(cloud => cloud with
        {
            Policy = cloud.Policy.Name == PaperPolicy.Kind.Name ? EagerPolicy.Kind.Defaults() : cloud.Policy,
            Control = cloud.Control with { Frame = 0, MaxDelay = cloud.Control.MaxDelay ?? 9 },
            Queues = [.. cloud.Queues.Select(queue => queue with { MaxDrops = 0 })],
        });
}
