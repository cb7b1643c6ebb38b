using FederationActors.Traces.Tables;

namespace FederationActors.Traces.Prices;

/// <summary>
/// The periods of a day by their numbers: hours, or half hours and less. On a day when the clocks change, some publishers
/// number them by the clock and others count them, so the whole file is looked at first.
/// </summary>
internal sealed class NumberedPeriods
{
    private readonly TraceTable _table;
    private readonly int _date;
    private readonly int _column;
    private readonly int? _part;
    private readonly int _first;
    private readonly long _length;
    private readonly int _parts = 1;
    private readonly Dictionary<string, List<int>> _numbersOfDay = [];

    /// <summary>The numbers are in the clock column. The user or its name may say whether they end their periods.</summary>
    public NumberedPeriods(TraceTable table, TimeColumns columns, PriceRequest request, bool? ends)
    {
        (_table, _date, _column, _part) = (table, columns.Time, columns.Clock!.Value, columns.Part);
        var parts = new HashSet<int>();
        table.LookAhead<bool>(row =>
        {
            var day = row[_date].ToString();
            var numbers = _numbersOfDay.TryGetValue(day, out var known) ? known : _numbersOfDay[day] = [];
            var number = NumberIn(row, _column);
            numbers.AddRange(numbers.Contains(number) ? [] : [number]);
            parts.Add(_part is { } part ? NumberIn(row, part) : 1);
            return null;
        });
        var (least, most) = (_numbersOfDay.Values.Min(day => day.Min()), _numbersOfDay.Values.Max(day => day.Max()));
        var perDay = most <= 25 && (most >= 23 || !table.Columns.HasWord(_column, "period", "interval", "quarter"))
            ? 24
            : Array.Find([48, 96, 288], count => Math.Abs(most - count) <= count / 24);
        if (perDay == 0 || parts.Min() != 1 || (_parts = parts.Max()) is not (1 or 2 or 4 or 6 or 12))
        {
            throw request.Error(
                "file",
                $"the length of the periods in column {table.Columns.Quote(perDay == 0 ? _column : _part!.Value)} cannot be told",
                "Use a file of whole days, or write times as 2024-01-31T13:00:00Z");
        }

        Ends = ends ?? (least > 0 && (most >= perDay || _part is not null || perDay > 24 ? true : throw request.Error(
            "file",
            $"the hours in column {table.Columns.Quote(_column)} could count from 0 or from 1",
            "Set 'stamps' to end if hour 1 starts at midnight, or to start if it starts at 01:00")));
        (_first, _length) = (Ends ? 1 : 0, TimeSpan.TicksPerDay / perDay);
    }

    public bool Ends { get; }

    /// <summary>Whether hour 25 was taken as a day's last, where it could also be the repeated one.</summary>
    public bool GuessedLastHour { get; private set; }

    /// <summary>The start of the current row's period, or null if the clocks skipped it.</summary>
    public Moment? Start(DateTime day, TimeZoneInfo zone)
    {
        var (index, perDay) = (NumberIn(_table, _column) - _first, TimeSpan.TicksPerDay / _length);
        var within = _part is { } part ? (NumberIn(_table, part) - 1) * _length / _parts : 0;
        var midnight = Times.EndOf(day, zone)?.Ticks ?? 0;
        var inDay = (Times.EndOf(day.AddDays(1), zone)?.Ticks - midnight) / _length;
        if (index >= Math.Max(perDay, inDay ?? 0))
        {
            throw _table.Error(
                _column,
                $"is past the end of that day in {zone.Id}",
                index < perDay + (perDay / 24) && Ends
                    ? "If the clocks went back then, set 'timeZone' to the file's zone"
                    : "Correct the cell, or check 'stamps' and 'timeZone'");
        }

        if (inDay != perDay && _numbersOfDay[_table[_date].ToString()] is var numbers && IsCounted(numbers, perDay, inDay))
        {
            // California numbers the repeated hour 25, and only the order of the rows can show that.
            if (inDay == 25 && numbers.IndexOf(25) is var at and > 0 and < 24 && numbers.Count == 25)
            {
                return index == 24
                    ? OnTheClock(day, Math.Min(numbers[at - 1], numbers[at + 1]) - _first, within, zone)?.SecondPass()
                    : OnTheClock(day, index, within, zone) is { } once ? once with { Repeat = 0 } : null;
            }

            GuessedLastHour |= inDay == 25 && zone.BaseUtcOffset.Hours < -2;
            return new(midnight + (index * _length) + within);
        }

        return OnTheClock(day, index, within, zone);
    }

    private static int NumberIn(TraceTable row, int column) => TimeColumns.Number(row[column].ToString())
        ?? throw row.Error(column, "is not the number of an hour or period", "Correct the cell, or remove the row");

    // By the clock, a short day skips a number and a long day repeats one.
    private bool IsCounted(List<int> numbers, long perDay, long? inDay) => inDay > perDay
        ? numbers.Max() - _first >= perDay
        : numbers.Max() - _first + 1 == numbers.Count && numbers.Count <= inDay;

    private Moment? OnTheClock(DateTime day, int index, long within, TimeZoneInfo zone) => Ends && _part is null
        ? Times.EndOf(day.AddTicks((index + 1) * _length), zone) is { } end ? end with { Ticks = end.Ticks - _length } : null
        : Times.Of(day.AddTicks((index * _length) + within), zone);
}
