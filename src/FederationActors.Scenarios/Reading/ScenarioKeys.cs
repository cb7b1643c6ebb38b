using FederationActors.Core.Kinds;
using FederationActors.Core.Model;
using FederationActors.Core.Text;
using FederationActors.Scenarios.Documents;
using FederationActors.Scenarios.Geography;
using FederationActors.Scenarios.Plugins;
using FederationActors.Traces;
using FederationActors.Traces.Workloads;

namespace FederationActors.Scenarios.Reading;

/// <summary>A whole scenario whose keys have been checked. No trace has been opened yet.</summary>
internal sealed class ScenarioKeys
{
    private readonly Section _root;
    private readonly Catalog _catalog;
    private readonly Choice _mechanism;
    private readonly SourceContext _context;
    private readonly TraceLibrary _traces;
    private readonly Sources _sources;
    private readonly Section _controlSection;
    private readonly ControlKeys _control;
    private readonly List<CloudKeys> _groups;
    private readonly PricedJobType[]? _listed;
    private readonly Links _links;
    private readonly EnergyKeys _energy;

    public ScenarioKeys(Section root, string folder, Catalog catalog, TraceCache? cache = null)
    {
        (_root, _catalog) = (root, catalog);
        root.Raw("$schema");
        root.Version();
        var (slots, seed) = (root.Integer("slots", 1, Limits.Slots, 240), root.Seed());
        var start = root.OptionalInstant("start");
        _mechanism = root.Choice("mechanism", catalog.Mechanisms);
        _controlSection = root.Child("control");
        _listed = JobTypeKeys.Read(root, seed);
        _control = ControlKeys.Defaults.OverriddenBy(_controlSection);
        (_links, _energy) = (new(root, folder), new(root));
        var cloudSections = root.Children("clouds");
        root.Close();
        CheckSize(root, cloudSections.Count, slots);

        _context = new(slots, seed, _listed?.Select(type => type.Type).ToArray(), folder) { Start = start };
        _traces = new(_context, cache ?? new());
        _sources = new(_context, _traces);
        _groups = [.. cloudSections.Select(section => new CloudKeys(section, _control, _sources, catalog))];
        CheckSize(root, Clouds, slots);
        CheckClouds(root, _groups);
        _energy.Check(_groups);
        if (_listed is not null)
        {
            ReadQueues(_listed);
        }
    }

    private long Clouds => _groups.Sum(group => (long)group.Count);

    public Scenario Load()
    {
        Site[] sites = [.. _groups.SelectMany(group => group.Sites)];
        var ofLinks = _links.Load([.. sites.Select(site => site.Region).Distinct()]);
        _context.Clouds = Array.ConvertAll(sites, site => site.Name);
        var loaded = _groups.SelectMany(group => group.Load()).ToList();
        var energy = _energy.Load(sites, _context.Slots);
        _traces.CheckCoverage();
        var types = _context.ListedTypes ?? TypesOfTheJobs();
        CloudSpec[] clouds = [.. loaded.Select(cloud => cloud(types))];
        var places = new PlaceCompiler(sites, _links, _listed?.Select(type => type.PlaceRule) ?? []);
        var federation = places.ApplyTo(new(_context.Slots, _context.Seed, _mechanism, types.Types, clouds)
        {
            Start = _traces.Calendar.Start,
            Energy = energy,
        });
        var findings = _traces.Findings().And(ofLinks).And(new([], [.. places.Warnings()], [.. PluginLoader.Files(_catalog)]));
        return new Scenario(EnergyKeys.Charged(federation), _root.Resolved(), findings, _catalog)
        {
            Regions = Array.ConvertAll(sites, site => site.Region),
            PricesBeforeCarbon = Array.ConvertAll(clouds, cloud => cloud.Prices),
        }.Under(_mechanism);
    }

    private JobTypeIndex TypesOfTheJobs()
    {
        var (jobs, usual) = (_traces.Shapes(), _sources.Generates ? JobTypeKeys.Usual : []);
        var others = jobs.ExceptBy(usual, shape => shape.Key).ToDictionary();
        var room = (int)Math.Min(Limits.JobTypes, Limits.CloudsTimesTypes / Clouds) - usual.Count;
        var rounded = ShapeRounding.Within(others, room, _groups.Max(group => group.Vms));
        var types = JobTypeKeys.Of(usual.Concat(rounded.Values).DefaultIfEmpty(new(1, 1)), _context.Seed);
        ReadQueues(types);
        return new(Array.ConvertAll(types, type => type.Type), rounded);
    }

    private void ReadQueues(PricedJobType[] types)
    {
        var maxDuration = types.Max(type => type.Type.Duration);
        CheckSize(_root, Clouds, _context.Slots, Math.Max(types.Length, maxDuration));
        _control.CheckFrame(_controlSection, maxDuration);
        _groups.ForEach(group => group.ReadQueues(types, maxDuration));
    }

    private static void CheckSize(Section root, long clouds, int slots, int width = 1)
    {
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
