using System.CommandLine;
using FederationActors.Solvers;

namespace FederationActors.Cli;

internal sealed class CompareCommand : Command
{
    private readonly Terminal _terminal;
    private readonly RunBatch _batch;
    private readonly Option<bool> _bound = Flags.Switch("--bound", "Also show each mechanism's distance from the offline bound.");

    private readonly Option<string> _mechanisms = new("--mechanisms")
    {
        Description = "The mechanisms to run. By default, the scenario's own and isolated.",
        HelpName = "a,b",
    };

    public CompareCommand(Terminal terminal)
        : base("compare", "Run the same prices and arrivals under several mechanisms.")
    {
        Add(_mechanisms);
        Add(_bound);
        (_terminal, _batch) = (terminal, new(this, terminal, mechanismFlag: false));
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        var scenario = _batch.Scenario.Load(parsed);
        var names = parsed.GetValue(_mechanisms)?.Split(',', StringSplitOptions.TrimEntries)
            ?? [scenario.Federation.Mechanism.Name, IsolatedMechanism.Kind.Name];
        var series =
            _batch.Plan(parsed, names.Distinct().Select(name => (scenario.Under(name, _mechanisms.Name), name)), compares: true);
        if (parsed.GetValue(_bound))
        {
            // First, so that a scenario too large for it is refused with nothing written.
            series = series with { Bound = await BoundCommand.SolveAsync(scenario.Federation, cancel) };
            _terminal.Warn(OfflineBound.Warnings(scenario.Federation));
        }

        await _batch.RunAsync(parsed, series, cancel);
    }
}
