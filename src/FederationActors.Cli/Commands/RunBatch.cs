using System.CommandLine;

namespace FederationActors.Cli;

/// <summary>
/// What <c>run</c> and <c>compare</c> share: their flags, and the running of one scenario under some mechanisms.
/// </summary>
internal sealed class RunBatch
{
    private readonly Terminal _terminal;
    private readonly OutputOptions _output;
    private readonly HostingOptions _hosting;
    private readonly Option<bool> _trades = Flags.Trades();
    private readonly Option<bool> _json = Flags.Json();

    private readonly Option<string> _checkpointEvery = new("--checkpoint-every")
    {
        Description = "Take a checkpoint after every so many slots, or with 0 never. By default, one every few seconds.",
        HelpName = "slots",
    };

    public RunBatch(Command command, Terminal terminal, bool mechanismFlag)
    {
        (_terminal, Scenario, _output) = (terminal, new(command, mechanismFlag), new(command));
        Array.ForEach<Option>([_trades, _json, _checkpointEvery], command.Add);
        _hosting = new(command);
    }

    public ScenarioOptions Scenario { get; }

    /// <summary>
    /// Gives each scenario its subfolder of <c>--out</c>, and checks that nothing would be lost. It writes nothing.
    /// </summary>
    public RunSeries Plan(ParseResult parsed, IEnumerable<(Scenario Scenario, string Subfolder)> runs, bool compares)
    {
        var (folder, trades) = (_output.Folder(parsed), parsed.GetValue(_trades));
        if (trades && folder is null)
        {
            throw new InputException("--trades", "there is no folder to write trades.csv to", "Add --out DIR");
        }

        var every = parsed.GetValue(_checkpointEvery) is { } text
            ? (int?)Numbers.Whole(new Scalar(text, false), 0, Limits.Slots, _checkpointEvery.Name)
            : null;
        var plans =
            runs.Select(run => new RunPlan(run.Scenario, folder?.Subfolder(run.Subfolder), trades) { CheckpointEvery = every });
        var series = new RunSeries([.. plans], folder, compares);
        CheckFree(parsed, series);
        return series;
    }

    public async Task RunAsync(ParseResult parsed, RunSeries series, CancellationToken cancel)
    {
        await using var cluster = await _hosting.ConnectAsync(parsed, series.Plans[0].Scenario.Catalog, cancel);
        using var folderLock = series.Folder?.Lock();

        // Once more, since another run may have used the folder while the silo started.
        CheckFree(parsed, series);
        _terminal.Warn(series.Plans.SelectMany(plan => plan.Scenario.Warnings()));
        await new SeriesRunner(_terminal, parsed.GetValue(_json)).RunAsync(series.Begin(), cluster, slotsDone: 0, cancel);
    }

    private void CheckFree(ParseResult parsed, RunSeries series)
    {
        foreach (var folder in series.Plans.Select(plan => plan.Folder).Prepend(series.Folder).OfType<ResultFolder>())
        {
            folder.CheckFree(_output.Force(parsed), Scenario.Inputs(parsed, series.Plans[0].Scenario));
        }
    }
}
