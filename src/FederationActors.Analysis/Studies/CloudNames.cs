using FederationActors.Core;
using FederationActors.Core.Model;
using FederationActors.Core.Text;

namespace FederationActors.Analysis.Studies;

internal static class CloudNames
{
    /// <summary>The index of the cloud with that name, or else those of the group's clouds.</summary>
    /// <param name="federation">Where to look.</param>
    /// <param name="name">As the user wrote it.</param>
    /// <param name="place">Where the user wrote it.</param>
    public static int[] CloudsNamed(this Federation federation, string name, string place)
    {
        var clouds = federation.Clouds;
        return Array.FindIndex(clouds, cloud => cloud.Name == name) is >= 0 and var one ? [one]
            : Enumerable.Range(0, clouds.Length).Where(at => clouds[at].Group == name).ToArray() is [_, ..] group ? group
            : throw new InputException(
                place,
                $"there is no cloud {Wording.Quote(name)}, nor such a group",
                Wording.Suggest(name, [.. clouds.Select(cloud => cloud.Group).Union(clouds.Select(cloud => cloud.Name))]));
    }
}
