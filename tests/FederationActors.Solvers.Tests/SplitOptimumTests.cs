namespace FederationActors.Solvers.Tests;

public class SplitOptimumTests
{
    private static readonly IEnumerable<int> Seeds = Enumerable.Range(1, 80);

    [Theory]
    [InlineData(10, -5.9)]
    [InlineData(4, 0)]
    public void A_job_that_fits_nowhere_is_split_if_it_is_worth_its_traffic(double value, double expected)
    {
        // The VMs cost 3.4. Traffic is paid at the sender's egress: 0.5 × 1 + 0.1 × 2 one way round, or 0.1 × 1 + 0.5 × 2.
        SlotCloud[] clouds = [new(1, 1, 0.1), new(1, 2.4, 0.5)];
        var optimum = SplitOptimum.Of(clouds, [new(1, [[0, 1], [2, 0]]) { Value = value }]);
        Assert.Equal(expected, optimum.Cost, 1e-9);
        Assert.Equal(expected < 0 ? [1, 0] : [], optimum.Placements.SelectMany(placement => placement.Hosts));
    }

    [Fact]
    public void It_equals_the_published_objective_at_its_least_over_every_placement() => Assert.All(Seeds, seed =>
    {
        var random = new KeyedRandom(seed, "split", "", 0);
        int Below(int bound) => (int)(random.NextDouble() * bound);
        double[][] Traffic(int vms) =>
            [.. Enumerable.Range(0, vms).Select(_ => Enumerable.Range(0, vms).Select(_ => random.NextDouble()).ToArray())];

        var clouds = Enumerable.Range(0, 3)
            .Select(_ => new SlotCloud(1 + Below(3), random.NextDouble() - 0.2, random.NextDouble() / 2)).ToArray();
        SlotJobs[] jobs =
        [
            new(1, Traffic(2)) { Hosts = [0, 1 + Below(2)], MigrationGb = random.NextDouble() },
            new(1, Traffic(3)) { Value = 5 * random.NextDouble() },
            new(1, Traffic(1 + Below(2))) { Value = 2 * random.NextDouble() },
        ];
        var least = Cheapest(clouds, jobs, Array.ConvertAll(clouds, cloud => cloud.Vms));
        Assert.Equal(least, SplitOptimum.Of(clouds, jobs).Cost, 1e-9);
    });

    [Fact]
    public void An_instance_that_is_too_large_is_refused_with_the_limit()
    {
        var traffic = Enumerable.Repeat(new double[6], 6).ToArray();
        Assert.Matches("limit of 100000.*vcg", Assert.Throws<InputException>(
            () => SplitOptimum.Of(new SlotCloud[7], [new(1, traffic)])).Message);
    }

    private static double Cheapest(SlotCloud[] clouds, SlotJobs[] jobs, long[] free)
    {
        if (jobs is not [var job, .. var rest] || free.Min() < 0)
        {
            return free.Min() < 0 ? double.PositiveInfinity : 0;
        }

        var vms = Enumerable.Range(0, job.TrafficGb.Length).ToArray();
        var least = job.Hosts is null ? Cheapest(clouds, rest, free) : double.PositiveInfinity;
        for (var code = 0; code < Math.Pow(clouds.Length, vms.Length); code++)
        {
            var at = Array.ConvertAll(vms, vm => code / (int)Math.Pow(clouds.Length, vm) % clouds.Length);
            var cost = at.Sum(host => clouds[host].Price)
                + vms.Sum(r => vms.Where(s => at[r] != at[s]).Sum(s => clouds[at[r]].EgressPerGb * job.TrafficGb[r][s]))
                + vms.Where(s => job.Hosts is not null && job.Hosts[s] != at[s])
                    .Sum(s => clouds[job.Hosts[s]].EgressPerGb * job.MigrationGb);
            long[] left = [.. free.Select((room, host) => room - at.Count(taken => taken == host))];
            least = Math.Min(least, cost - job.Value + Cheapest(clouds, rest, left));
        }

        return least;
    }
}
