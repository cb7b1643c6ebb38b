using System.CommandLine;
using FederationActors.Core.Kinds;
using FederationActors.Scenarios.Plugins;
using FederationActors.Solvers;

namespace FederationActors.Cli.Options;

/// <summary>Decides which mechanisms, policies and strategies a command knows.</summary>
internal sealed class CatalogOptions
{
    private readonly Option<string[]> _plugins = Flags.Repeated(
        "--plugin", "file.dll", "Load policies, strategies and mechanisms from this .NET library. May be repeated.");

    public CatalogOptions(Command command) => command.Add(_plugins);

    public static Catalog BuiltIn => SolverCatalog.All;

    public Catalog Load(ParseResult parsed) => (parsed.GetValue(_plugins) ?? []).Aggregate(BuiltIn, PluginLoader.Add);
}
