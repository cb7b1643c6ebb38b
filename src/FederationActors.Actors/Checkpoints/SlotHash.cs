using System.IO.Hashing;
using System.Runtime.InteropServices;
using FederationActors.Core.Rounds;

namespace FederationActors.Actors.Checkpoints;

/// <summary>A hash of a run's history, by which a replay that goes another way is caught at its first slot.</summary>
internal static class SlotHash
{
    /// <summary>The hash of all slots up to this one. It covers the figures, and so is the same under any recording.</summary>
    /// <param name="previous">The hash up to the slot before, or 0 where the chain starts.</param>
    /// <param name="record">The next slot.</param>
    public static ulong Chain(ulong previous, SlotRecord record)
    {
        var hash = Add(previous, record.Slot, Bits(record.Welfare), record.TradedVms);
        foreach (var cloud in record.Clouds)
        {
            var (costs, quote) = (cloud.Costs, cloud.Quote.GetValueOrDefault());
            hash = Add(
                hash, Bits(cloud.Price), cloud.Arrived, cloud.Rejected, cloud.Started, cloud.Dropped, cloud.Finished,
                cloud.Migrated, cloud.Backlog, cloud.Running, cloud.VmSlots, cloud.IdleVmSlots, cloud.HostedVms,
                cloud.ActiveServers, Bits(cloud.ResourceCost), Bits(cloud.Payment), Bits(cloud.NetCost), Bits(cloud.Gain),
                cloud.Misreported ? 1 : 0, Bits(costs.Vms), Bits(costs.Egress), Bits(costs.Penalties), cloud.DroppedVmSlots,
                Bits(quote.Ask), Bits(quote.Premium), quote.BookedAhead, cloud.Delays.Count);

            // Neither of these types has padding, whose bytes could differ from run to run.
            hash = Add(Add(hash, cloud.Delays.Span), cloud.Tenancies.Span);
        }

        return hash;
    }

    private static long Bits(double value) => BitConverter.DoubleToInt64Bits(value);

    private static ulong Add<T>(ulong hash, params ReadOnlySpan<T> items)
        where T : unmanaged => XxHash3.HashToUInt64(MemoryMarshal.AsBytes(items), unchecked((long)hash));
}
