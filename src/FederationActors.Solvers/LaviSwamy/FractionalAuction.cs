using FederationActors.Core;
using FederationActors.Core.Markets;

namespace FederationActors.Solvers.LaviSwamy;

/// <summary>
/// Step 1 of Algorithm 2: the VCG auction in which jobs may be split, with each job and each ask priced on its own.
/// </summary>
/// <param name="Market">What is auctioned.</param>
/// <param name="Shares">The optimum (x*).</param>
/// <param name="Welfare">Its value (W).</param>
/// <param name="ChargePerJob">By bid: its charge P^F, divided by the jobs that it won.</param>
/// <param name="ProceedsPerVm">By cloud: its proceeds P^F, divided by the VMs that it sold.</param>
internal sealed record FractionalAuction(
    Market Market, Share[] Shares, double Welfare, double[] ChargePerJob, double[] ProceedsPerVm)
{
    private const int Nobody = -1;

    /// <summary>The whole allocations on the pairs of the optimum.</summary>
    public AllocationSpace Space { get; } = new(Market, Shares.Select(share => (share.Bid, share.Seller)));

    /// <summary>By GLOP, which solves again for each price.</summary>
    public static FractionalAuction Of(MeritOrder order)
    {
        using var program = new WinnerProgram(order);
        var (market, shares) = (order.Market, Stages.Relax(program.Solve));
        var (won, sold) = Totals(market, shares);

        // Summed over what changes, since a difference of two whole optima would lose small payments to rounding.
        double GainOfOthers(Share[] without, int absentBid, int absentSeller)
        {
            var (wonWithout, soldWithout) = Totals(market, without);
            return order.Bids.Sum(bid => bid == absentBid ? 0 : (wonWithout[bid] - won[bid]) * market.Bids[bid].PricePerVm)
                - order.Asks.Sum(
                    seller => seller == absentSeller ? 0 : (soldWithout[seller] - sold[seller]) * market.Asks[seller].Price);
        }

        return Stages.Price(() => Priced(
            order,
            shares,
            (bid, _) => GainOfOthers(program.SolveWithoutOneJob(bid), bid, Nobody),
            seller => -GainOfOthers(program.SolveWithoutAsk(seller), Nobody, seller)));
    }

    /// <summary>With no solver. Every job must fit every seller that offers VMs.</summary>
    public static FractionalAuction ByMeritOrder(MeritOrder order)
    {
        var optimum = Stages.Relax(() => new MeritOptimum(order));
        return Stages.Price(() => Priced(order, optimum.Shares, optimum.GainFromFreeing, optimum.LossWithoutAsk));
    }

    /// <param name="order">The sorted market.</param>
    /// <param name="shares">Its optimum.</param>
    /// <param name="gainWithoutOneJob">What the others gain when a bid has one job less, and so frees that many VMs.</param>
    /// <param name="lossWithoutAsk">What the others lose without a seller.</param>
    private static FractionalAuction Priced(
        MeritOrder order, Share[] shares, Func<int, long, double> gainWithoutOneJob, Func<int, double> lossWithoutAsk)
    {
        var market = order.Market;
        var (won, sold) = Totals(market, shares);

        // The others gain the same from the absence of any wholly won job of one size, so one solve serves all such bids.
        var gainBySize = new Dictionary<int, double>();
        var charges = new double[won.Length];
        foreach (var index in order.Bids.Where(bid => won[bid] > 0))
        {
            var bid = market.Bids[index];
            var freedVms = Math.Max(0, won[index] - ((bid.Jobs - 1) * bid.Vms));
            var gain = freedVms == 0 ? 0
                : freedVms < bid.Vms ? gainWithoutOneJob(index, freedVms)
                : gainBySize.TryGetValue(bid.Vms, out var known) ? known
                : gainBySize[bid.Vms] = gainWithoutOneJob(index, freedVms);

            // b·y − n·(W − W without one job).
            var charge = (bid.PricePerVm * (won[index] - (bid.Jobs * freedVms))) + (bid.Jobs * gain);
            charges[index] = charge / won[index] * bid.Vms;
        }

        var proceeds = new double[sold.Length];
        foreach (var seller in order.Asks.Where(seller => sold[seller] > 0))
        {
            proceeds[seller] = lossWithoutAsk(seller) / sold[seller];
        }

        var welfare = shares.Sum(share => share.Vms * (market.Bids[share.Bid].PricePerVm - market.Asks[share.Seller].Price));
        return new(market, shares, welfare, charges, proceeds);
    }

    /// <summary>The mean that the lottery must have, in jobs per share: (1 − δ)·x*.</summary>
    public double[] Scaled(double delta) =>
        Array.ConvertAll(Shares, share => (1 - delta) * share.Vms / Market.Bids[share.Bid].Vms);

    /// <summary>The lottery over allocations of <see cref="Space"/>, each of which is settled when it is asked for.</summary>
    public Clearing Lottery(double delta, double[] probabilities, Func<int, long[]> allocationAt) =>
        new(probabilities, index => Settle(Space.Awards(allocationAt(index)))) { Relaxation = Welfare, Delta = delta };

    /// <summary>
    /// Step 4: each job that wins pays its bid's charge per job, and each VM supplied earns its seller's proceeds per VM.
    /// </summary>
    public Outcome Settle(Award[] awards)
    {
        var payments = new double[Market.Clouds.Length];
        foreach (var (bid, seller, jobs) in awards)
        {
            payments[Market.Bids[bid].Cloud] += jobs * ChargePerJob[bid];
            payments[seller] -= jobs * Market.Bids[bid].Vms * ProceedsPerVm[seller];
        }

        return new(awards, payments);
    }

    private static (long[] Won, long[] Sold) Totals(Market market, Share[] shares)
    {
        var (won, sold) = (new long[market.Bids.Length], new long[market.Asks.Length]);
        foreach (var share in shares)
        {
            won[share.Bid] += share.Vms;
            sold[share.Seller] += share.Vms;
        }

        return (won, sold);
    }
}
