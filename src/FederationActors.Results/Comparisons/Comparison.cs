using System.Text.Json.Serialization;
using FederationActors.Analysis;
using FederationActors.Core.Forward;
using FederationActors.Core.Kinds;
using FederationActors.Core.Mechanisms;
using FederationActors.Results.Folders;

namespace FederationActors.Results.Comparisons;

/// <summary>The content of <c>comparison.json</c>: the same prices and arrivals under several mechanisms.</summary>
/// <param name="Version">The format of the results.</param>
/// <param name="Reference">What savings are measured from, unless a run names its own.</param>
/// <param name="Bound">The least resource cost of a scheduler that knows the future, if it was asked for.</param>
/// <param name="Runs">In the order in which they were asked for.</param>
internal sealed record Comparison(
    int Version,
    string Reference,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? Bound,
    IReadOnlyList<ComparedRun> Runs)
{
    /// <summary>Above this difference in the work done, a difference in cost says little about the mechanisms.</summary>
    public const double ComparableWork = 0.01;

    /// <summary>The share of a cost or a saving above which a headline speaks of drop penalties.</summary>
    public const double NotablePenalties = 0.05;

    /// <summary>The runs that have a reference other than themselves.</summary>
    [JsonIgnore]
    public IEnumerable<ComparedRun> Measured => Runs.Where(run => run.Mechanism != Reference);

    /// <summary>Whether two runs differ in trade and in nothing else.</summary>
    public static bool ShowsTrade(string mechanism, string reference) => !IsAlone(mechanism) && reference == AloneOf(mechanism);

    public static bool IsAlone(string mechanism) =>
        mechanism == Baselines.ForwardAlone || mechanism == IsolatedMechanism.Kind.Name;

    /// <summary>Whether clouds trade on a spot market. Only there do they pay rent, and may the market need a subsidy.</summary>
    public static bool IsSpotTrade(string mechanism) => !IsAlone(mechanism) && mechanism != ForwardMarket.Kind.Name;

    public static Comparison Of(IReadOnlyList<(string Mechanism, string? Folder, Summary Summary)> runs, double? bound = null)
    {
        var costs = runs.ToDictionary(run => run.Mechanism, run => run.Summary.Totals.ResourceCost);
        var usual = new[] { IsolatedMechanism.Kind.Name, Baselines.ForwardAlone, runs[0].Mechanism }.First(costs.ContainsKey);
        return new(ResultJson.Version, usual, bound, [.. runs.Select(run =>
        {
            var (name, folder, (_, totals, groups, clouds)) = run;
            var reference = costs.ContainsKey(AloneOf(name)) ? AloneOf(name) : usual;
            var saving = costs[reference] - costs[name];
            var share = costs[reference] > 0 ? saving / costs[reference] : (double?)null;
            return new ComparedRun(name, folder, saving, share, costs[name] - bound, totals, groups, clouds)
            {
                Reference = reference == usual ? null : reference,
            };
        })]);
    }

    public ComparedRun ReferenceOf(ComparedRun run) => Runs.First(other => other.Mechanism == (run.Reference ?? Reference));

    /// <summary>The label of the same kind of market without trade.</summary>
    private static string AloneOf(string mechanism) =>
        mechanism == ForwardMarket.Kind.Name ? Baselines.ForwardAlone : IsolatedMechanism.Kind.Name;
}

/// <summary>One mechanism's run beside its reference.</summary>
/// <param name="Mechanism">Its label.</param>
/// <param name="Folder">Where its files are, relative to the comparison, or null if none were written.</param>
/// <param name="Saving">The reference's resource cost less its own.</param>
/// <param name="SavingShare">That as a share of the reference's cost, or null if that cost is not above 0.</param>
/// <param name="AboveBound">Its resource cost less the bound, if there is one.</param>
/// <param name="Totals">As in its summary.</param>
/// <param name="Groups">As in its summary.</param>
/// <param name="Clouds">As in its summary.</param>
internal sealed record ComparedRun(
    string Mechanism,
    string? Folder,
    double Saving,
    double? SavingShare,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? AboveBound,
    TotalFigures Totals,
    IReadOnlyList<GroupFigures> Groups,
    IReadOnlyList<CloudFigures> Clouds)
{
    /// <summary>What its saving is measured from, where that is not the comparison's reference.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Reference { get; init; }
}
