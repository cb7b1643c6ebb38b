using FederationActors.Core.Model;

namespace FederationActors.Core.Clouds;

/// <summary>A cloud's queues. A log can hold thousands of job types, so a queue is made only when it is first needed.</summary>
internal sealed class JobQueues(CloudSpec cloud, RunRules rules)
{
    private readonly List<JobQueue> _used = [];
    private JobQueue[]? _all;

    /// <summary>In the order of their types. Every other queue is empty, and always has been.</summary>
    public List<JobQueue> Used => _used;

    /// <summary>One per job type, which makes them all.</summary>
    public JobQueue[] All => _all ??= [.. Enumerable.Range(0, rules.JobTypes.Length).Select(type => this[type])];

    public JobQueue this[int type] => type < _used.Count && _used[type].Index == type ? _used[type] : FindOrAdd(type);

    public long Backlog()
    {
        var jobs = 0L;
        foreach (var queue in _used)
        {
            jobs += queue.Backlog;
        }

        return jobs;
    }

    public QueueSnapshot?[] Snapshot()
    {
        var snapshots = new QueueSnapshot?[rules.JobTypes.Length];
        _used.ForEach(queue => snapshots[queue.Index] = queue.Snapshot());
        return snapshots;
    }

    public void Restore(QueueSnapshot?[] snapshots)
    {
        for (var type = 0; type < snapshots.Length; type++)
        {
            if (snapshots[type] is { } snapshot)
            {
                this[type].Restore(snapshot);
            }
        }
    }

    private JobQueue FindOrAdd(int type)
    {
        var at = Search.First(_used.Count, place => _used[place].Index >= type);
        if (at == _used.Count || _used[at].Index != type)
        {
            _used.Insert(at, new(type, rules, cloud));
        }

        return _used[at];
    }
}
