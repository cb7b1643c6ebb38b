using FederationActors.Core.Kinds;
using FederationActors.Core.Markets;

namespace FederationActors.Core.Mechanisms;

/// <summary>
/// The paper's randomized double auction, with a reserve in place of its scaling and with each cloud priced as a whole.
/// A truthful cloud gains W − W₋ⱼ in every outcome.
/// </summary>
internal sealed class VcgMechanism : MeritOrderMechanism
{
    public static MechanismKind Kind { get; } = new("vcg", _ => new VcgMechanism())
    {
        Capabilities = Capabilities.Reserve,
        Pricing = Pricing.AddedWelfare,
    };

    public override Clearing Clear(MeritOrder order)
    {
        var optimum = Stages.Relax(() => Relaxation.UnderReserve(order));
        var externalities = Stages.Price(() => Externalities.Of(optimum));
        var clearing = Stages.Decompose(() => JobLottery.Of(optimum))
            .ToClearing(awards => Payments(optimum, externalities, awards));
        return clearing with { Relaxation = optimum.Welfare };
    }

    /// <summary>
    /// A cloud pays its externality, and for what the draw gave it beyond its part of the optimum, at its own prices.
    /// </summary>
    private static double[] Payments(Relaxation optimum, double[] externalities, Award[] awards)
    {
        var market = optimum.Market;
        var (payments, suppliedVms) = (new double[externalities.Length], awards.VmsBySeller(market));
        if (optimum.MarginalVms > 0)
        {
            // Every other bid gets the same jobs in every outcome, so all that the draw adds or takes is this one's.
            var marginal = optimum.DemandAt(optimum.WholeWinners);
            payments[marginal.Cloud] += (suppliedVms.Sum() - optimum.TradedVms) * marginal.PricePerVm;
        }

        for (var cloud = 0; cloud < payments.Length; cloud++)
        {
            payments[cloud] += externalities[cloud] - ((suppliedVms[cloud] - optimum.SoldVms[cloud]) * market.Asks[cloud].Price);
        }

        return payments;
    }
}
