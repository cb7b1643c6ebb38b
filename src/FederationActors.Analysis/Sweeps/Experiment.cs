using FederationActors.Core;
using FederationActors.Core.Text;
using FederationActors.Results.Sweeps;
using FederationActors.Scenarios;
using FederationActors.Scenarios.Documents;
using FederationActors.Scenarios.Reading;

namespace FederationActors.Analysis.Sweeps;

/// <summary>
/// An experiment file with its keys checked. Whether each cell makes a valid scenario is for <see cref="SweepPlan"/>.
/// </summary>
/// <param name="Base">The scenario that every cell changes.</param>
/// <param name="Cells">In the order of the file, with the last key of a grid changing fastest.</param>
/// <param name="Seeds">Every cell runs once with each.</param>
/// <param name="Figures">What the report draws.</param>
/// <param name="ListsSeeds">False if the seeds count on from the scenario's own.</param>
internal sealed record Experiment(
    ScenarioFile Base, IReadOnlyList<Cell> Cells, IReadOnlyList<long> Seeds, IReadOnlyList<FigureSpec> Figures, bool ListsSeeds)
{
    public const int MostRuns = 10_000;

    private const int DefaultSeeds = 5;

    /// <summary>For some keys of the grid, the value that the others are compared with.</summary>
    public OrderedDictionary<string, string> Reference { get; init; } = [];

    public IReadOnlyList<string> Keys => Grid.Keys(Cells.Select(cell => cell.Settings));

    /// <param name="path">The experiment file.</param>
    /// <param name="scenario">A scenario file to use in place of the experiment's own.</param>
    /// <param name="change">What the command line changes in the scenario.</param>
    public static Experiment Load(string path, string? scenario = null, Func<Node, Node>? change = null)
    {
        var root = new Section(Document.Load(path));
        root.Version();
        if (root.Keys.Contains("clouds"))
        {
            throw new InputException(
                path,
                "this is a scenario, not an experiment",
                "Write a file such as {scenario: scenario.yaml, grid: {control.v: [100, 1000]}}");
        }

        var open = ReadScenario(root, path);
        var grids = CellGrid.ReadAll(root);
        var cells = grids.SelectMany(grid => grid.Cells()).DistinctBy(cell => cell.Id).Take(MostRuns + 1).ToList();
        var seeds = ReadSeeds(root);
        var figures = root.Has("figures") ? FigureKeys.Read(root, cells) : FigureKeys.Defaults(grids);
        var reference = ReadReference(root.Child("reference"), cells);
        root.Close();

        var file = scenario is null ? open() : ScenarioFile.Open(scenario);
        file = file with { Root = change?.Invoke(file.Root) ?? file.Root };
        var experiment = new Experiment(
            file, cells, seeds(new Section(file.Root).Seed()), figures, root.Raw("seeds") is Sequence)
        {
            Reference = reference,
        };
        return (long)cells.Count * experiment.Seeds.Count > MostRuns
            ? throw new InputException(path, $"cells × seeds are over the limit of {MostRuns} runs", "Use fewer of either")
            : experiment;
    }

    /// <summary>Whether the scenario's own value for this key counts in no cell.</summary>
    public bool Sets(string key) => key == "seed" ? ListsSeeds : Cells.All(cell => cell.Settings.ContainsKey(key));

    private static Func<ScenarioFile> ReadScenario(Section root, string path)
    {
        if (root.Raw("scenario") is Mapping inline)
        {
            return () => new(inline, path);
        }

        var named = Path.Combine(Path.GetDirectoryName(path) ?? "", root.Text("scenario"));
        return () => ScenarioFile.Open(named);
    }

    private static OrderedDictionary<string, string> ReadReference(Section section, List<Cell> cells)
    {
        var values = cells.SelectMany(cell => cell.Settings).Distinct().ToLookup(pair => pair.Key, pair => pair.Value);
        var reference = FigureKeys.ReadSettings(section, [.. values.Select(key => key.Key)]);
        return reference.FirstOrDefault(named => !values[named.Key].Contains(named.Value)) is ({ } key, var value)
            ? throw section.Error(key, $"the grid has no value {Wording.Quote(value)}", Wording.Suggest(value, [.. values[key]]))
            : reference;
    }

    /// <summary>The seeds, given the scenario's own.</summary>
    private static Func<long, long[]> ReadSeeds(Section root)
    {
        if (root.Raw("seeds") is not Sequence list)
        {
            var count = root.Integer("seeds", 1, MostRuns, DefaultSeeds);
            return first => first > long.MaxValue - count
                ? throw root.Error("seeds", "they would count past the largest seed", "Use a smaller seed")
                : [.. Enumerable.Range(0, count).Select(step => first + step)];
        }

        long[] seeds = [.. list.Items.Select(seed => Numbers.Whole(seed, long.MinValue, long.MaxValue, $"{seed.Place}: seeds"))];

        // A repeated seed would count one run twice, and narrow the intervals.
        return seeds.Length == 0 || seeds.Distinct().Count() < seeds.Length
            ? throw root.Error("seeds", "the list is empty or repeats a seed", "List each seed once")
            : _ => seeds;
    }
}
