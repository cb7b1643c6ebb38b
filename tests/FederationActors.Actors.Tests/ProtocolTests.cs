using System.Collections.Concurrent;
using System.Net;
using FederationActors.Actors.Checkpoints;
using FederationActors.Actors.Client;
using FederationActors.Actors.Grains;
using FederationActors.Actors.Hosting;
using FederationActors.Core;
using FederationActors.Core.Kinds;
using FederationActors.Core.Model;
using FederationActors.Core.Rounds;
using FederationActors.Core.Spot;
using FederationActors.Results.Folders;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using Orleans.Configuration;
using Orleans.TestingHost;

namespace FederationActors.Actors.Tests;

public sealed class ProtocolTests(SabotagedSilos rig) : IClassFixture<SabotagedSilos>
{
    private static readonly Federation Pair = TestScenarios.Federation("{slots: 300, clouds: [{name: c, count: 2, servers: 5}]}");

    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_slow_reader_holds_the_run_back()
    {
        const int buffered = 64;
        var before = rig.Saboteur.Calls.GetValueOrDefault("Cloud.Step");
        int SlotsBegun() => (rig.Saboteur.Calls["Cloud.Step"] - before - 1) / 2;
        var request = new RunRequest(Pair, Recording.Plain) { CheckpointEvery = 0 };
        var read = 0;

        await foreach (var record in new Cluster(rig.Silos.Client).RunAsync(request, Cancel))
        {
            if (read++ == 0)
            {
                await TestSilos.UntilAsync(() => SlotsBegun() >= buffered);

                // A whole other run is time enough for one that is not held back to go on.
                await rig.Cluster.RunAsync(request with { Id = RunRequest.NewId() }, Cancel).ToListAsync(Cancel);
                before += 2 * (Pair.Slots + 1);
            }

            Assert.InRange(SlotsBegun(), record.Slot + 1, record.Slot + buffered);
        }

        Assert.Equal(Pair.Slots, read);
    }

    [Fact]
    public async Task Stale_and_repeated_calls_are_refused_and_change_nothing()
    {
        var (cloud, build) = (rig.Silos.Client.CloudsOf(RunRequest.NewId(), 1)[0], BuildIdentity.Of(Catalog.Core));
        var setup = new Page<CloudSetup>(0, 1, [], new(0, Pair.Clouds[0], Pair.Rules(), null));
        static CloudCall Bid(CallHeader header) => new(header, null, new(new(0, [])), []);
        await cloud.Load(2, build, setup);
        await cloud.Begin(new(2, 1), null);

        (CallHeader, string)[] refused = [(new(1, 2), "is in epoch 2, and refused epoch 1"), (new(2, 1), "out of order")];
        foreach (var (header, message) in refused)
        {
            Func<Task>[] calls =
            [
                () => cloud.Load(header.Epoch, build, setup), () => cloud.Begin(header, null),
                () => cloud.Step(Bid(header)),
                () => cloud.Save(header, 0, true, true), () => cloud.Fetch(header.Epoch, 0),
            ];
            await Assert.AllAsync(
                calls, async call => Assert.Contains(message, (await Assert.ThrowsAsync<FailureException>(call)).Message));
        }

        Assert.Equal(Pair.Clouds[0].Vms, ((SpotOffer)(await cloud.Step(Bid(new(2, 2)))).Offer).Ask.Vms);
    }

    [Fact]
    public async Task A_silo_with_another_build_or_without_a_plugin_is_refused()
    {
        var ours = BuildIdentity.Of(Catalog.Core);
        async Task<string> RefusalOf(BuildIdentity build) => (await Assert.ThrowsAsync<RunException>(async () =>
            await new Cluster(rig.Silos.Client) { Build = build }
                .RunAsync(new(Pair, Recording.Plain), Cancel).ToListAsync(Cancel))).Message;

        Assert.Contains("A silo runs fedsim", await RefusalOf(ours with { Build = "0.0.1" }));
        Assert.Contains("A silo lacks the plug-in mine.dll", await RefusalOf(ours with { Plugins = [("mine.dll", "00")] }));
    }

    [Theory]
    [InlineData("1.0.0+abc", "same", true)]
    [InlineData("1.0.0", "same", true)]
    [InlineData("1.0.0+def", "same", false)]
    [InlineData("1.0.0+abc", "edited", false)]
    [InlineData("1.0.0", "edited", false)]
    [InlineData("1.0.1", "same", false)]
    public void Builds_match_by_release_and_source_and_by_commit_where_both_know_it(string build, string source, bool match)
    {
        BuildIdentity one = new("1.0.0+abc", "same", []), other = new(build, source, []);

        Assert.Equal(match, Record.Exception(() => one.Require(other)) is null);
        Assert.Equal(match, Record.Exception(() => other.Require(one)) is null);
    }

    [Fact]
    public async Task A_long_poll_may_outlast_the_configured_timeout()
    {
        var clock = new FakeTimeProvider(DateTimeOffset.UtcNow);
        await using var silos = await TestSilos.StartAsync(
            1,
            configure: silo => silo.AddIncomingGrainCallFilter(call =>
            {
                clock.Advance(TimeSpan.FromSeconds(call.Grain is AuctioneerGrain && call.MethodName == "Read" ? 3 : 0));
                return call.Invoke();
            }),
            configureClient: client => client
                .Configure<ClientMessagingOptions>(options => options.ResponseTimeout = TimeSpan.FromSeconds(1))
                .Services.AddKeyedSingleton<TimeProvider>(TimeProviderNames.Messaging, clock));
        var cluster = new Cluster(silos.Client) { Warn = Assert.Fail };

        Assert.Equal(Pair.Slots, await cluster.RunAsync(new(Pair, Recording.Plain), Cancel).CountAsync(Cancel));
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
    public async Task A_slot_takes_one_call_per_silo_and_no_call_to_a_cloud_leaves_its_silo()
    {
        var steps = new ConcurrentQueue<(bool ToBroker, bool SameSilo)>();
        InProcessTestCluster silos = null;
        await using var owned = silos = await TestSilos.StartAsync(3, configure: silo => silo.AddIncomingGrainCallFilter(call =>
        {
            if (call.MethodName == "Step" && silos.TryGetGrainContext(call.SourceId.Value, out var caller))
            {
                var sameSilo = caller.Address.SiloAddress.Equals(call.TargetContext.Address.SiloAddress);
                steps.Enqueue((call.Grain is BrokerGrain, sameSilo));
            }

            return call.Invoke();
        }));
        var federation = TestScenarios.Federation("{slots: 10, clouds: [{name: c, count: 60, servers: 5}]}");

        await new Cluster(silos.Client).RunAsync(new(federation, Recording.Plain), Cancel).ToListAsync(Cancel);

        Assert.Equal(3 * 11, steps.Count(step => step.ToBroker));
        Assert.Equal(Enumerable.Repeat((false, true), 60 * 11), steps.Where(step => !step.ToBroker));
    }

    [Fact]
    public async Task A_checkpoint_holds_the_price_curves_once_and_resumes_to_the_same_records()
    {
        var federation = TestScenarios.Federation("""
            slots: 60
            clouds:
              - {name: plain, servers: 5}
              - {name: wary, count: 3, servers: 5, policy: deadline}
              - {name: seer, servers: 5, policy: {name: deadline, foresight: 3}}
            """);
        var (request, checkpoints) = (new RunRequest(federation, Recording.Plain), new List<Checkpoint>());
        var store = rig.Silos.Silos[0].ServiceProvider.GetRequiredService<CheckpointStore>();

        await rig.Cluster.RunAsync(request with { CheckpointEvery = 40, OnCheckpoint = checkpoints.Add }, Cancel)
            .CountAsync(Cancel);
        var resumed = await rig.Cluster.RunAsync(request with { Id = RunRequest.NewId(), From = checkpoints[0] }, Cancel)
            .ToListAsync(Cancel);

        Assert.Equal([0, 40, 0, 0, 0], checkpoints[0].Clouds.Select(cloud => store.Open(cloud).PastPrices.Length));
        Assert.Equal(ResultJson.Of(PlainLoop.Run(federation).Skip(40).ToList()), ResultJson.Of(resumed));
    }

    [Fact]
    public async Task A_run_whose_client_is_gone_removes_its_own_state()
    {
        var watcher = new Saboteur();
        await using var silos = await TestSilos.StartAsync(1, configure: watcher.Install);
        var request = new RunRequest(Pair, Recording.Plain) { CheckpointEvery = 1 };

        await using var reader = new Cluster(silos.Client).RunAsync(request, Cancel).GetAsyncEnumerator(Cancel);
        await reader.MoveNextAsync();
        await reader.MoveNextAsync();
        Assert.True(watcher.Calls["Commit.Write"] > 0);

        // As the collector does once the client has not called for long.
        Assert.True(silos.TryGetGrainContext(silos.Client.GetGrain<IAuctioneerGrain>(request.Id).GetGrainId(), out var idle));
        idle.Deactivate(new(DeactivationReasonCode.ActivationIdle, "Idle."), Cancel);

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
