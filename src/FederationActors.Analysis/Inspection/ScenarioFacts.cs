using FederationActors.Core.Kinds;
using FederationActors.Core.Model;
using FederationActors.Reports;
using FederationActors.Results.Folders;
using FederationActors.Scenarios;
using FederationActors.Traces;
using FederationActors.Traces.Tables;

namespace FederationActors.Analysis.Inspection;

/// <summary>What a scenario would put to its clouds, as <c>check --json</c> prints it.</summary>
internal sealed record ScenarioFacts(
    int Version,
    int Slots,
    long Seed,
    string Mechanism,
    int JobTypes,
    IReadOnlyList<CloudInputs> Clouds,
    IReadOnlyList<TraceReading> Traces,
    IReadOnlyList<string> Warnings,
    string? Start)
{
    /// <param name="scenario">As it was loaded.</param>
    /// <param name="mostClouds">How many clouds to describe. Counting their jobs means drawing them, which takes time.</param>
    public static ScenarioFacts Of(Scenario scenario, int mostClouds = int.MaxValue)
    {
        var federation = scenario.Federation;
        var hostsIn = federation.Clouds.Where(cloud => cloud.Vms > 0).CountBy(cloud => cloud.Zone).ToList();
        return new(
            ResultJson.Version,
            federation.Slots,
            federation.Seed,
            federation.Mechanism.Label(),
            federation.JobTypes.Length,
            [.. federation.Clouds.Take(mostClouds).AsParallel().AsOrdered().Select((cloud, index) =>
                InputsOf(cloud, federation) with
                {
                    Places = federation.Places.HasRules ? PlacesOf(cloud, scenario.Regions[index], federation, hostsIn) : null,
                    Energy = federation.Energy is not { } energy ? null : new(
                        energy.VmWatts[index],
                        energy.GramsPerKwh?[index].Average(),
                        cloud.Prices.Average() - scenario.PricesBeforeCarbon[index].Average()),
                })],
            scenario.Traces.Readings,
            [.. scenario.Warnings()],
            federation.Start is { } start ? Times.Text(start.UtcTicks) : null);
    }

    private static CloudPlaces PlacesOf(
        CloudSpec cloud, string region, Federation federation, List<KeyValuePair<int, int>> hostsIn)
    {
        var open = cloud.Queues.Select(queue => queue.Reach).Distinct().Select(reach => hostsIn
            .Select(zone => (
                Hosts: zone.Value - (zone.Key == cloud.Zone && cloud.Vms > 0 ? 1 : 0),
                Cost: federation.Places.CostPerVm[reach][zone.Key]))
            .Where(zone => zone.Hosts > 0 && double.IsFinite(zone.Cost))
            .ToList()).ToList();
        var hosts = open.ConvertAll(zones => zones.Sum(zone => zone.Hosts));
        var costs = open.SelectMany(zones => zones, (_, zone) => (double?)zone.Cost).ToList();
        return new(region, hosts.Min(), hosts.Max(), costs.Min(), costs.Max());
    }

    private static CloudInputs InputsOf(CloudSpec cloud, Federation federation)
    {
        var (jobs, vmSlots, types) = (0L, 0L, federation.JobTypes);
        var arrivals = Enumerable.Range(0, federation.Slots).SelectMany(slot => cloud.Arrivals.InSlot(slot, types.Length));
        foreach (var arrival in arrivals)
        {
            jobs += arrival.Jobs;
            vmSlots += arrival.Jobs * types[arrival.Type].Vms * types[arrival.Type].Duration;
        }

        var load = cloud.Vms > 0 ? vmSlots / ((double)cloud.Vms * federation.Slots) : (double?)null;
        return new(cloud.Name, cloud.Vms, cloud.Prices.Min(), cloud.Prices.Average(), cloud.Prices.Max(), jobs, vmSlots, load);
    }
}

/// <summary>One cloud's prices and arrivals over the run. The load is the work that arrives over what its VMs could do.</summary>
internal sealed record CloudInputs(
    string Name, long Vms, double MinPrice, double MeanPrice, double MaxPrice, long Jobs, long VmSlots, double? Load)
{
    /// <summary>Null if all jobs may start anywhere at no cost.</summary>
    public CloudPlaces? Places { get; init; }

    public CloudEnergy? Energy { get; init; }
}

/// <summary>Over a cloud's job types: the other clouds with VMs that may host them, and what one VM's data costs there.</summary>
internal sealed record CloudPlaces(string Region, int FewestHosts, int MostHosts, double? MinDataCost, double? MaxDataCost);

/// <summary>The charge is per VM and slot, and is part of the cloud's prices.</summary>
internal sealed record CloudEnergy(double VmWatts, double? MeanCarbon, double MeanCarbonCharge);
