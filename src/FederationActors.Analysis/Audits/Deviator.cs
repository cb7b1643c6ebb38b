using FederationActors.Core.Kinds;
using FederationActors.Core.Model;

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

    public Figures In(Summary summary) =>
        Clouds is [var only] ? summary.Clouds[only] : summary.Groups.First(group => group.Name == Name);
}
