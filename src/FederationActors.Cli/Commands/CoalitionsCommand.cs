using System.CommandLine;
using FederationActors.Analysis.Coalitions;
using FederationActors.Cli.Options;
using FederationActors.Cli.Printing;
using FederationActors.Reports.Coalitions;

namespace FederationActors.Cli.Commands;

internal sealed class CoalitionsCommand : FedsimCommand
{
    private readonly ScenarioOptions _scenario;
    private readonly StudyOptions _study;
    private readonly Option<bool> _groups = new("--groups") { Description = "Take each group as a member, and not each cloud." };

    private readonly Option<int> _orders = Flags.Count(
        "--orders",
        $"The orders of joining to sample, each also reversed. Unless given, up to {CostGame.MostExact} members are exact.",
        CoalitionPlan.UsualOrders, 2, 10_000);

    public CoalitionsCommand(Terminal terminal)
        : base(
            "coalitions",
            "Run each subset of the clouds by itself, to tell who gains by federating and who would leave.",
            terminal)
    {
        _scenario = new(this);
        AddAll(_groups, _orders, Json);
        _study = new(this);
    }

    protected override async Task RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        var (output, scenario) = (_study.Output.Folder(parsed), _scenario.Load(parsed));
        int? orders = parsed.FirstGiven(_orders) is null ? null : parsed.GetValue(_orders);
        var plan = new CoalitionPlan(scenario, parsed.GetValue(_groups), orders);
        var folder = output is null ? null : new CoalitionFolder(output, plan, _study.Output.Force(parsed));
        folder?.CheckFree(_scenario.Inputs(parsed, scenario));
        Terminal.Warn(plan.Warnings());

        var study = new CoalitionStudy(plan, folder);
        var results = await _study.RunAsync(parsed, Terminal, scenario.Catalog, study.RunAsync, cancel);
        var verdict = new CoalitionVerdict(results);
        Print(parsed, results, (terminal, _) =>
        {
            TextTable.Print(terminal, verdict.MemberTable());
            TextTable.Print(terminal, verdict.SubsetTable());
            terminal.Say(verdict.Sentences().Prepend($"{verdict.Headline()}."));
        });
        Terminal.Warn(verdict.Cautions());
        Terminal.NoteResults(output);
    }
}
