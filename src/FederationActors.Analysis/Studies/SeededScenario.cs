using FederationActors.Core.Kinds;
using FederationActors.Core.Model;
using FederationActors.Scenarios;
using FederationActors.Scenarios.Documents;
using FederationActors.Traces;

namespace FederationActors.Analysis.Studies;

/// <summary>A scenario under its own seed and under others. Its traces are read once.</summary>
internal sealed class SeededScenario
{
    private readonly ScenarioFile _file;
    private readonly TraceCache _traces = new();

    public SeededScenario(ScenarioFile file, Catalog catalog) => (_file, Own) = (file, file.Load(catalog, _traces));

    public Scenario Own { get; }

    public Scenario Under(long seed) =>
        seed == Own.Federation.Seed ? Own : _file.With([new("seed", Scalar.Of(seed))]).Load(Own.Catalog, _traces);

    /// <summary>A warning if two seeds give the same inputs, so that more seeds show less than they seem to.</summary>
    public static IEnumerable<string> Warnings(Federation first, Federation second)
    {
        static bool Same(CloudSpec one, CloudSpec other) => one.Prices.SequenceEqual(other.Prices)
            && (one.Arrivals, other.Arrivals) is (RecordedArrivals jobs, RecordedArrivals others)
            && jobs.BySlot.SequenceEqual(others.BySlot);

        if (first.Seed != second.Seed && first.Clouds.Zip(second.Clouds, Same).All(same => same))
        {
            yield return "Every seed has the same prices and jobs, so an interval over seeds covers only the market's draws, "
                + "and whatever was tuned is fitted to these very traces. Test the result on another period.";
        }
    }
}
