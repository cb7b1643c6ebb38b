using FederationActors.Reports.Pages;
using FederationActors.Results.Comparisons;
using FederationActors.Results.Folders;
using FederationActors.Results.Runs;

namespace FederationActors.Reports.Runs;

/// <summary>The report of one run, or of several on the same inputs.</summary>
internal static class RunPage
{
    private const int LongestListing = 100_000;

    public static ReportPage Of(StoredRun run)
    {
        var (time, costs) = (new TimeCharts([run], run, null), CloudExhibits.Costs(run));
        Chapter[] chapters = [new("Who paid", [time.SoFar(), costs.Chart, costs.Table]), .. time.Chapters(), Settings(run)];
        var opening = new LoneOpening(run.Mechanism, run.Summary.Totals);
        var (headline, warnings) = (opening.Headline(run.Details.WorkKept), run.Folder.ReadWarnings());
        return new(Subject([run]), headline, [.. opening.Sentences()], [.. opening.Tiles()], warnings, chapters)
        {
            HasSpotTrade = Comparison.IsSpotTrade(run.Mechanism),
        };
    }

    public static ReportPage Of(StoredComparison results)
    {
        if (results.Featured is not { } featured)
        {
            return Of(results.Runs[0]);
        }

        var (comparison, verdicts) = (results.Comparison, Verdict.All(results.Comparison));
        var verdict = verdicts.First(each => each.Run == featured);
        var (run, reference) = (results[featured.Mechanism], results[verdict.Reference.Mechanism]);
        var opening = new ComparisonOpening(verdict, comparison.Runs.Count);
        var sideBySide = new Chapter("Side by side", [MechanismTable.Of(comparison, brief: false)]);
        var (time, gains) = (new TimeCharts(results.Runs, run, reference), CloudExhibits.Gains(run, reference));
        Exhibit[] whoGained = [time.SoFar(), gains.Chart, gains.Table, .. verdicts.SelectMany(AllLosers)];
        Chapter[] story = [new("Who gained", whoGained), .. time.Chapters()];
        return new(
            Subject(results.Runs),
            verdict.Headline(run.Details.WorkKept),
            [.. opening.Sentences(), .. verdicts.Select(each => each.LosersSentence()).OfType<string>()],
            [.. opening.Tiles()],
            [.. Verdict.Cautions(comparison), .. results.Runs.SelectMany(each => each.Folder.ReadWarnings()).Distinct()],
            results.Runs.Count > 2 ? [sideBySide, .. story, Settings(run)] : [.. story, sideBySide, Settings(run)])
        {
            HasSpotTrade = results.Runs.Any(each => Comparison.IsSpotTrade(each.Mechanism)),
        };
    }

    private static IEnumerable<Listing> AllLosers(Verdict verdict) => verdict.Losers.Count <= Verdict.MostNamed
        ? []
        :
        [
            new(
                $"Every cloud with a higher net cost under {verdict.Run.Mechanism} than {verdict.Otherwise}, and by how much",
                string.Join('\n', verdict.Losers.Select(cloud => $"{cloud.Name}: {Format.Money(-cloud.Gain)}"))),
        ];

    private static string Subject(IReadOnlyList<StoredRun> runs) => string.Create(
        CultureInfo.InvariantCulture,
        $"{Format.Count(runs[0].Summary.Clouds.Count, "cloud")} · {Format.Count(runs[0].Details.Slots, "slot")}"
        + $"{(runs[0].Details.Start is { } start ? $" from {Format.Time(start)} UTC" : "")} · "
        + $"seed {runs[0].Details.Seed} · {string.Join(", ", runs.Select(run => run.Mechanism))}");

    private static Chapter Settings(StoredRun run)
    {
        var text = File.ReadAllText(run.Folder.Existing(ResultFolder.Scenario));
        var shown = text.Length > LongestListing
            ? $"{text[..text.LastIndexOf('\n', LongestListing)]}\n# … the rest is in the file"
            : text;
        return new(
            "Scenario",
            [new Listing($"{ResultFolder.Scenario} of the {run.Mechanism} run, with every default filled in", shown)]);
    }
}
