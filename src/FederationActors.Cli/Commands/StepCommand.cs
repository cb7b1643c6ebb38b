using System.CommandLine;
using FederationActors.Analysis.Stepping;
using FederationActors.Cli.Guards;
using FederationActors.Cli.Options;
using FederationActors.Scenarios.Documents;

namespace FederationActors.Cli.Commands;

internal sealed class StepCommand : Command
{
    private const double MostCharge = 1e12;

    private readonly ScenarioOptions _scenario;

    private readonly Option<string[]> _clouds =
        Flags.Repeated("--cloud", "name", "Play this cloud, or each cloud of this group. May be repeated.", required: true);

    private readonly Option<string> _waitingCharge =
        Charge("--waiting-charge", "Take this off the reward for each job that waits at the end of a slot.");

    private readonly Option<string> _unfinishedCharge =
        Charge("--unfinished-charge", "Take this off the last reward for each VM-slot of work that is left.");

    public StepCommand()
        : base("step", "Let another program play some clouds, in JSON lines on standard input and output.")
    {
        _scenario = new(this);
        Array.ForEach<Option>([_clouds, _waitingCharge, _unfinishedCharge], Add);

        // Not async, so that a signal ends the process at once, even while it waits for a line.
        SetAction(Run);
    }

    private static Option<string> Charge(string name, string description) =>
        new(name) { Description = description, HelpName = "money", DefaultValueFactory = _ => "0" };

    private void Run(ParseResult parsed)
    {
        double Read(Option<string> charge) =>
            Numbers.Real(new Scalar(parsed.GetRequiredValue(charge), false), 0, MostCharge, charge.Name);

        // What a plug-in prints must not pass for a reply.
        Console.SetOut(Console.Error);
        OutputWatch.Install();
        var charges = new Charges(Read(_waitingCharge), Read(_unfinishedCharge));
        var server = new StepServer(
            new(_scenario.Open(parsed), _scenario.Catalog(parsed)), parsed.GetRequiredValue(_clouds), charges);
        using var requests = new StreamReader(Console.OpenStandardInput());
        using var replies = Console.OpenStandardOutput();
        server.Serve(requests, replies);
    }
}
