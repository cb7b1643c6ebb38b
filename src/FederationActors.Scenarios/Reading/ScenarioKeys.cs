namespace FederationActors.Scenarios;

/// <summary>A whole scenario whose keys have been checked. No trace has been opened yet.</summary>
internal sealed class ScenarioKeys
{
    private readonly Section _root;
    private readonly Catalog _catalog;
    private readonly Choice _mechanism;
    private readonly SourceContext _context;
    private readonly TraceLibrary _traces;
    private readonly List<CloudKeys> _groups;

    public ScenarioKeys(Section root, string folder, Catalog catalog)
    {
        (_root, _catalog) = (root, catalog);
        root.Raw("$schema");
        root.Version();
        var (slots, seed) = (root.Integer("slots", 1, Limits.Slots, 240), root.Seed());
        _mechanism = root.Choice("mechanism", catalog.Mechanisms);
        var controlSection = root.Child("control");
        var priced = JobTypeKeys.Read(root, seed);
        var types = Array.ConvertAll(priced, type => type.Type);
        var control = ControlKeys.Defaults.OverriddenBy(controlSection, types.Max(type => type.Duration));
        var cloudSections = root.Children("clouds");
        root.Close();
        CheckSize(root, cloudSections.Count, slots, types);

        _context = new(slots, seed, types, folder);
        _traces = new(_context);
        var sources = new Sources(_context, _traces);
        _groups = [.. cloudSections.Select(section => new CloudKeys(section, control, priced, sources, catalog))];
        CheckSize(root, _groups.Sum(group => (long)group.Count), slots, types);
        CheckClouds(root, _groups);
    }

    public Scenario Load()
    {
        CloudSpec[] clouds = [.. _groups.SelectMany(group => group.Load())];
        var findings = _traces.Findings();
        return new Scenario(
            new(_context.Slots, _context.Seed, _mechanism, _context.JobTypes, clouds),
            _root.Resolved(),
            findings with { Files = [.. findings.Files, .. PluginLoader.Files(_catalog)] },
            _catalog).Under(_mechanism);
    }

    private static void CheckSize(Section root, long clouds, int slots, JobType[] types)
    {
        var width = Math.Max(types.Length, types.Max(type => type.Duration));
        var (cause, mend) = clouds switch
        {
            0 => ("there are no clouds", "List at least one, such as {name: virginia}"),
            > Limits.Clouds => ($"{clouds} clouds are over the limit of {Limits.Clouds}", "Use fewer"),
            _ when clouds * slots > Limits.CloudsTimesSlots =>
                ($"{clouds} clouds × {slots} slots are over the limit of {Limits.CloudsTimesSlots}", "Use fewer of either"),
            _ when clouds * width > Limits.CloudsTimesTypes => (
                $"{clouds} clouds × {width} job types or slots per job are over the limit of {Limits.CloudsTimesTypes}",
                "Use fewer of either"),
            _ => (null, ""),
        };
        if (cause is not null)
        {
            throw root.Error("clouds", cause, mend);
        }
    }

    private static void CheckClouds(Section root, List<CloudKeys> groups)
    {
        if (groups.Sum(group => group.Count * group.Vms) is var vms and > Limits.FederationVms)
        {
            throw root.Error(
                "clouds", $"{vms} VMs in all are over the limit of {Limits.FederationVms}", "Use fewer or smaller clouds");
        }

        var firstUse = new Dictionary<string, CloudKeys>(StringComparer.Ordinal);
        foreach (var group in groups)
        {
            // A group's own name is taken too, since results and --set refer to it.
            foreach (var name in group.Names.Append(group.Group).Distinct().Where(name => !firstUse.TryAdd(name, group)))
            {
                throw group.Section.Error(
                    "name",
                    $"the name {Wording.Quote(name)} is a duplicate of {firstUse[name].Section.Place}",
                    "Give each cloud its own name");
            }
        }
    }
}
