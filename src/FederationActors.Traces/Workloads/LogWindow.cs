using FederationActors.Core;
using FederationActors.Core.Text;
using FederationActors.Traces.Calendar;
using FederationActors.Traces.Tables;

namespace FederationActors.Traces.Workloads;

/// <summary>The part of a job log that a run takes. Times are ticks as the log counts them.</summary>
internal sealed class LogWindow
{
    private readonly ArrivalRequest _request;
    private readonly long _last;
    private readonly long? _epoch;
    private readonly SourceDates? _dates;

    /// <summary>Of a log from its origin to its last time. If it has dates, its times count from the epoch.</summary>
    public LogWindow(ArrivalRequest request, long origin, long last, long? epoch)
    {
        (_request, _last, _epoch) = (request, last, last < origin ? null : epoch);
        if (_epoch is null && request.OwnFrom is not null)
        {
            throw request.Error("from", $"the times of {request.File} have no date", ArrivalRequest.UseSkip);
        }

        var laidAt = (request.OwnFrom ?? request.Context.Start) - _epoch;
        IsOnCalendar = laidAt is not null;
        From = (laidAt ?? (last < origin ? 0 : origin)) + (request.Skip * Times.Slot);
        Span = last < origin ? 0 : ((last - origin) / Times.Slot) + 1;
        _dates = _epoch is { } zero ? new(zero + From, zero + origin, zero + last) : null;
    }

    public long From { get; }

    public long To => From + Length;

    private long Length => _request.Until * Times.Slot;

    /// <summary>The slots of the whole log.</summary>
    private long Span { get; }

    /// <summary>Whether a date that the user gave sets slot 0, and not the log's first job.</summary>
    private bool IsOnCalendar { get; }

    public bool Holds(TraceJob job) => job.Submit >= From && job.Submit < To;

    public void Describe(TraceNotes notes)
    {
        notes.AddFact("span", Wording.Count(Span, "slot"));
        notes.Dates = _dates;
        if (_dates is not null)
        {
            notes.AddFact("dates", $"{Times.Text(_dates.First)} to {Times.Text(_dates.Last)}");
        }

        notes.AddFact("from", _dates is null ? "no date" : Times.Text(_dates.From));
    }

    /// <summary>Notes if the jobs that a source takes end too soon, allowing for how long the log may be silent.</summary>
    public void CheckCoverage(List<TraceJob> jobs, long longGap, TraceNotes notes)
    {
        var usable = jobs.FindAll(job => !job.IsSkipped);
        if (_request.Until > 0 && !usable.Exists(Holds))
        {
            if (IsOnCalendar && usable.Count > 0)
            {
                throw NoJobs(usable);
            }

            notes.Warnings.Add("no job arrives during the run. Check 'where' and 'skip'.");
        }

        if (Span == 0 && _request.Until > 0)
        {
            throw _request.Error("file", $"no job in {_request.File} has a submit time", "Check that this is the right column");
        }

        var left = !IsOnCalendar ? Span - _request.Skip : Math.Max(0, Times.SlotsUp(_last + 1 - From));
        if (left >= _request.Until)
        {
            return;
        }

        // On a calendar a log is not cut to the run, and its last hours may simply have been quiet.
        if (IsOnCalendar && To - _last <= longGap)
        {
            notes.Warnings.Add(
                $"it ends at {Times.Text(_dates!.Last)}, so no jobs arrive in the last "
                + $"{Wording.Count(_request.Until - left, "slot")}. Set 'until' to {left} if that is meant.");
            return;
        }

        var cover = IsOnCalendar
            ? $"{Wording.Count(left, "slot")} from {Times.Text(_dates!.From)}"
            : Wording.Count(Span, "slot");
        notes.EndsEarly(left, _request.Error(
            "file",
            $"{_request.File} ends before the run does: it spans {cover}, and the run needs {Wording.Number(_request.Until)}"
                + (_request.Skip > 0 && !IsOnCalendar ? $" after the {Wording.Number(_request.Skip)} that it skips" : ""),
            left > 0
                ? $"Set 'until' or 'slots' to at most {left}, or use a longer trace"
                : "Lower 'skip', or use a longer trace"));
    }

    private InputException NoJobs(List<TraceJob> jobs)
    {
        var submits = jobs.ConvertAll(job => job.Submit!.Value + _epoch!.Value);
        var dates = new SourceDates(_request.Context.Start ?? _dates!.From, submits.Min(), submits.Max());
        var skipped = _request.Skip * Times.Slot;
        var offer = new[] { dates.Aligned(skipped + Length), dates.AlignedBefore }.FirstOrDefault(
            moment => submits.Exists(submit => submit >= moment + skipped && submit < moment + skipped + Length));
        return _request.Error(
            _request.OwnFrom is null ? "file" : "from",
            $"{_request.File} has no job in the {Wording.Count(_request.Until, "slot")} from {Times.Text(_dates!.From)}: "
                + $"its jobs are from {Times.Text(dates.First)} to {Times.Text(dates.Last)}",
            $"Set this source's 'from' to a time within the log, such as {dates.Offer(offer ?? dates.First)}"
                + (offer is null && skipped > 0 ? ", and remove 'skip'" : ""));
    }
}
