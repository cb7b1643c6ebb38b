using Xunit.Sdk;
using Xunit.v3;

namespace FederationActors.Cli.Tests;

/// <summary>Starts the collections that take longest at once, so that the others use the cores while these wait.</summary>
public sealed class LongestFirst : ITestCollectionOrderer
{
    private static readonly string[] Longest = [TestProcess.OwnSilos, nameof(ClusterFaultTests), nameof(ManualTests)];

    public IReadOnlyCollection<T> OrderTestCollections<T>(IReadOnlyCollection<T> testCollections)
        where T : ITestCollection => [.. testCollections
            .OrderByDescending(each => Longest.Any(each.TestCollectionDisplayName.Contains))
            .ThenBy(each => each.TestCollectionDisplayName, StringComparer.Ordinal)];
}
