using System.CommandLine;

namespace FederationActors.Cli;

/// <summary>Decides which mechanisms, policies and strategies a command knows.</summary>
internal sealed class CatalogOptions
{
    private readonly Command _command;

    public CatalogOptions(Command command) => _command = command;

    public static Catalog BuiltIn => Catalog.Core;

    public Catalog Load(ParseResult parsed) => parsed.CommandResult.Command == _command ? BuiltIn : throw new InvalidOperationException();
}
