using FederationActors.Core.Markets;

namespace FederationActors.Solvers.LaviSwamy;

/// <summary>
/// Algorithm 2's LP where every job fits every seller. It then has one variable per bid and per ask, the merit order solves it,
/// and what a job or an ask means to the others is an area under a curve that starts at the margin.
/// </summary>
internal sealed class MeritOptimum
{
    // Whose steps a curve is read without. The bid or the ask at the margin must not stand in for itself.
    private const int Others = 0;
    private const int Marginal = 1;
    private const int Nobody = 2;

    private readonly Relaxation _optimum;

    // The best uses of VMs that come free, and the cheapest ways to do without VMs that were sold.
    private readonly StepCurve _uses;
    private readonly StepCurve _substitutes;

    public MeritOptimum(MeritOrder order)
    {
        var (optimum, market) = (_optimum = new(order, reserveVms: 0), order.Market);
        var (winners, sold) = (optimum.Winners.Length, optimum.SoldVms);
        var wonSteps = Enumerable.Range(0, winners).Reverse()
            .Select(rank => new Step(Others, optimum.WonAt(rank), optimum.DemandAt(rank).PricePerVm));
        var lostSteps = Enumerable.Range(optimum.WholeWinners, order.Bids.Length - optimum.WholeWinners)
            .Select(rank => rank < winners
                ? new Step(Marginal, optimum.DemandAt(rank).Vms - optimum.MarginalVms, optimum.DemandAt(rank).PricePerVm)
                : optimum.DemandAt(rank) with { Cloud = Others });
        var soldSteps = Enumerable.Reverse(order.Asks).Select(ask => new Step(Others, sold[ask], market.Asks[ask].Price));
        var unsoldSteps = order.Asks.Select(
            ask => new Step(sold[ask] > 0 ? Marginal : Others, market.Asks[ask].Vms - sold[ask], market.Asks[ask].Price));

        _uses = Curve(lostSteps, soldSteps, market.MaxVms, step => -step.PricePerVm);
        _substitutes = Curve(unsoldSteps, wonSteps, sold.DefaultIfEmpty().Max(), step => step.PricePerVm);
        Shares = Place();
    }

    /// <summary>The paper's x*. Jobs stay in their own cloud where they can, and bids and sellers form no cycle.</summary>
    public Share[] Shares { get; }

    public double GainFromFreeing(int bid, long vms) =>
        _uses.AreaOfOthers(_optimum.MarginalVms > 0 && bid == _optimum.Winners[^1] ? Marginal : Nobody, 0, vms);

    public double LossWithoutAsk(int seller) => _substitutes.AreaOfOthers(
        _optimum.SoldVms[seller] < _optimum.Supply(seller) ? Marginal : Nobody, 0, _optimum.SoldVms[seller]);

    /// <summary>Merges two lists of steps, as far as will be read.</summary>
    private static StepCurve Curve(IEnumerable<Step> first, IEnumerable<Step> second, long vms, Func<Step, double> key)
    {
        IEnumerable<Step> Head(IEnumerable<Step> steps)
        {
            var left = vms;
            foreach (var step in steps.Where(step => step.Vms > 0).TakeWhile(_ => left > 0))
            {
                left -= step.Cloud == Others ? step.Vms : 0;
                yield return step;
            }
        }

        // No step needs to be longer than what is read, and a huge one would cost the areas their precision.
        var merged = Head(first).Concat(Head(second)).Select(step => step with { Vms = Math.Min(step.Vms, vms) }).OrderBy(key);
        return new(merged.ToArray(), Nobody + 1, marginVms: 0);
    }

    /// <summary>
    /// Fills each seller with its own jobs, and then lays the rest of the bids along the rest of the sellers. A bid is split
    /// between its home and the line only when its home is full, and so not on the line: that is why there is no cycle.
    /// </summary>
    private Share[] Place()
    {
        var (shares, unplaced) = (new List<Share>(), _optimum.SoldVms.ToArray());
        var left = new long[_optimum.Winners.Length];
        void Fill(int rank, int seller)
        {
            if (Math.Min(left[rank], unplaced[seller]) is > 0 and var vms)
            {
                shares.Add(new(_optimum.Order.Bids[rank], seller, vms));
                (left[rank], unplaced[seller]) = (left[rank] - vms, unplaced[seller] - vms);
            }
        }

        for (var rank = 0; rank < left.Length; rank++)
        {
            left[rank] = _optimum.WonAt(rank);
            Fill(rank, _optimum.DemandAt(rank).Cloud);
        }

        for (int rank = 0, ask = 0; rank < left.Length;)
        {
            Fill(rank, _optimum.Order.Asks[ask]);
            (rank, ask) = left[rank] == 0 ? (rank + 1, ask) : (rank, ask + 1);
        }

        return [.. shares];
    }
}
