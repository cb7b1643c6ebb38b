using System.CommandLine;
using FederationActors.Actors.Grains;
using FederationActors.Cli.Commands;
using FederationActors.Cli.Guards;
using FederationActors.Core;
using FederationActors.Core.Text;

namespace FederationActors.Cli;

/// <summary>The command line: which commands there are, and how their endings become exit codes.</summary>
internal static class Fedsim
{
    public const int Failed = 1;

    private const int Done = 0;
    private const int BadInput = 2;
    private const int Interrupted = 130;

    public static async Task<int> RunAsync(string[] args, Terminal terminal, CancellationToken cancel = default)
    {
        var root = new RootCommand("Simulates clouds that trade VMs in a double auction. Try 'fedsim run' for a demo.")
        {
            new RunCommand(terminal),
            new InitCommand(terminal),
            new CheckCommand(terminal),
            new ClearCommand(terminal),
            new CompareCommand(terminal),
            new BoundCommand(terminal),
            new AuditCommand(terminal),
            new SweepCommand(terminal),
            new CoalitionsCommand(terminal),
            new ReportCommand(terminal),
            new ExplainCommand(terminal),
            new ResumeCommand(terminal),
            new StepCommand(),
            new SiloCommand(),
        };

        try
        {
            // Without response files, a value that starts with @ stays a value.
            var parsed = root.Parse(args.Length > 0 ? args : ["--help"], new() { ResponseFileTokenReplacer = null });
            if (parsed.Errors is [var error, ..])
            {
                var command = parsed.CommandResult.Command is RootCommand
                    ? "fedsim"
                    : $"fedsim {parsed.CommandResult.Command.Name}";
                var cause = parsed.UnmatchedTokens is [var stray, ..]
                    ? $"{Wording.Quote(stray)} is not known here"
                    : error.Message;
                throw new InputException(command, cause.TrimEnd('.'), $"See '{command} --help'");
            }

            var invocation = new InvocationConfiguration
            {
                Output = terminal.Output,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = TimeSpan.FromSeconds(30),
            };
            return await parsed.InvokeAsync(invocation, cancel) == Done ? Done : Interrupted;
        }
        catch (Exception error)
        {
            return Explain(error, terminal);
        }
    }

    private static int Explain(Exception error, Terminal terminal)
    {
        if (error is OperationCanceledException)
        {
            terminal.Note("Interrupted.");
            return Interrupted;
        }

        var known = error switch
        {
            _ when error.GetBaseException() is OutOfMemoryException => Failure.OutOfMemory,
            _ when FileSizeLimit.Caused(error) => FileSizeLimit.Advice,
            InputException or RunException or IOException or UnauthorizedAccessException => error.Message,
            OverflowException => "A count grew past 64 bits. Use fewer slots, or smaller clouds and loads.",
            _ => null,
        };
        terminal.Fail(known ?? "fedsim met a fault of its own. Please report it with what follows.");
        Array.ForEach(known is null ? error.ToString().Split(Environment.NewLine) : [], terminal.Note);
        return error is InputException ? BadInput : Failed;
    }
}
