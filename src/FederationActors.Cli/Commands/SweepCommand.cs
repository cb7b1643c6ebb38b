using System.CommandLine;
using FederationActors.Analysis.Sweeps;
using FederationActors.Cli.Options;
using FederationActors.Cli.Printing;
using FederationActors.Core;
using FederationActors.Core.Text;
using FederationActors.Reports.Sweeps;

namespace FederationActors.Cli.Commands;

internal sealed class SweepCommand : FedsimCommand
{
    private readonly OverrideOptions _overrides;
    private readonly CatalogOptions _catalog;
    private readonly StudyOptions _study;

    private readonly Argument<string> _experiment =
        new("experiment") { Description = "An experiment file: a scenario, a grid and seeds." };

    private readonly Option<string> _scenario =
        Flags.Text("--scenario", "file", "Use this scenario file in place of the experiment's own.");

    public SweepCommand(Terminal terminal)
        : base("sweep", "Run a grid of settings with several seeds, and give means with confidence intervals.", terminal)
    {
        Add(_experiment);
        Add(_scenario);
        (_overrides, _catalog) = (new(this), new(this));
        Add(Json);
        _study = new(this);
    }

    protected override async Task RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        var (path, output) = (parsed.GetRequiredValue(_experiment), _study.Output.Folder(parsed));
        var experiment = Experiment.Load(path, parsed.GetValue(_scenario), root => _overrides.ApplyTo(root, parsed));

        // The experiment would replace such a flag's value without a word.
        if (_overrides.Changes(parsed).FirstOrDefault(change => experiment.Sets(change.Path)) is var (key, value))
        {
            throw new InputException(
                value.Place, $"the experiment sets {Wording.Quote(key)} itself", "Change it in the experiment file");
        }

        var catalog = _catalog.Load(parsed);
        var plan = await Terminal.WithProgress(
            "checking",
            experiment.Cells.Count * experiment.Seeds.Count,
            step => Task.FromResult(SweepPlan.Of(experiment, catalog, step, cancel)));
        var folder = output is null ? null : new SweepFolder(output);
        folder?.CheckFree(plan, _study.Output.Force(parsed), [path, .. plan.Inputs]);
        Terminal.Warn([.. plan.Warnings, .. plan.OwnWarnings]);

        var results = await _study.RunAsync(parsed, Terminal, catalog, pool => SweepStudy.RunAsync(plan, folder, pool), cancel);
        Print(parsed, results, SweepView.Print);
        Terminal.Warn(new SweepVerdict(results).Cautions());
        Terminal.NoteResults(output);
        var endings = plan.Runs.Zip(results.Cells.SelectMany(cell => cell.Runs));
        if (endings.FirstOrDefault(run => run.Second.Totals is null) is ({ } run, { } failed))
        {
            throw new RunException($"The run with {run.Label} failed: {failed.Error}"
                + (output is null ? "" : " The same command tries the failed runs again, and keeps the others."));
        }
    }
}
