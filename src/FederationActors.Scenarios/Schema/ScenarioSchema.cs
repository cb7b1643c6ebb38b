using System.Text.Encodings.Web;
using FederationActors.Core.Kinds;
using FederationActors.Scenarios.Documents;
using FederationActors.Scenarios.Reading;

namespace FederationActors.Scenarios.Schema;

/// <summary>The JSON Schema of scenario files, learnt by watching the real readers go through samples of every form.</summary>
internal static class ScenarioSchema
{
    public const string FileName = "scenario.schema.json";

    // Keys need not stand here, except those that choose a form and those whose values are checked only when present.
    private static readonly string[] Samples =
    [
        """
        links: {latencyMs: &file {file: f, sheet: s, decimal: point, where: {"*": x}}, pricePerGb: *file}
        clouds:
          - {name: a, prices: {generate: spot}, arrivals: {generate: bursty}, vmWatts: 1, carbon: {constant: 1}}
          - {name: b, prices: {constant: 1, per: MWh}, vmWatts: 1, carbon: {constant: 1}}
          - name: c
            vmWatts: 1
            prices: &series
              {file: f, format: ec2, sheet: s, decimal: point, dateOrder: day-first, stamps: end, combine: min, where: {"*": x}}
            carbon: *series
            arrivals:
              {file: f, format: swf, sheet: s, decimal: point, dateOrder: day-first, oversize: clip,
               timeUnit: days, durationUnit: days, where: {"*": x}}
        """,
        """
        links: {latencyMs: &list [{from: a, to: a, value: 1}], pricePerGb: *list}
        jobTypes: [{name: "*", vms: 1, duration: 1}, {vms: 2, duration: 1}]
        clouds: [{name: a, jobTypes: {"*": {}}}]
        """,
    ];

    public static string Text(Catalog catalog)
    {
        var shape = new Shape();
        foreach (var sample in Samples)
        {
            _ = new ScenarioKeys(new(Document.Parse(sample, "sample"), shape: shape), Environment.CurrentDirectory, catalog);
        }

        var schema = shape.ToSchema();
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", "fedsim scenario");
        return schema.ToJsonString(
            new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }) + "\n";
    }
}
