using FederationActors.Core;

namespace SamplePlugin;

/// <summary>Offers no VMs in the slot after one in which it gained too little.</summary>
/// <param name="leastGain">The gain that keeps it in the market.</param>
[Plugin("boycott")]
public sealed class BoycottStrategy(double leastGain = 1) : IStrategy
{
    /// <inheritdoc/>
    public void Distort(CloudView cloud, Report report)
    {
        if (cloud.Memory is [var lastGain] && lastGain < leastGain)
        {
            report.Ask = report.Ask with { Vms = 0 };
        }
    }

    /// <inheritdoc/>
    public void Learn(CloudView cloud, double gain)
    {
        // Not in a field: only Memory survives when a run recovers from a checkpoint.
        cloud.Memory.Clear();
        cloud.Memory.Add(gain);
    }
}
