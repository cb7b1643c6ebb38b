using FederationActors.Core;
using FederationActors.Traces.Tables;

namespace FederationActors.Traces.Prices;

/// <summary>
/// A row's price, which is NaN if it is missing. <paramref name="Repeat"/> is as in <see cref="Moment"/>, and
/// <paramref name="Flag"/> is the row's own word on the hour that repeats.
/// </summary>
internal readonly record struct PriceRecord(long Ticks, long Repeat, double Price, RowPlace Row, bool? Flag = null);

/// <summary>One series in the order of time, with one price for each instant. A price holds until the next.</summary>
internal sealed class PriceSeries
{
    private readonly List<long> _times = [];
    private readonly List<double> _prices = [];

    /// <param name="label">What tells it from the others in its file.</param>
    /// <param name="records">At their instants, with at least one price.</param>
    /// <param name="ends">Whether those instants end their periods.</param>
    /// <param name="resolve">Gives the price of an instant whose records disagree.</param>
    public PriceSeries(string label, List<PriceRecord> records, bool ends, Func<PriceRecord[], double> resolve)
    {
        Label = label;
        var placed = ends ? PeriodEnds.ToStarts(records) : records;
        var sorted = placed.Where(record => !double.IsNaN(record.Price)).OrderBy(record => record.Ticks).ToArray();
        var rowsPerInstant = new Lazy<int>(() => RowsPerInstant(sorted));
        var previousFile = sorted[0].Row.File;
        for (int start = 0, end = 0; start < sorted.Length; start = end)
        {
            var (first, agree) = (sorted[start], true);
            for (; end < sorted.Length && sorted[end].Ticks == first.Ticks; end++)
            {
                agree &= sorted[end].Price == first.Price;
            }

            _times.Add(first.Ticks);
            _prices.Add(agree ? first.Price : resolve(Conflicting(sorted[start..end], rowsPerInstant)));
            Conflicts += agree ? 0 : 1;
            FileChanges += first.Row.File == previousFile ? 0 : 1;
            previousFile = first.Row.File;
        }

        Duplicates = sorted.Length - _times.Count;
        Missing = [.. placed.Where(record => double.IsNaN(record.Price) && _times.BinarySearch(record.Ticks) < 0)];
        (End, LongGap) = Cadence();
        End = ends ? records.Where(record => !double.IsNaN(record.Price)).Max(record => record.Ticks) : End;
    }

    public string Label { get; }

    public long Start => _times[0];

    /// <summary>The last record, or one interval after it if records come at even intervals.</summary>
    public long End { get; }

    /// <summary>How far apart records must be for some to seem lost.</summary>
    public long LongGap { get; }

    public int Count => _times.Count;

    public int Duplicates { get; }

    /// <summary>The instants that had several prices.</summary>
    public int Conflicts { get; }

    /// <summary>How often the next record comes from another file.</summary>
    public int FileChanges { get; }

    public PriceRecord[] Missing { get; }

    /// <summary>The long gaps that reach into a period.</summary>
    public IEnumerable<(long Start, long Length)> Gaps(long from, long to) => _times.Zip(_times.Skip(1))
        .Where(step => step.Second - step.First > LongGap && step.Second > from && step.First < to)
        .Select(step => (step.First, step.Second - step.First));

    /// <summary>The time-weighted mean in each slot. The series must cover them all.</summary>
    public double[] Means(long from, int slots)
    {
        var means = new double[slots];
        var at = Search.First(Count, index => _times[index] > from) - 1;
        for (var slot = 0; slot < slots; slot++)
        {
            var (now, end) = (from + (slot * Times.Slot), from + ((slot + 1L) * Times.Slot));
            at += at + 1 < Count && _times[at + 1] == now ? 1 : 0;

            // Summing the changes, and not the prices, keeps a price that holds all slot exact.
            means[slot] = _prices[at];
            for (; at + 1 < Count && _times[at + 1] < end; at++)
            {
                means[slot] += (_prices[at + 1] - _prices[at]) * ((double)(end - _times[at + 1]) / Times.Slot);
            }
        }

        return means;
    }

    // A row that repeats another's price is a copy, unless instants regularly have so many, as for the quarters of an hour.
    private static PriceRecord[] Conflicting(PriceRecord[] rows, Lazy<int> usual) =>
        rows.Length == usual.Value ? rows : [.. rows.DistinctBy(record => record.Price)];

    private static int RowsPerInstant(PriceRecord[] records)
    {
        var counts = records.CountBy(record => record.Ticks).Select(instant => instant.Value).ToList();
        var (usual, instants) = counts.CountBy(count => count).MaxBy(pair => pair.Value);
        return instants > 1 && instants >= 0.9 * counts.Count ? usual : 0;
    }

    // A log of price changes can be quiet for a day and be whole; a table at even intervals cannot.
    private (long End, long LongGap) Cadence()
    {
        var steps = _times.Zip(_times.Skip(1), (earlier, later) => later - earlier).ToList();
        var (usual, count) = steps.CountBy(step => step).DefaultIfEmpty().MaxBy(pair => (pair.Value, -pair.Key));
        var isOnGrid = usual % TimeSpan.TicksPerMinute == 0 && steps.TrueForAll(step => step % usual == 0);
        var isEven = 2 * count > steps.Count || isOnGrid;
        var last = steps.Count > 0 ? steps.TakeLast(3).Min() : 0;
        var hasInterval = isEven && last > 0 && TimeSpan.TicksPerDay % last == 0 && last <= usual;
        var longGap = isEven && count > 1 ? 3 * Math.Max(Times.Slot, usual) : 36 * Times.Slot;
        return (_times[^1] + (hasInterval ? last : 0), longGap);
    }
}
