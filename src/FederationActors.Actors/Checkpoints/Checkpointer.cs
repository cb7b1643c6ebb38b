using System.Diagnostics;

namespace FederationActors.Actors;

/// <summary>The auctioneer's side of checkpoints in one epoch: where to begin, when to take one, and its commit.</summary>
/// <param name="order">The epoch's order.</param>
/// <param name="barrier">Reaches the clouds.</param>
/// <param name="commits">Where commits are stored, or null on a silo without storage.</param>
internal sealed class Checkpointer(RunOrder order, SlotBarrier barrier, Shelf<Commit>? commits)
{
    // The clock decides only when state is saved, never what it is.
    private const int RunningPerSaving = 20;
    private static readonly TimeSpan ShortestGap = TimeSpan.FromSeconds(2);

    private readonly Stopwatch _sinceLast = Stopwatch.StartNew();
    private TimeSpan _gap = ShortestGap;
    private int _freeShelf;

    public bool MayHaveStored { get; private set; } = order.Epoch > 1;

    /// <summary>
    /// Returns the clouds to the last commit or, if that is older or cannot be used, to the state that the client gave them.
    /// </summary>
    public async Task<(int Slot, bool Stored)> RestoreAsync(CancellationToken stop)
    {
        if (order.Epoch > 1 && commits is not null)
        {
            var commit = await commits.ReadAsync() is { Version: Commit.Format, Shelf: 0 or 1 } found
                ? found
                : new(Commit.Format, 0, 1);

            // Writing it back makes any later commit by an earlier epoch's auctioneer fail.
            await commits.WriteAsync(commit);
            _freeShelf = 1 - commit.Shelf;
            if (commit.Slot > 0 && commit.Slot >= order.LoadedSlot && commit.Slot <= order.NextSlot
                && await barrier.BeginAsync(commit, stop))
            {
                return (commit.Slot, true);
            }
        }

        return await barrier.BeginAsync(null, stop)
            ? (order.LoadedSlot, false)
            : throw new RunException($"The checkpoint of slot {order.LoadedSlot} is damaged.");
    }

    /// <summary>Hands a slot's record to the client, and takes a checkpoint at its end if one is due.</summary>
    public async Task DeliverAsync(SlotRecord record, RecordBuffer records, CancellationToken stop)
    {
        var next = record.Slot + 1;
        if (!IsDue(next))
        {
            records.Add(new(record, null));
            return;
        }

        _sinceLast.Restart();
        var snapshots = await barrier.SaveAsync(record.Slot, _freeShelf, stop);
        records.Add(new(record, order.SendCheckpoints ? new(next, snapshots) : null));
        if (commits is not null)
        {
            // No replay goes back past a commit, so the client must first have every record before it.
            await records.WaitUntilReadAsync(stop);
            MayHaveStored = true;
            await commits.WriteAsync(new(Commit.Format, next, _freeShelf));
            _freeShelf = 1 - _freeShelf;
        }

        _gap = TimeSpan.FromTicks(Math.Max(ShortestGap.Ticks, _sinceLast.Elapsed.Ticks * RunningPerSaving));
        _sinceLast.Restart();
    }

    private bool IsDue(int slot) => (commits is not null || order.SendCheckpoints) && slot < order.Spec.Rules.Slots
        && order.CheckpointEvery switch
        {
            null => _sinceLast.Elapsed >= _gap,
            0 => false,
            { } every => slot % every == 0,
        };
}
