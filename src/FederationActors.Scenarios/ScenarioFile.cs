using FederationActors.Core.Kinds;
using FederationActors.Scenarios.Documents;
using FederationActors.Scenarios.Reading;
using FederationActors.Traces;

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

    public ScenarioFile With(IEnumerable<Override> changes) =>
        this with { Root = changes.Aggregate(Root, (root, change) => change.ApplyTo(root)) };

    /// <summary>Checks every key, and only then generates the prices and reads the traces that the cache lacks.</summary>
    public Scenario Load(Catalog catalog, TraceCache? cache = null)
    {
        var folder = Path is null
            ? Environment.CurrentDirectory
            : System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(Path))!;
        return new ScenarioKeys(new(Root), folder, catalog, cache).Load();
    }
}
