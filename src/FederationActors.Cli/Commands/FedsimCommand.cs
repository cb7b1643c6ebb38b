using System.CommandLine;
using FederationActors.Cli.Options;

namespace FederationActors.Cli.Commands;

/// <summary>A command that prints its result for people or, with <c>--json</c>, for programs.</summary>
internal abstract class FedsimCommand : Command
{
    protected FedsimCommand(string name, string description, Terminal terminal)
        : base(name, description)
    {
        Terminal = terminal;
        SetAction(RunAsync);
    }

    protected Terminal Terminal { get; }

    protected Option<bool> Json { get; } = Flags.Json();

    protected abstract Task RunAsync(ParseResult parsed, CancellationToken cancel);

    protected void AddAll(params Option[] flags) => Array.ForEach(flags, Add);

    protected void Print<T>(ParseResult parsed, T result, Action<Terminal, T> view)
    {
        if (parsed.GetValue(Json))
        {
            Terminal.Json(result);
        }
        else
        {
            view(Terminal, result);
        }
    }
}
