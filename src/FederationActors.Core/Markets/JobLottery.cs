namespace FederationActors.Core.Markets;

/// <summary>
/// Turns VMs won and sold into a lottery over whole jobs with exactly those expectations. Won and sold VMs are laid along
/// one line, and with one draw u for the whole market, each job goes to the seller under the point u·g into it.
/// A seller is overfilled by less than the largest job, which the reserve covers.
/// </summary>
internal sealed class JobLottery(Market market)
{
    // The jobs that are awarded in every outcome, and the few stretches of the line whose jobs depend on the draw.
    private readonly List<Award> _awards = [];
    private readonly List<Stretch> _stretches = [];
    private readonly SortedSet<double> _thresholds = [0];

    public static JobLottery Of(Relaxation optimum)
    {
        var lottery = new JobLottery(optimum.Market);
        lottery.AddLine(optimum.Winners, optimum.WonAt, optimum.Order.Asks, [.. optimum.SoldVms]);
        return lottery;
    }

    /// <summary>
    /// Lays bids and sellers whose VMs won and sold balance. Only the last winner may have won a part of a job.
    /// </summary>
    /// <param name="bids">Bid indexes, in order.</param>
    /// <param name="wonVms">What the bid at each place in that order has won.</param>
    /// <param name="sellers">Clouds, in order; they include the owners of the bids.</param>
    /// <param name="unplacedVms">The VMs sold, by cloud; this call uses them up.</param>
    public void AddLine(ReadOnlySpan<int> bids, Func<int, long> wonVms, ReadOnlySpan<int> sellers, long[] unplacedVms)
    {
        _awards.EnsureCapacity(_awards.Count + bids.Length + (2 * sellers.Length));
        using var homeJobs = new Scratch<long>(bids.Length);
        for (var i = 0; i < bids.Length; i++)
        {
            ref readonly var bid = ref market.Bids[bids[i]];
            if (unplacedVms[bid.Cloud] > 0)
            {
                homeJobs[i] = Math.Min(wonVms(i), unplacedVms[bid.Cloud]) / bid.Vms;
                unplacedVms[bid.Cloud] -= homeJobs[i] * bid.Vms;
            }
        }

        for (var i = 0; i < bids.Length; i++)
        {
            Lay(bids[i], homeJobs[i], wonVms(i), ref sellers, unplacedVms);
        }
    }

    /// <summary>The whole lottery. Awards change only where u crosses a fraction a/g, so it has few outcomes.</summary>
    public Clearing ToClearing(Func<Award[], double[]> payments)
    {
        double[] edges = [.. _thresholds, 1];
        return new([.. edges.Zip(edges.Skip(1), (from, to) => to - from)], index =>
        {
            var awards = AwardsAt(edges[index]);
            return new(awards, payments(awards));
        });
    }

    private static double Fraction(long vms, int jobVms) => (double)(vms % jobVms) / jobVms;

    /// <summary>⌈vms/g − u⌉, without rounding error.</summary>
    private static long JobsBefore(long vms, int jobVms, double u) => (vms / jobVms) + (u < Fraction(vms, jobVms) ? 1 : 0);

    private void Lay(int index, long homeJobs, long wonVms, ref ReadOnlySpan<int> sellers, long[] unplacedVms)
    {
        ref readonly var bid = ref market.Bids[index];
        var (home, lineVms) = (_awards.Count, wonVms - (homeJobs * bid.Vms));
        if (homeJobs > 0)
        {
            _awards.Add(new(index, bid.Cloud, homeJobs));
        }

        for (long from = 0, to; from < lineVms; from = to)
        {
            while (unplacedVms[sellers[0]] == 0)
            {
                sellers = sellers[1..];
            }

            var seller = sellers[0];
            to = Math.Min(lineVms, from + unplacedVms[seller]);
            unplacedVms[seller] -= to - from;

            // The line can pass over the bid's own cloud; one award per seller keeps outcomes readable.
            var isHome = homeJobs > 0 && seller == bid.Cloud;
            var (jobs, rest) = Math.DivRem(to, bid.Vms);
            var isCertain = from == 0 && rest == 0 && !isHome;
            if (!isCertain)
            {
                _thresholds.Add(Fraction(to, bid.Vms));
                _stretches.Add(new(isHome ? home : _awards.Count, bid.Vms, from, to));
            }

            if (!isHome)
            {
                _awards.Add(new(index, seller, isCertain ? jobs : 0));
            }
        }
    }

    private Award[] AwardsAt(double u)
    {
        using var scratch = new Scratch<Award>(_awards.Count, zeroed: false);
        var awards = scratch.Span;
        _awards.CopyTo(awards);
        foreach (var (at, jobVms, fromVms, toVms) in _stretches)
        {
            var jobs = JobsBefore(toVms, jobVms, u) - JobsBefore(fromVms, jobVms, u);
            awards[at] = awards[at] with { Jobs = awards[at].Jobs + jobs };
        }

        var count = 0;
        foreach (var award in awards)
        {
            awards[count] = award;
            count += award.Jobs > 0 ? 1 : 0;
        }

        return awards[..count].ToArray();
    }

    /// <summary>The part of one bid that lies over one seller, and the award that gets the jobs drawn in it.</summary>
    private readonly record struct Stretch(int Award, int JobVms, long FromVms, long ToVms);
}
