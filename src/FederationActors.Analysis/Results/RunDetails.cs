namespace FederationActors.Analysis;

/// <summary>The content of <c>details.json</c>: what a report shows that the summary and the slot rows do not hold.</summary>
/// <param name="Version">The format of the results.</param>
/// <param name="Mechanism">The name of the run's mechanism.</param>
/// <param name="Seed">The run's seed.</param>
/// <param name="Slots">The run's length.</param>
/// <param name="Servers">The size of each cloud, in the summary's order.</param>
/// <param name="JobsByDelay">At each index, the started jobs that had waited so many slots.</param>
/// <param name="Hosting">Whose jobs ran where.</param>
internal sealed record RunDetails(
    int Version, string Mechanism, long Seed, int Slots, int[] Servers, List<long> JobsByDelay, HostingTally Hosting)
{
    /// <summary>The middle slot's market, once the run has reached it.</summary>
    public MarketCurves? Market { get; set; }

    public static RunDetails Empty(Federation federation) => new(
        ResultJson.Version,
        federation.Mechanism.Name,
        federation.Seed,
        federation.Slots,
        Array.ConvertAll(federation.Clouds, cloud => cloud.Servers),
        [],
        HostingTally.Empty(federation.Clouds));

    /// <summary>The slots whose markets <see cref="Add"/> needs to see.</summary>
    public static int[] MarketSlots(Federation federation) => [federation.Slots / 2];

    public void Add(SlotRecord record)
    {
        for (var cloud = 0; cloud < record.Clouds.Length; cloud++)
        {
            Hosting.Add(cloud, record.Clouds[cloud].Tenancies);
            foreach (var delay in record.Clouds[cloud].Delays)
            {
                while (JobsByDelay.Count <= delay.Slots)
                {
                    JobsByDelay.Add(0);
                }

                JobsByDelay[delay.Slots] += delay.Jobs;
            }
        }

        if (record.Market is { } market && record.Slot == Slots / 2)
        {
            Market = MarketCurves.Of(record.Slot, market);
        }
    }
}
