using System.CommandLine;

namespace FederationActors.Cli;

internal sealed class CompareCommand : Command
{
    private readonly Terminal _terminal;
    private readonly RunBatch _batch;

    private readonly Option<string> _mechanisms = new("--mechanisms")
    {
        Description = "The mechanisms to run. By default, the scenario's own and isolated.",
        HelpName = "a,b",
    };

    public CompareCommand(Terminal terminal)
        : base("compare", "Run the same prices and arrivals under several mechanisms.")
    {
        Add(_mechanisms);
        (_terminal, _batch) = (terminal, new(this, terminal, mechanismFlag: false));
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        var (scenario, folder) = (_batch.Scenario.Load(parsed), _batch.Folder(parsed));
        var names = parsed.GetValue(_mechanisms)?.Split(',', StringSplitOptions.TrimEntries)
            ?? [scenario.Federation.Mechanism.Name, IsolatedMechanism.Kind.Name];
        var runs = names.Distinct().Select(name => (scenario.Under(name, _mechanisms.Name), name)).ToList();

        var comparison = Comparison.Of(await _batch.RunAsync(parsed, runs, cancel), folder);
        folder?.Write(ResultFolder.Comparison, ResultJson.Of(comparison));
        if (parsed.GetValue(_batch.Json))
        {
            _terminal.Json(comparison);
        }
        else
        {
            _terminal.Say(SummaryView.Size(scenario.Federation));
            ComparisonView.Print(_terminal, comparison);
        }

        _terminal.Warn(comparison.Cautions());
    }
}
