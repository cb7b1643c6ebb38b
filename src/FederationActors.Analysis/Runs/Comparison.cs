using System.Text.Json.Serialization;

namespace FederationActors.Analysis;

/// <summary>The content of <c>comparison.json</c>: the same prices and arrivals under several mechanisms.</summary>
/// <param name="Version">The format of the results.</param>
/// <param name="Reference">What savings are measured from: <c>isolated</c> if it was run, else the first mechanism.</param>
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

    [JsonIgnore]
    public ComparedRun ReferenceRun => Runs.First(run => run.Mechanism == Reference);

    [JsonIgnore]
    public bool IsAgainstNoTrade => Reference == IsolatedMechanism.Kind.Name;

    public static Comparison Of(IReadOnlyList<(RunPlan Plan, Summary Summary)> runs, ResultFolder? folder, double? bound = null)
    {
        var names = runs.Select(run => run.Plan.Scenario.Federation.Mechanism.Name).ToList();
        var reference = Math.Max(0, names.IndexOf(IsolatedMechanism.Kind.Name));
        var cost = runs[reference].Summary.Totals.ResourceCost;
        return new(ResultJson.Version, names[reference], bound, [.. runs.Select((run, index) => new ComparedRun(
            names[index],
            folder is null || run.Plan.Folder is null ? null : Path.GetRelativePath(folder.Path, run.Plan.Folder.Path),
            cost - run.Summary.Totals.ResourceCost,
            cost > 0 ? (cost - run.Summary.Totals.ResourceCost) / cost : null,
            run.Summary.Totals.ResourceCost - bound,
            run.Summary.Totals,
            run.Summary.Groups,
            run.Summary.Clouds))]);
    }

    /// <summary>What a run saved, as a sentence without its full stop.</summary>
    public string Verdict(ComparedRun run)
    {
        var share = run.SavingShare is { } part ? $" ({Format.Percent(Math.Abs(part))})" : "";
        var change = $"{(run.Saving >= 0 ? "saved" : "added")} {Format.Money(Math.Abs(run.Saving))}{share} in resource cost";
        return IsAgainstNoTrade ? $"Trade under {run.Mechanism} {change}" : $"Against {Reference}, {run.Mechanism} {change}";
    }

    /// <summary>A caution for each run that did so much more or less work than the reference that its saving misleads.</summary>
    public IEnumerable<string> Cautions()
    {
        var reference = ReferenceRun.Totals.VmSlots;
        return Runs.Where(run => Math.Abs(run.Totals.VmSlots - reference) > ComparableWork * reference).Select(run =>
            $"{run.Mechanism} ran {Format.Count(run.Totals.VmSlots)} VM-slots and {Reference} {Format.Count(reference)}, "
            + "so their costs are for different work. "
            + "Look at the drops and the backlog; arrivals that end early ('until') let every run finish.");
    }
}

/// <summary>One mechanism's run beside the reference.</summary>
/// <param name="Mechanism">Its name.</param>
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
    IReadOnlyList<CloudFigures> Clouds);
