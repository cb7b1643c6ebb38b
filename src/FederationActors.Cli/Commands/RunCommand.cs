using System.CommandLine;

namespace FederationActors.Cli;

internal sealed class RunCommand : Command
{
    private readonly RunBatch _batch;
    private readonly Option<bool> _baseline =
        Flags.Switch("--baseline", "Also run without trade, and say what trade saved. On in the demo.");

    public RunCommand(Terminal terminal)
        : base("run", "Run a scenario, or the built-in demo.")
    {
        Add(_baseline);
        _batch = new(this, terminal, mechanismFlag: true);
        SetAction(RunAsync);
    }

    private Task RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        var scenario = _batch.Scenario.Load(parsed);
        List<(Scenario, string)> runs = [(scenario, "")];
        if ((parsed.GetValue(_baseline) || _batch.Scenario.IsDemo(parsed))
            && scenario.Federation.Mechanism.Name != IsolatedMechanism.Kind.Name)
        {
            runs.Add((scenario.Under(IsolatedMechanism.Kind.Defaults()), "baseline"));
        }

        return _batch.RunAsync(parsed, _batch.Plan(parsed, runs, compares: false), cancel);
    }
}
