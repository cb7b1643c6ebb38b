using FederationActors.Actors.Grains;
using FederationActors.Actors.Hosting;
using FederationActors.Analysis.Runs;
using FederationActors.Core.Kinds;
using FederationActors.Core.Rounds;
using FederationActors.Results.Folders;

namespace FederationActors.Actors.Tests;

public sealed class SameBytesTests : IDisposable
{
    private const string Busy = """
        slots: 40
        control: {v: 200, frame: 12, maxDelay: 6, maxDrops: 1, maxArrivals: 6}
        clouds:
          - {name: calm, count: 12, servers: 30, egressPerGb: 0.002, prices: {volatility: 0.6}}
          - {name: rushed, count: 8, servers: 20, policy: eager, arrivals: {generate: bursty, load: 1.5}}
          - {name: tied, count: 4, servers: 10, prices: {constant: 0.03}}
        """;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("vcg")]
    [InlineData("isolated")]
    public async Task Two_silos_one_silo_and_a_plain_loop_write_the_same_files(string mechanism)
    {
        var cancel = TestContext.Current.CancellationToken;
        var scenario = TestScenarios.Load(Busy).Under(mechanism, "test");
        Simulation Plan(string name) => new(scenario, new(_folder[name]), Trades: true);

        var plain = Plan("plain");
        var summary =
            await plain.RecordAsync(PlainLoop.Run(scenario.Federation, null, plain.Recording()).ToAsyncEnumerable(), silos: 0);
        await using (var embedded = await EmbeddedSilo.StartAsync(Catalog.Core, cancel))
        {
            await Plan("one").RunAsync(embedded, cancel: cancel);
        }

        await using var silos = await TestSilos.StartAsync(2);
        SimpleGrainStatistic[] statistics = null;

        // The run waits for the answer, or it could end and release its grains first.
        await Plan("two").RunAsync(
            new(silos.Client),
            _ => statistics ??= silos.Client.GetGrain<IManagementGrain>(0).GetSimpleGrainStatistics().GetAwaiter().GetResult(),
            cancel);

        Assert.True(summary.Totals is { Dropped: > 0, Rejected: > 0, Started: > 0 });
        Assert.Equal(mechanism == "vcg", summary.Totals.Migrated > 0);
        Assert.Equal(
            2, statistics.Count(silo => silo.GrainType.Contains(nameof(CloudGrain)) && silo.ActivationCount > 0));
        foreach (var file in new[] { "summary.json", "slots.csv", "trades.csv", "details.json", "scenario.yaml" })
        {
            Assert.Equal(File.ReadAllText(_folder[$"plain/{file}"]), File.ReadAllText(_folder[$"one/{file}"]));
            Assert.Equal(File.ReadAllText(_folder[$"plain/{file}"]), File.ReadAllText(_folder[$"two/{file}"]));
        }
    }

    [Fact]
    public async Task Embedded_silos_and_their_runs_do_not_disturb_each_other()
    {
        var federation = TestScenarios.Federation(Busy);
        var expected = ResultJson.Of(PlainLoop.Run(federation).ToList());

        var results = await Task.WhenAll(Enumerable.Range(0, 3).Select(async _ =>
        {
            await using var cluster = await EmbeddedSilo.StartAsync(Catalog.Core);
            return await Task.WhenAll(
                Enumerable.Range(0, 2).Select(async _ => await cluster.RunAsync(new(federation, Recording.Plain)).ToListAsync()));
        }));

        Assert.All(results.SelectMany(runs => runs), records => Assert.Equal(expected, ResultJson.Of(records)));
    }
}
