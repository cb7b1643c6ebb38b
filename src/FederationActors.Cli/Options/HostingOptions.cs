using System.CommandLine;
using FederationActors.Actors.Client;
using FederationActors.Actors.Hosting;
using FederationActors.Actors.Telemetry;
using FederationActors.Core;
using FederationActors.Core.Kinds;

namespace FederationActors.Cli.Options;

/// <summary>Decides on which silos a command's runs take place.</summary>
internal sealed class HostingOptions
{
    private readonly Option<string> _cluster =
        Flags.Text("--cluster", "file", "Run on the cluster of this silo config, and not in this process.");

    private readonly Option<string> _redis = RedisFlag();
    private readonly Option<string> _otlp = OtlpFlag();

    public HostingOptions(Command command) => Array.ForEach([_cluster, _redis, _otlp], command.Add);

    public static Option<string> RedisFlag() =>
        Flags.Text("--redis", "host:port", "Use this Redis in place of the silo config's.");

    public static Option<string> OtlpFlag() =>
        Flags.Text("--otlp", "url", "Send traces and metrics to this OTLP receiver, such as Jaeger at http://localhost:4317.");

    /// <summary>Reads a silo config, with the environment and those of the flags that were given laid over it.</summary>
    public static SiloConfig LoadConfig(string path, ParseResult parsed, params (Option<string> Flag, string Key)[] flags) =>
        SiloConfigFile.Load(path, Environment.GetEnvironmentVariable, Flags.Changes(parsed, flags));

    public static OtlpSettings? FindOtlp(ParseResult parsed, Option<string> flag) =>
        OtlpSettings.Find(parsed.GetValue(flag), Environment.GetEnvironmentVariable, Warner(parsed));

    public async Task<Cluster> ConnectAsync(ParseResult parsed, Catalog catalog, CancellationToken cancel)
    {
        var (path, otlp, warn) = (parsed.GetValue(_cluster), FindOtlp(parsed, _otlp), Warner(parsed));
        if (path is null && parsed.GetValue(_redis) is not null)
        {
            throw new InputException(_redis.Name, "a run in this process uses no Redis", "Add --cluster FILE");
        }

        var cluster = path is null
            ? await EmbeddedSilo.StartAsync(catalog, otlp, cancel)
            : await ClusterClient.ConnectAsync(LoadConfig(path, parsed, (_redis, "redis.address")), catalog, cancel);
        if (path is not null && parsed.GetValue(_otlp) is not null)
        {
            warn("On a cluster the silos send all telemetry, so --otlp does nothing here. Give it to each 'fedsim silo'.");
        }

        cluster.Warn = warn;
        return cluster;
    }

    private static Action<string> Warner(ParseResult parsed)
    {
        var error = TextWriter.Synchronized(parsed.InvocationConfiguration.Error);
        return warning => error.WriteLine($"warning: {Terminal.Harmless(warning)}");
    }
}
