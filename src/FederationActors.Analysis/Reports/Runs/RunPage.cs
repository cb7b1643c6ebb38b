namespace FederationActors.Analysis;

/// <summary>The report of one run, or of several on the same inputs.</summary>
internal static class RunPage
{
    private const int LongestListing = 100_000;

    public static ReportPage Of(RunResults run)
    {
        var (time, costs) = (new TimeCharts([run], run, null), CloudExhibits.Costs(run));
        Chapter[] chapters =
            [new("Who paid", [time.SoFar(), costs.Chart, costs.Table]), .. time.Chapters(), Market(run), Settings(run)];
        return new(
            Subject([run]),
            RunAnswer.Headline(run),
            [.. RunAnswer.Sentences(run)],
            RunAnswer.Tiles(run),
            run.Folder.ReadWarnings(),
            chapters);
    }

    public static ReportPage Of(ComparedResults results)
    {
        if (results.Featured is not { } featured)
        {
            return Of(results.Runs[0]);
        }

        var (run, reference) = (results[featured.Mechanism], results[results.Comparison.Reference]);
        var answer = new ComparisonAnswer(results.Comparison, featured);
        var sideBySide = new Chapter("Side by side", [MechanismTable(results.Comparison)]);
        var (time, gains) = (new TimeCharts(results.Runs, run, reference), CloudExhibits.Gains(run, reference));
        Chapter[] story = [new("Who gained", [time.SoFar(), gains.Chart, gains.Table]), .. time.Chapters(), Market(run)];
        return new(
            Subject(results.Runs),
            results.Comparison.Verdict(featured),
            [.. answer.Sentences()],
            answer.Tiles(),
            [.. results.Comparison.Cautions(), .. results.Runs.SelectMany(each => each.Folder.ReadWarnings()).Distinct()],
            results.Runs.Count > 2 ? [sideBySide, .. story, Settings(run)] : [.. story, sideBySide, Settings(run)]);
    }

    private static string Subject(IReadOnlyList<RunResults> runs) => string.Create(
        CultureInfo.InvariantCulture,
        $"{Format.Count(runs[0].Summary.Clouds.Count, "cloud")} · {Format.Count(runs[0].Details.Slots, "slot")} · "
        + $"seed {runs[0].Details.Seed} · {string.Join(", ", runs.Select(run => run.Mechanism))}");

    private static Chapter Market(RunResults run) => new("The market", [.. MarketCharts.Of(run)]);

    private static Chapter Settings(RunResults run)
    {
        var text = File.ReadAllText(run.Folder.Existing(ResultFolder.Scenario));
        var shown = text.Length > LongestListing
            ? $"{text[..text.LastIndexOf('\n', LongestListing)]}\n# … the rest is in the file"
            : text;
        return new(
            "Scenario",
            [new Listing($"{ResultFolder.Scenario} of the {run.Mechanism} run, with every default filled in", shown)]);
    }

    private static FigureTable MechanismTable(Comparison comparison)
    {
        string[] Row(string label, Func<ComparedRun, string> cell) => [label, .. comparison.Runs.Select(cell)];

        string[][] bound = comparison.Bound is null
            ? []
            : [Row($"Above the offline bound of {Format.Money(comparison.Bound)}", run => Format.Money(run.AboveBound))];
        return new("Totals by mechanism", 1, Row("", run => run.Mechanism),
        [
            Row("Resource cost", run => Format.Money(run.Totals.ResourceCost)),
            Row($"Saved against {comparison.Reference}", run => Format.Money(run.Saving)),
            Row("Share saved", run => Format.Percent(run.SavingShare)),
            .. bound,
            Row("Cost per VM-slot", run => Format.Number(run.Totals.CostPerVmSlot)),
            Row("Net cost", run => Format.Money(run.Totals.NetCost)),
            Row("Auctioneer's balance", run => Format.Money(run.Totals.AuctioneerBalance)),
            Row("Mean delay, slots", run => Format.Delay(run.Totals.MeanDelay)),
            Row("Jobs dropped", run => Format.Count(run.Totals.Dropped)),
            Row("Jobs unfinished", run => Format.Count(run.Totals.Unfinished)),
            Row("Migrations", run => Format.Count(run.Totals.Migrated)),
            Row("VM-slots of work", run => Format.Count(run.Totals.VmSlots)),
            Row("Idle VM-slots", run => Format.Count(run.Totals.IdleVmSlots)),
        ]);
    }
}
