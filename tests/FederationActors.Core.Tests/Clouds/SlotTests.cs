using System.Text.Json;
using FederationActors.Core.Kinds;
using FederationActors.Core.Model;
using FederationActors.Core.Policies;
using FederationActors.Core.Rounds;
using FederationActors.Core.Spot;

namespace FederationActors.Core.Tests;

public class SlotTests
{
    private const string Mixed = """
        slots: 60
        control: {v: 200, frame: 12, maxDelay: 6, maxDrops: 1}
        clouds:
          - {name: a, servers: 30, egressPerGb: 0.002, prices: {volatility: 0.6}}
          - {name: b, servers: 20, egressPerGb: 0.001, prices: {volatility: 0.6}, arrivals: {generate: bursty, load: 1.5}}
          - {name: c, servers: 20, policy: eager, prices: {constant: 0.03}}
          - {name: d, servers: 20, policy: eager, prices: {constant: 0.03}}
          - {name: e, servers: 20, policy: {name: deadline, foresight: 3}, strategy: {name: learner, exploration: 0}}
        """;

    private static readonly Choice Lyapunov = LyapunovPolicy.Kind.Defaults();

    [Fact]
    public void A_job_waits_one_slot_then_runs_for_its_duration_at_each_slots_price()
    {
        var slots = Script.Of(2, Script.Cloud("a", 10, [1, 2, -3, 4], new Arrival(0, 0, 3))).Run();

        Assert.Equal([0, 3, 0, 0], slots.Select(slot => slot.Started));
        Assert.Equal([0, 0, 3, 0], slots.Select(slot => slot.Finished));
        Assert.Equal([0, 2, 2, 0], slots.Select(slot => slot.ActiveServers));
        Assert.Equal([0, 6, -9, 0], slots.Select(slot => slot.ResourceCost));
        Assert.Equal([new(1, 3)], slots[1].Delays);
    }

    [Fact]
    public void An_owner_pays_the_auction_for_the_first_slot_and_its_host_rent_for_the_rest()
    {
        var federation = Script.Of(
            2, Script.Cloud("dear", 10, [5, 5, 5], new Arrival(0, 0, 2)), Script.Cloud("cheap", 10, [1, 1, 2]));

        Assert.Equal([0, 2, 4], federation.Run(0).Select(slot => slot.NetCost));
        Assert.Equal([0, -8, 0], federation.Run(1).Select(slot => slot.NetCost));
        Assert.Equal([0, 2, 2], federation.Run(1).Select(slot => slot.HostedVms));
    }

    [Fact]
    public void The_jobs_with_the_most_slots_left_migrate_and_their_owner_pays_egress()
    {
        var owner =
            Script.Cloud("owner", 10, [1, 1, 1, 9, 9, 9], new Arrival(0, 0, 2), new Arrival(1, 0, 2)) with { Policy = Lyapunov };
        var federation = Script.Of(4, owner, Script.Cloud("refuge", 2, [99, 99, 99, 1, 1, 1]));

        Assert.Equal([0, 0, 0, 2, 0, 0], federation.Run().Select(slot => slot.Migrated));
        Assert.Equal([0, 0, 0, 2, 2, 2], federation.Run(1).Select(slot => slot.HostedVms));
        Assert.Equal((2 * 9) + (2 * 1) + (2 * 0.1), federation.Run()[3].ResourceCost, 1e-12);
    }

    [Fact]
    public void A_running_job_awarded_to_its_own_host_stays_and_pays_no_egress()
    {
        var catalog = Catalog.Core with { Strategies = [new("truthful", _ => new Overbid())] };
        var owner = Script.Cloud("a", 10, [1, 1, 1, 1], new Arrival(0, 0, 2)) with { Policy = Lyapunov };

        var records = PlainLoop.Run(Script.Of(3, owner), catalog, new(Trades: true, [])).ToList();

        Assert.Equal(0, Assert.Single(records[2].Trades).Host);
        Assert.All(records.Skip(1), record =>
            Assert.Equal((0, 2, 2.0), (record.Clouds[0].Migrated, record.Clouds[0].HostedVms, record.Clouds[0].ResourceCost)));
    }

    [Fact]
    public void No_job_starts_too_late_to_finish_within_its_frame()
    {
        var cloud = Script.Cloud("a", 10, [1, 1, 1, 1, 1, 1], new Arrival(0, 0, 1), new Arrival(1, 0, 1));

        var slots = Script.Of(3, cloud with { Control = cloud.Control with { Frame = 4 } }).Run();

        Assert.Equal([0, 1, 0, 0, 1, 0], slots.Select(slot => slot.Started));
    }

    [Theory]
    [InlineData(0, 3)]
    [InlineData(4, 2)]
    public void A_job_bids_its_penalty_in_the_last_slot_in_which_it_may_start(int frame, int startSlot)
    {
        var cloud = Script.Cloud("a", 10, [1, 1, 1, 1, 1, 1], new Arrival(0, 0, 1)) with
        {
            Policy = Lyapunov,
            Control = new(1e6, frame, 3, null),
        };

        Assert.Equal(startSlot, Script.Of(2, cloud).Run().FindIndex(slot => slot.Started == 1));
    }

    [Fact]
    public void A_job_that_cannot_start_by_its_deadline_is_dropped_at_its_penalty()
    {
        var cloud = Script.Cloud("a", 0, [1, 1, 1, 1], new Arrival(0, 0, 3)) with { Control = new(1, 0, 2, null) };

        Assert.Equal(
            [(0, 0), (0, 0), (3, 300), (0, 0)], Script.Of(1, cloud).Run().Select(slot => (slot.Dropped, slot.ResourceCost)));
    }

    [Fact]
    public void The_papers_rule_drops_only_while_the_queue_outweighs_the_penalty()
    {
        var cloud = Script.Cloud("a", 0, [1, 1, 1, 1, 1], new Arrival(0, 0, 9)) with
        {
            Queues = [new(DropPenalty: 5, Epsilon: 1, MaxDrops: 2)],
        };

        // w²q + Z at the start of slots 1 to 4 is 9, 7, 5 and 6, against Vα = 5.
        Assert.Equal([0, 2, 2, 0, 2], Script.Of(1, cloud).Run().Select(slot => slot.Dropped));
    }

    [Fact]
    public void Admission_control_rejects_the_excess_at_no_cost()
    {
        var cloud = Script.Cloud("a", 10, [1], new Arrival(0, 0, 9)) with { Control = new(1, 0, null, MaxArrivals: 4) };

        Assert.True(Script.Of(1, cloud).Run() is [{ Arrived: 9, Rejected: 5, Backlog: 4, ResourceCost: 0 }]);
    }

    [Fact]
    public void The_order_of_the_clouds_changes_nobodys_results()
    {
        var federation = TestScenarios.Federation(Mixed);
        var reversed = federation with { Clouds = [.. federation.Clouds.Reverse()] };

        Assert.All(federation.Clouds, (_, cloud) => Assert.All(federation.Run(cloud).Zip(reversed.Run(4 - cloud)), pair =>
        {
            Assert.Equal(
                (pair.First.Started, pair.First.Migrated, pair.First.HostedVms),
                (pair.Second.Started, pair.Second.Migrated, pair.Second.HostedVms));
            Assert.Equal(pair.First.NetCost, pair.Second.NetCost, 1e-9);
        }));
    }

    [Fact]
    public void Clouds_restored_from_snapshots_go_on_exactly_as_they_would_have()
    {
        var federation = TestScenarios.Federation(Mixed);

        Assert.Equal(
            JsonSerializer.Serialize(PlainLoop.Run(federation)),
            JsonSerializer.Serialize(federation.RunWithRestores(everySlots: 1, Recording.Plain)));
    }

    [Fact]
    public void A_repeated_call_is_refused_rather_than_counted_twice()
    {
        var cloud = Script.Of(1, Script.Cloud("a", 10, [1, 1])).CreateClouds(Catalog.Core)[0];
        cloud.Bid(new(new(0, [new(0, 1, 0)])));
        Assert.Throws<RunException>(() => cloud.Bid(new(new(0, [new(0, 1, 0)]))));
        cloud.Settle(new SpotSettlement([], [], 0) { Slot = 0 });
        Assert.Throws<RunException>(() => cloud.Settle(new SpotSettlement([], [], 0) { Slot = 0 }));
    }

    private sealed class Overbid : IStrategy
    {
        public void Distort(CloudView cloud, Report report)
        {
            for (var bid = 0; bid < report.Bids.Length; bid++)
            {
                report.Change(bid, report.Bids[bid].Jobs, 50);
            }
        }
    }
}
