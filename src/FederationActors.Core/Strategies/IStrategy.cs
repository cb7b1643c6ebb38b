namespace FederationActors.Core;

/// <summary>Decides what a cloud reports. It never changes what the cloud's jobs and VMs are truly worth.</summary>
public interface IStrategy
{
    /// <summary>Changes <paramref name="report"/>, which starts as the truth.</summary>
    void Distort(CloudView cloud, Report report);

    /// <summary>
    /// Hears how the slot went, in true values: the worth of the jobs won, less the cost of the VMs sold, less the payment.
    /// </summary>
    void Learn(CloudView cloud, double gain)
    {
    }
}
