using FederationActors.Core.Model;

namespace FederationActors.Core.Spot;

/// <summary>A cloud's N·H VMs as their host sees them: how many are taken, and until when, whoever owns the jobs.</summary>
internal sealed class VmPool(CloudSpec cloud, int maxDuration)
{
    // Element i holds the VMs that come free after i + 1 more slots.
    private readonly long[] _vmsBySlotsLeft = new long[maxDuration];

    public long HostedVms { get; private set; }

    public long FreeVms => cloud.Vms - HostedVms;

    /// <summary>Lets guests in and out, and returns the VMs of those that came in.</summary>
    public long Apply(ReadOnlySpan<Guest> guests)
    {
        long suppliedVms = 0;
        foreach (var guest in guests)
        {
            _vmsBySlotsLeft[guest.Slots - 1] += guest.Vms;
            HostedVms += guest.Vms;
            suppliedVms += Math.Max(0, guest.Vms);
        }

        return suppliedVms;
    }

    public void EndSlot()
    {
        HostedVms -= _vmsBySlotsLeft[0];
        _vmsBySlotsLeft.AsSpan(1).CopyTo(_vmsBySlotsLeft);
        _vmsBySlotsLeft[^1] = 0;
    }

    public long[] Snapshot() => [.. _vmsBySlotsLeft];

    public void Restore(long[] vmsBySlotsLeft)
    {
        vmsBySlotsLeft.CopyTo(_vmsBySlotsLeft, 0);
        HostedVms = vmsBySlotsLeft.Sum();
    }
}
