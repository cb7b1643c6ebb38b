namespace FederationActors.Core;

/// <summary>A kind of job, the same in every cloud.</summary>
/// <param name="Name">Unique within a scenario.</param>
/// <param name="Vms">The VMs that one job needs, all in one cloud (g).</param>
/// <param name="Duration">The slots that one job runs for (w).</param>
/// <param name="MigrationGb">The gigabytes moved per VM when a job migrates (φ).</param>
[GenerateSerializer, Immutable]
public sealed record JobType(string Name, int Vms, int Duration, double MigrationGb);
