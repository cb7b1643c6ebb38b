using FederationActors.Actors.Client;
using FederationActors.Analysis.Runs;
using FederationActors.Analysis.Studies;
using FederationActors.Core.Kinds;
using FederationActors.Core.Model;
using FederationActors.Results.Audits;
using FederationActors.Results.Folders;

namespace FederationActors.Analysis.Audits;

/// <summary>The parts of a scenario's audit, in turn.</summary>
/// <param name="Scenario">What is audited.</param>
/// <param name="WithinSlot">Null under forward.</param>
/// <param name="OverRun">It also names who searches for a best response.</param>
/// <param name="Search">Null unless it was asked for.</param>
internal sealed record AuditStudy(SeededScenario Scenario, SlotAudit? WithinSlot, ReplayAudit OverRun, BestResponse? Search)
{
    private Federation Federation => Scenario.Own.Federation;

    public string[] Warnings() =>
        [.. Scenario.Own.Warnings(), .. OverRun.Seeds > 1 ? SeededScenario.Warnings(Federation, FederationAt(1)) : []];

    public async Task<AuditResult> RunAsync(Cluster cluster, IProgressView progress, CancellationToken cancel)
    {
        Func<Federation, Task<Summary>> Runner(Action step) => async federation =>
        {
            var summary = await new Simulation(Scenario.Own with { Federation = federation }).RunAsync(cluster, cancel: cancel);
            step();
            return summary;
        };

        var withinSlot = WithinSlot is null ? null : await SearchSlotsAsync(WithinSlot, cluster, progress, cancel);
        var overRun =
            await progress.WithProgress("over a run", OverRun.Runs, step => OverRun.RunAsync(FederationAt, Runner(step)));
        var result = new AuditResult(ResultJson.Version, Federation.Mechanism.Label(), withinSlot, overRun);
        if (Search is null)
        {
            return result;
        }

        var responses = new List<BestResponseFinding>();
        foreach (var (who, _) in OverRun.Trials)
        {
            responses.Add(await progress.WithProgress(
                $"best response of {who.Name}", Search.MostRuns, step => Search.FindAsync(who, FederationAt, Runner(step))));
        }

        return result with { BestResponses = responses };
    }

    private Federation FederationAt(int offset) => Scenario.Under(unchecked(Federation.Seed + offset)).Federation;

    private async Task<SlotFindings> SearchSlotsAsync(
        SlotAudit audit, Cluster cluster, IProgressView progress, CancellationToken cancel)
    {
        var markets = await audit.SampleAsync(cluster, Federation, cancel);
        var mechanism = Scenario.Own.Catalog.CreateMechanism(Federation.Mechanism);
        return await progress.WithProgress(
            "within a slot",
            (long)markets.Count * audit.Searches(Federation.Clouds.Length),
            step => Task.Run(() => audit.Run(mechanism, markets, step, cancel), cancel));
    }
}
