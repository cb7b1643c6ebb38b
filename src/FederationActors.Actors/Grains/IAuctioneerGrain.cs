namespace FederationActors.Actors;

/// <summary>The auctioneer of one run. No call lasts as long as the run: the client starts it, and then pulls records.</summary>
internal interface IAuctioneerGrain : IGrainWithStringKey
{
    /// <summary>Starts the run. Every cloud must have been loaded.</summary>
    Task Start(AuctionSpec spec, Recording recording);

    /// <summary>The records from that slot on, after a short wait if there are none yet. Earlier ones are forgotten.</summary>
    Task<RecordPage> Read(int fromSlot);

    /// <summary>Stops the run if it is under way, and forgets it.</summary>
    Task Release();
}

/// <summary>Consecutive records, perhaps none. A failure comes only once all records before it were read.</summary>
[GenerateSerializer, Immutable]
internal sealed record RecordPage(SlotRecord[] Records, RunFailure? Failure);

/// <summary>Why a run ended early, as data, since an exception may be of a type that the client cannot load.</summary>
[GenerateSerializer, Immutable]
internal sealed record RunFailure(string Message, bool BadInput)
{
    public static RunFailure Of(Exception error) => new(error.Message, error is InputException);

    public Exception ToException() => BadInput ? new InputException(Message) : new RunException(Message);
}
