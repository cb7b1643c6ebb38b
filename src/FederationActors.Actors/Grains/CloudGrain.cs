using Orleans.Placement;

namespace FederationActors.Actors;

/// <summary>A thin shell around <see cref="Cloud"/>. It is placed by hash because the default placement spreads clouds unevenly.</summary>
[HashBasedPlacement, KeepAlive]
internal sealed class CloudGrain(Catalog catalog) : Grain, ICloudGrain
{
    private Func<Cloud>? _create;
    private Cloud? _cloud;
    private int _epoch;

    public Task Load(int index, CloudSpec spec, RunRules rules)
    {
        _create = () => new(index, spec, rules, catalog);
        return Task.CompletedTask;
    }

    public Task<Outlook> Begin(int epoch)
    {
        if (_create is null || epoch <= _epoch)
        {
            throw OutOfStep(epoch);
        }

        (_cloud, _epoch) = (_create(), epoch);
        return Task.FromResult(_cloud.Outlook());
    }

    public Task<Offer> Bid(int epoch, Opening opening) => Task.FromResult(CloudIn(epoch).Bid(opening));

    public Task<SlotReport> Settle(int epoch, Settlement settlement) => Task.FromResult(CloudIn(epoch).Settle(settlement));

    public Task Release()
    {
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    private Cloud CloudIn(int epoch) => _cloud is not null && epoch == _epoch ? _cloud : throw OutOfStep(epoch);

    private RunException OutOfStep(int epoch) => new($"Cloud grain {this.GetPrimaryKeyString()} is in epoch {_epoch}, not {epoch}.");
}
