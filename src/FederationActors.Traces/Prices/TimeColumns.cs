using System.Text.RegularExpressions;
using FederationActors.Traces.Tables;

namespace FederationActors.Traces.Prices;

/// <summary>Tells which columns of a table of prices say when each one holds.</summary>
internal sealed partial class TimeColumns
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    private readonly TraceTable _table;
    private readonly ColumnNames _names;
    private readonly bool _wantsEnds;

    public TimeColumns(TraceTable table, PriceRequest request)
    {
        (_table, _names, _wantsEnds) = (table, table.Columns, request.StampsEnd is true);
        var labels = request.SeriesColumns(_names) ?? [];
        var (times, clocks) = (_names.All.Where(IsTime).ToArray(), _names.All.Where(IsClock).ToArray());
        var named = request.Source.Column(table, "time");
        var namedClock = named is { } column && !times.Contains(column) && times.Length > 0 && !table.Mostly(column, IsDate)
            ? named
            : null;
        Time = namedClock is null && named is not null ? named.Value : ChooseTime(request, times);
        if (namedClock is not null || !HasClock(Time))
        {
            var rest = _names.All.Except([Time, .. labels]).Where(each => !PriceColumns.MayHoldValues(_names, each)).ToArray();
            var hours = Array.FindAll(rest, each => IsHour(each) && ChangesWithinADay(each));
            var counts = Array.FindAll(rest, each => IsCount(each) && ChangesWithinADay(each));
            Clock = namedClock ?? First(Preferred(clocks)) ?? First(Preferred(hours)) ?? First(counts);
            Part = Clock is { } hour && hours.Contains(hour) && !clocks.Contains(hour)
                ? First(_names.All.Where(IsMinute)) ?? First(counts.Where(other => other != hour))
                : null;
        }

        Flag = First(_names.All.Where(IsFlag));
        All = [Time, .. times, .. clocks, .. new[] { Clock, Part, Flag }.OfType<int>()];
    }

    public int Time { get; }

    /// <summary>The time of day or the number of the hour, where <see cref="Time"/> holds only dates.</summary>
    public int? Clock { get; }

    /// <summary>The minute, or the number of the interval within the hour.</summary>
    public int? Part { get; }

    /// <summary>Marks the hour that repeats when clocks go back, or summer time.</summary>
    public int? Flag { get; }

    /// <summary>With those that only repeat what the others say.</summary>
    public int[] All { get; }

    public bool HasOnlyDates => Clock is null && !HasClock(Time);

    /// <summary>The number in <c>7</c>, <c>H07</c> or <c>HE 7</c>. A letter after it may mark the hour that repeats.</summary>
    public static int? Number(string cell) => Numbered().Match(cell) is { Success: true } match
        ? int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture)
        : null;

    // AEMO's two names do not say it.
    public bool IsEnd(int column) => EndWord().IsMatch(_names.Words(column))
        || (_names.Named("settlementDate", "intervalDatetime").Contains(column) && HasClock(column));

    public bool IsStart(int column) => StartWord().IsMatch(_names.Words(column));

    public bool IsMinute(int column) => _names.Named("minute", "min").Contains(column) && HoldsNumbers(column, 60);

    private static int? First(IEnumerable<int> columns) => columns.Cast<int?>().FirstOrDefault();

    private static bool IsDate(string cell) => TimeText.ParseDate(cell) is not null || TimeReader.IsEpoch(cell);

    private bool HasClock(int column) =>
        _table.Sample(column).Any(cell => TimeText.ParseDate(cell) is not { Clock: null or { Ticks: 0 } });

    private bool IsTime(int column) =>
        (_table.Mostly(column, cell => TimeText.Parse(cell) is not null) && !_names.Named("price", "spotPrice").Contains(column))
        || (_table.Mostly(column, IsDate) && (_table.Shape.Header is null || TimeWord().IsMatch(_names[column])));

    private bool IsClock(int column) => _table.Mostly(column, cell => TimeText.ParseClock(cell) is not null);

    // By its name, by cells such as H01, or by counting through a day.
    private bool IsHour(int column) => HoldsNumbers(column, 25) && (HourWord().IsMatch(_names.Words(column))
        || _table.Mostly(column, cell => char.IsLetter(cell[0])) || CountsThroughADay(column));

    private bool ChangesWithinADay(int column)
    {
        var firstOfDay = new Dictionary<string, string>();
        return _table.LookAhead<bool>(row => row[Time].ToString() is var day && !firstOfDay.TryAdd(day, row[column].ToString())
            && !row[column].SequenceEqual(firstOfDay[day]) ? true : null) is true;
    }

    private bool CountsThroughADay(int column) =>
        _table.Sample(column).Select(Number).Take(25).ToList() is [0 or 1, ..] and { Count: 25 } numbers
        && numbers.Index().All(each => each.Item == numbers[0] + (each.Index % 24));

    private bool IsCount(int column) => CountWord().IsMatch(_names.Words(column)) && HoldsNumbers(column, 300);

    private bool HoldsNumbers(int column, int most) => _table.Mostly(column, cell => Number(cell) <= most);

    private bool IsFlag(int column) => FlagWord().IsMatch(_names.Words(column))
        && _table.Sample(column).All(cell => Cells.ParseFlag(cell) is not null);

    private int[] Preferred(int[] columns) =>
        Array.FindAll(columns, column => IsEnd(column) == _wantsEnds) is { Length: > 0 } some ? some : columns;

    private int ChooseTime(PriceRequest request, int[] times)
    {
        var found = times.Length > 0 ? times : [.. _names.All.Where(column => TimeWord().IsMatch(_names[column])).Take(1)];
        int[] Timed(int[] columns) =>
            Array.FindAll(columns, column => _table.Sample(column).Any(cell => TimeText.ParseDate(cell) is not { Clock: null }));
        var preferred = Preferred(found.Any(HasClock) && !Preferred(found).Any(HasClock) ? [.. found.Where(HasClock)] : found);
        var timed = Timed(preferred);
        var certain = Array.FindAll(timed, column => FirstInstant(column) is not null);
        return (certain.Length > 0 ? [.. certain.DistinctBy(FirstInstant)] : timed.Length > 0 ? timed : preferred) switch
        {
            [var only] => only,
            [] => throw request.Error(
                "file",
                $"no column of {request.File} holds times or is named 'slot'; its columns are {_names.List(_names.All)}",
                "Name the column with 'time'; or, if the rows are the slots in their order, set 'format' to tidy"),
            var several => throw request.Error(
                "file",
                $"{request.File} has several time columns: {_names.List(several)}",
                "Choose the start of each price with 'time'"),
        };
    }

    /// <summary>The second of a column's first time, if that needs no local zone to be known.</summary>
    private long? FirstInstant(int column)
    {
        var cell = _table.Sample(column).First();
        if (NumberText.Parse(cell).WithPoint is { } number)
        {
            return (long?)(number * Times.EpochUnit(number) / TimeSpan.TicksPerSecond)
                + (DateTime.UnixEpoch.Ticks / TimeSpan.TicksPerSecond);
        }

        var written = TimeText.Parse(cell);
        var offset = written?.Offset ?? (ZoneChoice.Stated(_names, column) == "UTC" ? TimeSpan.Zero : null);
        return (written?.WallClock(written.ProvenOrder ?? DateOrder.DayFirst) - offset)?.Ticks / TimeSpan.TicksPerSecond;
    }

    [GeneratedRegex(@"time|dat[aeu]|epoch|unix|zeit|hour|start|\A(ts|t|when)\z", Options)]
    private static partial Regex TimeWord();

    [GeneratedRegex(@"\A(?:(?:h|he|hr|hour)[ _]?)?([0-9]{1,3})(?:\.0)? ?[abx*]?\z", Options)]
    private static partial Regex Numbered();

    // "To" counts only as the last word before a zone, since a time may also be "converted to UTC".
    [GeneratedRegex(
        @" (he|ende|(hour|hr|interval|period|time)?end(ing)?(time|date)?) "
        + @"|(?<!converted|adjusted|set) (to|bis|until|till) ((utc|gmt|ces?t|local|time|date) )*\z")]
    private static partial Regex EndWord();

    [GeneratedRegex(" (hb|from|von|(hour)?(start|begin)[a-z]*) ")]
    private static partial Regex StartWord();

    [GeneratedRegex(
        @" (hours?|hr|h[eb]|hour(end|begin)[a-z]*|stunde|heure|h?ora|uur|timme|tunti|godzina|hodina) |\A (h|time) \z")]
    private static partial Regex HourWord();

    [GeneratedRegex(@" (period[eo]?|interval|quarter|qh|sp|ptu|isp) (id |no |number )?\z")]
    private static partial Regex CountWord();

    [GeneratedRegex(" (repeat[a-z]*|duplicate|dst|dstflag|daylight|summer) ")]
    private static partial Regex FlagWord();
}
