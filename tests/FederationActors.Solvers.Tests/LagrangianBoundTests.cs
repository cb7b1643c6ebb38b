using CsCheck;
using FederationActors.Core;
using FederationActors.Solvers.Bound;
using static FederationActors.Solvers.Tests.Federations;

namespace FederationActors.Solvers.Tests;

public class LagrangianBoundTests
{
    /// <summary>These have migration, drops, frames, admission control, negative prices and unfinished jobs.</summary>
    [Fact]
    public void It_never_exceeds_the_LP() => Small().Check(federation => Assert.InRange(
        LagrangianBound.ResourceCost(federation), double.MinValue, LinearBound.ResourceCost(federation) + 1e-6), count: 30);

    /// <summary>The search is a heuristic, so this is no property: a rare small federation ends 3% below.</summary>
    [Fact]
    public void On_a_fixed_sample_it_comes_close_to_the_LP()
    {
        var binding = 0;
        Assert.All(Small().Array[80].Generate(new PCG(1, 1), null, out _), federation =>
        {
            var (exact, relaxed) = (LinearBound.ResourceCost(federation), LagrangianBound.ResourceCost(federation));
            var roomy = federation.WithClouds(cloud => cloud with { VmsPerServer = cloud.Vms >= 4 ? 1000 : 1 });
            Assert.InRange(relaxed, exact - (0.01 * (Math.Abs(exact) + 1)), exact + 1e-6);
            binding += LinearBound.ResourceCost(roomy) < exact - (0.05 * (Math.Abs(exact) + 1)) ? 1 : 0;
        });
        Assert.InRange(binding, 30, 80);
    }

    [Theory]
    [InlineData(0.5, 0)]
    [InlineData(0.9, 0.01)]
    [InlineData(1.6, 0.12)]
    public void With_wide_and_long_jobs_it_is_within_a_percent_of_the_LP(double load, double egress)
    {
        var federation = Parse($$"""
            slots: 40
            control: {maxDelay: 6}
            jobTypes: [{vms: 1, duration: 1}, {vms: 2, duration: 5}, {vms: 3, duration: 7}, {vms: 30, duration: 8}]
            clouds:
              - {name: small, servers: 2, egressPerGb: {{egress}}, prices: {mean: 0.02}, arrivals: {load: {{load}} } }
              - {name: large, count: 2, servers: 4, egressPerGb: {{egress}}, arrivals: {load: {{load}} } }
            """);
        Assert.InRange(LagrangianBound.ResourceCost(federation) / LinearBound.ResourceCost(federation), 0.99, 1 + 1e-9);
    }

    [Fact]
    public void With_no_jobs_it_is_0() =>
        Assert.Equal(0, LagrangianBound.ResourceCost(Of(new("job", 1, 2, 1), Cloud("a", 4, [-1, 3, 0]))));

    [Fact]
    public void A_scenario_that_needs_too_many_steps_is_refused_with_the_limit()
    {
        var federation = Parse("""
            slots: 4000
            jobTypes: [{vms: 1, duration: 2000}]
            clouds: [{name: c, count: 10}]
            """);
        Assert.Contains(
            "limit of 10000000000", Assert.Throws<InputException>(() => OfflineBound.ResourceCost(federation)).Message);
    }
}
