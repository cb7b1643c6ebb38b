using FederationActors.Core;
using FederationActors.Core.Kinds;
using FederationActors.Core.Model;
using FederationActors.Core.Strategies;
using FederationActors.Core.Text;
using FederationActors.Reports.Coalitions;
using FederationActors.Scenarios;

namespace FederationActors.Analysis.Coalitions;

/// <summary>A scenario's members, and the runs that tell what each subset of them costs.</summary>
internal sealed class CoalitionPlan
{
    /// <summary>The key of the run without trade. All other runs go by their subset's bits.</summary>
    public const string Baseline = "baseline";

    public const int UsualOrders = 20;

    private const int MostMembers = 1000;
    private const int MostRuns = 100_000;

    private readonly int[] _memberOfCloud;
    private readonly int[] _cloudCounts;

    /// <param name="scenario">The whole federation.</param>
    /// <param name="byGroup">Whether the members are its groups, and not its clouds.</param>
    /// <param name="orders">How many orders to sample, or null to sample only where there are too many subsets.</param>
    public CoalitionPlan(Scenario scenario, bool byGroup, int? orders)
    {
        var names = Array.ConvertAll(scenario.Federation.Clouds, cloud => byGroup ? cloud.Group : cloud.Name);
        (Scenario, Names) = (scenario, [.. names.Distinct()]);
        orders ??= Names.Length > CostGame.MostExact ? UsualOrders : null;
        CheckSize(byGroup, orders);
        _memberOfCloud = Array.ConvertAll(names, name => Array.IndexOf(Names, name));
        _cloudCounts = Array.ConvertAll(Names, name => names.Count(other => other == name));
        Game = new(Names, orders, scenario.Federation.Seed);
        Runs = [.. Game.Subsets.Reverse().Select(RunOf).Distinct()];
        Fingerprint = $"{Names.Length} {Studies.Fingerprint.Of(scenario)}";
    }

    public Scenario Scenario { get; }

    public string[] Names { get; }

    public CostGame Game { get; }

    /// <summary>Their keys, largest first.</summary>
    public IReadOnlyList<string> Runs { get; }

    /// <summary>Changes with anything that could change what the run of some key costs.</summary>
    public string Fingerprint { get; }

    /// <summary>A cloud alone has no market, so no reserve and nobody to lie to. Its cost is that of the baseline.</summary>
    public string RunOf(Subset subset) => subset.Members() is [var only] && _cloudCounts[only] == 1 ? Baseline : subset.Bits;

    public string Label(string run) =>
        run == Baseline ? "every cloud alone" : CoalitionVerdict.Label([.. new Subset(run).Members().Select(at => Names[at])]);

    /// <summary>Cut from the loaded whole, so it keeps that one's job types, calendar, draws, places and rules.</summary>
    public Scenario ScenarioOf(string run)
    {
        var whole = Scenario.Federation;
        if (run == Baseline)
        {
            return Scenario.Under(whole.Mechanism.WithoutTrade());
        }

        T[] Kept<T>(T[] byCloud) => [.. byCloud.Where((_, cloud) => run[_memberOfCloud[cloud]] == '1')];
        var energy = whole.Energy is { } all
            ? all with { VmWatts = Kept(all.VmWatts), GramsPerKwh = all.GramsPerKwh is { } grams ? Kept(grams) : null }
            : null;
        return Scenario with { Federation = whole with { Clouds = Kept(whole.Clouds), Energy = energy } };
    }

    /// <summary>What is kept of a run. Only those of all the clouds are needed member by member.</summary>
    public SubsetRun Keep(string run, Summary summary) => new(
        run,
        0 - summary.Totals.AuctioneerBalance,
        Costs.Of([summary.Totals]),
        summary.Clouds.Count < _memberOfCloud.Length
            ? []
            : [.. summary.Clouds.Zip(_memberOfCloud).GroupBy(cloud => cloud.Second, cloud => cloud.First).Select(Costs.Of)]);

    public IEnumerable<string> Warnings() => Scenario.Warnings().Concat(WarningsOf(Scenario.Federation));

    private static IEnumerable<string> WarningsOf(Federation federation)
    {
        if (!federation.Mechanism.Trades())
        {
            yield return $"Under {federation.Mechanism.Label()} nothing is traded, so no subset saves anything. "
                + "Name a market with --mechanism.";
        }
        else if (Array.Find(federation.Clouds, cloud => cloud.Strategy.Name != TruthfulStrategy.Kind.Name) is { } liar)
        {
            yield return $"Cloud {Wording.Quote(liar.Name)} follows the strategy {liar.Strategy.Name} in every subset with other "
                + "clouds, and the truth by itself. So the shares count what lying wastes.";
        }
    }

    private void CheckSize(bool byGroup, int? orders)
    {
        var members = Wording.Count(Names.Length, byGroup ? "group" : "cloud");
        var (cause, mend) = Names.Length switch
        {
            1 => ($"{members} has nobody to federate with", byGroup ? "Leave out --groups" : "List at least two"),
            > MostMembers => ($"{members} are over the limit of {MostMembers} members", "Use fewer, or --groups"),
            _ when 2L * (orders + 1) * Names.Length is > MostRuns and var runs =>
                ($"{members} need up to {runs} runs, which is over the limit of {MostRuns}", "Use fewer --orders"),
            _ => (null, ""),
        };
        if (cause is not null)
        {
            throw new InputException("clouds", cause, mend);
        }
    }
}
