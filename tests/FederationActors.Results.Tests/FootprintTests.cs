using FederationActors.Analysis;
using FederationActors.Core.Model;
using FederationActors.Core.Rounds;
using FederationActors.Results.Metrics;
using FederationActors.Results.Runs;

namespace FederationActors.Results.Tests;

public sealed class FootprintTests
{
    private const string Yaml = "{slots: 12, clouds: [{name: a, servers: 20, policy: paper}, {name: b, count: 2, servers: 20}]}";

    private static readonly Federation Plain = TestScenarios.Federation(Yaml);

    [Fact]
    public void An_owner_counts_its_VMs_at_each_hosts_watts_and_that_slots_carbon()
    {
        var energy = new Energy([100, 200, 50], [[9, 400], [9, 30], [9, 9]], CarbonPrice: 80);
        var record = PlainLoop.Run(Plain).ElementAt(1);
        Tenancy[][] held = [[new(0, 10), new(1, 5)], [new(0, 20)], []];
        var tally = new Tally(Plain with { Energy = energy });

        tally.Add(record with { Clouds = [.. record.Clouds.Zip(held, (cloud, vms) => cloud with { Tenancies = vms })] });

        var summary = tally.Summarise(Plain);
        Assert.Equal([(2, 0.43), (2, 0.8), (0, 0)], summary.Clouds.Select(cloud => (cloud.EnergyKwh, cloud.EmissionsKg)));
        Assert.Equal(1.23 * 0.08, summary.Totals.CarbonCost.Value, 1e-12);
        Assert.Equal(summary.Totals.ResourceCost - (1.23 * 0.08), Metric.CostWithoutCarbon.Of(summary.Totals).Value, 1e-9);
    }

    [Fact]
    public void Idle_VMs_draw_power_and_what_the_scenario_does_not_say_is_null_without_a_column()
    {
        var metered = Plain with { Energy = new([250, 250, 250], null, 0) };

        var (unknown, known) = (Totals(Plain), Totals(metered));

        Assert.True(unknown is { EnergyKwh: null, EmissionsKg: null, CarbonCost: null });
        Assert.True(known is { IdleVmSlots: > 0, EmissionsKg: null, CarbonCost: null });
        Assert.Equal((known.VmSlots + known.IdleVmSlots) / 4.0, known.EnergyKwh);
        Assert.EndsWith(",net_cost", CsvTable.Slots(Plain).Header);
        Assert.EndsWith(",net_cost,energy_kwh", CsvTable.Slots(metered).Header);
    }

    private static TotalFigures Totals(Federation federation)
    {
        var tally = new Tally(federation);
        PlainLoop.Run(federation).ToList().ForEach(tally.Add);
        return tally.Summarise(federation).Totals;
    }
}
