using System.CommandLine;
using FederationActors.Actors.Client;
using FederationActors.Analysis.Runs;
using FederationActors.Cli.Guards;
using FederationActors.Cli.Options;
using FederationActors.Cli.Printing;
using FederationActors.Core;
using FederationActors.Core.Kinds;
using FederationActors.Core.Model;
using FederationActors.Results.Folders;
using FederationActors.Scenarios;

namespace FederationActors.Cli.Commands;

/// <summary>Runs one scenario under some mechanisms. <c>compare</c> differs only in how it chooses them.</summary>
internal class RunCommand : FedsimCommand
{
    private readonly ScenarioOptions _scenario;
    private readonly OutputOptions _output;
    private readonly HostingOptions _hosting;
    private readonly Option<bool> _trades = Flags.Switch("--trades", "Also write trades.csv, with a row per award. Needs --out.");

    private readonly Option<bool> _baseline =
        Flags.Switch("--baseline", "Also run without trade, and say what trade saved. On in the demo.");

    private readonly Option<bool> _parquet =
        Flags.Switch("--parquet", "Also write slots.parquet and trades.parquet. Implies --trades.");

    private readonly Option<string> _checkpointEvery = Flags.Text(
        "--checkpoint-every",
        "slots",
        "Take a checkpoint after every so many slots, or with 0 never. By default, one every few seconds.");

    public RunCommand(Terminal terminal)
        : this("run", "Run a scenario, or the built-in demo.", terminal, mechanismFlag: true) => Options.Insert(0, _baseline);

    protected RunCommand(string name, string description, Terminal terminal, bool mechanismFlag)
        : base(name, description, terminal)
    {
        (_scenario, _output) = (new(this, mechanismFlag), new(this));
        AddAll(_trades, _parquet, Json, _checkpointEvery);
        _hosting = new(this);
    }

    /// <summary>Runs what is left of a series behind a progress bar, and prints its result.</summary>
    public static async Task FinishAsync(
        Terminal terminal, bool json, SimulationSeries series, Cluster cluster, long slotsDone, CancellationToken cancel)
    {
        var scenario = series.Plans[0].Scenario;
        var label = string.Join(", ", series.Plans.Select(plan => plan.Label));
        var slots = Math.Max(1, ((long)series.Plans.Count * scenario.Federation.Slots) - slotsDone);
        SeriesResult result;
        try
        {
            result = await terminal.WithProgress(label, slots, step => series.RunAsync(cluster, _ => step(), cancel));
        }
        catch (Exception error) when (series.Folder is { } folder
            && (error is OperationCanceledException or IOException or RunException || FileSizeLimit.Caused(error)))
        {
            terminal.Note($"The run is unfinished. 'fedsim resume {folder.Path}' goes on from its last checkpoint.");
            throw;
        }

        SummaryView.Print(terminal, json, series, result);
    }

    protected virtual Task<SimulationSeries> ChooseAsync(ParseResult parsed, Scenario scenario, CancellationToken cancel)
    {
        var (mechanism, asked) = (scenario.Federation.Mechanism, parsed.GetValue(_baseline));
        List<(Scenario, string)> runs = [(scenario, "")];
        if (mechanism.Trades() && (asked || _scenario.IsDemo(parsed)))
        {
            runs.Add((scenario.Under(mechanism.WithoutTrade()), ResultFolder.Baseline));
        }

        var series = Plan(parsed, runs, compares: false);
        if (asked && !mechanism.Trades())
        {
            Terminal.Note($"There is no trade under {mechanism.Label()}, so the run is its own baseline.");
        }

        return Task.FromResult(series);
    }

    /// <summary>Gives each scenario its subfolder of <c>--out</c>, and checks that nothing would be lost.</summary>
    protected SimulationSeries Plan(ParseResult parsed, IEnumerable<(Scenario Scenario, string Subfolder)> runs, bool compares)
    {
        var (folder, parquet) = (_output.Folder(parsed), parsed.GetValue(_parquet));
        var trades = parquet || parsed.GetValue(_trades);
        if (trades && folder is null)
        {
            var (flag, file) = parquet ? (_parquet, ResultFolder.ParquetFiles[0]) : (_trades, ResultFolder.Trades);
            throw new InputException(flag.Name, $"there is no folder to write {file} to", "Add --out DIR");
        }

        int? every = parsed.GetValue(_checkpointEvery) is { } text
            ? Flags.Whole(text, 0, Limits.Slots, _checkpointEvery.Name)
            : null;
        var plans = runs.Select(run => new Simulation(run.Scenario, folder?.Subfolder(run.Subfolder), trades)
        {
            CheckpointEvery = every,
            Parquet = parquet,
        });
        var series = new SimulationSeries([.. plans], folder, compares);
        CheckFree(parsed, series);
        return series;
    }

    protected override async Task RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        var series = await ChooseAsync(parsed, _scenario.Load(parsed), cancel);
        await using var cluster = await _hosting.ConnectAsync(parsed, series.Plans[0].Scenario.Catalog, cancel);
        using var folderLock = series.Folder?.Lock();

        // Once more, since another run may have used the folder while the silo started.
        CheckFree(parsed, series);
        Terminal.Warn(series.Plans.SelectMany(plan => plan.Scenario.Warnings()));
        Terminal.Warn(CheckView.RoundingCautions(series.Plans[0].Scenario.Traces.Readings));
        await FinishAsync(Terminal, parsed.GetValue(Json), series.Begin(), cluster, slotsDone: 0, cancel);
    }

    private void CheckFree(ParseResult parsed, SimulationSeries series) =>
        series.CheckFree(_output.Force(parsed), _scenario.Inputs(parsed, series.Plans[0].Scenario));
}
