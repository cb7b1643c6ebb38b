using FederationActors.Core.Rounds;

namespace FederationActors.Actors.Grains;

/// <summary>
/// Stands between the auctioneer and the clouds of one silo, for one epoch, so that no call to a cloud leaves its silo.
/// Calls are counted from 1, and one that is not the very next is refused. The auctioneer times them itself.
/// </summary>
internal interface IBrokerGrain : IGrainWithStringKey
{
    private const string Timeout = "1.00:00:00";

    /// <summary>Names its clouds, by their places in the scenario.</summary>
    Task Open(int call, string run, int[] clouds);

    /// <summary>Takes a page of a request. With the last, it calls its clouds and returns the first page of the answer.</summary>
    [ResponseTimeout(Timeout)]
    Task<Page<BrokerAnswer>?> Step(int call, Page<BrokerRequest> page);

    /// <summary>The answer's next page.</summary>
    Task<Page<BrokerAnswer>> Fetch(int call);

    [Orleans.Concurrency.OneWay]
    Task Release();
}

/// <summary>One round of calls for one silo. The arrays are in the order of the broker's clouds.</summary>
/// <param name="Header">Passed on to each cloud.</param>
/// <param name="Settlements">Of the slot that ends, if one does.</param>
/// <param name="Openings">Of the slot that begins, if one does.</param>
/// <param name="PastPrices">After a checkpoint, the federation's price curves, which only one cloud has stored.</param>
[GenerateSerializer, Immutable]
internal sealed record BrokerRequest(CallHeader Header, Settlement[]? Settlements, Opening[]? Openings, PriceCurve[] PastPrices);

/// <summary>The answers of one silo's clouds, or the failure of the first that gave none.</summary>
/// <param name="Answers">In the order of the broker's clouds.</param>
/// <param name="Cloud">The cloud that failed; or, in a traced round, the one that answered last.</param>
/// <param name="Failure">Null if all answered.</param>
/// <param name="TimedOut">Whether that failure is a timeout.</param>
[GenerateSerializer, Immutable]
internal sealed record BrokerAnswer(CloudAnswer[] Answers, int Cloud, Failure? Failure = null, bool TimedOut = false);
