using FederationActors.Core.Kinds;
using FederationActors.Core.Model;
using FederationActors.Core.Rounds;

namespace FederationActors.Core.Forward;

/// <summary>The contracts signed in one slot. It refuses any that would break a promise of the market.</summary>
internal sealed class ContractBook(int slot, ForwardOffer[] offers, AuctionSpec spec)
{
    private readonly bool _allowsTrade = spec.Mechanism.Trades();
    private readonly List<Contract>[] _contracts = Array.ConvertAll(offers, _ => new List<Contract>());
    private readonly long[][] _signedJobs = Array.ConvertAll(offers, offer => new long[offer.Orders.Length]);
    private readonly long[][] _soldVms = Array.ConvertAll(offers, offer => new long[offer.Asks.Length]);
    private readonly double[][] _payments = Array.ConvertAll(offers, offer => new double[offer.Asks.Length]);

    /// <summary>The limits of the jobs booked, less the asks for their VMs and the cost of moving their data.</summary>
    public double Welfare { get; private set; }

    public long TradedVms { get; private set; }

    /// <param name="owner">Whose jobs they are.</param>
    /// <param name="order">An index into its orders.</param>
    /// <param name="place">Where and when so many of them run.</param>
    /// <param name="rates">By slot, what the host is paid for a VM.</param>
    public void Sign(int owner, int order, Place place, double[] rates)
    {
        var ((terms, ordered), (host, start, jobs, price, _)) = (offers[owner].Orders[order], place);
        var (vms, asked) = (jobs * terms.Vms, Quotes.Price(offers[host].Asks, start, terms));
        var egress = host == owner ? 0 : spec.Places.CostPerVm[terms.Reach][spec.Members[host].Zone] * terms.Vms;
        Check(double.IsFinite(egress), "is at a host where its jobs may not run");
        Check((_signedJobs[owner][order] += jobs) <= ordered, "has jobs that were not ordered");
        Check(start <= terms.Slack, "starts after its deadline");
        Check(price == Quotes.Price(rates, start, terms), "names another price than its payments add up to");
        Check(price >= asked, "pays the host less than it asked");
        Check(price + egress <= terms.Limit, "costs the owner more than it bid");
        Check(_allowsTrade || host == owner, "is away from home, without trade");
        for (var at = start; at < start + terms.Duration; at++)
        {
            Check((_soldVms[host][at] += vms) <= offers[host].FreeVms[at], "takes VMs that were not offered");
            var amount = host == owner ? 0 : vms * rates[at];
            _payments[owner][at] += amount;
            _payments[host][at] -= amount;
        }

        _contracts[owner].Add(new(order, jobs, host, start, price, egress, asked / terms.Vms / terms.Duration));
        Welfare += jobs * (terms.Limit - asked - egress);
        TradedVms += host == owner ? 0 : vms;
    }

    public ForwardSettlement Settlement(int cloud, double premium, double[] scarcity, bool reportsTrades) =>
        new([.. _contracts[cloud]], _soldVms[cloud], _payments[cloud], premium, scarcity, reportsTrades) { Slot = slot };

    private void Check(bool holds, string fault)
    {
        if (!holds)
        {
            throw Invariants.Broken(slot, $"a contract {fault}");
        }
    }
}
