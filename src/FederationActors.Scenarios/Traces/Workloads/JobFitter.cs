using System.Runtime.InteropServices;

namespace FederationActors.Scenarios;

/// <summary>Turns jobs of any shape into arrivals of the scenario's types, and counts every change that this takes.</summary>
internal sealed class JobFitter(ArrivalRequest request)
{
    private readonly JobType[] _types = request.Context.JobTypes;
    private readonly int _largest = request.Context.JobTypes.Max(type => type.Vms);
    private readonly int _longest = request.Context.JobTypes.Max(type => type.Duration);
    private readonly Dictionary<(int Vms, int Duration), int> _typeOfShape = [];
    private readonly Dictionary<(int Slot, int Type), long> _arrivals = [];
    private (double Jobs, double Oversize, double Cut, double Padded) _count;
    private (double Read, double Fitted) _vmSlots;

    public static bool IsSubstantial(double part, double whole) => part > 0 && part >= 0.05 * whole;

    public void Add(int slot, long vms, long duration, long jobs)
    {
        var isOversize = vms > _largest;
        var (full, rest) = !isOversize ? (0, vms) : request.Oversize == "clip" ? (1, 0) : Math.DivRem(vms, _largest);
        var (cut, padded) = (false, false);
        foreach (var (size, pieces) in (ReadOnlySpan<(int, long)>)[(_largest, full), ((int)rest, Math.Min(rest, 1))])
        {
            if (pieces > 0)
            {
                var index = TypeOf(size, (int)Math.Min(duration, _longest));
                cut |= _types[index].Duration < duration;
                padded |= _types[index].Duration > duration || _types[index].Vms > size;
                Put(slot, index, (double)pieces * jobs);
            }
        }

        _count.Jobs += jobs;
        _count.Oversize += isOversize ? jobs : 0;
        _count.Cut += cut ? jobs : 0;
        _count.Padded += padded ? jobs : 0;
        _vmSlots.Read += (double)vms * duration * jobs;
    }

    /// <summary>Adds jobs whose type is known. Returns false if the slot already had some of that type.</summary>
    public bool AddTyped(int slot, int type, long jobs)
    {
        var isFirst = !_arrivals.ContainsKey((slot, type));
        Put(slot, type, jobs);
        _count.Jobs += jobs;
        _vmSlots.Read += (double)_types[type].Vms * _types[type].Duration * jobs;
        return isFirst;
    }

    public Arrival[] Finish(TraceNotes notes)
    {
        notes.Tell(request.Oversize == "clip" ? "jobsClipped" : "jobsSplit", Whole(_count.Oversize));
        notes.Tell("jobsCut", Whole(_count.Cut));
        notes.TellIfAny("jobsPadded", Whole(_count.Padded));
        var kept = _vmSlots.Read > 0 ? _vmSlots.Fitted / _vmSlots.Read : 1;
        notes.Tell("workKeptPercent", Math.Round(100 * kept, 1));
        WarnOfChanges(kept, notes);
        WarnOfTwins(notes);
        return Scaled();
    }

    private void WarnOfChanges(double kept, TraceNotes notes)
    {
        var oversize = request.Oversize == "clip" ? "clipped" : "split";
        (double Jobs, string Verb)[] all = [(_count.Oversize, oversize), (_count.Cut, "cut short"), (_count.Padded, "padded")];
        if (IsSubstantial(all.Max(change => change.Jobs), _count.Jobs) || IsSubstantial(Math.Abs(1 - kept), 1))
        {
            var changes = all.Where(change => change.Jobs > 0)
                .Select(change => $"{Wording.Number(Whole(change.Jobs))} {change.Verb}");
            notes.Warnings.Add(string.Create(
                CultureInfo.InvariantCulture,
                $"{Wording.Count(Whole(_count.Jobs), "job")} are fitted to the job types with {string.Join(", ", changes)}, "
                + $"which leaves {100 * kept:0.#}% of their VM-slots. Wider 'jobTypes' would change fewer."));
        }
    }

    private void WarnOfTwins(TraceNotes notes)
    {
        var twins = _typeOfShape.Values.Distinct().Order().Select(index => _types[index])
            .Where(used => _types.Count(type => (type.Vms, type.Duration) == (used.Vms, used.Duration)) > 1).ToList();
        notes.WarnIf(
            twins.Count > 0,
            "some job types have the same shape, and only the first of each gets jobs: "
                + $"{Wording.List([.. twins.Select(type => Wording.Quote(type.Name))])}.");
    }

    private static long Whole(double count) => (long)Math.Min(count, 9e18);

    /// <summary>
    /// The smallest type that holds a job. If none that is wide enough is also long enough, the longest of those.
    /// </summary>
    private int TypeOf(int vms, int duration)
    {
        ref var known = ref CollectionsMarshal.GetValueRefOrAddDefault(_typeOfShape, (vms, duration), out var exists);
        return exists ? known : known = _types.Index()
            .Where(each => each.Item.Vms >= vms)
            .MinBy(each => (Math.Max(0, duration - each.Item.Duration), (long)each.Item.Vms * each.Item.Duration, each.Item.Vms))
            .Index;
    }

    private void Put(int slot, int type, double jobs)
    {
        ref var count = ref CollectionsMarshal.GetValueRefOrAddDefault(_arrivals, (slot, type), out _);
        count = Checked(count + jobs, slot, "file");
        _vmSlots.Fitted += jobs * _types[type].Vms * _types[type].Duration;
    }

    // Each type carries its fractions of a job forward, so that its total is right to within half a job.
    private Arrival[] Scaled()
    {
        var (owed, scale) = (new Dictionary<int, decimal>(), (decimal)request.Scale);
        var arrivals = new List<Arrival>(_arrivals.Count);
        foreach (var ((slot, type), jobs) in _arrivals.OrderBy(pair => pair.Key))
        {
            var due = owed.GetValueOrDefault(type) + (jobs * scale);
            var whole = Checked((double)Math.Floor(due + 0.5m), slot, "scale");
            owed[type] = due - whole;
            arrivals.AddRange(whole > 0 ? [new Arrival(slot, type, whole)] : []);
        }

        return [.. arrivals];
    }

    private long Checked(double jobs, int slot, string key) => jobs <= Limits.Jobs ? (long)jobs : throw request.Section.Error(
        key,
        $"the jobs of one type in slot {slot} are over the limit of {Wording.Number(Limits.Jobs)}",
        "Check the trace's counts and sizes, and 'scale'");
}
