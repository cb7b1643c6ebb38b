using FederationActors.Core.Model;
using FederationActors.Core.Policies.Deadline;
using FederationActors.Core.Rounds;

namespace FederationActors.Core.Tests;

public class DeadlinePolicyTests
{
    [Fact]
    public void With_foresight_a_job_starts_where_its_whole_run_is_cheapest_within_its_deadline()
    {
        // The single cheapest slot is 2, and the cheapest pair of all starts at 8, after the deadline.
        var cloud = Patient([5, 6, 1, 9, 3, 3, 6, 6, 0, 0, 6, 6, 6, 6, 6], foresight: 24, maxDelay: 6, new Arrival(0, 0, 1));

        Assert.Equal(4, Script.Of(2, cloud).Run().FindIndex(slot => slot.Started == 1));
    }

    [Fact]
    public void Without_foresight_it_learns_the_daily_cycle()
    {
        var prices = Enumerable.Range(0, 96).Select(slot => slot % 24 == 3 ? 1.0 : 5).ToArray();

        var slots = Script.Of(1, Patient(prices, foresight: 0, maxDelay: 24, new Arrival(55, 0, 4))).Run();

        Assert.Equal(4, slots[75].Started);
    }

    [Fact]
    public void Where_waiting_saves_nothing_a_job_starts_at_once() =>
        Assert.Equal(
            3, Script.Of(2, Patient([0.1, 0.1, 0.1, 0.1], foresight: 0, maxDelay: 24, new Arrival(0, 0, 3))).Run()[1].Started);

    [Theory]
    [InlineData(0, 60)]
    [InlineData(5, 55)]
    public void No_bid_depends_on_a_price_beyond_its_foresight(int foresight, int lastUnaffectedSlot)
    {
        // The second cloud sees further, so the prices are published, and must still not reach the first.
        var federation = TestScenarios.Federation($$$"""
            slots: 70
            clouds: [{name: a, policy: {name: deadline, foresight: {{{foresight}}}}},
                     {name: b, policy: {name: deadline, foresight: 30}, arrivals: {load: 0}}]
            """);
        var changedFrom = foresight == 0 ? 60 : 61;
        var changed = federation.WithClouds(cloud =>
            cloud with { Prices = [.. cloud.Prices.Select((price, slot) => slot >= changedFrom ? price / 3 : price)] });
        List<Bid[]> WaitingBids(Federation run) =>
            [.. PlainLoop.Run(run, null, new(false, [.. Enumerable.Range(0, 70)]))
                .Select(record => Array.FindAll(record.Market.Bids, bid => bid.Host == Bid.NoHost))];

        var same = WaitingBids(federation).Zip(WaitingBids(changed), (before, after) => before.SequenceEqual(after)).ToList();

        Assert.Equal(lastUnaffectedSlot + 1, same.IndexOf(false));
    }

    [Theory]
    [InlineData("vcg")]
    [InlineData("isolated")]
    public void It_finishes_every_job_for_less_than_eager_and_on_average_for_less_again_with_foresight(string mechanism)
    {
        double Cost(string policy, int seed)
        {
            var slots = PlainLoop.Run(TestScenarios.Federation($$$"""
                slots: 130
                seed: {{{seed}}}
                mechanism: {{{mechanism}}}
                clouds: [{name: c, count: 3, policy: {{{policy}}},
                          prices: {dailySwing: 0.5, peakHour: 18}, arrivals: {load: 0.4, until: 100}}]
                """)).ToList();
            Assert.Equal(slots.Total(cloud => cloud.Arrived), slots.Total(cloud => cloud.Finished));
            return slots.Total(cloud => cloud.ResourceCost);
        }

        var costs = Enumerable.Range(1, 3)
            .Select(seed =>
                (Eager: Cost("eager", seed), Blind: Cost("deadline", seed),
                    Seeing: Cost("{name: deadline, foresight: 24}", seed)))
            .ToList();

        // The plan is a heuristic: under vcg, foresight does 2% worse with the first seed.
        Assert.All(costs, cost => Assert.True(Math.Max(cost.Blind, cost.Seeing) < 0.95 * cost.Eager, $"{cost}"));
        Assert.True(costs.Sum(cost => cost.Seeing) < costs.Sum(cost => cost.Blind));
    }

    [Fact]
    public void A_running_job_moves_when_its_egress_spread_over_its_remaining_slots_is_worth_it()
    {
        // Egress is 0.1 a job, and the refuge is 0.04 a slot cheaper: worth it for four slots, but not for two.
        Federation Running(int duration) => Script.Of(
            duration, Patient([1, 1, 1, 1, 1, 1], foresight: 0, maxDelay: 1, new Arrival(0, 0, 1)),
            Script.Cloud("refuge", 2, [9, 9, 0.96, 0.96, 0.96, 0.96]));

        Assert.Equal([1, 0], new[] { 5, 3 }.Select(duration => Running(duration).Run().Sum(slot => slot.Migrated)));
    }

    [Fact]
    public void A_price_curve_weighs_clouds_by_their_vms()
    {
        var curve = PriceCurve.Of(
            [new("dear", 21, 0, null), new("empty", 0, 0, null), new("cheap", 3, 0, null)], cloud => new[] { 8, 0, 2 }[cloud]);

        Assert.Equal([2, 5, .. Enumerable.Repeat(8.0, 10)], curve.Tiers);
    }

    private static CloudSpec Patient(
        double[] prices, int foresight, int maxDelay, Arrival arrival) => Script.Cloud("a", 100, prices, arrival) with
        {
            Policy = DeadlinePolicy.Kind.Defaults().With(DeadlinePolicy.Foresight, foresight),
            Control = new(1, 0, maxDelay, null),
        };
}
