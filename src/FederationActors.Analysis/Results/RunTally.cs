namespace FederationActors.Analysis;

/// <summary>All that is kept of a run's slot records. It survives a round trip through JSON exactly.</summary>
internal sealed record RunTally(CloudTally[] Clouds, RunDetails Details)
{
    public static RunTally Empty(Federation federation) =>
        new([.. federation.Clouds.Select(_ => new CloudTally())], RunDetails.Empty(federation));

    public void Add(SlotRecord record)
    {
        Details.Add(record);
        for (var cloud = 0; cloud < Clouds.Length; cloud++)
        {
            Clouds[cloud].Add(record.Clouds[cloud]);
        }
    }

    public Summary Summarise(Federation federation)
    {
        var clouds = federation.Clouds.Zip(Clouds, (spec, tally) => (Spec: spec, Tally: tally)).ToList();
        var groups = clouds.GroupBy(cloud => cloud.Spec.Group).Select(group => CloudTally.Sum(
            [.. group.Select(cloud => cloud.Tally)],
            new GroupFigures
            {
                Name = group.Key,
                Count = group.Count(),
                Policy = group.First().Spec.Policy.Name,
                Strategy = group.First().Spec.Strategy.Name,
            }));
        return new(
            ResultJson.Version,
            CloudTally.Sum(Clouds, new TotalFigures { AuctioneerBalance = Balance() }),
            [.. groups],
            [.. clouds.Select(cloud =>
                CloudTally.Sum([cloud.Tally], new CloudFigures { Name = cloud.Spec.Name, Group = cloud.Spec.Group }))]);
    }

    /// <summary>
    /// Exactly 0 where the payments cancel but for rounding, so that a balanced market never seems to need a subsidy.
    /// </summary>
    private double Balance()
    {
        var (balance, turnover) = (Clouds.Sum(cloud => cloud.Payments), Clouds.Sum(cloud => Math.Abs(cloud.Payments)));
        return Math.Abs(balance) <= 1e-11 * turnover ? 0 : balance;
    }
}
