using System.CommandLine;
using FederationActors.Actors;

namespace FederationActors.Cli;

/// <summary>Decides on which silos a command's runs take place.</summary>
internal sealed class HostingOptions(Command command)
{
    public Task<Cluster> ConnectAsync(ParseResult parsed, Catalog catalog, CancellationToken cancel) =>
        parsed.CommandResult.Command == command ? EmbeddedSilo.StartAsync(catalog, cancel) : throw new InvalidOperationException();
}
