namespace FederationActors.Core;

/// <summary>Decides what a cloud reports. It never changes what the cloud's jobs and VMs are truly worth.</summary>
internal interface IStrategy
{
    /// <summary>Changes <paramref name="report"/>, which starts as the truth.</summary>
    void Distort(CloudView cloud, Report report);
}
