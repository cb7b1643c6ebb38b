using FederationActors.Core.Markets;

namespace FederationActors.Core.Forward;

/// <summary>Each host's asks with the premium on top, and the hosts in the order of what a job would pay.</summary>
internal sealed class Quotes
{
    // The premium is only a part of the scarcity price, so that among hosts that are all wanted the cheapest still wins.
    // It is less in the present slot, for which no new order can come.
    private const double PremiumShare = 0.85;
    private const double PresentPremiumShare = 0.55;

    private readonly Dictionary<int, Rank[][]> _ranked = [];

    public Quotes(Hosts hosts)
    {
        (Hosts, Pools) = (hosts, OrderPool.Of(hosts));
        var scarcity = new ScarcityPrices(hosts, Pools);
        (Scarcity, Congestion) = (scarcity.Prices, new(hosts, scarcity.MeanAsk));
        Rates = [.. hosts.Offers.Zip(Scarcity, (offer, prices) => WithPremium(offer.Asks, prices))];
        SumsBefore = Array.ConvertAll(Rates, rates =>
        {
            var sums = new double[rates.Length + 1];
            for (var slot = 0; slot < rates.Length; slot++)
            {
                sums[slot + 1] = sums[slot] + rates[slot];
            }

            return sums;
        });
    }

    public Hosts Hosts { get; }

    public List<OrderPool> Pools { get; }

    public Congestion Congestion { get; }

    /// <summary>As in <see cref="ScarcityPrices"/>.</summary>
    public double[][] Scarcity { get; }

    /// <summary>By host and slot, the price of a VM.</summary>
    public double[][] Rates { get; }

    /// <summary>By host and slot, the sum of its earlier rates.</summary>
    public double[][] SumsBefore { get; }

    /// <summary>The price of one job. It is summed slot by slot, so that rounding cannot take it below the asks' sum.</summary>
    public static double Price(double[] rates, int start, OrderTerms terms)
    {
        var sum = 0.0;
        foreach (var rate in rates.AsSpan(start, terms.Duration))
        {
            sum += rate;
        }

        return sum * terms.Vms;
    }

    /// <summary>By start, then by zone: the hosts with the price of one VM for so long, cheapest first.</summary>
    public Rank[][] Ranked(int duration)
    {
        if (_ranked.TryGetValue(duration, out var known))
        {
            return known;
        }

        var zones = Hosts.Places.Zones;
        var (ranked, (byZone, firsts)) = (new Rank[Hosts.Starts * zones][], Grouping.ByKey(Hosts.Zones, zones));
        for (var at = 0; at < ranked.Length; at++)
        {
            var (start, zone) = Math.DivRem(at, zones);
            var members = byZone.AsSpan(firsts[zone]..firsts[zone + 1]);
            var ranks = ranked[at] = new Rank[members.Length];
            for (var member = 0; member < members.Length; member++)
            {
                var sums = SumsBefore[members[member]];
                ranks[member] = new(sums[start + duration] - sums[start], 0, members[member]);
            }

            Ranking.Sort(ranks);
        }

        return _ranked[duration] = ranked;
    }

    private static double[] WithPremium(double[] asks, double[] scarcity)
    {
        var (rates, usual) = (new double[asks.Length], scarcity.Average());
        for (var slot = 0; slot < rates.Length; slot++)
        {
            var share = slot == 0 ? PresentPremiumShare : PremiumShare;
            rates[slot] = asks[slot] + (share * (slot < scarcity.Length ? scarcity[slot] : usual));
        }

        return rates;
    }
}
