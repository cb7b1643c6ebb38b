using System.Collections.Concurrent;
using FederationActors.Analysis.Studies;
using FederationActors.Core;
using FederationActors.Core.Kinds;
using FederationActors.Reports.Coalitions;
using FederationActors.Results.Coalitions;
using FederationActors.Results.Folders;

namespace FederationActors.Analysis.Coalitions;

/// <summary>Does the runs of a plan that are not finished yet, and splits the cost.</summary>
/// <param name="plan">What to run.</param>
/// <param name="folder">Where to keep the runs and to look for finished ones, or null for no files.</param>
internal sealed class CoalitionStudy(CoalitionPlan plan, CoalitionFolder? folder)
{
    // Sums of the same costs in another order differ by far less than this share, and no subset leaves over that.
    private const double Rounding = 1e-9;

    private readonly ConcurrentDictionary<string, SubsetRun> _runs = [];

    public async Task<CoalitionResults> RunAsync(RunPool pool)
    {
        folder?.Begin();
        folder?.Finished().ForEach(run => _runs[run.Key] = run);
        var pending = plan.Runs.Except(_runs.Keys).ToList();
        await pool.RunAsync(pending, plan.Runs.Count, _ => plan.Scenario.Federation.Slots, async (run, simulate) =>
        {
            try
            {
                _runs[run] = plan.Keep(run, await simulate(new(plan.ScenarioOf(run))));
            }
            catch (Exception error) when (error is RunException or InputException)
            {
                throw new RunException($"The run of {plan.Label(run)} failed: {error.Message}");
            }

            folder?.Add(_runs[run]);
            return plan.Label(run);
        });

        var results = await Task.Run(Split, pool.Cancel).WaitAsync(pool.Cancel);
        folder?.Write(results, [.. plan.Warnings(), .. new CoalitionVerdict(results).Cautions()]);
        return results;
    }

    private Costs CostsOf(Subset subset) => plan.RunOf(subset) is var run && run == CoalitionPlan.Baseline
        ? _runs[run].ByMember[subset.Members()[0]]
        : _runs[run].Total;

    private CoalitionResults Split()
    {
        var (game, whole) = (plan.Game, _runs[plan.Game.Whole.Bits]);
        double Cost(Subset subset) => CostsOf(subset).ResourceCost;

        var (shapley, core) = (game.Shapley(Cost), game.LeastCore(Cost));
        MemberCosts[] members =
        [
            .. plan.Names.Select((name, at) => new MemberCosts(
                name, Cost(game.Alone(at)), whole.ByMember[at].NetCost, shapley[at].Mean,
                game.Orders is null ? null : shapley[at], core[at])),
        ];
        var noise = Rounding * members.Sum(member => Math.Abs(member.AloneCost));
        double Plain(double money) => Math.Abs(money) > noise ? money : 0;
        double Gain(Subset subset, Func<MemberCosts, double> split) =>
            Plain(subset.Members().Sum(member => split(members[member])) - Cost(subset));

        var proper = game.Subsets.SkipLast(1).ToList();
        return new(
            ResultJson.Version,
            plan.Scenario.Federation.Mechanism.Label(),
            game.Orders,
            members.Sum(member => member.AloneCost),
            whole.Total.ResourceCost,
            Plain(whole.Subsidy),
            0 - proper.Max(subset => Gain(subset, member => member.CoreCost)),
            members,
            proper.ConvertAll(subset => new SubsetCosts(
                Array.ConvertAll(subset.Members(), member => plan.Names[member]),
                Cost(subset),
                Plain(_runs[plan.RunOf(subset)].Subsidy),
                CostsOf(subset).PenaltyCost,
                CostsOf(subset).VmSlots,
                subset.Members().Sum(member => whole.ByMember[member].VmSlots),
                Gain(subset, member => member.NetCost),
                Gain(subset, member => member.ShapleyCost))));
    }
}
