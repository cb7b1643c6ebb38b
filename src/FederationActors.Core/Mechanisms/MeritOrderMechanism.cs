using FederationActors.Core.Markets;

namespace FederationActors.Core.Mechanisms;

/// <summary>
/// A mechanism that needs no more of a market than its merit order. Clouds may then keep back the bids that beat no ask.
/// </summary>
internal abstract class MeritOrderMechanism : IMechanism
{
    public Clearing Clear(Market market, Draws draws) => Clear(MeritOrder.Of(market, draws));

    public abstract Clearing Clear(MeritOrder order);
}
