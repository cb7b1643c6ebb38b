using System.CommandLine;
using FederationActors.Analysis.Runs;
using FederationActors.Cli.Options;
using FederationActors.Core.Kinds;
using FederationActors.Results.Folders;

namespace FederationActors.Cli.Commands;

internal sealed class ResumeCommand : FedsimCommand
{
    private readonly Argument<string> _folder = new("dir") { Description = "The --out folder of the run or comparison." };
    private readonly HostingOptions _hosting;
    private readonly CatalogOptions _catalog;

    public ResumeCommand(Terminal terminal)
        : base("resume", "Finish an interrupted run or comparison.", terminal)
    {
        Add(_folder);
        Add(Json);
        (_hosting, _catalog) = (new(this), new(this));
    }

    protected override async Task RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        var (folder, json) = (new ResultFolder(parsed.GetRequiredValue(_folder)), parsed.GetValue(Json));
        if (!folder.Has(ResultFolder.Series))
        {
            // A finished folder is no error, so that a script or a restarted job can always end in resume.
            var result = folder.FinishedResult();
            Terminal.Note($"Nothing to resume: the results in {folder.Path} are complete.");
            Terminal.Output.Write(json ? File.ReadAllText(result) : "");
            return;
        }

        using var folderLock = folder.Lock();
        var catalog = _catalog.Load(parsed);
        var series = SeriesFile.Read(folder, catalog, warning => Terminal.Warn([warning]));
        var starts = series.Plans
            .Select(plan => (Plan: plan, Slot: plan.IsFinished ? plan.Scenario.Federation.Slots : plan.Saved()?.Slot ?? 0))
            .ToList();

        await using var cluster = await _hosting.ConnectAsync(parsed, catalog, cancel);
        Terminal.Warn(series.Plans.SelectMany(plan => plan.Scenario.Warnings()));
        if (starts.Find(start => !start.Plan.IsFinished) is ({ Scenario.Federation: var next }, var slot))
        {
            Terminal.Note($"Resuming {next.Mechanism.Label()} at slot {slot} of {next.Slots}.");
        }

        series = await series.TakeOverAsync(cluster, cancel);
        await RunCommand.FinishAsync(Terminal, json, series, cluster, starts.Sum(start => (long)start.Slot), cancel);
    }
}
