using FederationActors.Core.Text;
using FederationActors.Results.Metrics;
using FederationActors.Results.Sweeps;
using FederationActors.Scenarios.Documents;
using FederationActors.Scenarios.Reading;

namespace FederationActors.Analysis.Sweeps;

/// <summary>Reads an experiment's <c>figures</c>, or chooses some.</summary>
internal static class FigureKeys
{
    private const double Farthest = 1e18;

    private static readonly string[] DefaultMetrics =
    [
        Metric.ResourceCost.Name, FigureSpec.Saving, Metric.NetCost.Name, Metric.Balance.Name, Metric.MeanDelay.Name,
        Metric.Dropped.Name, Metric.Backlog.Name,
    ];

    public static FigureSpec[] Read(Section root, IReadOnlyList<Cell> cells) =>
        [.. root.Children("figures").Select(figure => ReadOne(figure, cells))];

    /// <summary>For each grid, the main results against its key with the most values, numbers before words.</summary>
    public static FigureSpec[] Defaults(IReadOnlyList<CellGrid> grids) => [.. grids.Select(grid =>
    {
        var x = grid.Axes.Where(axis => axis.Values.Count > 1)
            .OrderBy(axis => axis.Key == "mechanism")
            .ThenByDescending(axis => axis.Values.All(value => Grid.NumberIn(Cell.TextOf(value)) is not null))
            .ThenByDescending(axis => axis.Values.Count)
            .Select(axis => axis.Key)
            .FirstOrDefault(FigureSpec.Seed);
        var where = new OrderedDictionary<string, string>(
            grid.Axes.Where(axis => axis.Values.Count == 1)
                .Select(axis => KeyValuePair.Create(axis.Key, Cell.TextOf(axis.Values[0]))));
        return new FigureSpec(
            $"Results by {x}", where.Count > 0 ? $"With {Grid.Label(where)}." : "", x, DefaultMetrics, where, null, []);
    })];

    /// <summary>Values for some keys of the grid, as the grid writes them.</summary>
    public static OrderedDictionary<string, string> ReadSettings(Section section, List<string> keys)
    {
        var settings = new OrderedDictionary<string, string>(
            keys.Where(section.Has).Select(key => KeyValuePair.Create(key, Cell.TextOf(section.Raw(key)!))));
        section.Close();
        return settings;
    }

    private static FigureSpec ReadOne(Section section, IReadOnlyList<Cell> cells)
    {
        var keys = Grid.Keys(cells.Select(cell => cell.Settings));
        var x = section.Word("x", [.. keys, FigureSpec.Slot, FigureSpec.Seed]);
        var clouds = section.Has("clouds") ? Words(section, "clouds") : [];
        var y = Words(section, "y");
        var figure = new FigureSpec(
            section.Name("title"),
            section.OptionalText("note") ?? "",
            x,
            y,
            ReadSettings(section.Child("where"), keys),
            section.Has("beside") ? section.Word("beside", keys) : null,
            clouds)
        {
            Paired = section.Has("paired") ? ReadPaired(section, cells, x, y) : null,
            XAxis = ReadAxis(section, "xAxis"),
            YAxis = ReadAxis(section, "yAxis"),
        };
        section.Close();
        CheckAxes(section, figure, cells);

        var known = FigureSpec.Plottable(x, byCloud: clouds.Length > 0);
        return figure.Y.Except(known).FirstOrDefault() is { } stray
            ? throw section.Error("y", $"{Wording.Quote(stray)} cannot be plotted in this figure", Wording.Suggest(stray, known))
            : cells.Any(cell => figure.Shows(cell.Settings))
            ? figure
            : throw section.Error("where", "no cell of the grid fits this figure", "Write each value as the grid has it");
    }

    private static string ReadPaired(Section section, IReadOnlyList<Cell> cells, string x, string[] y)
    {
        var varying = Grid.VaryingKeys(cells.Select(cell => cell.Settings)).Select(Grid.AxisOf).Distinct().ToList();
        var obstacle = x == FigureSpec.Slot ? "differences are of whole runs, not of slots"
            : y.Contains(FigureSpec.Saving) ? $"'{FigureSpec.Saving}' is a paired difference already"
            : varying.Count == 0 ? "the grid has only one cell"
            : null;
        return obstacle is null ? section.Word("paired", varying) : throw section.Error("paired", obstacle, "Leave the key out");
    }

    private static AxisSpec? ReadAxis(Section figure, string key)
    {
        if (!figure.Has(key))
        {
            return null;
        }

        var axis = figure.Child(key);
        var label = axis.Has("label") ? axis.Name("label") : null;
        bool? logarithmic = axis.Has("scale") ? axis.Word("scale", ["linear", "log"]) == "log" : null;
        double[]? range = axis.Raw("range") switch
        {
            null => null,
            Sequence list => [.. list.Items.Select(end => Numbers.Real(end, -Farthest, Farthest, axis.PlaceOf("range")))],
            _ => [],
        };
        axis.Close();
        return range is not null && (range is not [var low, var high] || low >= high)
            ? throw axis.Error("range", "these are not the two ends of an axis", "Write the lower one first, as in [0, 100]")
            : logarithmic is true && range?[0] <= 0
            ? throw axis.Error("range", "a log scale cannot reach 0", "Start above 0")
            : new(label, range, logarithmic);
    }

    private static void CheckAxes(Section section, FigureSpec figure, IReadOnlyList<Cell> cells)
    {
        var listsNames = figure.X == FigureSpec.Seed || (figure.X != FigureSpec.Slot
            && cells.Any(cell => figure.Shows(cell.Settings) && Grid.NumberIn(cell.Settings[figure.X]) is null));
        if (listsNames && figure.XAxis is { Range: not null } or { Logarithmic: not null })
        {
            throw section.Error("xAxis", $"the values of {Wording.Quote(figure.X)} are names", "Leave out 'range' and 'scale'");
        }

        if (figure is { X: FigureSpec.Slot, XAxis.Logarithmic: true })
        {
            throw section.Error("xAxis", "time cannot have a log scale", "Leave out 'scale'");
        }

        if (figure is { Y.Count: > 1, YAxis.Label: not null })
        {
            throw section.Error("yAxis", "one label would stand on charts of different results", "Give each 'y' its own figure");
        }
    }

    private static string[] Words(Section section, string key) => section.Raw(key) switch
    {
        Sequence { Items.Count: 0 } => throw section.Error(key, "the list is empty", "Name at least one"),
        Sequence list => [.. list.Items.Select(Cell.TextOf).Distinct()],
        _ => [section.Text(key)],
    };
}
