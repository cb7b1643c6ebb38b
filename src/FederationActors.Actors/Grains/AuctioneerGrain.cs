using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace FederationActors.Actors;

/// <summary>Runs slot after slot in the background. It is reentrant so that records can be read meanwhile.</summary>
[Reentrant]
internal sealed partial class AuctioneerGrain(
    Catalog catalog, CheckpointStore store, SlotTelemetry telemetry, ILogger<AuctioneerGrain> log)
    : Grain, IAuctioneerGrain, IDisposable
{
    private static readonly RunFailure Lost = new("The auctioneer was lost with its silo.", Blame.Cluster);

    private CancellationTokenSource? _stop;
    private RunOrder? _order;
    private RecordBuffer? _records;
    private Checkpointer? _checkpoints;
    private Task _running = Task.CompletedTask;

    private string Run => this.GetPrimaryKeyString();

    public Task Start(RunOrder order)
    {
        order.Software.Require(catalog);
        if (order.Epoch > (_order?.Epoch ?? 0))
        {
            Dispose();
            var clouds = GrainFactory.CloudsOf(Run, order.Spec.Members.Length);
            var barrier = new SlotBarrier(Run, order, clouds, catalog, telemetry);
            (_order, _stop, _records) = (order, new(), new(clouds.Length));
            _checkpoints = new(order, barrier, store.IsShared ? CommitShelf() : null);
            _running = RunAsync(order, barrier, _checkpoints, _records, _stop.Token);
        }

        return Task.CompletedTask;
    }

    public Task<RecordPage> Read(int epoch, int fromSlot) =>
        _records is not null && epoch == _order?.Epoch ? _records.ReadAsync(fromSlot) : Task.FromResult(new RecordPage([], Lost));

    public async Task Release()
    {
        await ForgetAsync();
        DeactivateOnIdle();
    }

    /// <summary>
    /// A client reads all the time, so an auctioneer that is collected as idle has lost its client and tidies up for it.
    /// </summary>
    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        if (reason.ReasonCode == DeactivationReasonCode.ActivationIdle && _order is not null)
        {
            await ForgetAsync();
            await Task.WhenAll(GrainFactory.CloudsOf(Run, _order.Spec.Members.Length).Select(cloud => cloud.Release()));
        }
    }

    public void Dispose()
    {
        _stop?.Cancel();
        _stop?.Dispose();
        _stop = null;
    }

    private Shelf<Commit> CommitShelf() => store.Shelf<Commit>(this.GetGrainId(), "commit");

    private async Task ForgetAsync()
    {
        Dispose();
        await _running;
        if (store.IsShared && _checkpoints is not { MayHaveStored: false })
        {
            await CommitShelf().ClearAsync();
        }
    }

    private async Task RunAsync(
        RunOrder order, SlotBarrier barrier, Checkpointer checkpoints, RecordBuffer records, CancellationToken stop)
    {
        try
        {
            var (first, stored) = await checkpoints.RestoreAsync(stop);
            LogBegan(Run, order.Spec.Members.Length, order.Epoch, first, stored ? "storage" : "the client");
            telemetry.Began(order);
            for (var slot = first; slot < order.Spec.Rules.Slots; slot++)
            {
                await records.WaitForRoomAsync(stop);
                var record = await barrier.RunSlotAsync(slot, stop);
                if (slot >= order.NextSlot)
                {
                    await checkpoints.DeliverAsync(record, records, stop);
                }
            }
        }
        catch (Exception error)
        {
            records.Fail(error is OperationCanceledException ? Lost : RunFailure.Of(error));
        }
    }

    [LoggerMessage(
        LogLevel.Information, "Auctioneer of run {Run}: {Clouds} clouds, epoch {Epoch}, from slot {Slot}, state from {Source}")]
    private partial void LogBegan(string run, int clouds, int epoch, int slot, string source);
}
