namespace FederationActors.Analysis;

/// <summary>The opening words and figures for one run against the reference. A saving never stands without its price.</summary>
internal sealed class ComparisonAnswer(Comparison comparison, ComparedRun run)
{
    private readonly TotalFigures _reference = comparison.ReferenceRun.Totals;

    private readonly List<(string Name, double Gain, int Sign)> _clouds = [.. run.Clouds.Zip(
        comparison.ReferenceRun.Clouds,
        (cloud, before) =>
            (cloud.Name, before.NetCost - cloud.NetCost, Sign(before.NetCost - cloud.NetCost, before.NetCost)))];

    private string Otherwise => comparison.IsAgainstNoTrade ? "without trade" : $"under {comparison.Reference}";

    public IEnumerable<string> Sentences()
    {
        if (comparison.Runs.Count > 2)
        {
            yield return $"Of the {comparison.Runs.Count - 1} mechanisms set against {comparison.Reference}, none did better.";
        }

        yield return $"The jobs cost {Format.Money(run.Totals.ResourceCost)}, "
            + $"against {Format.Money(_reference.ResourceCost)} {Otherwise}.";
        yield return Winners();
        yield return RunAnswer.Budget(run.Totals);
        if (run.Totals.MeanDelay is not null && _reference.MeanDelay is not null)
        {
            yield return $"Jobs waited {Format.Delay(run.Totals.MeanDelay)} slots on average, "
                + $"against {Format.Delay(_reference.MeanDelay)}.";
        }

        yield return RunAnswer.Leftovers(run.Totals);
    }

    public Tile[] Tiles() =>
    [
        new(
            run.Saving >= 0 ? "Resource cost saved" : "Resource cost added",
            Format.Money(Math.Abs(run.Saving)),
            $"of {Format.Money(_reference.ResourceCost)} {Otherwise}"),
        new("Clouds that gained", Format.Part(_clouds.Count(cloud => cloud.Sign > 0), _clouds.Count), "in net cost"),
        RunAnswer.BudgetTile(run.Totals),
        new("Mean delay, slots", Format.Delay(run.Totals.MeanDelay), $"{Format.Delay(_reference.MeanDelay)} {Otherwise}"),
        new("Jobs dropped", Format.Count(run.Totals.Dropped), $"{Format.Count(_reference.Dropped)} {Otherwise}"),
        new("Jobs unfinished", Format.Count(run.Totals.Unfinished), $"{Format.Count(_reference.Unfinished)} {Otherwise}"),
    ];

    /// <summary>The sign of a difference between sums of money of about this size, with rounding noise taken as 0.</summary>
    private static int Sign(double difference, double size) =>
        Math.Abs(difference) <= 1e-9 * Math.Abs(size) ? 0 : Math.Sign(difference);

    private string Winners()
    {
        var (best, worst) = (_clouds.MaxBy(cloud => cloud.Gain), _clouds.MinBy(cloud => cloud.Gain));
        var (winners, losers) = (_clouds.Count(cloud => cloud.Sign > 0), _clouds.Count(cloud => cloud.Sign < 0));
        var who = winners == _clouds.Count ? "every cloud" : Format.Count(winners, "cloud");
        var gained = winners == 0 ? "no cloud gained" : $"{who} gained, {best.Name} the most ({Format.Money(best.Gain)})";
        var lost = losers == 0 ? "" : $"; {Format.Count(losers)} lost, {worst.Name} the most ({Format.Money(-worst.Gain)})";
        return $"In net cost {gained}{lost}.";
    }
}
