using System.Globalization;
using System.Text.RegularExpressions;

namespace FederationActors.Cli.Tests;

/// <summary>
/// Three silos and the embedded run's results, made for the first test that needs them and mended for each later one.
/// </summary>
public sealed class ThreeSilos : IDisposable
{
    private readonly Lazy<ProcessCluster> _cluster = new(() => new());

    internal TempFolder Folder { get; } = new();

    internal string Scenario => Folder["s.yaml"];

    internal string Expected()
    {
        if (!Directory.Exists(Folder["embedded"]))
        {
            Folder.Write("s.yaml", """
                slots: 80
                control: {v: 200, maxDelay: 8}
                jobTypes: {maxVms: 2, maxDuration: 3}
                clouds:
                  - {name: calm, count: 200, servers: 10, egressPerGb: 0.002, prices: {volatility: 0.6}}
                  - {name: rushed, count: 100, servers: 5, policy: deadline, arrivals: {generate: bursty, load: 1.2}}
                """);
            using var run = Child.Fedsim(["run", Scenario, "--out", Folder["embedded"]]);
            run.Ends();
        }

        return Folder["embedded"];
    }

    internal ProcessCluster Cluster()
    {
        _cluster.Value.Fill(3);
        return _cluster.Value;
    }

    public void Dispose()
    {
        if (_cluster.IsValueCreated)
        {
            _cluster.Value.Dispose();
        }

        Folder.Dispose();
    }
}

[Collection(RealProcesses.Name)]
public sealed partial class ClusterFaultTests(ThreeSilos rig) : IClassFixture<ThreeSilos>
{
    private readonly string _out = rig.Folder[Guid.NewGuid().ToString("N")];
    private ProcessCluster _cluster;
    private string _run;

    [Fact]
    public void Three_silos_write_what_the_embedded_silo_writes()
    {
        var client = StartRun();

        AssertEndsAsEmbedded(client);
        Assert.Contains("\"silos\": 3", File.ReadAllText(Path.Combine(_out, "run.json")));
        Assert.All(_cluster.Silos, silo => Assert.Equal(
            ["127.0.0.1", "127.0.0.1"], Ports.ListenersOf(silo.Id).Select(each => $"{each.Address}")));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_run_survives_kill_9_of_a_silo(bool theAuctioneers)
    {
        var client = FrozenMidRun();

        Silo(theAuctioneers).Kill();
        client.Signal("CONT");

        AssertEndsAsEmbedded(client);
        AssertRecoveredFromStorage(client);
    }

    [Fact]
    public void A_run_survives_a_silo_that_is_frozen_until_declared_dead_and_then_thawed()
    {
        var client = FrozenMidRun();
        var frozen = Silo(theAuctioneers: true);

        // Thawed while the run goes on elsewhere, so that its old auctioneer and clouds wake up beside the new ones.
        frozen.Signal("STOP");
        client.Signal("CONT");
        client.WaitUntil(() => Epochs().Count > 1, "a new epoch");
        frozen.Signal("CONT");

        AssertEndsAsEmbedded(client);
        AssertRecoveredFromStorage(client);
        Assert.Contains("no longer part of the cluster", frozen.Ends(1).Log);
    }

    [Fact]
    public void A_run_survives_a_silo_joining_and_another_leaving()
    {
        var client = FrozenMidRun();
        var leaver = Silo(theAuctioneers: false);

        _cluster.Fill(4);
        var length = new FileInfo(Path.Combine(_out, "slots.csv")).Length;
        client.Signal("CONT");
        client.WaitUntil(() => new FileInfo(Path.Combine(_out, "slots.csv")).Length > length * 2, "rows from four silos");
        client.Signal("STOP");
        leaver.Signal("TERM");
        Assert.Contains("has left the cluster", leaver.Ends().Log);
        client.Signal("CONT");

        AssertEndsAsEmbedded(client);
        AssertRecoveredFromStorage(client);
    }

    [Fact]
    public void A_run_survives_a_restart_of_redis()
    {
        var client = FrozenMidRun();

        _cluster.Redis.Kill();
        client.Signal("CONT");
        client.WaitFor("The checkpoint storage failed");
        _cluster.StartRedis();

        AssertEndsAsEmbedded(client);
        AssertRecoveredFromStorage(client);
        Assert.Equal(3, _cluster.Silos.Count);
    }

    [Fact]
    public void A_killed_client_is_resumed_and_its_old_state_removed()
    {
        FrozenMidRun().Kill();

        var client = _cluster.Client(["resume", _out]);

        AssertEndsAsEmbedded(client);
        Assert.Matches("Resuming vcg at slot [1-7]0 of 80", client.Log);
    }

    [Fact]
    public void Several_clients_and_commands_share_the_cluster()
    {
        var run = StartRun();
        var experiment = rig.Folder.Write("experiment.yaml", """
            scenario: {slots: 10, clouds: [{name: c, count: 3, servers: 50}]}
            seeds: 3
            grid: {mechanism: [vcg, isolated]}
            """);
        string[][] commands = [["compare", rig.Scenario, "--slots", "5"], ["sweep", experiment]];

        var clients = Array.ConvertAll(commands, command => _cluster.Client([.. command, "--out", $"{_out}-{command[0]}"]));

        Array.ForEach(clients, client => client.Ends());
        AssertEndsAsEmbedded(run);
        foreach (var command in commands)
        {
            using var embedded = Child.Fedsim([.. command, "--out", $"{_out}-{command[0]}-embedded"]);
            embedded.Ends();
            Folders.AssertSame($"{_out}-{command[0]}-embedded", $"{_out}-{command[0]}");
        }
    }

    [Theory]
    [InlineData("TERM", 130)]
    [InlineData("KILL", 137)]
    public void An_embedded_run_is_resumed_after_a_signal(string signal, int exitCode)
    {
        var expected = rig.Expected();
        using var client = Child.Fedsim(["run", rig.Scenario, "--out", _out, "--checkpoint-every", "10"]);
        client.FreezeMidRun(_out);

        // TERM stands in for Ctrl-C, whose signal a test run that a shell started in the background would ignore.
        client.Signal(signal);
        client.Signal("CONT");
        client.Ends(exitCode);

        using var resume = Child.Fedsim(["resume", _out]);
        Assert.Matches("Resuming vcg at slot [1-7]0 of 80", resume.Ends().Log);
        Folders.AssertSame(expected, _out);
    }

    [GeneratedRegex(
        @"Auctioneer of run (?<run>\w+): 300 clouds, epoch \d+, from slot (?<slot>\d+), state from (?<source>[\w ]+)")]
    private static partial Regex EpochLine();

    private Child StartRun()
    {
        _cluster = rig.Cluster();
        rig.Expected();
        return _cluster.Client(["run", rig.Scenario, "--out", _out, "--checkpoint-every", "10"]);
    }

    private Child FrozenMidRun()
    {
        var client = StartRun();
        client.FreezeMidRun(_out);
        var keys = _cluster.StateKeys();
        _run = Regex.Match(Assert.Single(keys, key => key.EndsWith("/commit", StringComparison.Ordinal)), "[0-9a-f]{32}").Value;
        Assert.Equal(300, keys.Count(key => key.Contains(_run) && key.EndsWith("/snapshot-0", StringComparison.Ordinal)));
        return client;
    }

    private Child Silo(bool theAuctioneers) =>
        _cluster.Silos.First(silo => silo.Log.Contains($"Auctioneer of run {_run}") == theAuctioneers);

    private List<(int Slot, string Source)> Epochs() => [.. EpochLine().Matches(_cluster.SiloLogs)
        .Where(line => line.Groups["run"].Value == _run)
        .Select(line => (int.Parse(line.Groups["slot"].Value, CultureInfo.InvariantCulture), line.Groups["source"].Value))];

    /// <summary>Proves that the fault struck mid-run, and that the run went on from a checkpoint in Redis.</summary>
    private void AssertRecoveredFromStorage(Child client)
    {
        Assert.Contains("warning: Recovering at slot", client.Log);
        Assert.Contains(Epochs(), epoch => epoch is { Slot: >= 10, Source: "storage" });
    }

    private void AssertEndsAsEmbedded(Child client)
    {
        client.Ends();
        Folders.AssertSame(rig.Expected(), _out);
        Assert.Empty(_cluster.StateKeys());
        Assert.DoesNotContain(
            ProcessCluster.Password, client.Log + _cluster.SiloLogs + File.ReadAllText(Path.Combine(_out, "run.json")));
    }
}
