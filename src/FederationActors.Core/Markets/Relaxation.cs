namespace FederationActors.Core;

/// <summary>
/// The optimum of the winner determination problem when jobs may be split. A bid is worth the same at every seller,
/// so trading along the merit order solves that linear program exactly.
/// </summary>
internal sealed class Relaxation
{
    /// <param name="order">The sorted market.</param>
    /// <param name="reserveVms">The VMs taken off every ask first.</param>
    public Relaxation(MeritOrder order, int reserveVms)
    {
        (Order, ReserveVms) = (order, reserveVms);
        WonVms = new long[Market.Bids.Length];
        SoldVms = new long[Market.Asks.Length];
        for (int b = 0, a = 0; b < order.Bids.Length && a < order.Asks.Length;)
        {
            var (index, seller) = (order.Bids[b], order.Asks[a]);
            var (bid, cost) = (Market.Bids[index], Market.Asks[seller].Price);
            if (!MeritOrder.Beats(bid.PricePerVm, cost))
            {
                break;
            }

            var (wanted, left) = ((bid.Jobs * bid.Vms) - WonVms[index], Supply(seller) - SoldVms[seller]);
            var vms = Math.Min(wanted, left);
            WonVms[index] += vms;
            SoldVms[seller] += vms;
            TradedVms += vms;
            Welfare += vms * (bid.PricePerVm - cost);
            b += vms == wanted ? 1 : 0;
            a += vms == left ? 1 : 0;
        }
    }

    public MeritOrder Order { get; }

    public int ReserveVms { get; }

    public Market Market => Order.Market;

    /// <summary>By bid. Only the last winner can have a part of a job.</summary>
    public long[] WonVms { get; }

    /// <summary>By cloud.</summary>
    public long[] SoldVms { get; }

    public long TradedVms { get; }

    /// <summary>The paper's LPR*, also written W.</summary>
    public double Welfare { get; }

    /// <summary>The optimum with enough held back from every ask that whole jobs can be drawn without overfilling a seller.</summary>
    public static Relaxation UnderReserve(Market market, Draws draws) => new(MeritOrder.Of(market, draws), market.MaxVms - 1);

    /// <summary>The VMs that a cloud can sell after the reserve.</summary>
    public long Supply(int cloud) => Math.Max(0, Market.Asks[cloud].Vms - ReserveVms);
}
