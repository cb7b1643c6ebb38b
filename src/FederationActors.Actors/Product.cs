using System.Reflection;

namespace FederationActors.Actors;

internal static class Product
{
    /// <summary>The release and, after a plus sign, the commit if the build knew it.</summary>
    public static string Build { get; } =
        typeof(Product).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    /// <summary>Two releases may compute different numbers, so they never share a cluster.</summary>
    public static string Release { get; } = Build.Split('+')[0];
}
