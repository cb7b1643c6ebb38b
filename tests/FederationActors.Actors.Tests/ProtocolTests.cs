using System.Net;
using Orleans.Configuration;

namespace FederationActors.Actors.Tests;

public sealed class ProtocolTests(SabotagedSilos rig) : IClassFixture<SabotagedSilos>
{
    private static readonly Federation Pair = TestScenarios.Federation("{slots: 300, clouds: [{name: c, count: 2, servers: 5}]}");

    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_slow_reader_holds_the_run_back()
    {
        const int buffered = 64;
        var before = rig.Saboteur.Calls.GetValueOrDefault("Cloud.Bid");
        int SlotsBegun() => (rig.Saboteur.Calls["Cloud.Bid"] - before) / 2;
        var request = new RunRequest(Pair, Recording.Plain) { CheckpointEvery = 0 };
        var read = 0;

        await foreach (var record in new Cluster(rig.Silos.Client).RunAsync(request, Cancel))
        {
            if (read++ == 0)
            {
                await TestSilos.UntilAsync(() => SlotsBegun() >= buffered);

                // Time enough for a run that is not held back to go on.
                await Task.Delay(300, Cancel);
            }

            Assert.InRange(SlotsBegun(), record.Slot + 1, record.Slot + buffered);
        }

        Assert.Equal(Pair.Slots, read);
    }

    [Fact]
    public async Task Calls_from_a_stale_epoch_are_refused_and_change_nothing()
    {
        var cloud = rig.Silos.Client.CloudsOf(RunRequest.NewId(), 1)[0];
        var share = new CloudShare(0, Pair.Clouds[0], Pair.Rules(), null, Software.Of(Catalog.Core));
        await cloud.Load(2, share);
        await cloud.Begin(2, null);

        Func<Task>[] stale =
        [
            () => cloud.Load(1, share), () => cloud.Begin(1, null), () => cloud.Bid(new(1), new(0, [])),
            () => cloud.Settle(new(1), new(0, [], [], 0)), () => cloud.Save(1, 0, send: true),
        ];
        foreach (var call in stale)
        {
            Assert.Contains("is in epoch 2, and refused epoch 1", (await Assert.ThrowsAsync<SetbackException>(call)).Message);
        }

        Assert.Equal(Pair.Clouds[0].Vms, (await cloud.Bid(new(2), new(0, []))).Ask.Vms);
    }

    [Theory]
    [InlineData("0.0.1", "A silo runs fedsim")]
    [InlineData(null, "A silo lacks the plug-in mine.dll")]
    public async Task A_silo_with_other_software_than_the_client_is_refused(string? release, string message)
    {
        var cluster = new Cluster(rig.Silos.Client) { Software = new(release ?? Product.Release, [("mine.dll", "00")]) };

        var error = await Assert.ThrowsAsync<RunException>(
            async () => await cluster.RunAsync(new(Pair, Recording.Plain), Cancel).ToListAsync(Cancel));

        Assert.Contains(message, error.Message);
    }

    [Fact]
    public async Task Clouds_spread_evenly_over_the_silos()
    {
        await using var silos = await TestSilos.StartAsync(3);
        var federation = TestScenarios.Federation("{slots: 1, clouds: [{name: c, count: 300, servers: 1}]}");

        await foreach (var _ in new Cluster(silos.Client)
            .RunAsync(new RunRequest(federation, Recording.Plain) { Id = "even" }, Cancel))
        {
            var counts = (await silos.Client.GetGrain<IManagementGrain>(0).GetSimpleGrainStatistics(Cancel))
                .Where(silo => silo.GrainType.Contains(nameof(CloudGrain))).Select(silo => silo.ActivationCount).ToList();
            Assert.Equal(300, counts.Sum());
            Assert.All(counts, count => Assert.InRange(count, 80, 120));
        }
    }

    [Fact]
    public async Task A_run_whose_client_is_gone_removes_its_own_state()
    {
        var watcher = new Saboteur();
        static void CollectSoon(GrainCollectionOptions options)
        {
            options.CollectionQuantum = TimeSpan.FromSeconds(1);
            options.ClassSpecificCollectionAge[typeof(AuctioneerGrain).FullName] = TimeSpan.FromSeconds(2);
        }

        await using var silos =
            await TestSilos.StartAsync(
                1, configure: silo => watcher.Install(silo.Configure<GrainCollectionOptions>(CollectSoon)));
        var request = new RunRequest(Pair, Recording.Plain) { CheckpointEvery = 1 };

        await using var reader = new Cluster(silos.Client).RunAsync(request, Cancel).GetAsyncEnumerator(Cancel);
        await reader.MoveNextAsync();
        await reader.MoveNextAsync();
        Assert.True(watcher.Calls["Commit.Write"] > 0);

        await TestSilos.UntilAsync(() => watcher.StoredKeys.IsEmpty);
    }

    [Fact]
    public async Task The_embedded_silo_listens_on_loopback_only()
    {
        await using var cluster = await EmbeddedSilo.StartAsync(Catalog.Core, Cancel);

        var listeners = Ports.ListenersOf(Environment.ProcessId);

        Assert.NotEmpty(listeners);
        Assert.All(listeners, listener => Assert.True(IPAddress.IsLoopback(listener.Address), $"It listens on {listener}."));
    }
}
