using System.CommandLine;

namespace FederationActors.Cli;

internal sealed class RunCommand : Command
{
    private readonly Terminal _terminal;
    private readonly RunBatch _batch;
    private readonly Option<bool> _baseline = Flags.Switch("--baseline", "Also run without trade, and say what trade saved. On in the demo.");

    public RunCommand(Terminal terminal)
        : base("run", "Run a scenario, or the built-in demo.")
    {
        Add(_baseline);
        (_terminal, _batch) = (terminal, new(this, terminal, mechanismFlag: true));
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        var (scenario, folder) = (_batch.Scenario.Load(parsed), _batch.Folder(parsed));
        List<(Scenario, string)> runs = [(scenario, "")];
        if ((parsed.GetValue(_baseline) || _batch.Scenario.IsDemo(parsed)) && scenario.Federation.Mechanism.Name != IsolatedMechanism.Kind.Name)
        {
            runs.Add((scenario.Under(IsolatedMechanism.Kind.Defaults()), "baseline"));
        }

        var results = await _batch.RunAsync(parsed, runs, cancel);
        var comparison = results.Count > 1 ? Comparison.Of(results, folder) : null;
        if (comparison is not null)
        {
            folder?.Write(ResultFolder.Comparison, ResultJson.Of(comparison));
        }

        if (parsed.GetValue(_batch.Json))
        {
            _terminal.Json(results[0].Summary);
            Array.ForEach([.. comparison is null ? [] : ComparisonView.Verdicts(comparison)], _terminal.Note);
        }
        else
        {
            SummaryView.Print(_terminal, scenario.Federation, results[0].Summary);
            if (comparison is not null)
            {
                _terminal.Say();
                ComparisonView.Print(_terminal, comparison);
            }

            _terminal.Note(folder is null ? "Add --out DIR to keep the result files." : $"Results are in {folder.Path}");
        }

        _terminal.Warn(comparison?.Cautions() ?? []);
    }
}
