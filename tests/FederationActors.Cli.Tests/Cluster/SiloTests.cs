using System.Net;

namespace FederationActors.Cli.Tests;

[Collection(RealProcesses.Name)]
public sealed class SiloTests : IDisposable
{
    private static readonly string[] SmallRun = ["run", "--slots", "3", "--mechanism", "isolated"];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Only_a_client_with_a_trusted_certificate_gets_in()
    {
        var (ours, theirs) = (TestAuthority.Create(_folder, "ours"), TestAuthority.Create(_folder, "theirs"));
        using var cluster = new ProcessCluster();
        var silo = cluster.StartSilo(ours.Variables).WaitFor("mutual TLS");
        cluster.StartSilo(ours.Variables).WaitFor("is ready");

        // The first trusts the silos, so only their check of it can refuse it. The second must refuse the silos.
        (string, string)[][] refused =
            [(theirs with { Authority = ours.Authority }).Variables, (ours with { Authority = theirs.Authority }).Variables, []];
        Assert.All(refused.Select(variables => cluster.Client(SmallRun, variables)).ToList(), client =>
            Assert.StartsWith("error: No silo of cluster 'fedsim'", client.Ends(1).Log));
        Assert.DoesNotContain("Auctioneer", cluster.SiloLogs);

        cluster.Client(SmallRun, ours.Variables).Ends();
        silo.WaitUntil(() => cluster.SiloLogs.Contains("Auctioneer"), "the trusted client's run");
    }

    [Fact]
    public void Redis_is_reached_over_tls_with_a_password_that_no_log_shows()
    {
        var (ours, theirs, port) = (TestAuthority.Create(_folder, "ours"), TestAuthority.Create(_folder, "theirs"), Ports.Free());
        using var cluster = new ProcessCluster(
            "--tls-port", $"{port}", "--tls-cert-file", ours.Certificate, "--tls-key-file", ours.Key, "--tls-auth-clients", "no");
        cluster.Variables.AddRange(
            ("FEDSIM_REDIS_ADDRESS", $"127.0.0.1:{port}"),
            ("FEDSIM_REDIS_TLS", "true"),
            ("FEDSIM_REDIS_AUTHORITY", ours.Authority));
        cluster.StartSilo().WaitFor("is ready");

        var wrongPassword = cluster.Client(SmallRun, ("FEDSIM_REDIS_PASSWORD", "hunter2"));
        var wrongAuthority = cluster.Client(SmallRun, ("FEDSIM_REDIS_AUTHORITY", theirs.Authority));
        var right = cluster.Client([.. SmallRun, "--checkpoint-every", "1"]);

        Assert.Contains("refused this login", wrongPassword.Ends(1).Log);
        Assert.StartsWith("error: Redis at", wrongAuthority.Ends(1).Log);
        var logs = right.Ends().Log + wrongPassword.Log + wrongAuthority.Log + cluster.SiloLogs;
        Assert.All([ProcessCluster.Password, "hunter2"], secret => Assert.DoesNotContain(secret, logs));
    }

    [Fact]
    public void Health_and_the_dashboard_answer_on_their_own_ports_and_a_cluster_that_is_gone_is_explained()
    {
        var (health, dashboard) = (Ports.Free(), Ports.Free());
        using var cluster = new ProcessCluster();
        Assert.StartsWith("error: No silo has joined", cluster.Client(SmallRun).Ends(1).Log);
        var silo =
            cluster.StartSilo(("FEDSIM_HEALTH_PORT", $"{health}"), ("FEDSIM_DASHBOARD_PORT", $"{dashboard}")).WaitFor("is ready");

        Assert.All(["/healthz", "/readyz"], path => Assert.Equal((HttpStatusCode.OK, "Active\n"), MockServer.Get(health, path)));
        Assert.Equal(HttpStatusCode.NotFound, MockServer.Get(health, "/").Status);
        Assert.Contains("Orleans", MockServer.Get(dashboard, "/").Text);
        Assert.Contains("cannot listen", cluster.StartSilo(("FEDSIM_HEALTH_PORT", $"{health}")).Ends(2).Log);

        silo.Kill();
        Assert.StartsWith("error: No silo of cluster", cluster.Client(SmallRun).Ends(1).Log);
        cluster.Redis.Kill();
        Assert.Contains("cannot be reached", cluster.Client(SmallRun).Ends(1).Log);
    }

    [Fact]
    public async Task Unsafe_or_senseless_flags_are_refused_before_anything_starts()
    {
        (await CommandLine.Run("silo", "--config", _folder.Write("open.json", """{"address": "0.0.0.0"}"""))).Refused(
            "mutual TLS", "insecure");
        (await CommandLine.Run("silo", "--config", _folder.Write("silo.json", "{}"), "--port", "many")).Refused("--port");
        (await CommandLine.Run("run", "--redis", "localhost:1")).Refused("--cluster");
        (await CommandLine.Run("run", "--otlp", "localhost:4317")).Refused("--otlp", "http://");
        (await CommandLine.Run("run", "--checkpoint-every", "-1")).Refused("--checkpoint-every");
    }
}
