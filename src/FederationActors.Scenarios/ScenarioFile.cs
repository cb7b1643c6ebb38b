namespace FederationActors.Scenarios;

/// <summary>A scenario as it was written, before it is checked.</summary>
/// <param name="Root">Its keys.</param>
/// <param name="Path">The file, or null for the built-in demo.</param>
internal sealed record ScenarioFile(Node Root, string? Path)
{
    /// <summary>The built-in demo, with comments that make it a good start for a user's own scenario.</summary>
    public static string DemoText()
    {
        using var reader = new StreamReader(typeof(ScenarioFile).Assembly.GetManifestResourceStream("demo.yaml")!);
        return reader.ReadToEnd();
    }

    public static ScenarioFile Demo() => new(Document.Parse(DemoText(), "demo"), null);

    public static ScenarioFile Open(string path) => new(Document.Load(path), path);

    public ScenarioFile With(IEnumerable<Override> changes) => this with { Root = changes.Aggregate(Root, (root, change) => change.ApplyTo(root)) };

    /// <summary>Checks every key, and only then reads the traces and generates the prices.</summary>
    public Scenario Load(Catalog catalog)
    {
        var root = new Section(Root);
        root.Version();
        var (slots, seed) = (root.Integer("slots", 1, Limits.Slots, 240), root.Seed());
        var mechanism = root.Choice("mechanism", catalog.Mechanisms);
        var controlSection = root.Child("control");
        var priced = JobTypeKeys.Read(root, seed);
        var types = Array.ConvertAll(priced, type => type.Type);
        var control = ControlKeys.Defaults.OverriddenBy(controlSection, types.Max(type => type.Duration));
        var cloudSections = root.Children("clouds");
        root.Close();
        CheckSize(root, cloudSections.Count, slots, types);

        var folder = Path is null ? Environment.CurrentDirectory : System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(Path))!;
        var context = new SourceContext(slots, seed, types, folder);
        var traces = new TraceLibrary(context);
        var sources = new Sources(context, traces);
        var groups = cloudSections.Select(section => new CloudKeys(section, control, priced, sources, catalog)).ToList();
        CheckSize(root, groups.Sum(group => (long)group.Count), slots, types);
        CheckClouds(root, groups);

        var federation = new Federation(slots, seed, mechanism, types, [.. groups.SelectMany(group => group.Load())]);
        var findings = traces.Findings();
        findings = findings with { Files = [.. findings.Files, .. catalog.PluginFiles.Select(file => new InputFile(file.Path, file.Sha256))] };
        return new Scenario(federation, root.Resolved(), findings, catalog).Under(mechanism);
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
            _ when clouds * width > Limits.CloudsTimesTypes =>
                ($"{clouds} clouds × {width} job types or slots per job are over the limit of {Limits.CloudsTimesTypes}", "Use fewer of either"),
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
            throw root.Error("clouds", $"{vms} VMs in all are over the limit of {Limits.FederationVms}", "Use fewer or smaller clouds");
        }

        var firstUse = new Dictionary<string, CloudKeys>(StringComparer.Ordinal);
        foreach (var group in groups)
        {
            // A group's own name is taken too, since results and --set refer to it.
            foreach (var name in group.Names.Append(group.Group).Distinct().Where(name => !firstUse.TryAdd(name, group)))
            {
                throw group.Section.Error(
                    "name", $"the name {Wording.Quote(name)} is a duplicate of {firstUse[name].Section.Place}", "Give each cloud its own name");
            }
        }
    }
}
