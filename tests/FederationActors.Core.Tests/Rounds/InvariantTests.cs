using CsCheck;
using FederationActors.Core.Forward;
using FederationActors.Core.Kinds;
using FederationActors.Core.Model;
using FederationActors.Core.Rounds;

namespace FederationActors.Core.Tests;

public class InvariantTests
{
    private static readonly CloudSpec Spec =
        Script.Cloud("a", 10, [1, 1], new Arrival(0, 0, 3)) with { Control = new(1, 0, 2, null) };
    private static readonly CloudSlot Sound = Script.Of(2, Spec).Run()[1];

    private static readonly Gen<string> Clouds =
        from servers in Gen.OneOf(0, 1, 4, 20)
        from egress in Gen.OneOf("0", "0.003")
        from policy in Gen.OneOf<string>([.. Catalog.Core.Policies.Select(kind => kind.Name)])
        from strategy in Gen.OneOf<string>([.. Catalog.Core.Strategies.Select(kind => kind.Name)])
        from control in Gen.Select(
            Gen.OneOf(5, 200), Gen.OneOf(0, 7), Gen.OneOf("null", "1", "6"), Gen.OneOf(0, 2),
            (v, frame, maxDelay, maxDrops) => $"{{v: {v}, frame: {frame}, maxDelay: {maxDelay}, maxDrops: {maxDrops}}}")
        from prices in Gen.OneOf("{volatility: 1}", "{constant: -0.01}", "{constant: 0.03}")
        from load in Gen.OneOf("0", "0.5", "2")
        select $"servers: {servers}, egressPerGb: {egress}, policy: {policy}, strategy: {strategy}, control: {control}, "
            + $"prices: {prices}, arrivals: {{load: {load}}}";

    private static readonly Gen<string> Documents = Gen.Select(Gen.Int[0, 1000], Clouds.Array[1, 5], (seed, clouds) =>
        $"{{slots: 25, seed: {seed}, "
        + $"clouds: [{string.Join(", ", clouds.Select((keys, index) => $"{{name: c{index}, {keys}}}"))}]}}");

    [Fact]
    public void Each_broken_invariant_stops_the_run_with_its_slot_and_cause()
    {
        Assert.Null(Record.Exception(() => Check(Sound)));
        Assert.Contains("hosts 11 VMs but has 10", Broken(Sound with { HostedVms = 11 }));
        Assert.Contains("hosts 4 VMs but owners count 3", Broken(Sound with { HostedVms = 4 }));
        Assert.Contains("holds 4 jobs but should hold 3", Broken(Sound with { Backlog = 1 }));
        Assert.Contains("past its deadline", Broken(Sound with { Delays = [new(3, 3)] }));
        Assert.Contains("net costs differ", Broken(Sound with { NetCost = Sound.NetCost + 1e-6 }));
        Assert.Contains("net costs differ", Broken(Sound with { NetCost = double.NaN }));
    }

    [Theory]
    [InlineData(4, 0, 0, "more jobs than it bid for")]
    [InlineData(3, 1, 0, "more VMs than it offered")]
    [InlineData(3, 2, 0, "does not exist")]
    [InlineData(3, 0, double.NaN, "finite payment")]
    public void An_impossible_outcome_is_never_carried_out(long jobs, int seller, double payment, string cause)
    {
        var catalog = Catalog.Core with { Mechanisms = [new("vcg", _ => new Fixed(new([new(0, seller, jobs)], [payment, 0])))] };

        var error = Assert.Throws<RunException>(() => Script.Of(1, Spec, Script.Cloud("b", 2, [1, 1])).Run(0, catalog));

        Assert.Contains("slot 1", error.Message);
        Assert.Contains(cause, error.Message);
    }

    [Fact]
    public void Random_scenarios_keep_every_invariant_under_every_spot_mechanism_and_policy()
    {
        var migrated = 0.0;
        Documents.Check(yaml =>
        {
            var scenario = TestScenarios.Load(yaml);
            foreach (var mechanism in Catalog.Core.Mechanisms.Except([ForwardMarket.Kind]))
            {
                var run = PlainLoop.Run(scenario.Under(mechanism.Name, "test").Federation).ToList();
                Assert.Equal(
                    run.Total(slot => slot.Arrived),
                    run.Total(slot => slot.Rejected + slot.Dropped + slot.Finished)
                        + run[^1].Clouds.Sum(slot => slot.Backlog + slot.Running));
                Assert.Equal(run.Total(slot => slot.NetCost), run.Total(slot => slot.ResourceCost + slot.Payment), 1e-6);
                migrated += run.Total(slot => slot.Migrated);
            }
        }, count: 60);

        Assert.True(migrated > 0);
    }

    private static void Check(CloudSlot figures)
    {
        Invariants.CheckCloud(Spec, 1, figures, openJobs: 3);
        Invariants.CheckFederation(["a"], 1, [figures], Sound.Payment);
    }

    private static string Broken(CloudSlot figures) => Assert.Throws<RunException>(() => Check(figures)).Message;

    private sealed class Fixed(Outcome outcome) : IMechanism
    {
        public Clearing Clear(Market market, Draws draws) => Clearing.Certain(draws.Slot == 1 ? outcome : new([], [0, 0]));
    }
}
