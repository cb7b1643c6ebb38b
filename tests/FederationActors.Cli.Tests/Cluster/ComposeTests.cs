using System.Text.Json.Nodes;
using FederationActors.Actors;
using FederationActors.Actors.Hosting;

namespace FederationActors.Cli.Tests;

/// <summary>The compose file as Compose itself checks and resolves it, which needs no engine.</summary>
[Collection(TestProcess.OwnSilos)]
public sealed class ComposeTests
{
    private readonly JsonObject _services = Services();

    [Fact]
    public void Its_settings_configure_its_silos_and_client()
    {
        foreach (var name in new[] { "silo1", "silo2", "client" })
        {
            var service = _services[name];
            var config = SiloConfigFile.Load(
                Path.Combine(TestFiles.Repository, "silo-config", "local.json"), key => (string)service["environment"][key], []);
            Assert.NotNull(_services[config.Redis.Host]);
            Assert.Equal(name == "client" ? ("127.0.0.1", false) : (name, true), (config.Address, config.Insecure));
            Assert.Equal(name == "silo1", service["build"] is not null);
            Assert.Equal(($"fedsim:{Product.Release}", "never"), ((string)service["image"], (string)service["pull_policy"]));
        }
    }

    [Fact]
    public void Only_Jaeger_publishes_ports_and_only_on_loopback()
    {
        var (name, service) = Assert.Single(_services, each => each.Value["ports"] is not null);

        Assert.Equal("jaeger", name);
        Assert.All(service["ports"].AsArray(), port => Assert.Equal("127.0.0.1", (string)port["host_ip"]));
    }

    [Fact]
    public void A_silos_health_check_passes_only_while_it_runs()
    {
        var (service, port) = (_services["silo1"], $"{Ports.Free()}");
        string[] check = [.. service["healthcheck"]["test"].AsArray().Skip(1).Select(word =>
            ((string)word).Replace("$$", "$").Replace((string)service["environment"]["FEDSIM_HEALTH_PORT"], port))];
        void AssertCheckEnds(int exitCode)
        {
            using var shell = new Child(TestFiles.Program(check[0]), check[1..], ("FEDSIM_ADDRESS", "127.0.0.1"));
            shell.Ends(exitCode);
        }

        using var cluster = new ProcessCluster();
        var silo = cluster.StartSilo(("FEDSIM_HEALTH_PORT", port)).WaitFor("is ready");

        AssertCheckEnds(0);
        silo.Kill();
        AssertCheckEnds(1);
    }

    private static JsonObject Services()
    {
        using var folder = new TempFolder();
        using var compose = new Child(
            TestFiles.Program("docker-compose"),
            ["--file", Path.Combine(TestFiles.Repository, "compose.yaml"), "--profile", "client", "config", "--format", "json"],
            ("DOCKER_CONFIG", folder.Root),
            ("DOCKER_HOST", $"unix://{folder["no-engine"]}"));

        // A warning would stand before the JSON, and fail the test.
        return JsonNode.Parse(compose.Ends().Log)["services"].AsObject();
    }
}
