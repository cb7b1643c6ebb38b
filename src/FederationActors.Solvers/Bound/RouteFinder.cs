namespace FederationActors.Solvers;

/// <summary>Where a job runs in each slot from its start until it or the run ends.</summary>
/// <param name="Start">Its first slot.</param>
/// <param name="Hosts">One per slot.</param>
internal sealed record Route(int Start, int[] Hosts)
{
    /// <summary>
    /// Where the job takes up room. A migrating job does so in both clouds, since VMs are free only from the next slot.
    /// </summary>
    public IEnumerable<(int Host, int Slot)> Places() => Hosts.Select((host, step) => (host, Start + step)).Concat(Departures());

    public double CostPerVm(Federation federation, JobType type) =>
        Hosts.Select((host, step) => federation.Clouds[host].Prices[Start + step]).Sum()
        + Departures().Sum(departure => federation.Clouds[departure.Host].EgressPerGb * type.MigrationGb);

    private IEnumerable<(int Host, int Slot)> Departures() =>
        Enumerable.Range(1, Hosts.Length - 1)
            .Where(step => Hosts[step] != Hosts[step - 1]).Select(step => (Hosts[step - 1], Start + step));
}

/// <summary>
/// Shortest paths through clouds × slots for one job type, when each place charges a toll per VM on top of its price.
/// </summary>
internal sealed class RouteFinder
{
    private readonly Federation _federation;
    private readonly JobType _type;
    private readonly int[] _hosts;

    // By step, then by place in _hosts: the place to go to in the next step.
    private readonly int[][] _next;
    private readonly double[] _costs;
    private int _start;

    public RouteFinder(Federation federation, JobType type)
    {
        (_federation, _type) = (federation, type);
        _hosts = [.. Enumerable.Range(0, federation.Clouds.Length).Where(host => federation.Clouds[host].Vms >= type.Vms)];
        _next = [.. Enumerable.Range(0, Math.Min(type.Duration, federation.Slots)).Select(_ => new int[_hosts.Length])];
        _costs = new double[_hosts.Length];
    }

    private int Steps => Math.Min(_type.Duration, _federation.Slots - _start);

    /// <summary>The least cost per VM of a job that starts in that slot, for each cloud that can hold it.</summary>
    /// <param name="start">The job's first slot.</param>
    /// <param name="tolls">By cloud, then by slot; none is negative.</param>
    public IReadOnlyList<double> Search(int start, double[][] tolls)
    {
        _start = start;
        Array.Clear(_costs);
        for (var step = Steps - 1; step >= 0 && _hosts.Length > 0; step--)
        {
            // Egress depends on the source alone, so every migration in one slot has the same best target.
            var (slot, cheapest) = (start + step, _costs.Min());
            var target = Array.IndexOf(_costs, cheapest);
            for (var at = 0; at < _hosts.Length; at++)
            {
                var (cloud, toll) = (_federation.Clouds[_hosts[at]], tolls[_hosts[at]]);
                var moving = step == Steps - 1 ? 0 : cheapest + (cloud.EgressPerGb * _type.MigrationGb) + toll[slot + 1];
                _next[step][at] = moving < _costs[at] ? target : at;
                _costs[at] = Math.Min(moving, _costs[at]) + cloud.Prices[slot] + toll[slot];
            }
        }

        return _costs;
    }

    /// <summary>The route behind one of the costs of the last search.</summary>
    public Route RouteFrom(int at)
    {
        var hosts = new int[Steps];
        for (var step = 0; step < hosts.Length; at = _next[step++][at])
        {
            hosts[step] = _hosts[at];
        }

        return new(_start, hosts);
    }
}
