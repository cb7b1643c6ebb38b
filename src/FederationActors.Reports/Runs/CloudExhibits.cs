using FederationActors.Analysis;
using FederationActors.Reports.Pages;
using FederationActors.Results.Comparisons;
using FederationActors.Results.Folders;
using FederationActors.Results.Metrics;
using FederationActors.Results.Runs;

namespace FederationActors.Reports.Runs;

/// <summary>How each cloud fared: by name where clouds are few, else as a distribution with its extremes.</summary>
internal static class CloudExhibits
{
    private const int MostRows = 20;
    private const int Extremes = 5;

    private static readonly Metric[] Outcomes = [Metric.ResourceCost, Metric.NetCost, Metric.MeanDelay, Metric.Dropped];

    public static (Chart Chart, FigureTable Table) Costs(StoredRun run)
    {
        var clouds = run.Summary.Clouds;
        var (resource, net) = (clouds.Select(cloud => cloud.ResourceCost), clouds.Select(cloud => cloud.NetCost).ToArray());
        Series[] bars = [Series.Bars("Resource cost", 0, resource), Series.Bars("Net cost", 1, net)];
        var chart = ByCloud("Cost of each cloud", "Cost (money)", run, bars);
        return (
            chart with { Note = "The two differ by what the cloud won or lost in the market." },
            Table(run, net, "net cost", ["Jobs"], cloud => [Format.Count(clouds[cloud].Arrived)]));
    }

    public static (Chart Chart, FigureTable Table) Gains(StoredRun run, StoredRun reference)
    {
        double[] Fall(Func<Figures, double> cost) =>
            [.. run.Summary.Clouds.Zip(reference.Summary.Clouds, (cloud, before) => cost(before) - cost(cloud))];

        var (saved, gained) = (Fall(cloud => cloud.ResourceCost), Fall(cloud => cloud.NetCost));
        var (title, unit) = ($"What each cloud gained under {run.Mechanism}", $"Gain over {reference.Mechanism} (money)");
        var subsidy = Comparison.IsSpotTrade(run.Mechanism) ? ", any subsidy included" : "";
        var chart = ByCloud(
            title, unit, run, Series.Bars("In resource cost", 0, saved), Series.Bars("In net cost", 1, gained));
        return (
            chart with { Note = $"Net cost shows who keeps the money{subsidy}." },
            Table(run, gained, "gain in net cost", ["Gain in resource cost", "Gain in net cost"], cloud =>
                [Format.Money(saved[cloud]), Format.Money(gained[cloud])]));
    }

    /// <summary>Bars for each cloud's values or, with many clouds, for how many clouds have about each value.</summary>
    public static Chart ByCloud(string title, string unit, StoredRun run, params Series[] measures)
    {
        var clouds = run.Summary.Clouds;
        if (clouds.Count <= MostRows)
        {
            return new(title, new("Cloud") { Labels = [.. clouds.Select(cloud => cloud.Name)] }, new(unit), measures);
        }

        var bins = Bins.Over([.. measures.SelectMany(each => each.Y)]);
        var values = new Axis($"{unit}, bins of {Format.Number(bins.Width)}") { FromZero = false };
        return new(
            title,
            values,
            new("Clouds"),
            [.. measures.Select(each => each with { X = bins.Middles(), Y = bins.Tally([.. each.Y]) })]);
    }

    private static FigureTable Table(StoredRun run, double[] rank, string rankName, string[] headings, Func<int, string[]> cells)
    {
        var clouds = run.Summary.Clouds;
        string[] Row(int cloud) => [clouds[cloud].Name, .. cells(cloud), .. Outcome(clouds[cloud])];

        string[] all = ["Cloud", .. headings, .. Outcomes.Select(metric => metric.Label()), "Jobs unfinished"];
        if (clouds.Count <= MostRows)
        {
            return new($"Each cloud under {run.Mechanism}", 1, all, [.. Enumerable.Range(0, clouds.Count).Select(Row)]);
        }

        var ranked = Enumerable.Range(0, clouds.Count).OrderByDescending(cloud => rank[cloud]).ToList();
        int[] places =
            [.. Enumerable.Range(0, Extremes), clouds.Count / 2, .. Enumerable.Range(clouds.Count - Extremes, Extremes)];
        return new(
            $"The extremes under {run.Mechanism}",
            2,
            ["Rank", .. all],
            [.. places.Select(place => (string[])[Format.Count(place + 1), .. Row(ranked[place])])])
        {
            Note = $"The first {Extremes}, the middle one and the last {Extremes} by {rankName}. "
                + $"{ResultFolder.Summary} has every cloud.",
        };
    }

    private static string[] Outcome(Figures cloud) =>
        [.. Outcomes.Select(metric => metric.Text(cloud)), Format.Count(cloud.Unfinished)];
}
