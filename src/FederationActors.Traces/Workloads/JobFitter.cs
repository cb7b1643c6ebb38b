using System.Runtime.InteropServices;
using FederationActors.Core.Model;
using FederationActors.Core.Text;

namespace FederationActors.Traces.Workloads;

/// <summary>Turns one source's jobs into arrivals of the run's types, and counts every change that this takes.</summary>
internal sealed class JobFitter
{
    private readonly ArrivalRequest _request;
    private readonly TraceNotes _notes;
    private readonly JobShape _largest;
    private readonly double _scale;
    private List<JobBatch> _batches;
    private RecordedArrivals? _arrivals;
    private (double Jobs, double Oversize, double Cut, double Padded) _count;
    private (double Read, double Fitted) _vmSlots;

    /// <summary>Takes a source's jobs within the run, and the size of the cloud that they arrive at.</summary>
    public JobFitter(ArrivalRequest request, List<JobBatch> batches, long cloudVms, TraceNotes notes)
    {
        (_request, _notes) = (request, notes);
        _largest = request.Context.ListedTypes?.Largest ?? new(
            request.Oversize is not null && cloudVms is > 0 and < Limits.JobVms ? (int)cloudVms : Limits.JobVms,
            Limits.JobDuration);
        (_batches, _scale) = IsAuto ? (ScaledAcrossShapes(batches), 1) : (batches, request.Scale);
        if (IsAuto && request.Oversize is null)
        {
            RefuseOversize();
        }
    }

    /// <summary>The VM-slots before and after fitting, once <see cref="Arrivals"/> has been called.</summary>
    public (double Read, double Fitted) VmSlots => (_vmSlots.Read * _scale, _vmSlots.Fitted * _scale);

    private bool IsAuto => _request.Context.ListedTypes is null;

    public static bool IsSubstantial(double part, double whole) => part > 0 && part >= 0.05 * whole;

    /// <summary>The shapes that need a type, with their jobs. A shape may come more than once.</summary>
    public IEnumerable<(JobShape Shape, double Jobs)> Shapes() => _batches.SelectMany(Pieces);

    public RecordedArrivals Arrivals(JobTypeIndex types)
    {
        if (_arrivals is null)
        {
            var (jobs, chosen) = (new Dictionary<(int Slot, int Type), long>(), new SortedSet<int>());
            _batches.ForEach(batch => Fit(batch, types, jobs, chosen));
            DescribeChanges();
            WarnOfSameShapes(types, chosen);
            (_arrivals, _batches) = (new(ScaledByType(jobs)), []);
        }

        return _arrivals;
    }

    private IEnumerable<(JobShape Shape, double Jobs)> Pieces(JobBatch batch)
    {
        var (vms, duration) = (batch.Shape.Vms, Math.Min(batch.Shape.Duration, _largest.Duration));
        var (full, rest) = Math.DivRem(_request.Oversize == "clip" ? Math.Min(vms, _largest.Vms) : vms, _largest.Vms);
        if (full > 0)
        {
            yield return (new(_largest.Vms, duration), (double)full * batch.Jobs);
        }

        if (rest > 0)
        {
            yield return (new(rest, duration), batch.Jobs);
        }
    }

    private void Fit(JobBatch batch, JobTypeIndex types, Dictionary<(int Slot, int Type), long> arrivals, SortedSet<int> chosen)
    {
        var (cut, padded) = (false, false);
        foreach (var (piece, jobs) in Pieces(batch))
        {
            var index = batch.Type ?? types.Holding(piece);
            var type = JobShape.Of(types.Types[index]);
            cut |= type.Duration < batch.Shape.Duration;
            padded |= type.Duration > batch.Shape.Duration || type.Vms > piece.Vms;
            ref var count = ref CollectionsMarshal.GetValueRefOrAddDefault(arrivals, (batch.Slot, index), out _);
            count = Checked(count + jobs, batch.Slot, "file");
            _vmSlots.Fitted += jobs * type.VmSlots;
            if (batch.Type is null)
            {
                chosen.Add(index);
            }
        }

        _count.Jobs += batch.Jobs;
        _count.Oversize += batch.Shape.Vms > _largest.Vms ? batch.Jobs : 0;
        _count.Cut += cut ? batch.Jobs : 0;
        _count.Padded += padded ? batch.Jobs : 0;
        _vmSlots.Read += (double)batch.Shape.VmSlots * batch.Jobs;
    }

    private void RefuseOversize()
    {
        if (_batches.Find(batch => batch.Shape.Vms > _largest.Vms || batch.Shape.Duration > _largest.Duration)
            is { Jobs: > 0, Shape: var shape, Slot: var slot })
        {
            throw _request.Error(
                "file",
                $"a job in slot {slot} takes {Wording.Count(shape.Vms, "VM")} for {Wording.Count(shape.Duration, "slot")}, and "
                    + $"the limit is {Wording.Count(_largest.Vms, "VM")} and {Wording.Count(_largest.Duration, "slot")}",
                "Check the trace's sizes and units, or set 'oversize' to split or clip to have such jobs fitted");
        }
    }

    private void DescribeChanges()
    {
        var clips = _request.Oversize == "clip";
        var kept = _vmSlots.Read > 0 ? _vmSlots.Fitted / _vmSlots.Read : 1;
        _notes.AddFact(clips ? "jobsClipped" : "jobsSplit", Whole(_count.Oversize));
        _notes.AddFact("jobsCut", Whole(_count.Cut));
        _notes.AddFactIfAny("jobsPadded", Whole(_count.Padded));
        _notes.AddFact("workKeptPercent", Math.Round(100 * kept, 1));

        (double Jobs, string Verb, string Mend)[] all =
        [
            (_count.Oversize, clips ? "clipped" : "split", "Without 'oversize', wide jobs stay whole."),
            (_count.Cut, "cut short", $"No job may last over {Wording.Count(Limits.JobDuration, "slot")}."),
            (_count.Padded, "padded", "There are more shapes than the limit on job types, so rare large ones are rounded up; "
                + "fewer slots or clouds would round fewer."),
        ];
        var changes = Array.FindAll(all, change => change.Jobs > 0);
        var mend = IsAuto
            ? string.Join(' ', changes.Select(change => change.Mend))
            : $"Set 'jobTypes: auto'{(_request.Oversize is null ? "" : " and remove 'oversize'")} to keep every job as it is.";
        var counts = string.Join(", ", changes.Select(change => $"{Wording.Number(Whole(change.Jobs))} {change.Verb}"));
        _notes.WarnIf(
            IsAuto ? changes.Length > 0
                : IsSubstantial(all.Max(change => change.Jobs), _count.Jobs) || IsSubstantial(Math.Abs(1 - kept), 1),
            string.Create(
                CultureInfo.InvariantCulture,
                $"{Wording.Count(Whole(_count.Jobs), "job")} are fitted to the job types with {counts}, "
                + $"which leaves {100 * kept:0.#}% of their VM-slots. {mend}"));
    }

    private void WarnOfSameShapes(JobTypeIndex types, SortedSet<int> chosen)
    {
        var alike = chosen.Select(index => types.Types[index]).Where(type => types.Of(JobShape.Of(type)).Count() > 1).ToList();
        _notes.WarnIf(
            alike.Count > 0,
            "some job types have the same shape, and only the first of each gets jobs: "
                + $"{Wording.List([.. alike.Select(type => Wording.Quote(type.Name))])}.");
    }

    private static long Whole(double count) => (long)Math.Min(count, 9e18);

    // Each type carries its fractions of a job forward, so that its total is right to within half a job.
    private Arrival[] ScaledByType(Dictionary<(int Slot, int Type), long> jobs)
    {
        var owed = new Dictionary<int, decimal>();
        return [.. jobs.OrderBy(pair => pair.Key)
            .Select(pair => new Arrival(pair.Key.Slot, pair.Key.Type, Scaled(
                pair.Value, _scale, pair.Key.Slot, ref CollectionsMarshal.GetValueRefOrAddDefault(owed, pair.Key.Type, out _))))
            .Where(arrival => arrival.Jobs > 0)];
    }

    // Most shapes of a log have a job or two, which would all round the same way. So fractions pass on to the next larger shape.
    private List<JobBatch> ScaledAcrossShapes(List<JobBatch> batches)
    {
        var owed = 0m;
        return _request.Scale == 1 ? batches : [.. batches.OrderBy(batch => (batch.Shape.VmSlots, batch.Shape.Vms, batch.Slot))
            .Select(batch => batch with { Jobs = Scaled(batch.Jobs, _request.Scale, batch.Slot, ref owed) })
            .Where(batch => batch.Jobs > 0)];
    }

    private long Scaled(long jobs, double scale, int slot, ref decimal owed)
    {
        var due = owed + (jobs * (decimal)scale);
        var whole = Checked((double)Math.Floor(due + 0.5m), slot, "scale");
        owed = due - whole;
        return whole;
    }

    private long Checked(double jobs, int slot, string key) => jobs <= Limits.Jobs ? (long)jobs : throw _request.Error(
        key,
        $"the jobs of one type in slot {slot} are over the limit of {Wording.Number(Limits.Jobs)}",
        "Check the trace's counts and sizes, and 'scale'");
}
