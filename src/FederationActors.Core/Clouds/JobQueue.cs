using System.Runtime.InteropServices;
using FederationActors.Core.Clouds;
using FederationActors.Core.Model;

namespace FederationActors.Core;

/// <summary>Some jobs that arrived together and still wait.</summary>
/// <param name="ArrivalSlot">The slot in which they arrived.</param>
/// <param name="Jobs">How many still wait.</param>
[GenerateSerializer, Immutable]
public readonly record struct Batch(int ArrivalSlot, long Jobs);

/// <summary>One cloud's waiting jobs of one type, oldest first, with their virtual queue.</summary>
public sealed class JobQueue
{
    private readonly List<Batch> _batches = [];
    private readonly Control _control;
    private readonly RunRules _run;
    private readonly bool _bidsSurplus;

    internal JobQueue(int index, RunRules run, CloudSpec cloud)
    {
        (Index, Type, _run, _control, Rules) = (index, run.JobTypes[index], run, cloud.Control, cloud.Queues[index]);
        _bidsSurplus = cloud.Policy.Has(Capabilities.SurplusBids);
    }

    /// <summary>The type's place among the scenario's job types.</summary>
    public int Index { get; }

    /// <summary>The type of the jobs.</summary>
    public JobType Type { get; }

    /// <summary>The number of waiting jobs (q).</summary>
    public long Backlog { get; private set; }

    /// <summary>Grows for as long as jobs wait, and so bounds their delay (Z).</summary>
    public double VirtualBacklog { get; private set; }

    /// <summary>The waiting jobs, oldest first.</summary>
    public IReadOnlyList<Batch> Batches => _batches;

    /// <summary>The cost of dropping one job (α).</summary>
    public double DropPenalty => Rules.DropPenalty;

    /// <summary><see cref="Batches"/>, to be read without allocating an enumerator.</summary>
    internal ReadOnlySpan<Batch> BatchSpan => CollectionsMarshal.AsSpan(_batches);

    internal QueueRules Rules { get; }

    /// <summary>The waiting jobs that this slot's bids cover so far.</summary>
    internal long Offered { get; set; }

    /// <summary>The jobs won in this slot. With surplus bids it may exceed the backlog (U).</summary>
    internal long Awarded { get; set; }

    /// <summary>What serving one job takes off the Lyapunov drift (w²q + Z).</summary>
    internal double Pressure => ((double)Type.Duration * Type.Duration * Backlog) + VirtualBacklog;

    /// <summary>The price per slot at which running a job costs as much as dropping it (α/w).</summary>
    internal double LastResortPrice => DropPenalty / Type.Duration;

    /// <summary>Whether the refresh frame lets a job of this type start in that slot.</summary>
    public bool MayStart(int slot) => _control.MayStart(Type.Duration, slot);

    /// <summary>The jobs that may start in that slot and in no later one within their deadline.</summary>
    public long DueJobs(int slot) => MayStart(slot) ? JobsExpiringBefore(_control.NextStart(Type.Duration, slot)) : 0;

    /// <summary>Starts the jobs that were awarded, applies both drop rules and moves the virtual queue on.</summary>
    /// <param name="slot">The present slot.</param>
    /// <param name="delays">Takes the delays of the jobs that start.</param>
    internal (long Started, long Dropped) Serve(int slot, DelayTally delays)
    {
        var awarded = Awarded;

        // The paper asks only whether jobs waited. Unless awards can exceed them, Z would then grow in any quiet queue.
        var isBehind = Backlog > (_bidsSurplus ? 0 : awarded);
        var allowedDrops = Pressure > _control.CostWeight * DropPenalty ? Rules.MaxDrops : 0;
        var started = TakeOldest(awarded, slot, delays);
        var dropped = (allowedDrops > 0 ? TakeOldest(allowedDrops, slot, null) : 0) + DropExpired(slot);

        var countedDrops = Math.Max(dropped, allowedDrops);
        VirtualBacklog = Math.Max(0, isBehind
            ? VirtualBacklog + Rules.Epsilon - awarded - countedDrops
            : VirtualBacklog - countedDrops - (_run.FederationVms / Type.Vms));
        return (started, dropped);
    }

    /// <summary>Drops the jobs for which that slot was the last chance to start, and returns how many.</summary>
    internal long DropExpired(int slot) => JobsExpiringBefore(slot + 1) is var jobs and > 0 ? TakeOldest(jobs, slot, null) : 0;

    /// <summary>Takes out some jobs of one batch, which need not be the oldest.</summary>
    internal void Take(int arrivalSlot, long jobs)
    {
        var at = 0;
        while (_batches[at].ArrivalSlot != arrivalSlot)
        {
            at++;
        }

        Backlog -= jobs;
        _batches[at] = new(arrivalSlot, _batches[at].Jobs - jobs);
        if (_batches[at].Jobs == 0)
        {
            _batches.RemoveAt(at);
        }
    }

    /// <summary>Adds a slot's arrivals, and returns how many of them admission control rejects.</summary>
    internal long Admit(int slot, long arrivals)
    {
        var admitted = Math.Min(arrivals, _control.MaxArrivals ?? arrivals);
        if (admitted > 0)
        {
            _batches.Add(new(slot, admitted));
            Backlog += admitted;
        }

        return arrivals - admitted;
    }

    internal QueueSnapshot Snapshot() => new([.. _batches], VirtualBacklog);

    internal void Restore(QueueSnapshot snapshot)
    {
        _batches.AddRange(snapshot.Batches);
        (Backlog, VirtualBacklog) = (snapshot.Batches.Sum(batch => batch.Jobs), snapshot.VirtualBacklog);
    }

    private long JobsExpiringBefore(int slot)
    {
        long jobs = 0;
        for (var i = 0; i < _batches.Count && _batches[i].ArrivalSlot + _control.MaxDelay < slot; i++)
        {
            jobs += _batches[i].Jobs;
        }

        return jobs;
    }

    private long TakeOldest(long most, int slot, DelayTally? delays)
    {
        var taken = Math.Min(most, Backlog);
        var emptied = 0;
        for (var left = taken; left > 0;)
        {
            var batch = _batches[emptied];
            var jobs = Math.Min(left, batch.Jobs);
            delays?.Add(slot - batch.ArrivalSlot, jobs);
            _batches[emptied] = batch with { Jobs = batch.Jobs - jobs };
            emptied += jobs == batch.Jobs ? 1 : 0;
            left -= jobs;
        }

        _batches.RemoveRange(0, emptied);
        Backlog -= taken;
        return taken;
    }
}
