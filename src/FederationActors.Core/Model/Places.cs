namespace FederationActors.Core.Model;

/// <summary>
/// Where jobs may run, and what it costs to start them there. Hosts that every rule treats alike share a zone, and queues
/// under the same rules share a reach, so this stays small in a large federation. Home is always allowed, and free.
/// </summary>
/// <param name="CostPerVm">
/// By reach, then by zone: what moving one VM's data there costs its owner, or infinity where the job may not run.
/// The first reach is <see cref="Anywhere"/>.
/// </param>
[GenerateSerializer, Immutable]
internal sealed record Places(double[][] CostPerVm)
{
    /// <summary>The reach of jobs that may start anywhere at no cost.</summary>
    public const int Anywhere = 0;

    public static Places Unrestricted { get; } = new([[0]]);

    /// <summary>
    /// Why a place is barred, given the owner, the job type and the host: true if it is allowed, but too far. Zones and reaches
    /// join what costs the same for different reasons, so they cannot tell. No run depends on it, and it is not sent to silos.
    /// </summary>
    [field: NonSerialized]
    public Func<int, int, int, bool>? IsTooFar { get; init; }

    public bool HasRules => CostPerVm.Length > 1;

    public int Zones => CostPerVm[0].Length;
}
