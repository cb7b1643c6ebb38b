using System.Text.Json.Serialization;
using FederationActors.Analysis;
using FederationActors.Core.Forward;
using FederationActors.Core.Kinds;
using FederationActors.Results.Comparisons;
using FederationActors.Results.Folders;
using FederationActors.Results.Metrics;

namespace FederationActors.Results.Sweeps;

/// <summary>The content of <c>sweep.json</c>. Its order is the experiment's, whatever order the runs ended in.</summary>
/// <param name="Version">The format of the results.</param>
/// <param name="Keys">Every key that a grid sets.</param>
/// <param name="Seeds">Those of every cell.</param>
/// <param name="Cells">Each with its runs and its statistics.</param>
/// <param name="Figures">What the report draws.</param>
internal sealed record SweepResults(
    int Version,
    IReadOnlyList<string> Keys,
    IReadOnlyList<long> Seeds,
    IReadOnlyList<CellResult> Cells,
    IReadOnlyList<FigureSpec> Figures)
{
    /// <summary>The values that the experiment names as references, by key. Null in results of version 0.1.0.</summary>
    public OrderedDictionary<string, string>? Reference { get; init; }

    /// <summary>The keys in which some cells differ.</summary>
    [JsonIgnore]
    public IReadOnlyList<string> VaryingKeys => Grid.VaryingKeys(Cells.Select(cell => cell.Settings));

    [JsonIgnore]
    public bool HasSpotTrade => Cells.Any(cell => Comparison.IsSpotTrade(cell.Mechanism));

    public static SweepResults Read(ResultFolder folder)
    {
        var sweep = folder.Read<SweepResults>(ResultFolder.Sweep);
        bool Fits(CellResult cell) => cell.Runs.Count == sweep.Seeds.Count
            && (cell.Reference is { } index ? index >= 0 && index < sweep.Cells.Count : cell.Differences.Count == 0);

        return sweep.Cells.All(Fits)
            && !sweep.Figures.Any(figure => figure.Y.Except(FigureSpec.Plottable(figure.X, figure.Clouds.Count > 0)).Any())
            ? sweep
            : throw ResultReader.Damaged(folder[ResultFolder.Sweep], "its cells, seeds and figures do not fit together");
    }

    /// <summary>Whether any run has a value of the metric.</summary>
    public bool Has(Metric metric) => Cells.Any(cell => cell.Means.ContainsKey(metric.Name));

    /// <summary>Each cell beside its reference along each key, the mechanism first.</summary>
    public IEnumerable<Pair> Pairs() =>
    [
        .. Cells.Where(cell => cell.Reference is not null).Select(cell => new Pair(Grid.MechanismKey, cell, ReferenceOf(cell)!)),
        .. from key in VaryingKeys
           where !Grid.SetsMechanism(key)
           from pair in Pairing.Along(key, Cells, Reference ?? [])
           select new Pair(key, Cells[pair.Cell], Cells[pair.Reference]),
    ];

    public CellResult? ReferenceOf(CellResult cell) => cell.Reference is { } index ? Cells[index] : null;

    /// <summary>The cell's saving as a share of what its reference cost with the same seeds, if that was above 0.</summary>
    public double? SavingShare(CellResult cell) =>
        ReferenceMean(cell, Metric.ResourceCost) is > 0 and var cost ? cell.Saving?.Mean / cost : null;

    public bool DidOtherWork(CellResult cell) => Math.Abs(cell.Differences.GetValueOrDefault(Metric.VmSlots.Name)?.Mean ?? 0)
        > Comparison.ComparableWork * ReferenceMean(cell, Metric.VmSlots);

    private double? ReferenceMean(CellResult cell, Metric metric) =>
        ReferenceOf(cell)?.Runs.Zip(cell.Runs, (other, own) => own.Totals is null ? null : other.Value(metric)).Average();
}

/// <summary>One cell over all seeds.</summary>
/// <param name="Settings">The values that the grid gave it, as they were written.</param>
/// <param name="Mechanism">The label of its mechanism.</param>
/// <param name="Runs">In the order of the seeds.</param>
/// <param name="Means">By metric, over the runs that have it.</param>
/// <param name="Reference">The index of the cell that it is compared with, which differs from it in the mechanism alone.</param>
/// <param name="Differences">By metric, its own value less the reference's with the same seed.</param>
internal sealed record CellResult(
    OrderedDictionary<string, string> Settings,
    string Mechanism,
    IReadOnlyList<SeedRun> Runs,
    OrderedDictionary<string, Interval> Means,
    int? Reference,
    OrderedDictionary<string, Interval> Differences)
{
    /// <summary>The reference's resource cost less its own.</summary>
    [JsonIgnore]
    public Interval? Saving => Differences.GetValueOrDefault(Metric.ResourceCost.Name) is { } added
        ? new(added.N, 0 - added.Mean, 0 - added.High, 0 - added.Low)
        : null;

    [JsonIgnore]
    public bool RestsOnPenalties => Math.Abs(Differences.GetValueOrDefault(Metric.PenaltyCost.Name)?.Mean ?? 0)
        > (Comparison.NotablePenalties * Math.Abs(Saving?.Mean ?? 0)) + 1e-9;

    /// <summary>Its mechanism with any settings that the grid gave it.</summary>
    [JsonIgnore]
    public string MechanismLabel => Mechanism != Baselines.ForwardAlone
        && Grid.Label(Settings.Where(setting => Grid.SetsMechanism(setting.Key))) is { Length: > 0 } label ? label : Mechanism;

    [JsonIgnore]
    public bool IsForward => Mechanism == ForwardMarket.Kind.Name || Mechanism == Baselines.ForwardAlone;

    public double? Mean(Metric metric) => Means.GetValueOrDefault(metric.Name)?.Mean;
}

/// <summary>How one run of a sweep ended.</summary>
/// <param name="Seed">Its seed.</param>
/// <param name="Folder">Where its files are, relative to the sweep, or null if none were written.</param>
/// <param name="Totals">As in its summary, or null if it failed.</param>
/// <param name="Error">Why it failed.</param>
internal sealed record SeedRun(long Seed, string? Folder, TotalFigures? Totals, string? Error)
{
    /// <summary>As in its summary. Null if it failed, and in results of version 0.1.0.</summary>
    public IReadOnlyList<GroupFigures>? Groups { get; init; }

    public static SeedRun Of(long seed, string? folder, Summary summary) =>
        new(seed, folder, summary.Totals, null) { Groups = summary.Groups };

    public double? Value(Metric metric) => Totals is null ? null : metric.Of(Totals);

    /// <summary>Of the group with that name, or with null of the federation.</summary>
    public Figures? FiguresOf(string? group) => group is null ? Totals : Groups?.FirstOrDefault(each => each.Name == group);
}
