using FederationActors.Core.Kinds;
using FederationActors.Core.Model;
using FederationActors.Results.Sweeps;

namespace FederationActors.Analysis.Audits;

/// <summary>A cloud that departs from the truth, or a group whose clouds all do so alike and share their gains.</summary>
/// <param name="Name">The cloud's or the group's.</param>
/// <param name="Clouds">Their indices.</param>
internal sealed record Deviator(string Name, int[] Clouds)
{
    public Federation Following(Choice strategy, Federation federation) => federation with
    {
        Clouds = [.. federation.Clouds.Select((cloud, at) => Clouds.Contains(at) ? cloud with { Strategy = strategy } : cloud)],
    };

    /// <summary>What a lie changes, paired by seed, or null if some run lacks the figure.</summary>
    public static Interval? Change<T>(IEnumerable<(T Truth, T Lie)> pairs, Func<T, double?> figure) =>
        pairs.Select(pair => figure(pair.Lie) - figure(pair.Truth)).ToList() is var changes && changes.Contains(null)
            ? null
            : Interval.Of([.. changes.OfType<double>()]);

    public Figures In(Summary summary) =>
        Clouds is [var only] ? summary.Clouds[only] : summary.Groups.First(group => group.Name == Name);
}
