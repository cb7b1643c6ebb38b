namespace FederationActors.Actors;

/// <summary>One cloud of one run. Calls carry an epoch, and those from an earlier epoch than the cloud's are refused.</summary>
internal interface ICloudGrain : IGrainWithStringKey
{
    /// <summary>Enters an epoch with the cloud's share of the scenario, from the client.</summary>
    Task Load(int epoch, CloudShare share);

    /// <summary>
    /// Returns to a stored checkpoint, or without one to the state that was loaded. Null if its part is missing or damaged.
    /// </summary>
    Task<Outlook?> Begin(int epoch, Commit? commit);

    Task<Offer> Bid(Turn turn, Opening opening);

    Task<SlotReport> Settle(Turn turn, Settlement settlement);

    /// <summary>
    /// Takes a snapshot. It is stored on that shelf if the silo has storage, and returned if <paramref name="send"/> says so.
    /// </summary>
    Task<SealedSnapshot?> Save(int epoch, int shelf, bool send);

    /// <summary>Forgets the run, in storage too.</summary>
    Task Release();
}

/// <summary>All that a cloud needs to run without files.</summary>
/// <param name="Index">Its place in the scenario.</param>
/// <param name="Spec">Its costs, arrivals and policy.</param>
/// <param name="Rules">What all parties know.</param>
/// <param name="Snapshot">Where to go on from, or null for the start.</param>
/// <param name="Software">The client's, which the silo must have too.</param>
[GenerateSerializer, Immutable]
internal sealed record CloudShare(int Index, CloudSpec Spec, RunRules Rules, SealedSnapshot? Snapshot, Software Software);

/// <summary>Who calls: the auctioneer's epoch and, if the slot is traced, its span as a W3C traceparent.</summary>
[GenerateSerializer, Immutable]
internal readonly record struct Turn(int Epoch, string? Trace = null);

internal static class CloudGrains
{
    public static ICloudGrain[] CloudsOf(this IGrainFactory grains, string run, int count) =>
        [.. Enumerable.Range(0, count).Select(
            index => grains.GetGrain<ICloudGrain>(FormattableString.Invariant($"{run}/{index}")))];

    public static string RunOf(string cloudKey) => cloudKey[..cloudKey.LastIndexOf('/')];
}
