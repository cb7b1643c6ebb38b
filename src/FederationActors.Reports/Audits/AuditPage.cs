using FederationActors.Reports.Pages;
using FederationActors.Results.Audits;
using FederationActors.Results.Comparisons;
using FederationActors.Results.Details;
using FederationActors.Results.Folders;
using FederationActors.Results.Sweeps;

namespace FederationActors.Reports.Audits;

/// <summary>The report of an audit, with a chapter for each of its parts.</summary>
internal static class AuditPage
{
    private const int MostBars = 10;
    private const int MostRows = 50;

    public static ReportPage Of(ResultFolder folder)
    {
        var audit = folder.Read<AuditResult>(ResultFolder.Audit);
        var (verdict, slot) = (new AuditVerdict(audit), audit.WithinSlot);
        Chapter?[] chapters =
        [
            audit.BestResponses is [_, ..] ? BestResponses(audit.BestResponses) : null,
            slot is null ? null : WithinSlot(slot),
            audit.OverRun.Count > 0 ? OverRun(audit.OverRun) : null,
        ];
        var tried = slot is null
            ? $"{Format.Count(audit.OverRun.Count, "lie")} tried over a run"
            : $"{Format.Count(slot.Markets, "market")} · {Format.Count(slot.LiesTried, "lie")} tried";
        return new(
            $"Audit of {audit.Mechanism} · {tried}",
            verdict.Headline(),
            [.. verdict.Sentences()],
            verdict.Tiles(),
            folder.ReadWarnings(),
            [.. chapters.OfType<Chapter>()])
        {
            HasSpotTrade = Comparison.IsSpotTrade(audit.Mechanism),
        };
    }

    public static Interval?[] Changes(ReplayFinding finding) =>
        [finding.NetCost, finding.MeanDelay, finding.Dropped, finding.Unfinished];

    private static Chapter BestResponses(IReadOnlyList<BestResponseFinding> findings)
    {
        static string[] Row(BestResponseFinding found) =>
        [
            found.Cloud, string.Join(", ", found.Factors.Select(factor => $"{factor.Key} {Format.Number(factor.Value)}")),
            found.Confirmed ? "yes" : "no", Format.Money(found.TruthfulNetCost),
            .. new[] { found.Gain, found.VmSlots, found.HonestLoss, found.AuctioneerLoss }.Select(Estimates.Text),
        ];

        string[] headings =
            ["Liar", "Factors", "Confirmed", "Truthful net cost", "Gain", "Δ VM-slots", "Honest clouds lose", "Auctioneer loses"];
        return new("Best response", [new FigureTable("The best lies found", 3, headings, [.. findings.Select(Row)])])
        {
            Note = "Measured on seeds that the search never saw, with 95% confidence intervals. "
                + "The search tries fixed factors only, so a cleverer liar may gain more.",
        };
    }

    private static Chapter WithinSlot(SlotFindings slot)
    {
        var truthful = new Chart(
            "An average market when all tell the truth",
            new("") { Labels = ["Welfare", "Clouds' gains", "Auctioneer's balance"] },
            new("Expected value (money)"),
            [Series.Bars("all truthful", 0, [slot.MeanWelfare, slot.MeanWelfare - slot.MeanBalance, slot.MeanBalance])])
        {
            Note = "Where the clouds gain more than the welfare, the rest is a subsidy.",
        };
        PayingLie[] lies = [.. slot.Lies.Take(MostRows / 2), .. slot.PairLies.Take(MostRows / 2)];
        return new(
            "Within a slot", lies.Length == 0 ? [truthful with { Wide = true }] : [LieChart(slot), truthful, LieTable(lies)])
        {
            Note = "Each lie is tried while all others tell the truth. Gains are exact expectations over the auction's lottery.",
        };
    }

    private static Chart LieChart(SlotFindings slot)
    {
        PayingLie[] lies = [.. slot.Lies.Take(MostBars / 2), .. slot.PairLies.Take(MostBars / 2)];
        return Chart.Stack(
            "The lies that pay most",
            new("Liars") { Labels = [.. lies.Select(lie => lie.Liars)] },
            new("Gain (money)"),
            Series.Bars("by the truth", Series.Grey, lies.Select(lie => lie.TruthfulGain)),
            Series.Bars("added by the lie", 1, lies.Select(lie => lie.ExtraGain)));
    }

    private static FigureTable LieTable(PayingLie[] lies) => new(
        "The best lies of clouds, then of pairs",
        2,
        ["Liars", "Lie", "Slot", "Truthful gain", "Added by the lie"],
        [.. lies.Select(lie =>
            new[] { lie.Liars, lie.Lie, Format.Count(lie.Slot), Format.Money(lie.TruthfulGain), Format.Money(lie.ExtraGain) })]);

    private static Chapter OverRun(IReadOnlyList<ReplayFinding> findings)
    {
        var strategies = findings.Select(finding => finding.Strategy).Distinct().ToList();
        Chart Change(string title, string unit, Func<ReplayFinding, Interval?> change)
        {
            var clouds = findings.Where(finding => change(finding) is not null).GroupBy(finding => finding.Cloud);
            var series = clouds.Take(HostingTally.MostParties).Select((cloud, colour) =>
                new Series(cloud.Key, Mark.Points, colour, [], []).Through(
                    [.. cloud.Select(finding => ((double)strategies.IndexOf(finding.Strategy), change(finding)!))]));
            return new(title, new("Strategy") { Labels = strategies }, new(unit), [.. series]);
        }

        static string[] Row(ReplayFinding finding) =>
            [finding.Cloud, finding.Strategy, Format.Money(finding.TruthfulNetCost), .. Changes(finding).Select(Estimates.Text)];

        var cost = Change("Change in the liar's net cost", "Change (money)", finding => finding.NetCost);
        string[] headings = ["Cloud", "Strategy", "Truthful net cost", "Δ Net cost", "Δ Mean delay", "Δ Dropped", "Δ Unfinished"];
        return new("Over a run",
        [
            cost with { Note = "Below 0, the lie pays." },
            Change("Change in its jobs' mean delay", "Change (slots)", finding => finding.MeanDelay),
            new FigureTable("Changes from telling the truth", 2, headings, [.. findings.Select(Row)]),
        ])
        {
            Note = "One cloud or group keeps up a lie for the whole run. "
                + $"Changes are paired over {Format.Count(findings[0].NetCost.N, "seed")}, "
                + "with 95% confidence intervals. Truthfulness within a slot promises nothing here.",
        };
    }
}
