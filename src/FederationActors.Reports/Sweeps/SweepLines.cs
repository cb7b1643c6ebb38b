using FederationActors.Reports.Pages;
using FederationActors.Results.Comparisons;
using FederationActors.Results.Sweeps;

namespace FederationActors.Reports.Sweeps;

/// <summary>The cells that one line of a chart passes through.</summary>
internal sealed record SweepLine(string Name, string? Cloud, IReadOnlyList<CellResult> Cells, int Colour, int Dash)
{
    public Series Series(Mark mark, IReadOnlyList<double> x, IReadOnlyList<double> y) =>
        new(Name, mark, Colour, x, y) { Dash = Dash };
}

/// <summary>
/// Sorts cells into lines. Where lines differ in more than the mechanism, colour tells that and dashes tell the mechanism.
/// </summary>
internal sealed class SweepLines
{
    private const int MostLines = 24;

    public SweepLines(string x, IReadOnlyList<string> clouds, IReadOnlyList<CellResult> cells)
    {
        var varying = Grid.VaryingKeys(cells.Select(cell => cell.Settings)).FindAll(key => key != x);
        string Label(CellResult cell, bool mechanism) =>
            Grid.Label(
                cell.Settings.Where(setting => varying.Contains(setting.Key) && Grid.SetsMechanism(setting.Key) == mechanism));

        var lines = clouds.DefaultIfEmpty().SelectMany(cloud =>
            cells.GroupBy(cell => (Cloud: cloud, Others: Label(cell, false), Mechanism: Label(cell, true)))).ToList();
        var kinds = lines.Select(line => (line.Key.Cloud, line.Key.Others)).Distinct().ToList();
        var mechanisms = lines.OrderBy(IsNoTrade).Select(line => line.Key.Mechanism).Distinct().ToList();
        LeftOut = lines.Count > MostLines ? $" Only the first {MostLines} of {lines.Count} lines are drawn." : "";
        All = [.. lines.Take(MostLines).Select(line =>
        {
            var (cloud, others, mechanism) = line.Key;
            var name = string.Join(
                ", ", new[] { cloud, mechanism, others }.Where(part => !string.IsNullOrEmpty(part)).DefaultIfEmpty("all clouds"));
            var (colour, dash) = kinds.Count > 1 ? (kinds.IndexOf((cloud, others)), mechanisms.IndexOf(mechanism))
                : mechanisms.Count > 1 && IsNoTrade(line) ? (Series.Grey, 1)
                : (mechanisms.IndexOf(mechanism), 0);
            return new SweepLine(name, cloud, [.. line], colour, dash);
        })];
    }

    public IReadOnlyList<SweepLine> All { get; }

    /// <summary>A sentence to add to the chart's note, if there were too many lines.</summary>
    public string LeftOut { get; }

    private static bool IsNoTrade(IEnumerable<CellResult> line) => line.All(cell => Comparison.IsAlone(cell.Mechanism));
}
