namespace FederationActors.Scenarios;

/// <summary>One entry of a scenario's <c>clouds</c>, which stands for <see cref="Count"/> clouds.</summary>
internal sealed class CloudKeys
{
    private readonly Func<string, CloudSpec> _specOf;

    public CloudKeys(Section section, ControlKeys inherited, PricedJobType[] types, Sources sources, Catalog catalog)
    {
        Section = section;
        Group = section.Name("name");
        Count = section.Integer("count", 1, Limits.Clouds, 1);
        var servers = section.Integer("servers", 0, Limits.CloudVms, 1000);
        var vmsPerServer = section.Integer("vmsPerServer", 1, Limits.CloudVms, 10);
        Vms = (long)servers * vmsPerServer;
        if (Vms > Limits.CloudVms)
        {
            throw section.Error(
                "servers", $"{Vms} VMs in one cloud are over the limit of {Limits.CloudVms}", "Use fewer servers");
        }

        var egressPerGb = section.Number("egressPerGb", 0, Limits.Money, 0.12);
        var (policy, strategy) = (section.Choice("policy", catalog.Policies), section.Choice("strategy", catalog.Strategies));
        var control = inherited.OverriddenBy(
            section.Child("control", fillsDefaults: false), types.Max(type => type.Type.Duration));
        var queues = control.Queues(section.Child("jobTypes", fillsDefaults: false), types);
        var (prices, arrivals) = (sources.Prices(section.Child("prices")), sources.Arrivals(section.Child("arrivals")));
        section.Close();
        _specOf = name => new()
        {
            Name = name,
            Group = Group,
            Servers = servers,
            VmsPerServer = vmsPerServer,
            EgressPerGb = egressPerGb,
            Policy = policy,
            Strategy = strategy,
            Control = control.Control,
            Queues = queues,
            Prices = prices(name),
            Arrivals = arrivals(name, Vms),
        };
    }

    public Section Section { get; }

    public string Group { get; }

    public int Count { get; }

    /// <summary>Of each of its clouds.</summary>
    public long Vms { get; }

    public IEnumerable<string> Names => Count == 1 ? [Group] : Enumerable.Range(1, Count).Select(number => $"{Group}-{number}");

    /// <summary>Reads or generates the clouds' prices and arrivals.</summary>
    public IEnumerable<CloudSpec> Load() => Names.Select(_specOf);
}
