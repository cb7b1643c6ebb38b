namespace FederationActors.Actors;

/// <summary>Every cloud's state ahead of one slot. With the scenario, this is enough to go on exactly, on any silos.</summary>
[GenerateSerializer, Immutable]
internal sealed record Checkpoint(int Slot, SealedSnapshot[] Clouds);

/// <summary>A cloud's snapshot as bytes that carry their format and a checksum.</summary>
[GenerateSerializer, Immutable, Alias("snapshot")]
internal sealed record SealedSnapshot(byte[] Bytes);

/// <summary>The auctioneer's stored word that every cloud has a snapshot of this slot on that shelf.</summary>
/// <param name="Version">The format of this record.</param>
/// <param name="Slot">The next slot to run, or 0 if nothing is committed yet.</param>
/// <param name="Shelf">0 or 1.</param>
[GenerateSerializer, Immutable, Alias("commit")]
internal sealed record Commit(int Version, int Slot, int Shelf)
{
    public const int Format = 1;
}
