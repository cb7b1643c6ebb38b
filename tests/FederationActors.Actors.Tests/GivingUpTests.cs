using FederationActors.Analysis;
using Orleans.Configuration;

namespace FederationActors.Actors.Tests;

public sealed class GivingUpTests
{
    private const string Scenario =
        "{slots: 12, clouds: [{name: good, count: 2, servers: 5}, {name: odd, servers: 5, policy: odd}]}";

    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_cloud_that_keeps_throwing_ends_the_run_with_its_name_and_slot()
    {
        var tries = 0;
        var catalog = WithPolicy(() => throw new InvalidOperationException($"try {++tries}"));
        await using var cluster = await EmbeddedSilo.StartAsync(catalog, Cancel);

        var (records, error) = await RunToFailureAsync(cluster, catalog);

        Assert.Contains("cloud 'odd' failed in slot 7: try 3. Gave up after 3 tries.", error.Message);
        Assert.Equal((7, 3), (records, tries));
    }

    [Fact]
    public async Task A_cloud_that_throws_once_changes_no_record()
    {
        var (tries, warnings) = (0, new List<string>());
        var catalog = WithPolicy(() => _ = tries++ == 0 ? throw new InvalidOperationException("out of luck") : 0);
        var federation = TestScenarios.Federation(Scenario, catalog);
        await using var cluster = await EmbeddedSilo.StartAsync(catalog, Cancel);
        cluster.Warn = warnings.Add;

        var records = await cluster.RunAsync(new(federation, Recording.Plain), Cancel).ToListAsync(Cancel);

        Assert.Equal(ResultJson.Of(PlainLoop.Run(federation, catalog).ToList()), ResultJson.Of(records));
        Assert.Contains("out of luck", Assert.Single(warnings));
    }

    [Fact]
    public async Task A_cloud_that_never_answers_ends_the_run_with_its_name_and_slot()
    {
        using var gate = new ManualResetEventSlim();
        var catalog = WithPolicy(() => gate.Wait(Cancel));
        var timeout = TimeSpan.FromSeconds(4);
        await using var silos = await TestSilos.StartAsync(
            1, catalog, silo => silo.Configure<SiloMessagingOptions>(options => options.ResponseTimeout = timeout));
        try
        {
            var inSilo = (IGrainFactory)silos.Silos[0].ServiceProvider.GetService(typeof(IGrainFactory));
            var (records, error) = await RunToFailureAsync(new(inSilo), catalog);

            Assert.Equal((7, "Cloud 'odd' did not answer in slot 7. Gave up after 3 tries."), (records, error.Message));
        }
        finally
        {
            gate.Set();
        }
    }

    [Fact]
    public async Task A_cluster_that_keeps_failing_ends_the_run_with_the_cause()
    {
        var (saboteur, catalog) = (new Saboteur(), WithPolicy(() => { }));
        Enumerable.Range(0, 100).ToList().ForEach(_ => saboteur.Plan("Auctioneer.Start", 0, Harm.LoseCall));
        await using var silos = await TestSilos.StartAsync(1, catalog, saboteur.Install);

        var (_, error) = await RunToFailureAsync(new(silos.Client) { Patience = TimeSpan.FromSeconds(1) }, catalog);

        Assert.Equal("The cluster has been failing for 1 s at slot 0: An injected fault in Auctioneer.Start.", error.Message);
    }

    private static Catalog WithPolicy(Action inSlot7) =>
        Catalog.Core with { Policies = [.. Catalog.Core.Policies, new("odd", _ => new OddPolicy(inSlot7))] };

    private static async Task<(int Records, RunException Error)> RunToFailureAsync(Cluster cluster, Catalog catalog)
    {
        var (plan, records) = (new RunPlan(TestScenarios.Load(Scenario, catalog)), 0);
        var error = await Assert.ThrowsAsync<RunException>(() => plan.RunAsync(cluster, _ => records++, Cancel));
        return (records, error);
    }

    private sealed class OddPolicy(Action inSlot7) : IPolicy
    {
        public void Bid(CloudView cloud, IList<JobBid> bids)
        {
            if (cloud.Slot == 7)
            {
                inSlot7();
            }
        }
    }
}
