using FederationActors.Core;

namespace FederationActors.Traces.Workloads;

/// <summary>A run's job types, found by shape.</summary>
internal sealed class JobTypeIndex
{
    private readonly ILookup<JobShape, int> _ofShape;
    private readonly (int Vms, int[] Durations)[] _widths;
    private readonly Dictionary<JobShape, int> _holders;

    /// <param name="types">In the run's order.</param>
    /// <param name="rounded">The types' shapes for jobs that were rounded up to them.</param>
    public JobTypeIndex(JobType[] types, IReadOnlyDictionary<JobShape, JobShape>? rounded = null)
    {
        Types = types;
        _ofShape = Enumerable.Range(0, types.Length).ToLookup(index => JobShape.Of(types[index]));
        _widths = [.. types.GroupBy(type => type.Vms, type => type.Duration).Select(same => (same.Key, same.Order().ToArray()))];
        _holders = _ofShape.ToDictionary(alike => alike.Key, alike => alike.First());
        foreach (var (shape, larger) in rounded ?? new Dictionary<JobShape, JobShape>())
        {
            _holders.TryAdd(shape, _holders[larger]);
        }

        Largest = new(types.Max(type => type.Vms), types.Max(type => type.Duration));
    }

    public JobType[] Types { get; }

    /// <summary>The most VMs and the most slots of any type.</summary>
    public JobShape Largest { get; }

    /// <summary>The types of exactly this shape.</summary>
    public IEnumerable<int> Of(JobShape shape) => _ofShape[shape];

    /// <summary>
    /// The smallest type that holds a job. If none that is wide enough is also long enough, the longest of those.
    /// </summary>
    public int Holding(JobShape job)
    {
        JobShape Nearest((int Vms, int[] Durations) width)
        {
            var at = Array.BinarySearch(width.Durations, job.Duration);
            return new(width.Vms, width.Durations[at >= 0 ? at : Math.Min(~at, width.Durations.Length - 1)]);
        }

        return _holders.TryGetValue(job, out var known) ? known : _holders[job] = _holders[_widths
            .Where(width => width.Vms >= job.Vms)
            .Select(Nearest)
            .MinBy(type => (Math.Max(0, job.Duration - type.Duration), type.VmSlots, type.Vms))];
    }
}
