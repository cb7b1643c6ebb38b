namespace FederationActors.Actors;

/// <summary>The code that a client expects a run to meet. It only names code: a silo loads nothing on a client's word.</summary>
/// <param name="Release">Of fedsim.</param>
/// <param name="Plugins">Each plug-in's file name, and the hash of its bytes.</param>
[GenerateSerializer, Immutable]
internal sealed record Software(string Release, (string Name, string Sha256)[] Plugins)
{
    public static Software Of(Catalog catalog) =>
        new(Product.Release, [.. catalog.PluginFiles.Select(file => (Path.GetFileName(file.Path), file.Sha256))]);

    /// <summary>Refuses a silo that might compute other numbers than the client's own process would.</summary>
    public void Require(Catalog silo)
    {
        if (Release != Product.Release)
        {
            throw new RunException(
                $"A silo runs fedsim {Product.Release} and this client {Release}. Use one release throughout.");
        }

        foreach (var (name, hash) in Plugins)
        {
            if (!silo.PluginFiles.Any(file => file.Sha256 == hash))
            {
                throw new RunException(
                    $"A silo lacks the plug-in {name}, or has another build of it. Start every silo with the same --plugin.");
            }
        }
    }
}
