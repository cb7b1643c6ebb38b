using Orleans.Concurrency;

namespace FederationActors.Actors;

/// <summary>Runs slot after slot in the background. It is reentrant so that records can be read meanwhile.</summary>
[Reentrant, KeepAlive]
internal sealed class AuctioneerGrain(Catalog catalog) : Grain, IAuctioneerGrain, IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private RecordBuffer? _records;
    private Task _running = Task.CompletedTask;

    public Task Start(AuctionSpec spec, Recording recording)
    {
        if (_records is null)
        {
            _records = new(spec.Members.Length);
            _running = RunAsync(spec, recording, _records);
        }

        return Task.CompletedTask;
    }

    public Task<RecordPage> Read(int fromSlot) =>
        _records?.ReadAsync(fromSlot) ?? throw new RunException("The auctioneer was lost, and the run with it.");

    public async Task Release()
    {
        await _stop.CancelAsync();
        await _running;
        DeactivateOnIdle();
    }

    public void Dispose()
    {
        _stop.Cancel();
        _stop.Dispose();
    }

    private async Task RunAsync(AuctionSpec spec, Recording recording, RecordBuffer records)
    {
        var stop = _stop.Token;
        try
        {
            var clouds = GrainFactory.CloudsOf(this.GetPrimaryKeyString(), spec.Members.Length);
            var barrier = new SlotBarrier(new(spec, recording, catalog), spec.Members, clouds, epoch: 1);
            await barrier.BeginAsync();
            for (var slot = 0; slot < spec.Rules.Slots; slot++)
            {
                await records.WaitForRoomAsync(stop);
                records.Add(await barrier.RunSlotAsync(slot, stop));
            }
        }
        catch (Exception error)
        {
            records.Fail(RunFailure.Of(error));
        }
    }
}
