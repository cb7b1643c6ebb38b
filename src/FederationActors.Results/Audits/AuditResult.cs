using System.Text.Json.Serialization;
using FederationActors.Results.Sweeps;

namespace FederationActors.Results.Audits;

/// <summary>
/// The content of <c>audit.json</c>. Its two answers are to different questions, and neither implies the other.
/// </summary>
/// <param name="Version">The format of the results.</param>
/// <param name="Mechanism">The mechanism under audit.</param>
/// <param name="WithinSlot">Whether a lie raises a cloud's expected gain in one auction; null under forward.</param>
/// <param name="OverRun">Whether a lie kept up for a whole run lowers its bill.</param>
internal sealed record AuditResult(int Version, string Mechanism, SlotFindings? WithinSlot, IReadOnlyList<ReplayFinding> OverRun)
{
    public const string WholeRunsOnly =
        "The forward market is not truthful, and its contracts outlast a slot, so it is audited over whole runs only.";

    /// <summary>For each cloud or group, if a search was asked for.</summary>
    public IReadOnlyList<BestResponseFinding>? BestResponses { get; init; }
}

/// <summary>What a search of some markets found. All gains are exact expectations over the lottery.</summary>
/// <param name="Markets">The markets searched.</param>
/// <param name="CloudsSearched">The clouds searched in each market.</param>
/// <param name="PairsSearched">The pairs searched in each market.</param>
/// <param name="LiesTried">The misreports that were cleared, in all.</param>
/// <param name="Lies">The best lie of each cloud that has one which pays, best first.</param>
/// <param name="PairLies">The same for pairs that share their gains.</param>
/// <param name="LeastGain">The least that a truthful cloud gained in any outcome. At 0 or above, taking part never hurts.</param>
/// <param name="MeanBalance">The auctioneer's expected balance per market when all tell the truth.</param>
/// <param name="MeanWelfare">The expected welfare per market when all tell the truth.</param>
/// <param name="Efficiency">That welfare as a share of the relaxed optimum with no reserve, or null if that is 0.</param>
internal sealed record SlotFindings(
    int Markets,
    int CloudsSearched,
    int PairsSearched,
    long LiesTried,
    IReadOnlyList<PayingLie> Lies,
    IReadOnlyList<PayingLie> PairLies,
    double LeastGain,
    double MeanBalance,
    double MeanWelfare,
    double? Efficiency);

/// <summary>A misreport that pays while all other clouds tell the truth.</summary>
/// <param name="Clouds">The liar, or the pair.</param>
/// <param name="Slot">The slot of the market.</param>
/// <param name="TruthfulGain">What they gain by the truth.</param>
/// <param name="ExtraGain">What the lie adds to that.</param>
/// <param name="Lie">The lie, in words.</param>
internal sealed record PayingLie(IReadOnlyList<string> Clouds, int Slot, double TruthfulGain, double ExtraGain, string Lie)
{
    [JsonIgnore]
    public string Liars => string.Join(" and ", Clouds);
}

/// <summary>
/// How a liar's figures change when it follows a strategy in place of the truth, paired by seed, with 95% intervals.
/// </summary>
/// <param name="Cloud">The cloud or group that deviates; the others keep the strategies that the scenario gives them.</param>
/// <param name="Strategy">The strategy with its settings.</param>
/// <param name="TruthfulNetCost">Its mean net cost when it tells the truth.</param>
/// <param name="NetCost">The change in its net cost. Below 0, the lie pays.</param>
/// <param name="MeanDelay">The change in its mean delay, or null if it started no job under some seed.</param>
/// <param name="Dropped">The change in its dropped jobs.</param>
/// <param name="Unfinished">The change in its jobs that wait or run at the end, whose cost the run does not count.</param>
internal sealed record ReplayFinding(
    string Cloud,
    string Strategy,
    double TruthfulNetCost,
    Interval NetCost,
    Interval? MeanDelay,
    Interval Dropped,
    Interval Unfinished);
