namespace FederationActors.Actors;

/// <summary>One cloud of one run. Calls carry the auctioneer's epoch, and those from an earlier epoch are refused.</summary>
internal interface ICloudGrain : IGrainWithStringKey
{
    /// <summary>Takes the cloud's share of the scenario, from the client.</summary>
    Task Load(int index, CloudSpec spec, RunRules rules);

    /// <summary>Enters a new epoch at the start of the run.</summary>
    Task<Outlook> Begin(int epoch);

    Task<Offer> Bid(int epoch, Opening opening);

    Task<SlotReport> Settle(int epoch, Settlement settlement);

    /// <summary>Forgets the run.</summary>
    Task Release();
}

internal static class CloudGrains
{
    public static ICloudGrain[] CloudsOf(this IGrainFactory grains, string run, int count) =>
        [.. Enumerable.Range(0, count).Select(index => grains.GetGrain<ICloudGrain>(FormattableString.Invariant($"{run}/{index}")))];
}
