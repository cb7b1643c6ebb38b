namespace FederationActors.Actors;

/// <summary>The auctioneer of one run. No call lasts as long as the run: the client starts it, and then pulls records.</summary>
internal interface IAuctioneerGrain : IGrainWithStringKey
{
    /// <summary>
    /// Drops any earlier epoch, and runs on from the last checkpoint. Every cloud must have been loaded in this epoch.
    /// </summary>
    Task Start(RunOrder order);

    /// <summary>The records from that slot on, after a short wait if there are none yet. Earlier ones are forgotten.</summary>
    Task<RecordPage> Read(int epoch, int fromSlot);

    /// <summary>Stops the run if it is under way, and forgets it.</summary>
    Task Release();
}

/// <summary>What the client asks of the auctioneer in one epoch.</summary>
/// <param name="Epoch">Counts the client's attempts at the run, from 1.</param>
/// <param name="Spec">The auctioneer's share of the scenario.</param>
/// <param name="Recording">The details that records are to hold.</param>
/// <param name="LoadedSlot">The slot at which the clouds were loaded.</param>
/// <param name="NextSlot">The first slot whose record the client lacks. Earlier ones are replayed unseen.</param>
/// <param name="CheckpointEvery">As in <see cref="RunRequest"/>.</param>
/// <param name="SendCheckpoints">Whether the client wants a copy of each checkpoint.</param>
/// <param name="Software">The client's, which the silo must have too.</param>
[GenerateSerializer, Immutable]
internal sealed record RunOrder(
    int Epoch,
    AuctionSpec Spec,
    Recording Recording,
    int LoadedSlot,
    int NextSlot,
    int? CheckpointEvery,
    bool SendCheckpoints,
    Software Software);

/// <summary>Consecutive slots, perhaps none. A failure comes only once all slots before it were read.</summary>
[GenerateSerializer, Immutable]
internal sealed record RecordPage(FinishedSlot[] Slots, RunFailure? Failure);

/// <summary>A slot's record, with the checkpoint taken at its end if the client is to have one.</summary>
[GenerateSerializer, Immutable]
internal sealed record FinishedSlot(SlotRecord Record, Checkpoint? Checkpoint);
