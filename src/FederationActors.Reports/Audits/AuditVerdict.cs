using FederationActors.Reports.Pages;
using FederationActors.Results.Audits;

namespace FederationActors.Reports.Audits;

/// <summary>What an audit found, in words and tiles. Its parts answer different questions, so each has its sentences.</summary>
internal sealed class AuditVerdict(AuditResult audit)
{
    private readonly List<ReplayFinding> _paying = [.. audit.OverRun.Where(finding => finding.NetCost.High < 0)];
    private readonly BestResponseFinding? _response = audit.BestResponses?.MaxBy(found => (found.Confirmed, found.Gain.Mean));

    /// <summary>A search for a best response that confirms nothing must not hide a lie that the other parts found.</summary>
    public string Headline() => $"Under {audit.Mechanism}, " + audit.WithinSlot switch
    {
        _ when _response is { Confirmed: true } => _response.Verdict(),
        { Lies.Count: 0 } => "no lie was found that pays one cloud within a slot",
        { Lies.Count: var liars } => $"{Format.Count(liars, "cloud")} can gain by lying within a slot",
        null when _paying.Count == 0 => "none of the lies tried was shown to pay over a run",
        null => $"{Format.Part(_paying.Count, audit.OverRun.Count)} lies tried paid over a run",
    };

    public IEnumerable<string> Sentences() =>
    [
        .. audit.WithinSlot is { } slot ? SlotSentences(slot) : [AuditResult.WholeRunsOnly],
        .. RunSentences(),
        .. _response?.Sentences().Prepend($"In the search for a best response, {_response.Verdict()}.") ?? [],
    ];

    public Tile[] Tiles()
    {
        static Tile Best(string label, IReadOnlyList<PayingLie> lies, string searched) =>
            new(label, lies is [var best, ..] ? $"+{Format.Money(best.ExtraGain)}" : "none found", $"{searched} per market");

        Tile[] overRun = audit.OverRun is [{ NetCost.N: > 1 }, ..]
            ? [new("Lies that pay over a run", Format.Part(_paying.Count, audit.OverRun.Count), "at 95% confidence")]
            : [];
        return audit.WithinSlot is not { } slot ? overRun :
        [
            Best("Best lie by one cloud", slot.Lies, Format.Count(slot.CloudsSearched, "cloud")),
            Best("Best lie by a pair", slot.PairLies, Format.Count(slot.PairsSearched, "pair")),
            .. overRun,
            new("Least truthful gain", Format.Money(slot.LeastGain), "below 0, taking part hurts"),
            new("Auctioneer's balance", Format.Money(slot.MeanBalance), "per market"),
            new("Efficiency", Format.Percent(slot.Efficiency), "of the relaxed optimum"),
        ];
    }

    private static IEnumerable<string> SlotSentences(SlotFindings slot)
    {
        yield return slot.Lies is [var best, ..]
            ? $"The best lie, by {best.Liars}, adds {Format.Money(best.ExtraGain)} "
                + $"to a truthful gain of {Format.Money(best.TruthfulGain)}."
            : "A search can find a lie, but cannot prove that there is none.";
        if (slot.PairLies is [var pair, ..])
        {
            yield return $"By lying together, {pair.Liars} add {Format.Money(pair.ExtraGain)} to their gain.";
        }
    }

    private IEnumerable<string> RunSentences()
    {
        if (_paying.MinBy(finding => finding.NetCost.Mean) is { } kept)
        {
            yield return $"Kept up over a whole run, {kept.Strategy} changes the net cost of {kept.Cloud} "
                + $"by {Estimates.Text(kept.NetCost)}, from {Format.Money(kept.TruthfulNetCost)}. "
                + "Such a gain may come from delaying jobs or leaving them unfinished.";
        }
        else if (audit.OverRun.Count > 0)
        {
            yield return audit.OverRun[0].NetCost.N > 1
                ? "Over a whole run, no strategy tried lowered a cloud's net cost at 95% confidence."
                : "Whole runs were replayed with one seed, which gives no confidence intervals.";
        }
    }
}
