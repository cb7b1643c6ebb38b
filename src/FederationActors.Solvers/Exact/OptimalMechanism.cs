using FederationActors.Core;
using FederationActors.Core.Kinds;
using FederationActors.Core.Markets;
using FederationActors.Core.Mechanisms;
using FederationActors.Solvers.Engines;

namespace FederationActors.Solvers.Exact;

/// <summary>The exact optimum of the winner determination problem in whole jobs. It takes bids and asks on trust.</summary>
internal sealed class OptimalMechanism : IMechanism
{
    public static SizeLimit Limit { get; } = new("optimal", Bids: 4000, Sellers: 50, Pairs: 100_000);

    public static MechanismKind Kind { get; } = new("optimal", _ => new OptimalMechanism())
    {
        Prepare = federation =>
        {
            SizeLimit.Refuse(Limit.Excess(federation));
            return federation.Mechanism;
        },
    };

    public Clearing Clear(Market market, Draws draws)
    {
        var order = MeritOrder.Of(market, draws);
        SizeLimit.Refuse(Limit.Excess(order));
        Award[] awards = [.. Solve(order).SelectMany(size => Match(market, size))];
        return Clearing.Certain(CooperativeMechanism.PaidAtTheAsk(market, awards)) with
        {
            Relaxation = new Relaxation(order, reserveVms: 0).Welfare,
        };
    }

    /// <summary>
    /// A seller cares only for the size of a job, so the program counts jobs per bid and jobs of each size per seller.
    /// A variable per bid and seller would make the solver search through countless equal answers.
    /// </summary>
    private static List<SizeClass> Solve(MeritOrder order)
    {
        var (market, program) = (order.Market, new IntegerProgram());
        var sellers = order.Asks.Where(seller => market.Asks[seller].Vms > 0).ToArray();
        var demand = order.Bids.Sum(bid => market.Bids[bid].Jobs * market.Bids[bid].Vms);
        var asks = Array.ConvertAll(
            sellers, seller => market.Asks[seller] with { Vms = Math.Min(demand, market.Asks[seller].Vms) });
        var sold = Array.ConvertAll(asks, ask => program.AddVariable(ask.Vms, -ask.Price));
        var wonVms = new List<(int Variable, long Coefficient)>();
        var sizes = new List<(int Vms, int[] Bids, int[] Hosted)>();
        foreach (var bids in order.Bids.GroupBy(bid => market.Bids[bid].Vms))
        {
            var (vms, best) = (bids.Key, market.Bids[bids.First()].PricePerVm);
            var room = Array.ConvertAll(asks, ask => MeritOrder.Beats(best, ask.Price) ? ask.Vms / vms : 0);
            var hosted = Array.ConvertAll(room, most => program.AddVariable(most, 0));
            var (left, won) = (room.Sum(), new List<int>());
            foreach (var bid in bids.Select(bid => market.Bids[bid]))
            {
                won.Add(program.AddVariable(Math.Min(bid.Jobs, left), bid.PricePerVm, vms));
                left -= Math.Min(bid.Jobs, left);
            }

            program.AddBetween([.. won.Select(jobs => (jobs, 1L)), .. hosted.Select(jobs => (jobs, -1L))], 0, 0);
            wonVms.AddRange(won.Select(jobs => (jobs, (long)vms)));
            sizes.Add((vms, [.. bids], hosted));
        }

        foreach (var (at, vms) in sold.Index())
        {
            program.AddBetween(sizes.Select(size => (size.Hosted[at], (long)size.Vms)).Append((vms, -1)), 0, 0);
        }

        // The other rows imply this one, but from it the solver learns at once that the last job cannot be split.
        program.AddBetween([.. wonVms, .. sold.Select(vms => (vms, -1L))], 0, 0);
        var values = sizes.Count == 0 ? [] : program.Maximize() ?? throw new InputException(
            "mechanism",
            $"optimal proved no optimum within its limit of {IntegerProgram.WorkLimit} units of solver work",
            SizeLimit.Mend);
        return sizes.ConvertAll(size => new SizeClass(size.Bids, sellers, Array.ConvertAll(size.Hosted, jobs => values[jobs])));
    }

    /// <summary>Gives the places for one size to its best bids: in their own clouds first, and then the cheapest first.</summary>
    private static IEnumerable<Award> Match(Market market, SizeClass size)
    {
        var (unplaced, left) = (new long[size.Bids.Length], size.Places.Sum());
        foreach (var (rank, bid) in size.Bids.Index())
        {
            left -= unplaced[rank] = Math.Min(left, market.Bids[bid].Jobs);
        }

        foreach (var atHome in new[] { true, false })
        {
            foreach (var (rank, index) in size.Bids.Index())
            {
                var owner = market.Bids[index].Cloud;
                foreach (var (at, seller) in size.Sellers.Index().Where(seller => atHome == (seller.Item == owner)))
                {
                    var jobs = Math.Min(unplaced[rank], size.Places[at]);
                    unplaced[rank] -= jobs;
                    size.Places[at] -= jobs;

                    // The solver is indifferent to a trade that gains nothing; no mechanism makes one.
                    if (jobs > 0 && MeritOrder.Beats(market.Bids[index].PricePerVm, market.Asks[seller].Price))
                    {
                        yield return new(index, seller, jobs);
                    }
                }
            }
        }
    }

    /// <summary>The bids for jobs of one size, in merit order, and how many such jobs each seller takes.</summary>
    private sealed record SizeClass(int[] Bids, int[] Sellers, long[] Places);
}
