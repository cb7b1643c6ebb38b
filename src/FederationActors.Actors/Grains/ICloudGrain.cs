using FederationActors.Actors.Checkpoints;
using FederationActors.Core.Model;
using FederationActors.Core.Rounds;

namespace FederationActors.Actors.Grains;

/// <summary>One cloud of one run. A call of an earlier epoch, or a repeated one, is refused and changes nothing.</summary>
internal interface ICloudGrain : IGrainWithStringKey
{
    /// <summary>Enters an epoch with the cloud's share of the scenario, from the client.</summary>
    Task Load(int epoch, BuildIdentity client, Page<CloudSetup> page);

    /// <summary>
    /// Returns to a stored checkpoint, or without one to the state that was loaded. Null if its part is missing or damaged.
    /// </summary>
    Task<CloudStart?> Begin(CallHeader header, Commit? commit);

    /// <summary>Settles a slot, or bids in one, or settles one and bids in the next. Only its silo's broker calls this.</summary>
    Task<CloudAnswer> Step(CloudCall call);

    /// <summary>Takes a snapshot, stores it as that copy if the silo has storage, and may hold it until the next bid.</summary>
    Task Save(CallHeader header, int copy, bool holdForClient, bool withPastPrices);

    /// <summary>A page of the snapshot that is held for the client.</summary>
    Task<Page<SealedSnapshot>> Fetch(int epoch, int page);

    /// <summary>Forgets the run.</summary>
    Task Release(bool clearStorage);
}

/// <summary>All that a cloud needs to run without files.</summary>
/// <param name="Index">Its place in the scenario.</param>
/// <param name="Spec">Its costs, arrivals and policy.</param>
/// <param name="Rules">What all parties know.</param>
/// <param name="Snapshot">Where to go on from, or null for the start.</param>
[GenerateSerializer, Immutable]
internal sealed record CloudSetup(int Index, CloudSpec Spec, RunRules Rules, SealedSnapshot? Snapshot);

/// <summary>What each call of the auctioneer carries.</summary>
/// <param name="Epoch">The auctioneer's.</param>
/// <param name="Sequence">Counts its calls to this cloud in this epoch, from 1.</param>
/// <param name="SettleTrace">If the slot that is settled is traced, its span as a W3C traceparent.</param>
/// <param name="BidTrace">The same for the slot that is bid in.</param>
[GenerateSerializer, Immutable]
internal readonly record struct CallHeader(int Epoch, int Sequence, string? SettleTrace = null, string? BidTrace = null)
{
    public bool IsTraced => (SettleTrace ?? BidTrace) is not null;
}

/// <summary>Where a cloud is, its outlooks for its first two slots, and the price curves that its snapshot held.</summary>
[GenerateSerializer, Immutable]
internal sealed record CloudStart(SiloAddress Silo, Outlook First, Outlook Second, PriceCurve[] PastPrices);

/// <summary>One cloud's part of a <see cref="BrokerRequest"/>.</summary>
[GenerateSerializer, Immutable]
internal sealed record CloudCall(CallHeader Header, Settlement? Settlement, Opening? Opening, PriceCurve[] PastPrices);

/// <summary>What a cloud answers in a round.</summary>
/// <param name="Report">Of the slot that it settled.</param>
/// <param name="Outlook">For the slot after the next. Sending it this early saves a round of calls.</param>
/// <param name="Offer">For the slot that was opened.</param>
/// <param name="BidFailure">Why there is no offer. It is not thrown, since the slot before must still be delivered.</param>
[GenerateSerializer, Immutable]
internal sealed record CloudAnswer(SlotReport? Report, Outlook Outlook, Offer? Offer, Failure? BidFailure = null);

internal static class CloudGrains
{
    /// <summary>For calls that move much data or wait for storage. With more, the last would time out in a queue.</summary>
    public const int CallsAtOnce = 64;

    public static ICloudGrain[] CloudsOf(this IGrainFactory grains, string run, int count) =>
        [.. Enumerable.Range(0, count).Select(index => grains.CloudOf(run, index))];

    public static ICloudGrain CloudOf(this IGrainFactory grains, string run, int index) =>
        grains.GetGrain<ICloudGrain>(FormattableString.Invariant($"{run}/{index}"));

    public static string RunOf(string cloudKey) => cloudKey[..cloudKey.LastIndexOf('/')];

    /// <summary>Calls each cloud by its index. The first failure ends it, as other calls may wait for a dead silo.</summary>
    public static Task ThrottledAsync(this ICloudGrain[] clouds, Func<int, Task> call, CancellationToken cancel) =>
        Parallel.ForAsync(
            0,
            clouds.Length,
            new ParallelOptions
            {
                MaxDegreeOfParallelism = CallsAtOnce,
                TaskScheduler = TaskScheduler.Current,
                CancellationToken = cancel,
            },
            (index, failed) => new(call(index).WaitAsync(failed)));
}
