using System.CommandLine;
using FederationActors.Actors.Hosting;
using FederationActors.Cli.Options;

namespace FederationActors.Cli.Commands;

internal sealed class SiloCommand : Command
{
    private readonly Option<string> _config = Flags.Text("--config", "file", "The silo config.", required: true);
    private readonly Option<string> _port = Flags.Text("--port", "n", "Listen for other silos on this port.");
    private readonly Option<string> _gateway = Flags.Text("--gateway-port", "n", "Listen for clients on this port.");
    private readonly Option<string> _redis = HostingOptions.RedisFlag();
    private readonly Option<string> _otlp = HostingOptions.OtlpFlag();
    private readonly CatalogOptions _catalog;

    public SiloCommand()
        : base("silo", "Run one silo of a cluster, until Ctrl-C or SIGTERM.")
    {
        Array.ForEach([_config, _port, _gateway, _redis, _otlp], Add);
        _catalog = new(this);
        SetAction(RunAsync);
    }

    private Task RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        var config = HostingOptions.LoadConfig(
            parsed.GetRequiredValue(_config), parsed, (_port, "port"), (_gateway, "gatewayPort"), (_redis, "redis.address"));
        return ClusterSilo.RunAsync(config, _catalog.Load(parsed), HostingOptions.FindOtlp(parsed, _otlp), cancel);
    }
}
