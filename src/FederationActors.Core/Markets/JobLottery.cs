namespace FederationActors.Core;

/// <summary>
/// Turns VMs won and sold into a lottery over whole jobs with exactly those expectations. Won and sold VMs are laid along
/// one line, and with one draw u for the whole market, each job goes to the seller under the point u·g into it.
/// A seller is overfilled by less than the largest job, which the reserve covers.
/// </summary>
internal sealed class JobLottery(Market market)
{
    private readonly List<Piece> _pieces = [];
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
        _pieces.EnsureCapacity(_pieces.Count + bids.Length + (2 * sellers.Length));
        var homeVms = new long[bids.Length];
        for (var i = 0; i < bids.Length; i++)
        {
            var bid = market.Bids[bids[i]];
            homeVms[i] = unplacedVms[bid.Cloud] == 0 ? 0 : Math.Min(wonVms(i), unplacedVms[bid.Cloud]) / bid.Vms * bid.Vms;
            unplacedVms[bid.Cloud] -= homeVms[i];
        }

        for (var i = 0; i < bids.Length; i++)
        {
            Lay(bids[i], homeVms[i], wonVms(i) - homeVms[i], ref sellers, unplacedVms);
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
    private static long JobsBefore(long vms, int jobVms, double u)
    {
        var (jobs, rest) = Math.DivRem(vms, jobVms);
        return rest > 0 && u < Fraction(rest, jobVms) ? jobs + 1 : jobs;
    }

    private void Lay(int index, long homeVms, long lineVms, ref ReadOnlySpan<int> sellers, long[] unplacedVms)
    {
        ref readonly var bid = ref market.Bids[index];
        var home = _pieces.Count;
        if (homeVms > 0)
        {
            _pieces.Add(new(index, bid.Vms, bid.Cloud, 0, homeVms));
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
            if (to % bid.Vms != 0)
            {
                _thresholds.Add(Fraction(to, bid.Vms));
            }

            // The line can pass over the bid's own cloud; one award per seller keeps outcomes readable.
            if (homeVms > 0 && seller == bid.Cloud)
            {
                _pieces[home] = new(index, bid.Vms, seller, from, to + homeVms);
            }
            else
            {
                _pieces.Add(new(index, bid.Vms, seller, from, to));
            }
        }
    }

    private Award[] AwardsAt(double u)
    {
        var (awards, count) = (new Award[_pieces.Count], 0);
        foreach (var piece in _pieces)
        {
            var jobs =
                JobsBefore(piece.ToVms, piece.JobVms, u) - (piece.FromVms == 0 ? 0 : JobsBefore(piece.FromVms, piece.JobVms, u));
            if (jobs > 0)
            {
                awards[count++] = new(piece.Bid, piece.Seller, jobs);
            }
        }

        return count == awards.Length ? awards : awards[..count];
    }

    /// <summary>The stretch of one bid that lies over one seller.</summary>
    private readonly record struct Piece(int Bid, int JobVms, int Seller, long FromVms, long ToVms);
}
