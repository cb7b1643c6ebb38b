using System.Diagnostics;
using FederationActors.Actors.Checkpoints;
using FederationActors.Actors.Telemetry;
using FederationActors.Core;
using FederationActors.Core.Clouds;
using FederationActors.Core.Kinds;
using FederationActors.Core.Rounds;
using Orleans.Placement;

namespace FederationActors.Actors.Grains;

/// <summary>
/// A thin shell around <see cref="Cloud"/>. It is placed by hash because the default placement spreads clouds unevenly,
/// and may idle for a day because it hears nothing while a market is solved.
/// </summary>
[HashBasedPlacement, CollectionAgeLimit(Days = 1)]
internal sealed class CloudGrain(Catalog catalog, CheckpointStore store, Pager pager) : Grain, ICloudGrain
{
    private List<Page<CloudSetup>> _received = [];
    private CloudSetup? _setup;
    private Cloud? _cloud;
    private StoredValue<SealedSnapshot>[]? _copies;
    private Page<SealedSnapshot>[]? _held;
    private int _epoch;
    private int _sequence;

    // Two, so that writing a checkpoint never touches the committed one.
    private StoredValue<SealedSnapshot>[] Copies => _copies ??=
    [
        store.Value<SealedSnapshot>(this.GetGrainId(), "snapshot-0"),
        store.Value<SealedSnapshot>(this.GetGrainId(), "snapshot-1"),
    ];

    public Task Load(int epoch, BuildIdentity client, Page<CloudSetup> page)
    {
        client.Require(BuildIdentity.Of(catalog));
        if (epoch > _epoch)
        {
            (_epoch, _sequence, _received, _setup, _cloud, _copies, _held) = (epoch, 0, [], null, null, null, null);
        }

        RequireEpoch(epoch);
        _setup = _setup is null ? pager.Join(_received, page) : throw OutOfOrder();
        return Task.CompletedTask;
    }

    public async Task<CloudStart?> Begin(CallHeader header, Commit? commit)
    {
        var (index, spec, rules, saved) = Admit(header, _setup);
        saved = commit is null ? saved : await Copies[commit.Copy].ReadAsync();
        var snapshot = saved is null ? null : store.Open(saved);
        if (commit is null ? saved is not null && snapshot is null : snapshot?.Slot != commit.Slot)
        {
            return null;
        }

        try
        {
            _cloud = Cloud.Create(index, spec, rules, catalog, snapshot);
            var (first, second) = (_cloud.OutlookFor(_cloud.Slot), _cloud.OutlookFor(_cloud.Slot + 1));
            return new(GrainContext.Address.SiloAddress!, first, second, snapshot?.PastPrices ?? []);
        }
        catch (Exception error) when (error is not RunException)
        {
            throw CloudFailed(snapshot?.Slot ?? 0, error);
        }
    }

    public Task<CloudAnswer> Step(CloudCall call)
    {
        var cloud = Admit(call.Header, _cloud);
        _held = null;
        if (call.PastPrices.Length > 0 && cloud.Spec.Foresight is not null)
        {
            cloud.Board.Restore(call.PastPrices);
        }

        var report = call.Settlement is null ? null : Traced(cloud, "settlement", call.Header.SettleTrace, call, Settle);
        var outlook = cloud.OutlookFor(cloud.Slot + 1);
        try
        {
            var offer = call.Opening is null ? null : Traced(cloud, "bid", call.Header.BidTrace, call, Bid);
            return Task.FromResult(new CloudAnswer(report, outlook, offer));
        }
        catch (FailureException error)
        {
            return Task.FromResult(new CloudAnswer(report, outlook, null, error.Failure));
        }
    }

    public async Task Save(CallHeader header, int copy, bool holdForClient, bool withPastPrices)
    {
        var state = Admit(header, _cloud).Snapshot();
        var snapshot = store.Seal(withPastPrices ? state : state with { PastPrices = [] });
        _held = holdForClient ? pager.Split(snapshot) : null;
        if (store.IsShared)
        {
            await Copies[copy].WriteAsync(snapshot, snapshot.Bytes.Length);
        }
    }

    public Task<Page<SealedSnapshot>> Fetch(int epoch, int page)
    {
        RequireEpoch(epoch);
        return Task.FromResult(_held?.ElementAtOrDefault(page) ?? throw OutOfOrder());
    }

    public async Task Release(bool clearStorage)
    {
        if (clearStorage && store.IsShared)
        {
            await Task.WhenAll(Copies.Select(copy => copy.ClearAsync()));
        }

        DeactivateOnIdle();
    }

    private static SlotReport Settle(Cloud cloud, CloudCall call) => cloud.Settle(call.Settlement!);

    private static Offer Bid(Cloud cloud, CloudCall call) => cloud.Bid(call.Opening!);

    private T Traced<T>(Cloud cloud, string name, string? trace, CloudCall call, Func<Cloud, CloudCall, T> step)
    {
        var slot = cloud.Slot;
        using var span = trace is null ? null : Spans.Continue(name, trace)
            ?.InSlot(CloudGrains.RunOf(this.GetPrimaryKeyString()), slot).SetTag(Spans.Cloud, cloud.Spec.Name);
        try
        {
            return step(cloud, call);
        }
        catch (Exception error)
        {
            span?.SetStatus(ActivityStatusCode.Error, error.Message);
            throw CloudFailed(slot, error);
        }
    }

    /// <summary>Lets in only the very next call of this epoch, and returns the state that it needs.</summary>
    private T Admit<T>(CallHeader header, T? state)
        where T : class
    {
        RequireEpoch(header.Epoch);
        if (state is null || header.Sequence != _sequence + 1)
        {
            throw OutOfOrder();
        }

        _sequence++;
        return state;
    }

    private void RequireEpoch(int epoch)
    {
        if (epoch != _epoch)
        {
            throw new FailureException(
                epoch > _epoch ? "A cloud was lost with its silo." : $"A cloud is in epoch {_epoch}, and refused epoch {epoch}.",
                FailureKind.Cluster);
        }
    }

    private static FailureException OutOfOrder() => new("A cloud refused a call that came out of order.", FailureKind.Cluster);

    private FailureException CloudFailed(int slot, Exception error) => error.GetBaseException() is OutOfMemoryException
        ? new(Failure.Of(error))
        : new(
            error is RunException ? error.Message : $"Cloud '{_setup?.Spec.Name}' failed in slot {slot}: {error.Message}",
            FailureKind.Cloud);
}
