namespace FederationActors.Actors;

/// <summary>
/// The records that the client has not yet acknowledged. When it is full the run waits, so a slow reader cannot fill memory.
/// It is used from one grain's scheduler only, and so needs no locks.
/// </summary>
internal sealed class RecordBuffer(int clouds)
{
    private const int MostRows = 8192;
    private const int MostRecords = 64;

    // Well under the time after which a call fails.
    private static readonly TimeSpan LongestPoll = TimeSpan.FromSeconds(2);

    private readonly int _capacity = Math.Clamp(MostRows / clouds, 2, MostRecords);
    private readonly List<FinishedSlot> _records = [];
    private TaskCompletionSource _changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private RunFailure? _failure;

    public Task WaitForRoomAsync(CancellationToken stop) => WaitForFewerThanAsync(_capacity, stop);

    public Task WaitUntilReadAsync(CancellationToken stop) => WaitForFewerThanAsync(1, stop);

    public void Add(FinishedSlot slot)
    {
        _records.Add(slot);
        Signal();
    }

    public void Fail(RunFailure failure)
    {
        _failure = failure;
        Signal();
    }

    /// <summary>Asking twice for the same slot gives the same records, so a lost answer loses nothing.</summary>
    public async Task<RecordPage> ReadAsync(int fromSlot)
    {
        _records.RemoveAll(slot => slot.Record.Slot < fromSlot);
        Signal();
        if (_records.Count == 0 && _failure is null)
        {
            await _changed.Task.WaitAsync(LongestPoll)
                .ConfigureAwait(ConfigureAwaitOptions.ContinueOnCapturedContext | ConfigureAwaitOptions.SuppressThrowing);
        }

        return new([.. _records], _records.Count == 0 ? _failure : null);
    }

    private async Task WaitForFewerThanAsync(int records, CancellationToken stop)
    {
        stop.ThrowIfCancellationRequested();
        while (_records.Count >= records)
        {
            await _changed.Task.WaitAsync(stop);
        }
    }

    private void Signal()
    {
        _changed.SetResult();
        _changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
