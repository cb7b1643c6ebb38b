using System.CommandLine;
using FederationActors.Cli.Options;
using FederationActors.Cli.Printing;
using FederationActors.Core.Model;
using FederationActors.Reports;
using FederationActors.Results.Folders;
using FederationActors.Solvers.Bound;

namespace FederationActors.Cli.Commands;

internal sealed class BoundCommand : FedsimCommand
{
    private readonly ScenarioOptions _scenario;

    public BoundCommand(Terminal terminal)
        : base("bound", "Tell the least that a scheduler who knew the future could pay.", terminal)
    {
        _scenario = new(this, mechanism: false);
        Add(Json);
    }

    /// <summary>The solver cannot be stopped part of the way, so an interrupted command leaves it behind and ends.</summary>
    public static Task<double> SolveAsync(Federation federation, CancellationToken cancel) =>
        Task.Run(() => OfflineBound.ResourceCost(federation), cancel).WaitAsync(cancel);

    protected override async Task RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        var scenario = _scenario.Load(parsed);
        var resourceCost = await SolveAsync(scenario.Federation, cancel);
        var method = OfflineBound.MethodFor(scenario.Federation);
        Print(parsed, new Bound(ResultJson.Version, resourceCost, method), (terminal, _) => terminal.Say(
        [
            SummaryView.Size(scenario.Federation),
            $"Method: {(method == OfflineBound.Linear ? "linear program" : "Lagrangian relaxation")}",
            $"Least resource cost with all prices and arrivals known in advance: {Format.Money(resourceCost)}",
        ]));
        Terminal.Warn([.. scenario.Traces.Warnings, .. OfflineBound.Warnings(scenario.Federation)]);
    }

    private sealed record Bound(int Version, double ResourceCost, string Method);
}
