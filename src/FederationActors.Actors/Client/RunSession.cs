using System.Diagnostics;

namespace FederationActors.Actors;

/// <summary>
/// Drives one run from the client. After a failure it loads the clouds again under a new epoch, which fences off all calls of
/// the old one, and has the auctioneer replay from the last checkpoint.
/// </summary>
internal sealed class RunSession(IGrainFactory grains, RunRequest request, Software software, Setbacks setbacks, bool remote)
{
    /// <summary>Calling all clouds at once would queue the last ones past the time after which a call fails.</summary>
    public const int CallsAtOnce = 256;

    private readonly IAuctioneerGrain _auctioneer = grains.GetGrain<IAuctioneerGrain>(request.Id);

    // An answer that is this late was lost with a gateway. Asking again is safe, and quicker than the call's own timeout.
    private readonly TimeSpan _lateAnswer =
        remote ? TimeSpan.FromSeconds(5) + TimeSpan.FromMilliseconds(request.Federation.Clouds.Length) : Timeout.InfiniteTimeSpan;

    private Checkpoint? _checkpoint = request.From;
    private int _nextSlot = request.From?.Slot ?? 0;
    private int _epoch;
    private bool _started;

    public bool IsFinished => _nextSlot == request.Federation.Slots;

    /// <summary>The next slots, at least one.</summary>
    public async Task<FinishedSlot[]> ReadAsync(CancellationToken cancel)
    {
        while (true)
        {
            cancel.ThrowIfCancellationRequested();
            var began = Stopwatch.GetTimestamp();
            var (slots, failure) = await TryReadAsync(cancel);
            if (slots.Length > 0)
            {
                _nextSlot += slots.Length;
                _checkpoint = slots.LastOrDefault(slot => slot.Checkpoint is not null)?.Checkpoint ?? _checkpoint;
                setbacks.Overcome();
                return slots;
            }

            if (failure is not null)
            {
                await setbacks.SufferAsync(failure, _nextSlot, Stopwatch.GetElapsedTime(began), cancel);
            }
        }
    }

    private async Task<RecordPage> TryReadAsync(CancellationToken cancel)
    {
        try
        {
            if (!_started)
            {
                await StartEpochAsync(cancel);
            }

            // A call that fails says nothing of the run, so only the auctioneer's own word ends an epoch.
            var page = await _auctioneer.Read(_epoch, _nextSlot).WaitAsync(_lateAnswer, cancel);
            _started = page.Failure is null;
            return page;
        }
        catch (Exception error)
        {
            cancel.ThrowIfCancellationRequested();
            var failure = error is TimeoutException ? new("The auctioneer did not answer.", Blame.Cluster) : RunFailure.Of(error);
            return new([], failure);
        }
    }

    private async Task StartEpochAsync(CancellationToken cancel)
    {
        var (federation, auction, epoch) = (request.Federation, request.Federation.Auction(), ++_epoch);
        foreach (var batch in grains.CloudsOf(request.Id, federation.Clouds.Length).Index().Chunk(CallsAtOnce))
        {
            var loads = batch.Select(cloud => LoadAsync(cloud.Item, cloud.Index, auction.Rules)).ToList();

            // The first failure will do: the other calls may be waiting for a silo that is gone.
            await foreach (var load in Task.WhenEach(loads).WithCancellation(cancel))
            {
                await load;
            }
        }

        var (loadedSlot, send) = (_checkpoint?.Slot ?? 0, request.OnCheckpoint is not null);
        var order =
            new RunOrder(epoch, auction, request.Recording, loadedSlot, _nextSlot, request.CheckpointEvery, send, software);
        await _auctioneer.Start(order).WaitAsync(_lateAnswer, cancel);
        _started = true;
    }

    private async Task LoadAsync(ICloudGrain cloud, int index, RunRules rules)
    {
        var spec = request.Federation.Clouds[index];
        try
        {
            await cloud.Load(_epoch, new(index, spec, rules, _checkpoint?.Clouds[index], software));
        }
        catch (Exception error)
        {
            throw new SetbackException(RunFailure.OfCloud(error, spec.Name, _nextSlot));
        }
    }
}
