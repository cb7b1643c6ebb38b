using FederationActors.Core.Forward;
using FederationActors.Core.Kinds;
using FederationActors.Core.Mechanisms;
using FederationActors.Reports.Pages;
using FederationActors.Results.Comparisons;
using FederationActors.Results.Metrics;
using FederationActors.Results.Sweeps;

namespace FederationActors.Reports.Sweeps;

/// <summary>What a sweep found, in words and tiles.</summary>
internal sealed class SweepVerdict(SweepResults sweep)
{
    private readonly List<CellResult> _finished = [.. sweep.Cells.Where(cell => cell.Mean(Metric.ResourceCost) is not null)];
    private readonly List<CellResult> _compared = [.. sweep.Cells.Where(cell => cell.Saving is not null)];

    private bool ShowsTrade => _compared.All(cell => Comparison.ShowsTrade(cell.Mechanism, sweep.ReferenceOf(cell)!.Mechanism));

    public string Headline()
    {
        if (_compared.Count == 0)
        {
            string Means(Metric metric) => Span(_finished.Select(cell => cell.Mean(metric)), Format.Number);

            return _finished.Count == 0 ? "No run finished"
                : CarbonSweep.Is(sweep) ? $"Emissions were {Means(Metric.EmissionsKg)} kg CO2e, and cost without the carbon "
                    + $"charge {Means(Metric.CostWithoutCarbon)}"
                    + (CarbonSweep.DidOtherWork(sweep) ? ", but the runs did different work" : "")
                : $"The mean resource cost was {Means(Metric.ResourceCost)}";
        }

        var (trade, shares) = (ShowsTrade, _compared.Select(sweep.SavingShare).ToList());
        var (actor, savers) = (trade ? "Trade" : "Changing the mechanism", _compared.Count(cell => cell.Saving!.Mean > 0));
        string Size(int sign) => shares.Contains(null)
            ? $"{Span(_compared.Select(cell => sign * cell.Saving?.Mean), Format.Number)} in"
            : $"{Span(shares.Select(share => sign * share), Format.Percent)} {(sign > 0 ? "of" : "to")}";

        var change = savers == _compared.Count ? $"{actor} saved {Size(1)} resource cost"
            : _compared.TrueForAll(cell => cell.Saving!.Mean < 0) ? $"{actor} added {Size(-1)} resource cost"
            : $"{actor} saved resource cost in {Format.Part(savers, _compared.Count, "comparison")}";
        (string Words, int Cells)[] caveats =
        [
            ("drop penalties are over 5% of the difference", _compared.Count(cell => cell.RestsOnPenalties)),
            ("that includes the carbon charge", _compared.Count(cell => cell.Mean(Metric.CarbonCost) > 0)),
            ("the runs did different work", _compared.Count(sweep.DidOtherWork)),
        ];
        var told = caveats.Where(each => each.Cells > 0).Select(each => each.Cells == _compared.Count
            ? each.Words
            : $"{each.Words} in {Format.Part(each.Cells, _compared.Count, "comparison")}").ToList();
        return told.Count > 0 ? $"{change}, but {string.Join(" and ", told)}" : change;
    }

    public IEnumerable<string> Sentences()
    {
        var keys = sweep.VaryingKeys;
        string With(CellResult cell) =>
            keys.Count == 0 ? "" : $", with {Grid.Label(cell.Settings.Where(setting => keys.Contains(setting.Key)))}";

        if (_compared.MaxBy(cell => cell.Saving!.Mean) is { } best)
        {
            var (saving, against) = (best.Saving!, sweep.ReferenceOf(best)!.MechanismLabel);
            yield return $"The best result against {against} was a saving of {Estimates.Text(saving)}{With(best)}.";
            if (sweep.Seeds.Count > 1)
            {
                var (below, above) =
                    (_compared.Count(cell => cell.Saving!.Low > 0), _compared.Count(cell => cell.Saving!.High < 0));
                (string Verb, int Cells)[] verdicts =
                    [("fell", below), ("rose", above), ("may not have changed", _compared.Count - below - above)];
                var told = verdicts.Where(each => each.Cells > 0).Select(each => $"{each.Verb} in {Format.Count(each.Cells)}");
                yield return $"At 95% confidence, cost {string.Join(" and ", told)} "
                    + $"of {Format.Count(_compared.Count, "comparison")}, paired by seed.";
            }
        }
        else if (!CarbonSweep.Is(sweep) && _finished.MinBy(cell => cell.Mean(Metric.ResourceCost)) is { } cheapest)
        {
            yield return $"The lowest was {Estimates.Text(cheapest.Means[Metric.ResourceCost.Name])}{With(cheapest)}.";
        }

        var cuts = CarbonSweep.Pairs(sweep).Select(pair => (Pair: pair, By: pair.Differences(group: null)))
            .Where(cut => cut.By.ContainsKey(Metric.EmissionsKg.Name));
        foreach (var (pair, cut) in cuts.OrderBy(cut => cut.By[Metric.EmissionsKg.Name].Mean).Take(1))
        {
            yield return $"Against {pair.Key}={pair.Against}, the best change in emissions was "
                + $"{Estimates.Text(cut[Metric.EmissionsKg.Name])} kg{With(pair.Own)}; cost without the charge changed by "
                + $"{Estimates.Text(cut[Metric.CostWithoutCarbon.Name])}.";
        }

        var changes =
            from pair in sweep.Pairs()
            where pair.Key is not (Grid.MechanismKey or CarbonSweep.Key) && pair.Groups.Count > 1
            from name in pair.Groups
            let change = pair.Differences(name).GetValueOrDefault(Metric.NetCost.Name)
            where change is { Mean: not 0 }
            select (Pair: pair, Group: name, Change: change);
        if (changes.OrderByDescending(each => Math.Abs(each.Change.Mean)).FirstOrDefault() is ({ } most, var group, var by))
        {
            yield return $"Paired by seed, the net cost of {group} changed most: by {Estimates.Text(by)}{With(most.Own)}, "
                + $"against {most.Key}={most.Against}.";
        }

        yield return sweep.Seeds.Count > 1
            ? "Every ± and error bar is a 95% confidence interval."
            : "One seed gives no confidence intervals.";
    }

    public Tile[] Tiles()
    {
        var cells = _compared.Count > 0 ? _compared : _finished;
        var subsidies = cells.Select(cell => (double?)Math.Max(0, -cell.Mean(Metric.Balance) ?? 0));
        var subsidy = new Tile("Subsidy", Span(subsidies, Format.Number), "the auctioneer's deficit");
        var otherwise = ShowsTrade ? "without trade" : "for the reference";
        Tile Of(string label, Metric metric, Func<double?, string> format) => new(
            label,
            Span(cells.Select(cell => cell.Mean(metric)), format),
            _compared.Count > 0
                ? $"{Span(cells.Select(cell => sweep.ReferenceOf(cell)!.Mean(metric)), format)} {otherwise}"
                : "mean over the seeds");

        return
        [
            _compared.Count > 0
                ? new("Resource cost saved", Span(cells.Select(cell => cell.Saving?.Mean), Format.Number), "mean over the seeds")
                : Of("Resource cost", Metric.ResourceCost, Format.Number),
            .. sweep.Has(Metric.EmissionsKg) ? new[] { Of(Metric.EmissionsKg.Label(), Metric.EmissionsKg, Format.Number) } : [],
            .. sweep.HasSpotTrade ? new[] { subsidy } : [],
            Of("Mean delay, slots", Metric.MeanDelay, Format.Delay),
            Of("Jobs dropped", Metric.Dropped, Format.Number),
            Of("Jobs left waiting", Metric.Backlog, Format.Number),
        ];
    }

    /// <summary>What a reader must know before quoting the means.</summary>
    public IEnumerable<string> Cautions()
    {
        var failed = sweep.Cells.Sum(cell => cell.Runs.Count(run => run.Totals is null));
        if (failed > 0)
        {
            yield return $"{Format.Part(failed, sweep.Cells.Count * sweep.Seeds.Count, "run")} failed. The means leave them out.";
        }

        var unequal = _compared.Count(sweep.DidOtherWork);
        if (unequal > 0)
        {
            yield return $"In {Format.Part(unequal, _compared.Count, "comparison")} the two mechanisms ran VM-slots that "
                + "differ by over 1%, so their costs are for different work. Look at the drops and the backlog.";
        }

        if (_compared.Count(cell => cell.RestsOnPenalties) is > 0 and var penalized)
        {
            yield return $"In {Format.Part(penalized, _compared.Count, "comparison")} the change in drop penalties is over 5% "
                + "of the saving or the loss. Look at the differences in penalty_cost and vm_cost.";
        }

        if (CarbonSweep.DidOtherWork(sweep))
        {
            yield return $"The VM-slots run differ by over 1% along {CarbonSweep.Key}, and work that is not done emits nothing. "
                + "Look at the drops and the backlog; a 'dropPenalty' above the charged prices keeps jobs from being dropped.";
        }

        if (_compared.Exists(cell =>
            cell.Mechanism == ForwardMarket.Kind.Name && sweep.ReferenceOf(cell)!.Mechanism == IsolatedMechanism.Kind.Name))
        {
            yield return "forward against isolated mixes better timing with trade. "
                + $"To measure trade alone, add {Baselines.ForwardAlone} to the grid's mechanisms.";
        }
    }

    private static string Span(IEnumerable<double?> values, Func<double?, string> format) =>
        (format(values.Min()), format(values.Max())) switch
        {
            var (low, high) when low == high => low,
            var (low, high) => $"{low} to {high}",
        };
}
