using System.CommandLine;

namespace FederationActors.Cli;

/// <summary>What <c>run</c> and <c>compare</c> share: their flags, and the running of one scenario under some mechanisms.</summary>
internal sealed class RunBatch
{
    private readonly Terminal _terminal;
    private readonly OutputOptions _output;
    private readonly HostingOptions _hosting;
    private readonly Option<bool> _trades = Flags.Trades();

    public RunBatch(Command command, Terminal terminal, bool mechanismFlag)
    {
        (_terminal, Scenario, _output) = (terminal, new(command, mechanismFlag), new(command));
        command.Add(_trades);
        command.Add(Json);
        _hosting = new(command);
    }

    public ScenarioOptions Scenario { get; }

    public Option<bool> Json { get; } = Flags.Json();

    public ResultFolder? Folder(ParseResult parsed) => _output.Folder(parsed);

    /// <summary>Checks that nothing would be lost, and only then runs each scenario into its subfolder of <c>--out</c>.</summary>
    public async Task<IReadOnlyList<(RunPlan Plan, Summary Summary)>> RunAsync(
        ParseResult parsed, IReadOnlyList<(Scenario Scenario, string Subfolder)> runs, CancellationToken cancel)
    {
        var (folder, trades, first) = (Folder(parsed), parsed.GetValue(_trades), runs[0].Scenario);
        if (trades && folder is null)
        {
            throw new InputException("--trades", "there is no folder to write trades.csv to", "Add --out DIR");
        }

        var plans = runs.Select(run => new RunPlan(run.Scenario, folder?.Subfolder(run.Subfolder), trades)).ToList();
        var folders = plans.Select(plan => plan.Folder).Prepend(folder).OfType<ResultFolder>().ToList();
        folders.ForEach(each => each.CheckFree(_output.Force(parsed), Scenario.Inputs(parsed, first)));
        _terminal.Warn(runs.SelectMany(run => run.Scenario.Warnings()));

        await using var cluster = await _hosting.ConnectAsync(parsed, first.Catalog, cancel);
        folders.ForEach(each => each.Clear());
        var label = string.Join(", ", runs.Select(run => run.Scenario.Federation.Mechanism.Name));
        return await _terminal.WithProgress(label, (long)plans.Count * first.Federation.Slots, async step =>
        {
            var results = new List<(RunPlan, Summary)>();
            foreach (var plan in plans)
            {
                results.Add((plan, await plan.RunAsync(cluster, _ => step(), cancel)));
            }

            return results;
        });
    }
}
