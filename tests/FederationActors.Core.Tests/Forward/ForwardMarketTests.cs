using FederationActors.Core.Forward;
using FederationActors.Core.Kinds;
using FederationActors.Core.Model;
using FederationActors.Core.Policies;
using FederationActors.Core.Policies.Deadline;
using FederationActors.Core.Rounds;
using FederationActors.Core.Strategies;

namespace FederationActors.Core.Tests;

public class ForwardMarketTests
{
    [Fact]
    public void A_job_as_wide_as_its_host_runs_where_its_whole_duration_is_cheapest()
    {
        // In the job's first slot b is the cheapest, and over its three slots c is.
        var federation = Forward(
            new("wide", 10, 3, 1), maxDelay: 1,
            Script.Cloud("a", 10, [9, 9, 9, 9, 9], new Arrival(0, 0, 1)),
            Script.Cloud("b", 10, [1, 1, 5, 5, 5]),
            Script.Cloud("c", 10, [2, 2, 2, 2, 2]));

        var slots = PlainLoop.Run(federation).Select(record => record.Clouds).ToList();

        Assert.Equal([0, 10, 10, 10, 0], slots.Select(clouds => clouds[2].HostedVms));
        Assert.Equal([0, 20, 20, 20, 0], slots.Select(clouds => clouds[0].ResourceCost));
        Assert.All(slots[1..4], clouds => Assert.True(clouds[0].Payment >= 20 && clouds[2].Payment == -clouds[0].Payment));
    }

    [Theory]
    [InlineData("deadline", 3)]
    [InlineData("eager", 1)]
    public void Deadline_orders_the_least_price_and_eager_the_earliest_start(string policy, int start)
    {
        var federation = Forward(new("job", 1, 1, 1), 4, Script.Cloud("a", 100, [5, 5, 4, 1, 6, 6], new Arrival(0, 0, 1)));
        var cloud = federation.Clouds[0];

        var slots = (federation with { Clouds = [cloud with { Policy = policy == "eager" ? Eager : cloud.Policy }] }).Run();

        Assert.Equal(start, slots.FindIndex(slot => slot.Started == 1));
    }

    [Fact]
    public void Narrow_jobs_do_not_starve_a_wide_one()
    {
        Arrival[] arrivals =
            [new(0, 0, 4), new(1, 0, 4), new(1, 1, 1), .. Enumerable.Range(2, 10).Select(slot => new Arrival(slot, 0, 2))];
        var federation = Forward(new("narrow", 1, 3, 1), 8, Script.Cloud("a", 10, [.. Enumerable.Repeat(1.0, 30)], arrivals));
        var cloud = federation.Clouds[0];

        var slots = (federation with
        {
            JobTypes = [.. federation.JobTypes, new("wide", 10, 2, 1)],
            Clouds = [cloud with { Queues = [cloud.Queues[0], cloud.Queues[0]] }],
        }).Run();

        Assert.Equal((29, 0), (slots.Sum(slot => slot.Finished), slots.Sum(slot => slot.Dropped)));
    }

    [Fact]
    public void A_job_that_would_cost_more_than_its_penalty_is_dropped_at_its_deadline()
    {
        var slots = Forward(new("job", 2, 1, 1), 2, Script.Cloud("a", 10, [600, 600, 600, 600], new Arrival(0, 0, 3))).Run();

        Assert.Equal([0, 0, 3, 0], slots.Select(slot => slot.Dropped));
        Assert.Equal((new CostParts(0, 0, 3000), 6), (slots[2].Costs, slots[2].DroppedVmSlots));
    }

    [Fact]
    public void A_price_beyond_foresight_changes_no_decision_and_its_host_bears_the_loss()
    {
        List<CloudSlot[]> Run(double latePrice)
        {
            var federation = Forward(
                new("job", 1, 3, 1), 1, Script.Cloud("a", 0, [9, 9, 9, 9], new Arrival(0, 0, 1)),
                Script.Cloud("b", 100, [1, 1, 1, latePrice]));
            var policy = DeadlinePolicy.Kind.Defaults().With(DeadlinePolicy.Foresight, 1);
            var records = PlainLoop.Run(federation.WithClouds(cloud => cloud with { Policy = policy }));
            return [.. records.Select(record => record.Clouds)];
        }

        var (calm, spiked) = (Run(1), Run(50));

        Assert.Equal(calm.Select(clouds => clouds[0].NetCost), spiked.Select(clouds => clouds[0].NetCost));
        Assert.Equal(49, spiked[3][1].NetCost - calm[3][1].NetCost, 1e-9);
        Assert.Equal(50, spiked[3][0].ResourceCost);
    }

    [Theory]
    [InlineData(0.5, 1, 1)]
    [InlineData(3.5, 0, 0)]
    [InlineData(double.PositiveInfinity, 0, 0)]
    public void A_job_leaves_home_only_where_it_may_and_saves_more_than_its_data_costs(double perVm, int host, double egress)
    {
        var federation = Forward(
            new("job", 2, 3, 1), 1, Script.Cloud("a", 100, [2, 2, 2, 2], new Arrival(0, 0, 1)),
            Script.Cloud("b", 100, [1, 1, 1, 1]));
        var owner = federation.Clouds[0] with { Queues = [new(1000, 0, 0, Reach: 1)] };

        var slots = (federation with { Places = new([[0], [perVm]]), Clouds = [owner, federation.Clouds[1]] }).Run();

        Assert.Equal([new(host, 2)], slots[1].Tenancies);
        Assert.Equal([0, egress, 0, 0], slots.Select(slot => slot.Costs.Egress));
    }

    [Fact]
    public void A_slightly_higher_limit_does_not_buy_the_first_choice_of_host()
    {
        Arrival[] arrivals = [.. Enumerable.Range(0, 100).Select(slot => new Arrival(slot, 0, 2))];
        double[] Flat(double price) => [.. Enumerable.Repeat(price, 101)];
        var overbid = ScalingStrategy.Shade.Defaults().With("factor", 1.001);
        var federation = Forward(
            new("job", 1, 1, 1), 1, Script.Cloud("liar", 0, Flat(9), arrivals) with { Strategy = overbid },
            Script.Cloud("honest", 0, Flat(9), arrivals), Script.Cloud("cheap", 2, Flat(1)), Script.Cloud("dear", 20, Flat(2)));

        Assert.InRange(federation.Run().Count(slot => slot.Tenancies is [{ Host: 2 }]), 30, 70);
    }

    [Theory]
    [InlineData("markup", 2, 100, 8)]
    [InlineData("withhold", 0.05, 100, 5)]
    [InlineData("shade", 0.0005, 100, 0)]
    [InlineData("hide", 0.5, 100, 4)]
    public void A_strategy_distorts_the_curve_and_the_orders(string name, double factor, int vms, long started)
    {
        var strategy = Catalog.Core.Strategies.Single(kind => kind.Name == name).Defaults().With("factor", factor);
        var cloud = Script.Cloud("a", vms, [1, 1, 1], new Arrival(0, 0, 8)) with { Strategy = strategy };

        var slot = Forward(new("job", 1, 1, 1), 1, cloud).Run()[1];

        Assert.Equal((true, started, name == "markup" ? 2 : 1), (slot.Misreported, slot.Started, slot.Quote.Value.Ask));
    }

    [Theory]
    [InlineData("policy: paper", "the policy paper")]
    [InlineData("control: {frame: 6}", "'frame'")]
    [InlineData("control: {maxDelay: null}", "'maxDelay: null'")]
    [InlineData("jobTypes: {g1w1: {maxDrops: 1}}", "'maxDrops'")]
    public void What_has_no_meaning_here_is_refused(string keys, string named) => Assert.Contains(
        $"cloud 'a': {named} has no meaning under forward",
        Assert.Throws<InputException>(
            () => TestScenarios.Load($"{{mechanism: forward, clouds: [{{name: a, {keys}}}]}}")).Message);

    [Theory]
    [InlineData("lyapunov", 1)]
    [InlineData("deadline", 0)]
    public void The_default_policy_is_said_to_order_as_deadline_does(string policy, int warnings) => Assert.Equal(
        warnings,
        TestScenarios.Load($"{{mechanism: forward, clouds: [{{name: a, policy: {policy}}}]}}").Warnings()
            .Count(warning => warning.Contains("orders as deadline does", StringComparison.Ordinal)));

    [Theory]
    [InlineData(4, 0, 1, 1, 9, true, "were not ordered")]
    [InlineData(1, 2, 1, 1, 9, true, "after its deadline")]
    [InlineData(1, 0, 2, 1, 9, true, "another price")]
    [InlineData(1, 0, 0.5, 0.5, 9, true, "less than it asked")]
    [InlineData(1, 0, 6, 6, 9, true, "more than it bid")]
    [InlineData(1, 0, 1, 1, 9, false, "without trade")]
    [InlineData(3, 0, 1, 1, 2, true, "were not offered")]
    [InlineData(1, 0, 1, 1, 9, true, "may not run", 1)]
    [InlineData(1, 0, 1, 1, 9, true, "more than it bid", 2)]
    public void A_contract_that_breaks_a_promise_stops_the_run(
        long jobs, int start, double price, double rate, long freeVms, bool allowsTrade, string cause, int reach = 0)
    {
        var federation = Forward(new("job", 1, 1, 1), 1, Script.Cloud("a", 10, [1]), Script.Cloud("b", 10, [1])) with
        {
            Mechanism = ForwardMarket.Kind.Defaults().With(ForwardMarket.Trade, allowsTrade ? "true" : "false"),
            Places = new([[0], [double.PositiveInfinity], [4.5]]),
        };
        var offer = new ForwardOffer(
            [freeVms, freeVms, freeVms], [1, 1, 1], [new(new(1, 1, 1, 5, false, reach), 3)], [], []);
        var book = new ContractBook(7, [offer, offer], federation.Auction());

        var error = Assert.Throws<RunException>(() => book.Sign(0, 0, new(1, start, jobs, price), [rate, rate, rate]));

        Assert.Contains("slot 7", error.Message);
        Assert.Contains(cause, error.Message);
    }

    private static Choice Eager => EagerPolicy.Kind.Defaults();

    private static Federation Forward(JobType type, int maxDelay, params CloudSpec[] clouds) => new(
        clouds[0].Prices.Length, 1, ForwardMarket.Kind.Defaults(), [type],
        [.. clouds.Select(cloud => cloud with
        {
            Policy = DeadlinePolicy.Kind.Defaults().With(DeadlinePolicy.Foresight, 24),
            Control = new(1, 0, maxDelay, null),
            Queues = [new(1000, 0, 0)],
        })]);
}
