using FederationActors.Core.Kinds;
using FederationActors.Core.Markets;

namespace FederationActors.Core.Mechanisms;

/// <summary>
/// The awards of <see cref="VcgMechanism"/>, all paid at the clearing price. It needs no subsidy, but lies can pay.
/// </summary>
internal sealed class UniformPriceMechanism : IMechanism
{
    public static MechanismKind Kind { get; } = new("uniform-price", _ => new UniformPriceMechanism())
    {
        Capabilities = Capabilities.Reserve,
        Pricing = Pricing.ClearingPrice,
    };

    public Clearing Clear(Market market, Draws draws)
    {
        var optimum = Stages.Relax(() => Relaxation.UnderReserve(market, draws));
        var price = Stages.Price(() => ClearingPrice.Of(optimum));
        var clearing = Stages.Decompose(() => JobLottery.Of(optimum))
            .ToClearing(awards => ClearingPrice.Payments(market, awards, _ => price));
        return clearing with { Relaxation = optimum.Welfare };
    }
}
