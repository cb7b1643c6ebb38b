using FederationActors.Core.Clouds;
using FederationActors.Core.Kinds;
using FederationActors.Core.Model;
using FederationActors.Core.Rounds;

namespace FederationActors.Testing;

/// <summary>A run with no grains: the oracle for the actors, and the baseline for benchmarks.</summary>
internal static class PlainLoop
{
    public static IEnumerable<SlotRecord> Run(Federation federation, Catalog? catalog = null, Recording? recording = null) =>
        Run(new Stepper(federation, catalog ?? Catalog.Core, recording));

    /// <summary>Runs the clouds from the slot at which they stand. A caller may look at them between slots.</summary>
    public static IEnumerable<SlotRecord> Run(Auctioneer auctioneer, Cloud[] clouds) => Run(new Stepper(auctioneer, clouds));

    private static IEnumerable<SlotRecord> Run(Stepper stepper)
    {
        while (!stepper.IsDone)
        {
            yield return stepper.Step().Record;
        }
    }
}
