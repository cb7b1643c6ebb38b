using FederationActors.Actors;
using FederationActors.Analysis.Runs;
using FederationActors.Core.Kinds;
using FederationActors.Scenarios;
using FederationActors.Traces;

namespace FederationActors.Analysis.Studies;

/// <summary>Tells whether a run that finished earlier may be used again.</summary>
internal static class Fingerprint
{
    /// <summary>The builds count too: results from before and after a change to the code must not meet in one study.</summary>
    public static string Of(Scenario scenario)
    {
        var (federation, catalog) = (scenario.Federation, scenario.Catalog);
        var groups = federation.Clouds.DistinctBy(cloud => cloud.Group).ToList();
        Type[] code =
        [
            typeof(TraceCache), typeof(Summary), typeof(Fingerprint),
            .. federation.Mechanism.IsForward() ? [] : new[] { catalog.CreateMechanism(federation.Mechanism).GetType() },
            .. groups.Select(cloud => catalog.CreatePolicy(cloud.Policy).GetType()),
            .. groups.Select(cloud => catalog.CreateStrategy(cloud.Strategy).GetType()),
        ];
        var builds = code.Select(type => type.Module.ModuleVersionId.ToString("N")).Distinct();
        return string.Join(' ', [new Simulation(scenario).Fingerprint(), Product.SourceHash, .. builds]);
    }
}
