using System.Runtime.InteropServices;
using FederationActors.Core;
using FederationActors.Core.Model;
using FederationActors.Core.Text;
using FederationActors.Scenarios.Reading;

namespace FederationActors.Scenarios.Geography;

/// <summary>One cloud of a scenario's entry, and its region.</summary>
internal sealed record Site(string Name, string Region, CloudKeys Keys);

/// <summary>Turns the clouds' rules and the links into <see cref="Places"/>, with few zones and reaches.</summary>
internal sealed class PlaceCompiler
{
    private static readonly EqualityComparer<double[]> SameCosts = EqualityComparer<double[]>.Create(
        (one, other) => one.AsSpan().SequenceEqual(other),
        costs =>
        {
            var hash = new HashCode();
            hash.AddBytes(MemoryMarshal.AsBytes(costs.AsSpan()));
            return hash.ToHashCode();
        });

    private readonly Site[] _sites;
    private readonly Links _links;
    private readonly AllowedHosts _allowed;
    private readonly bool _limitsLatency;
    private readonly bool _movesData;

    // Clouds that no rule can tell apart as hosts form a class. Classes that turn out to cost the same become one zone.
    private readonly int[] _classOf;
    private readonly int[][] _classes;
    private readonly Dictionary<Sender, (double[] Costs, int Restricted)> _costs = [];
    private readonly OrderedDictionary<double[], int> _reaches = new(SameCosts);

    /// <param name="sites">In the order of the federation's clouds.</param>
    /// <param name="links">Loaded.</param>
    /// <param name="ofTypes">The job types' own rules, whose names are checked even if every cloud overrides them.</param>
    public PlaceCompiler(Site[] sites, Links links, IEnumerable<PlaceRule> ofTypes)
    {
        (_sites, _links, _allowed) = (sites, links, new(sites));
        ofTypes.ToList().ForEach(rule => _allowed.Of(rule.Allow));
        foreach (var (index, (_, _, keys)) in sites.Index().DistinctBy(site => site.Item.Keys))
        {
            foreach (var rule in keys.PlaceRules.Prepend(keys.PlaceRule))
            {
                _allowed.Of(rule.Allow, keys.Count == 1 ? index : null);
            }

            _limitsLatency |= keys.PlaceRules.Any(rule => rule.MaxLatencyMs is not null);
            _movesData |= keys.PlaceRules.Any(rule => rule.DataGb > 0);
        }

        var lists = _allowed.Sets.Index().SelectMany(set => set.Item.Select(host => (host, set.Index)))
            .ToLookup(each => each.host, each => each.Index);
        _classes = [.. Enumerable.Range(0, sites.Length)
            .GroupBy(host => (TellingRegion(sites[host]), string.Join(' ', lists[host])), (_, hosts) => hosts.ToArray())];
        _classOf = new int[sites.Length];
        foreach (var (index, hosts) in _classes.Index())
        {
            Array.ForEach(hosts, host => _classOf[host] = index);
        }

        _reaches[new double[_classes.Length]] = Places.Anywhere;
    }

    public IEnumerable<string> Warnings()
    {
        if (_links.Latencies.IsGiven && !_limitsLatency)
        {
            yield return "The links' 'latencyMs' changes nothing, since no cloud or job type has a 'maxLatencyMs'.";
        }

        if (_links.Prices.IsGiven && !_movesData)
        {
            yield return "The links' 'pricePerGb' changes nothing, since no cloud or job type has 'dataGb'. "
                + "A running job that migrates pays its host's 'egressPerGb'.";
        }
    }

    public Federation ApplyTo(Federation federation)
    {
        var known = new Dictionary<(CloudKeys, string?, int), QueueRules[]>();
        var queues = federation.Clouds.Select((cloud, owner) =>
        {
            var key = (_sites[owner].Keys, TellingRegion(_sites[owner]), _classOf[owner]);
            return known.TryGetValue(key, out var same) ? same : known[key] = Queues(cloud, owner);
        }).ToList();
        if (_reaches.Count == 1)
        {
            return federation;
        }

        var zones = new OrderedDictionary<double[], int>(SameCosts);
        int[] zoneOf = [.. _classes.Select((_, index) => Number(zones, [.. _reaches.Keys.Select(costs => costs[index])]))];
        return federation with
        {
            Places = new([.. _reaches.Values.Select(reach => zones.Keys.Select(costs => costs[reach]).ToArray())])
            {
                IsTooFar = (owner, type, host) =>
                    SenderOf(_sites[owner].Keys.PlaceRules[type], owner, 0) is var sender
                    && sender.Allows(host) && IsTooFar(sender, host),
            },
            Clouds = [.. federation.Clouds.Select((cloud, at) =>
                cloud with { Zone = zoneOf[_classOf[at]], Queues = queues[at] })],
        };
    }

    private static int Number(OrderedDictionary<double[], int> known, double[] costs) =>
        known.TryAdd(costs, known.Count, out var index) ? known.Count - 1 : index;

    /// <summary>The cloud's region, unless nothing depends on it.</summary>
    private string? TellingRegion(Site site) =>
        _limitsLatency || (_movesData && _links.Prices.Regions.Contains(site.Region)) ? site.Region : null;

    private QueueRules[] Queues(CloudSpec cloud, int owner)
    {
        var rules = _sites[owner].Keys.PlaceRules;
        var reaches = rules.Distinct().ToDictionary(rule => rule, rule => Reach(rule, owner, cloud.EgressPerGb));
        return [.. cloud.Queues.Select((queue, type) => queue with { Reach = reaches[rules[type]] })];
    }

    private Sender SenderOf(PlaceRule rule, int owner, double egressPerGb) => new(
        _allowed.Of(rule.Allow),
        _allowed.Of(rule.AlsoAllow),
        rule.MaxLatencyMs,
        rule.DataGb ?? 0,
        rule.MaxLatencyMs is not null || rule.DataGb > 0 ? TellingRegion(_sites[owner]) : null,
        rule.DataGb > 0 ? egressPerGb : 0);

    private int Reach(PlaceRule rule, int owner, double egressPerGb)
    {
        var (sender, home) = (SenderOf(rule, owner, egressPerGb), _classOf[owner]);
        if (!_costs.TryGetValue(sender, out var row))
        {
            if ((_costs.Count + 1L) * _classes.Length > Limits.PlaceCosts)
            {
                throw new InputException(
                    _sites[owner].Keys.Section.Place,
                    $"different rules × different kinds of host are over the limit of {Wording.Number(Limits.PlaceCosts)}",
                    "Put clouds into fewer regions, and name regions in 'allow'");
            }

            var costs = Array.ConvertAll(_classes, hosts => Cost(sender, hosts[0]));
            _costs[sender] = row = (costs, costs.Count(cost => cost > 0));
        }

        // What a rule says of a class that holds only the owner restricts nothing.
        return row.Restricted == (_classes[home].Length == 1 && row.Costs[home] > 0 ? 1 : 0)
            ? Places.Anywhere
            : Number(_reaches, row.Costs);
    }

    private bool IsTooFar(Sender sender, int host) =>
        sender.MaxLatencyMs is { } most && _links.Latency(sender.Region!, _sites[host].Region) > most;

    private double Cost(Sender sender, int host) => !sender.Allows(host) || IsTooFar(sender, host)
        ? double.PositiveInfinity
        : sender.DataGb * ((sender.Region is { } from ? _links.Prices[from, _sites[host].Region] : null) ?? sender.EgressPerGb);

    /// <summary>All that a queue's cost at a host depends on.</summary>
    private sealed record Sender(
        HashSet<int>? Allowed, HashSet<int>? AlsoAllowed, double? MaxLatencyMs,
        double DataGb, string? Region, double EgressPerGb)
    {
        public bool Allows(int host) => Allowed?.Contains(host) is not false && AlsoAllowed?.Contains(host) is not false;
    }
}
