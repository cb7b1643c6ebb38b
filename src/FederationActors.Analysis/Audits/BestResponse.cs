using FederationActors.Core.Kinds;
using FederationActors.Core.Model;
using FederationActors.Core.Strategies;
using FederationActors.Results.Audits;
using FederationActors.Results.Sweeps;

namespace FederationActors.Analysis.Audits;

/// <summary>
/// Searches for the factors that lower a deviator's net cost most over a run, with no less work done. The best of many
/// tries is partly luck, so its gain is measured on other seeds.
/// </summary>
/// <param name="Tries">The most lies to try.</param>
/// <param name="SearchSeeds">The seeds on which each is tried.</param>
/// <param name="Seeds">The seeds on which the best is measured, counted up from the scenario's own.</param>
internal sealed record BestResponse(int Tries, int SearchSeeds, int Seeds)
{
    /// <summary>The search's seeds lie this far above the scenario's, which is past any that measure.</summary>
    public const int MostSeeds = 10_000;

    public long MostRuns => ((Tries + 1L) * SearchSeeds) + (2L * Seeds);

    /// <param name="deviator">Who lies. All others keep their strategies.</param>
    /// <param name="federationAt">The federation whose seed is so far above the scenario's.</param>
    /// <param name="run">Does one run. It is called for several at once.</param>
    public async Task<BestResponseFinding> FindAsync(
        Deviator deviator, Func<int, Federation> federationAt, Func<Federation, Task<Summary>> run)
    {
        var searched = Enumerable.Range(MostSeeds, SearchSeeds).Select(federationAt).ToList();
        async Task<(double Cost, long Work)> TryAsync(Choice lie)
        {
            var runs = await Task.WhenAll(searched.Select(federation => run(deviator.Following(lie, federation))));
            return (runs.Sum(each => deviator.In(each).NetCost), runs.Sum(each => deviator.In(each).VmSlots));
        }

        var (truth, tried, shirking) = (await TryAsync(FactorSearch.Truth), 0, 0);
        async Task<double> CostAsync(Choice lie)
        {
            var (cost, work) = await TryAsync(lie);
            (tried, shirking) = (tried + 1, shirking + (work < truth.Work && cost < truth.Cost ? 1 : 0));
            return work < truth.Work ? double.PositiveInfinity : cost;
        }

        var best = await FactorSearch.BestAsync(truth.Cost, CostAsync, Tries);
        Choice[] compared = best == FactorSearch.Truth ? [best] : [FactorSearch.Truth, best];
        var pairs = new List<(Summary Truth, Summary Lie)>();
        foreach (var federation in Enumerable.Range(0, Seeds).Select(federationAt))
        {
            var runs = await Task.WhenAll(compared.Select(strategy => run(deviator.Following(strategy, federation))));
            pairs.Add((runs[0], runs[^1]));
        }

        return Measure(deviator, searched[0], best, pairs) with { LiesTried = tried, CheaperWithLessWork = shirking };
    }

    private static BestResponseFinding Measure(
        Deviator deviator, Federation federation, Choice lie, List<(Summary Truth, Summary Lie)> pairs)
    {
        Interval Rise(Func<Summary, double?> of) => Deviator.Change(pairs, of)!;
        Interval Fall(Func<Summary, double> of) => Rise(run => -of(run));

        var honest = Enumerable.Range(0, federation.Clouds.Length).Except(deviator.Clouds)
            .Where(cloud => federation.Clouds[cloud].Strategy.Name == TruthfulStrategy.Kind.Name).ToList();
        var (gain, work) = (Fall(run => deviator.In(run).NetCost), Rise(run => deviator.In(run).VmSlots));

        // Work at the end of a run varies a little by chance. What is missing must not be enough to explain the gain.
        var missingCost = Math.Max(0, -work.Mean) * pairs.Average(pair => Math.Abs(deviator.In(pair.Truth).CostPerVmSlot ?? 0));
        return new(
            deviator.Name,
            new(FactorsStrategy.Kind.Settings.Select(factor => KeyValuePair.Create(factor.Name, lie.Number(factor.Name)!.Value))),
            Confirmed: gain.Low > missingCost && work.High >= 0,
            pairs.Average(pair => deviator.In(pair.Truth).NetCost),
            gain,
            work,
            Deviator.Change(pairs, run => deviator.In(run).MeanDelay),
            HonestLoss: Rise(run => honest.Sum(cloud => run.Clouds[cloud].NetCost)),
            AuctioneerLoss: Fall(run => run.Totals.AuctioneerBalance),
            ResourceCost: Rise(run => run.Totals.ResourceCost));
    }
}
