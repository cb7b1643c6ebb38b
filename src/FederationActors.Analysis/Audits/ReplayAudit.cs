using FederationActors.Core.Kinds;
using FederationActors.Core.Model;
using FederationActors.Core.Strategies;
using FederationActors.Results.Audits;
using FederationActors.Results.Sweeps;

namespace FederationActors.Analysis.Audits;

/// <summary>
/// Replays a scenario with one cloud or group deviating, and sets it against the same seeds with it telling the truth.
/// </summary>
/// <param name="Trials">Who deviates, with the strategies that it tries.</param>
/// <param name="Seeds">How many seeds, counted up from the scenario's own.</param>
internal sealed record ReplayAudit(IReadOnlyList<(Deviator Who, IReadOnlyList<Choice> Strategies)> Trials, int Seeds)
{
    private static readonly Choice Truth = TruthfulStrategy.Kind.Defaults();

    public int Runs => Seeds * Trials.Sum(trial => 1 + trial.Strategies.Count);

    /// <summary>The four plain lies, and the cloud's own strategy if it is another.</summary>
    public static IReadOnlyList<Choice> UsualStrategies(CloudSpec cloud) =>
    [
        .. new[] { ScalingStrategy.Shade, ScalingStrategy.Markup, ScalingStrategy.Withhold, ScalingStrategy.Hide }
            .Select(kind => kind.Defaults())
            .Append(cloud.Strategy)
            .Where(strategy => strategy.Name != Truth.Name)
            .DistinctBy(Label),
    ];

    /// <param name="federationAt">The federation whose seed is so far above the scenario's.</param>
    /// <param name="run">Does one run. It is called for several at once.</param>
    public async Task<List<ReplayFinding>> RunAsync(Func<int, Federation> federationAt, Func<Federation, Task<Summary>> run)
    {
        var byTrial = Trials.Select(trial => trial.Strategies.Prepend(Truth)
            .Select(strategy => new Replays(trial.Who, strategy, new Figures[Seeds])).ToList()).ToList();
        for (var seed = 0; seed < Seeds; seed++)
        {
            var federation = federationAt(seed);
            await Parallel.ForEachAsync(byTrial.SelectMany(trial => trial), async (each, _) =>
                each.BySeed[seed] = each.Who.In(await run(each.Who.Following(each.Strategy, federation))));
        }

        return Seeds == 0 ? [] : [.. byTrial.SelectMany(trial => trial.Skip(1), (trial, lie) => Compare(trial[0], lie))];
    }

    private static string Label(Choice strategy) => strategy.Settings.Length == 0
        ? strategy.Name
        : $"{strategy.Name} ({string.Join(", ", strategy.Settings.Select(setting => $"{setting.Key} {setting.Value}"))})";

    private static ReplayFinding Compare(Replays truth, Replays lie)
    {
        Interval? Change(Func<Figures, double?> figure) => Deviator.Change(truth.BySeed.Zip(lie.BySeed), figure);

        return new(
            lie.Who.Name, Label(lie.Strategy), truth.BySeed.Average(own => own.NetCost), Change(own => own.NetCost)!,
            Change(own => own.MeanDelay), Change(own => own.Dropped)!, Change(own => own.Unfinished)!);
    }

    private sealed record Replays(Deviator Who, Choice Strategy, Figures[] BySeed);
}
