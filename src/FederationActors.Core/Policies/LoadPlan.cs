namespace FederationActors.Core;

/// <summary>
/// Pours work into the cheapest VMs of the coming slots, to find what one more VM would cost in each.
/// A cheap slot that everyone waits for is not cheap, so the forecast price alone would mislead.
/// </summary>
/// <param name="curves">The price tiers of each slot, from the present one on.</param>
/// <param name="vms">The VMs that the work may count on in each slot.</param>
internal sealed class LoadPlan(double[][] curves, double vms)
{
    // In tiers. Past the last tier, work goes on at that tier's price.
    private readonly double[] _load = new double[curves.Length];
    private readonly List<(Range Window, int Slot)> _poured = [];

    /// <summary>Takes VMs in one slot for work that cannot move.</summary>
    public void Occupy(int slot, double busyVms) => _load[slot] += InTiers(busyVms);

    /// <summary>Spreads VM-slots over a window of slots, cheapest first.</summary>
    public void Pour(double vmSlots, Range window)
    {
        for (var left = InTiers(vmSlots); left > 0;)
        {
            var slot = Cheapest(window);
            var room = _load[slot] < PriceCurve.TierCount ? Math.Floor(_load[slot]) + 1 - _load[slot] : left;
            _load[slot] = room <= left && _load[slot] < PriceCurve.TierCount ? Math.Floor(_load[slot]) + 1 : _load[slot] + left;
            left -= room;
            _poured.Add((window, slot));
        }
    }

    /// <summary>For each slot, the cost of one more VM: its next tier, or that of the work which could make room.</summary>
    public double[] MarginalPrices()
    {
        double[] prices = [.. Enumerable.Range(0, curves.Length).Select(NextPrice)];
        foreach (var work in _poured.GroupBy(poured => poured.Window, poured => poured.Slot))
        {
            var elsewhere = NextPrice(Cheapest(work.Key));
            foreach (var slot in work)
            {
                prices[slot] = Math.Min(prices[slot], elsewhere);
            }
        }

        return prices;
    }

    private double InTiers(double busyVms) => busyVms * PriceCurve.TierCount / vms;

    private double NextPrice(int slot) => curves[slot][(int)Math.Min(_load[slot], PriceCurve.TierCount - 1)];

    /// <summary>A full slot is taken only if all are full.</summary>
    private int Cheapest(Range window)
    {
        var (first, count) = window.GetOffsetAndLength(curves.Length);
        var (best, bestPrice) = (first, double.PositiveInfinity);
        for (var slot = first; slot < first + count; slot++)
        {
            if (_load[slot] < PriceCurve.TierCount && NextPrice(slot) < bestPrice)
            {
                (best, bestPrice) = (slot, NextPrice(slot));
            }
        }

        return best;
    }
}
