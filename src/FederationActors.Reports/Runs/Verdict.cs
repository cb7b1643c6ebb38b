using FederationActors.Core.Forward;
using FederationActors.Core.Kinds;
using FederationActors.Core.Mechanisms;
using FederationActors.Results.Comparisons;

namespace FederationActors.Reports.Runs;

/// <summary>What one run did against its reference, in the words that the terminal and the report share.</summary>
internal sealed record Verdict(ComparedRun Run, ComparedRun Reference)
{
    /// <summary>The most clouds that one sentence names.</summary>
    public const int MostNamed = 10;

    /// <summary>Each cloud's fall in net cost, with rounding noise taken as 0.</summary>
    public IReadOnlyList<(string Name, double Gain)> Gains { get; } = [.. Run.Clouds.Zip(
        Reference.Clouds, (cloud, before) => (cloud.Name, Fall(before.NetCost, cloud.NetCost)))];

    /// <summary>The clouds whose net cost rose, worst first.</summary>
    public IReadOnlyList<(string Name, double Gain)> Losers =>
        [.. Gains.Where(cloud => cloud.Gain < 0).OrderBy(cloud => cloud.Gain)];

    public string Otherwise => IsTrade ? "without trade" : $"under {Reference.Mechanism}";

    private bool IsTrade => Comparison.ShowsTrade(Run.Mechanism, Reference.Mechanism);

    private bool DidOtherWork =>
        Math.Abs(Run.Totals.VmSlots - Reference.Totals.VmSlots) > Comparison.ComparableWork * Reference.Totals.VmSlots;

    public static List<Verdict> All(Comparison comparison) =>
        [.. comparison.Measured.Select(run => new Verdict(run, comparison.ReferenceOf(run)))];

    /// <summary>What would mislead a reader of the comparison.</summary>
    public static IEnumerable<string> Cautions(Comparison comparison)
    {
        var (forward, isolated) = (ForwardMarket.Kind.Name, IsolatedMechanism.Kind.Name);
        var names = comparison.Runs.Select(run => run.Mechanism).ToList();
        if (names.Contains(forward) && names.Contains(isolated))
        {
            yield return $"Setting {forward} against {isolated} mixes better timing with trade. " + (
                names.Contains(Baselines.ForwardAlone)
                    ? $"So its saving is measured from {Baselines.ForwardAlone}."
                    : $"To see what trade alone saved, add {Baselines.ForwardAlone} to --mechanisms.");
        }

        foreach (var (run, reference) in All(comparison).Where(verdict => verdict.DidOtherWork))
        {
            yield return $"{run.Mechanism} ran {Format.Count(run.Totals.VmSlots)} VM-slots and {reference.Mechanism} "
                + $"{Format.Count(reference.Totals.VmSlots)}, so their costs are for different work. "
                + "Look at the drops and the backlog; arrivals that end early ('until') let every run finish.";
        }
    }

    /// <summary>The end of a headline whose traces were fitted to the job types, or nothing.</summary>
    public static string TraceClause(double? workKept) => workKept is null
        ? ""
        : $"; jobs were {(workKept > 1 ? "padded" : "cut")} to {Format.Percent(workKept)} of the traces' work";

    /// <summary>What the run saved, and all that this must not be quoted without. It has no full stop.</summary>
    public string Headline(double? workKept)
    {
        var subject = IsTrade ? $"Trade under {Run.Mechanism}" : $"Against {Reference.Mechanism}, {Run.Mechanism}";
        var charge = Fall(Reference.Totals.CarbonCost ?? 0, Run.Totals.CarbonCost ?? 0);
        var carbon = charge == 0 ? "" : $", with a carbon charge that {Moved(charge)}";
        var negative = Run.Totals.ResourceCost < 0 ? ", which negative prices put below 0" : "";
        var caveats = string.Join(" and ", new[] { PenaltyCaveat(), WorkCaveat() }.OfType<string>());
        return $"{subject} {Change(Run.Saving, Run.SavingShare, Format.Money)} in resource cost{negative}{carbon}"
            + (caveats == "" ? "" : $", but {caveats}{UnitSaving()}")
            + TraceClause(workKept);
    }

    /// <summary>What became of the emissions, or null if they are not known.</summary>
    public string? EmissionsSentence()
    {
        if ((Run.Totals, Reference.Totals) is not ({ EmissionsKg: { } kg } own, { EmissionsKg: { } before } other))
        {
            return null;
        }

        var told = $"Under {Run.Mechanism}, the jobs emitted {Format.Number(kg)} kg CO2e, "
            + $"against {Format.Number(before)} {Otherwise}";
        if (before <= 0 || other.VmSlots == 0)
        {
            return $"{told}.";
        }

        // Work that is not done emits nothing, so even a small gap in work can be much of a small gap in emissions.
        var (ratio, work) = (kg / before, (double)own.VmSlots / other.VmSlots);
        var isFair = Math.Abs(work - 1) <= Math.Min(Comparison.ComparableWork, Math.Abs(ratio - 1) / 20);
        return $"{told}: {Format.MoreOrLess(ratio)}" + (
            isFair ? "."
            : work == 0 ? ", but no work was done."
            : $". The work done was {Format.MoreOrLess(work)}, so per VM-slot they emitted {Format.MoreOrLess(ratio / work)}.");
    }

    /// <summary>Names the clouds that are worse off, or null if none is.</summary>
    public string? LosersSentence() => Losers is not [_, ..] losers
        ? null
        : $"Under {Run.Mechanism}, {Format.Count(losers.Count, "cloud")} had a higher net cost than "
            + $"{(IsTrade ? "alone" : Otherwise)}: "
            + string.Join(", ", losers.Take(MostNamed).Select(cloud => $"{cloud.Name} (by {Format.Money(-cloud.Gain)})"))
            + (losers.Count > MostNamed ? $" and {Format.Count(losers.Count - MostNamed)} more." : ".");

    private static double Fall(double before, double after) =>
        Math.Abs(before - after) <= 1e-9 * Math.Abs(before) ? 0 : before - after;

    private static string Moved(double fall) => $"{(fall > 0 ? "fell" : "rose")} by {Format.Money(Math.Abs(fall))}";

    private static string Change(double saving, double? share, Func<double?, string> format) =>
        $"{(saving >= 0 ? "saved" : "added")} {format(Math.Abs(saving))}"
        + (share is { } part ? $" ({Format.Percent(Math.Abs(part))})" : "");

    /// <summary>Null if the run dropped jobs, and its release did not record their penalties.</summary>
    private static double? Penalties(ComparedRun run) => run.Totals.PenaltyCost ?? (run.Totals.Dropped == 0 ? 0 : null);

    private string? PenaltyCaveat()
    {
        if (Penalties(Reference) is not { } before || Penalties(Run) is not { } after)
        {
            return $"that includes unrecorded drop penalties (for {Format.Count(Run.Totals.Dropped, "job")}, "
                + $"against {Format.Count(Reference.Totals.Dropped)})";
        }

        var fall = Fall(before, after);
        return Math.Abs(fall) <= Comparison.NotablePenalties * Math.Abs(Run.Saving) ? null
            : fall * Run.Saving <= 0 ? $"drop penalties {Moved(fall)}"
            : fall / Run.Saving <= 1 ? $"{Format.Percent(fall / Run.Saving)} of that is drop penalties"
            : $"all of that is drop penalties (they {Moved(fall)})";
    }

    private string? WorkCaveat()
    {
        var (done, before) = (Run.Totals.VmSlots, Reference.Totals.VmSlots);
        return DidOtherWork
            ? $"the runs did different work ({Format.Count(done)} VM-slots against {Format.Count(before)})"
            : null;
    }

    // Without penalties where they are known: they are the cost of work that was not done.
    private string UnitSaving()
    {
        var known = Penalties(Run) is not null && Penalties(Reference) is not null;
        double UnitCost(ComparedRun run) => (run.Totals.ResourceCost - (known ? Penalties(run)!.Value : 0)) / run.Totals.VmSlots;

        if (Run.Totals.VmSlots == 0 || Reference.Totals.VmSlots == 0)
        {
            return "";
        }

        var saving = Fall(UnitCost(Reference), UnitCost(Run));
        var penalties =
            Run.Totals.Dropped + Reference.Totals.Dropped == 0 ? "" : $", penalties {(known ? "aside" : "included")},";
        return $"; per VM-slot of work done{penalties} it "
            + Change(saving, UnitCost(Reference) > 0 ? saving / UnitCost(Reference) : null, Format.Number);
    }
}
