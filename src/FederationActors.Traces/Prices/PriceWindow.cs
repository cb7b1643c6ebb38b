using FederationActors.Core.Text;
using FederationActors.Traces.Calendar;
using FederationActors.Traces.Tables;

namespace FederationActors.Traces.Prices;

/// <summary>Cuts a run's slots out of a request's series, and tells what in them may mislead.</summary>
internal sealed class PriceWindow(PriceRequest request, PriceSeries[] series, TraceTable table)
{
    // Real spikes reach some hundred times the usual price; a lost decimal mark gives a thousand or more.
    private const double OutlierFactor = 900;

    private readonly long _from = request.From!.Value;
    private readonly int _slots = request.Context.Slots;

    private long To => _from + (_slots * Times.Slot);

    public double[] Prices(TraceNotes notes)
    {
        notes.Dates = new(_from, series.Max(each => each.Start), series.Min(each => each.End));
        if (!Covers(notes.Dates, notes))
        {
            return [];
        }

        var prices = series[0].Means(_from, _slots);
        foreach (var means in series.Skip(1).Select(other => other.Means(_from, _slots)))
        {
            for (var slot = 0; slot < _slots; slot++)
            {
                prices[slot] = request.Combine == "min" ? Math.Min(prices[slot], means[slot]) : prices[slot] + means[slot];
            }
        }

        var divisor = request.Combine == "mean" ? series.Length : 1;
        prices = Array.ConvertAll(prices, price => request.Scaled(price / divisor));
        Describe(notes);
        WarnOfGaps(notes);
        WarnOfMissing(notes);
        WarnOfOutliers(prices, notes);
        return prices;
    }

    private bool Covers(SourceDates dates, TraceNotes notes)
    {
        var earliest = Times.SlotsUp(dates.First) * Times.Slot;
        var firstHour = Times.Text(earliest);
        var ownFrom = $"Give this source a 'from' within its trace, such as {dates.Offer(dates.Aligned(To - _from) ?? earliest)}";
        if (dates.First > _from)
        {
            throw request.Error(
                "from",
                $"{Called(series.MaxBy(each => each.Start)!)} starts at {Times.Text(dates.First)}, "
                    + $"after slot 0 does at {Times.Text(_from)}",
                request.FollowsStart ? $"{ownFrom}, or set 'start' to {firstHour} or later"
                    : $"Set 'from' to {firstHour} or later{(request.Context.Start is null ? ", or leave it out" : "")}");
        }

        if (dates.Last < To)
        {
            var covered = Math.Max(0, (dates.Last - _from) / Times.Slot);
            var origin = request.StartedBy is { } other && other.Source.FullPath != request.Source.FullPath
                ? $", where {other.File} starts"
                : "";
            var earlier = request.FollowsStart ? "'start' or 'from'" : "'from'";
            notes.EndsEarly(covered, request.Error(
                "file",
                $"{Called(series.MinBy(each => each.End)!)} ends at {Times.Text(dates.Last)}, before the run does: it covers "
                    + $"{Wording.Number(covered)} of the {Wording.Count(_slots, "slot")} from {Times.Text(_from)}{origin}",
                covered > 0
                    ? $"Set 'slots' to at most {covered}, or use an earlier {earlier} or a longer trace"
                    : $"{ownFrom}, or use a longer trace"));
        }

        return dates.Last >= To;
    }

    private string Called(PriceSeries one) =>
        series.Length > 1 ? $"the series {Wording.Quote(one.Label)} of {request.File}" : request.File;

    private void Describe(TraceNotes notes)
    {
        notes.AddFact("series", series.Length);
        if (series[0].Label.Length > 0)
        {
            notes.AddFact("labels", Wording.List([.. series.Select(each => each.Label)]));
        }

        notes.AddFact("records", series.Sum(each => (long)each.Count));
        notes.AddFactIfAny("duplicates", series.Sum(each => (long)each.Duplicates));
        notes.AddFactIfAny("missing", series.Sum(each => (long)each.Missing.Length));
        notes.AddFact("span", $"{Times.Text(series.Max(each => each.Start))} to {Times.Text(series.Min(each => each.End))}");
        notes.AddFact("from", Times.Text(_from));
        var conflicts = series.Sum(each => (long)each.Conflicts);
        notes.WarnIf(
            conflicts > 0,
            $"at {Wording.Count(conflicts, "instant")} one series has several prices, and their {request.Combine} is taken.");
        notes.WarnIf(
            series.Any(each => each.FileChanges > 2 * table.Files),
            "the records of its files interleave in time and are read as one series. If each file is a series of its own, "
                + "name just one.");
    }

    private void WarnOfGaps(TraceNotes notes)
    {
        var gaps = series.SelectMany(each => each.Gaps(_from, To).Select(gap => (gap.Start, gap.Length, each.Label))).ToList();
        notes.AddFact("gaps", gaps.Count);
        if (gaps.Count > 0)
        {
            var (start, length, label) = gaps.MaxBy(gap => gap.Length);
            notes.AddFact("longestGapHours", Math.Round((double)length / Times.Slot, 1));
            notes.Warnings.Add(
                $"the run meets {Wording.Count(gaps.Count, "long gap")}, through which the last price is held. The longest is "
                + $"{Times.Hours(length)} from {Times.Text(start)}{(label.Length > 0 ? $" in {Wording.Quote(label)}" : "")}.");
        }
    }

    private void WarnOfMissing(TraceNotes notes)
    {
        var leading = series.Sum(each => each.Missing.Count(record => record.Ticks < each.Start));
        notes.WarnIf(
            leading > 0 && request.StartedBy == request,
            $"it begins with {Wording.Count(leading, "missing price")}, so the run starts at {Times.Text(_from)}.");
        var missing = series.SelectMany(each => each.Missing.Where(record => record.Ticks >= _from && record.Ticks < To))
            .ToList();
        if (missing.Count > 0)
        {
            notes.Warnings.Add(
                $"the run meets {Wording.Count(missing.Count, "missing price")}, where the one before is held. "
                + $"The first is at {table.PlaceOf(missing.MinBy(record => record.Ticks).Row)}.");
        }
    }

    private static void WarnOfOutliers(double[] prices, TraceNotes notes)
    {
        var sizes = prices.Select(Math.Abs).Order().ToArray();
        var usual = sizes[(sizes.Length - 1) * 3 / 4];
        notes.WarnIf(
            usual > 0 && sizes[^1] > OutlierFactor * usual,
            $"the price of slot {Array.FindIndex(prices, price => Math.Abs(price) == sizes[^1])} is over {OutlierFactor} times "
                + "the usual. Check that no decimal mark was lost.");
    }
}
