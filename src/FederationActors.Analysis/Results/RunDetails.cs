namespace FederationActors.Analysis;

/// <summary>The content of <c>details.json</c>: what a report shows that the summary and the slot rows do not hold.</summary>
/// <param name="Version">The format of the results.</param>
/// <param name="JobsByDelay">The started jobs, by the slots that they waited.</param>
internal sealed record RunDetails(int Version, SortedDictionary<int, long> JobsByDelay)
{
    public static RunDetails Empty(Federation federation) => new(federation.Slots > 0 ? ResultJson.Version : 0, []);

    /// <summary>The slots whose markets <see cref="Add"/> needs to see.</summary>
    public static int[] MarketSlots(Federation federation) => [federation.Slots / 2];

    public void Add(SlotRecord record)
    {
        foreach (var delay in record.Clouds.SelectMany(cloud => cloud.Delays))
        {
            JobsByDelay[delay.Slots] = JobsByDelay.GetValueOrDefault(delay.Slots) + delay.Jobs;
        }
    }
}
