using FederationActors.Core.Kinds;
using FederationActors.Core.Mechanisms;
using FederationActors.Core.Model;
using FederationActors.Core.Policies.Deadline;
using FederationActors.Core.Strategies;
using FederationActors.Scenarios;

namespace FederationActors.Core.Tests;

/// <summary>Runs to which release 0.1.0 gave wrong answers.</summary>
public class CorrectedResultTests
{
    [Theory]
    [InlineData("virtual-queue", 0.525, 1.0533)]
    [InlineData("cloud-sized-job", 7.96, 1)]
    public void A_run_costs_what_was_worked_out_for_it(string name, double cost, double meanDelay)
    {
        var slots = Case(name).Run();

        var delays = slots.SelectMany(slot => slot.Delays).ToList();
        Assert.Equal(cost, slots.Sum(slot => slot.ResourceCost), 0.005);
        Assert.Equal(meanDelay, (double)delays.Sum(each => each.Slots * each.Jobs) / delays.Sum(each => each.Jobs), 0.00005);
    }

    [Theory]
    [InlineData(8, 4, 2)]
    [InlineData(256, 256, 1)]
    [InlineData(1000, 250, 4)]
    public void Under_deadline_jobs_that_fill_their_cloud_exactly_start_at_once(int cloudVms, int jobVms, long jobs)
    {
        double[] prices = [.. Enumerable.Range(0, 60).Select(slot => 0.01 + (0.0001 * slot))];
        var cloud = Script.Cloud("a", cloudVms, prices, new Arrival(30, 0, jobs)) with
        {
            Policy = DeadlinePolicy.Kind.Defaults().With(DeadlinePolicy.Foresight, 24),
        };

        var slots = new Federation(60, 1, IsolatedMechanism.Kind.Defaults(), [new("job", jobVms, 1, 0)], [cloud]).Run();

        Assert.Equal(jobs, slots[31].Started);
    }

    [Theory]
    [InlineData("isolated")]
    [InlineData("forward-alone")]
    public void Without_trade_a_cloud_acts_on_the_truth_and_the_run_says_so(string mechanism)
    {
        var scenario = Load("liar-in-baseline").Under(mechanism, "test");
        var federation = scenario.Federation;
        var honest = federation.WithClouds(cloud => cloud with { Strategy = TruthfulStrategy.Kind.Defaults() });

        Assert.Equal(
            honest.Run(1).Select(slot => (slot.ResourceCost, false)),
            federation.Run(1).Select(slot => (slot.ResourceCost, slot.Misreported)));
        Assert.Contains(scenario.Warnings(), warning => warning.Contains("acts on the truth", StringComparison.Ordinal));
    }

    private static Scenario Load(string name) =>
        ScenarioFile.Open(TestFiles.Case($"faults/{name}/scenario.yaml")).Load(Catalog.Core);

    private static Federation Case(string name) => Load(name).Federation;
}
