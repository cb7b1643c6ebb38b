namespace FederationActors.Core.Markets;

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
        SoldVms = new long[Market.Asks.Length];
        foreach (var seller in order.Asks)
        {
            var (cost, left) = (Market.Asks[seller].Price, Supply(seller));
            while (left > 0 && WholeWinners < order.Bids.Length && DemandAt(WholeWinners) is var (_, wanted, value)
                && MeritOrder.Beats(value, cost))
            {
                var vms = Math.Min(wanted - MarginalVms, left);
                (WholeWinners, MarginalVms) = MarginalVms + vms == wanted
                    ? (WholeWinners + 1, 0)
                    : (WholeWinners, MarginalVms + vms);
                left -= vms;
                Welfare += vms * (value - cost);
            }

            SoldVms[seller] = Supply(seller) - left;
            TradedVms += SoldVms[seller];
        }
    }

    public MeritOrder Order { get; }

    public int ReserveVms { get; }

    public Market Market => Order.Market;

    /// <summary>So many bids from the top of the order win all that they bid for.</summary>
    public int WholeWinners { get; }

    /// <summary>What the next bid wins, which may end in a part of a job. No later one wins anything.</summary>
    public long MarginalVms { get; }

    /// <summary>The bids that win anything, in merit order.</summary>
    public ReadOnlySpan<int> Winners => Order.Bids.AsSpan(0, WholeWinners + (MarginalVms > 0 ? 1 : 0));

    /// <summary>By cloud.</summary>
    public long[] SoldVms { get; }

    public long TradedVms { get; }

    /// <summary>The paper's LPR*, also written W.</summary>
    public double Welfare { get; }

    /// <summary>
    /// The optimum with enough held back from every ask that whole jobs can be drawn without overfilling a seller.
    /// </summary>
    public static Relaxation UnderReserve(Market market, Draws draws) => UnderReserve(MeritOrder.Of(market, draws));

    public static Relaxation UnderReserve(MeritOrder order) => new(order, order.Market.MaxVms - 1);

    /// <summary>The bid at that place in the order.</summary>
    public Step DemandAt(int rank) => Step.Of(Market.Bids[Order.Bids[rank]]);

    /// <summary>The VMs that go to the winner at that place in the order.</summary>
    public long WonAt(int rank) => rank < WholeWinners ? DemandAt(rank).Vms : MarginalVms;

    public long[] WonByBid()
    {
        var won = new long[Market.Bids.Length];
        for (var rank = 0; rank < Winners.Length; rank++)
        {
            won[Winners[rank]] = WonAt(rank);
        }

        return won;
    }

    public long[] WonByCloud()
    {
        var (won, winners) = (new long[Market.Clouds.Length], Winners.Length);
        for (var rank = 0; rank < winners; rank++)
        {
            won[DemandAt(rank).Cloud] += WonAt(rank);
        }

        return won;
    }

    /// <summary>The VMs that a cloud can sell after the reserve.</summary>
    public long Supply(int cloud) => Math.Max(0, Market.Asks[cloud].Vms - ReserveVms);
}
