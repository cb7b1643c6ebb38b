using System.CommandLine;
using FederationActors.Analysis.Runs;
using FederationActors.Cli.Options;
using FederationActors.Core.Kinds;
using FederationActors.Scenarios;
using FederationActors.Solvers.Bound;

namespace FederationActors.Cli.Commands;

internal sealed class CompareCommand : RunCommand
{
    private readonly Option<bool> _bound = Flags.Switch("--bound", "Also show each mechanism's distance from the offline bound.");

    private readonly Option<string> _mechanisms = Flags.Text(
        "--mechanisms",
        "a,b",
        "The mechanisms to run. By default, the scenario's own and its baseline: isolated or forward-alone.");

    public CompareCommand(Terminal terminal)
        : base("compare", "Run the same prices and arrivals under several mechanisms.", terminal, mechanismFlag: false)
    {
        Options.Insert(0, _mechanisms);
        Options.Insert(1, _bound);
    }

    protected override async Task<SimulationSeries> ChooseAsync(ParseResult parsed, Scenario scenario, CancellationToken cancel)
    {
        var own = scenario.Federation.Mechanism;
        var labels = parsed.GetValue(_mechanisms)?.Split(',', StringSplitOptions.TrimEntries)
            ?? [own.Label(), own.WithoutTrade().Label()];
        var series =
            Plan(parsed, labels.Distinct().Select(label => (scenario.Under(label, _mechanisms.Name), label)), compares: true);
        if (parsed.GetValue(_bound))
        {
            // First, so that a scenario too large for it is refused with nothing written.
            series = series with { Bound = await BoundCommand.SolveAsync(scenario.Federation, cancel) };
            Terminal.Warn(OfflineBound.Warnings(scenario.Federation));
        }

        return series;
    }
}
