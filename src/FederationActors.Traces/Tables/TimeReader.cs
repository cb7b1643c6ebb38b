using FederationActors.Core;

namespace FederationActors.Traces.Tables;

/// <summary>Reads one column of a table's current row as an instant.</summary>
internal sealed class TimeReader(TraceTable table, int column, TraceRequest request)
{
    private const string Example = "Write times as 2024-01-31T13:00:00Z, or remove the row if it is not data";
    private const string AsSlots = "If it counts hours from 0, name the column 'slot'; else write times as 2024-01-31T13:00:00Z";

    private DateOrder? _order = DateOrders.Named(request.Source["dateOrder"]);
    private string? _lastText;
    private Moment? _last;

    /// <summary>The column with the time of day, where the date stands alone. The caller reads it.</summary>
    public int? ClockColumn { get; init; }

    /// <summary>The format's zone, for when neither the file nor the user names one.</summary>
    public string? UsualZone { get; init; }

    /// <summary>The order in which the format writes dates, if it has one.</summary>
    public DateOrder? UsualOrder { get; init; }

    /// <summary>The zone that was applied; null while every time has had an offset.</summary>
    public TimeZoneInfo? Zone { get; private set; }

    private int ZoneColumn => ClockColumn is { } clock && ZoneChoice.IsMentioned(table.Columns, clock) ? clock : column;

    public static bool IsEpoch(string cell) =>
        NumberText.Parse(cell).WithPoint is { } number && Times.EpochUnit(number) is not null;

    /// <summary>Null if the clocks skipped this time.</summary>
    public Moment? Read()
    {
        // Rows of many series follow each other with one time.
        if (_lastText is null || !table[column].SequenceEqual(_lastText))
        {
            _lastText = table[column].ToString();
            _last = Written() is not var (wall, offset) ? Epoch(_lastText)
                : offset is { } ahead ? new(wall.Ticks - ahead.Ticks)
                : Times.Of(wall, ChooseZone());
        }

        return _last;
    }

    /// <summary>The time on the wall and its offset, or null if the cell holds no date.</summary>
    public (DateTime Wall, TimeSpan? Offset)? Written()
    {
        if (TimeText.ParseDate(table[column].ToString()) is not { } written)
        {
            return null;
        }

        var order = written.Mark is null ? DateOrder.MonthFirst
            : _order ??= UsualOrder ?? DateOrders.Detect(table, column, written, ClockColumn is not null);
        var wall = written.WallClock(order) ?? throw (Enum.GetValues<DateOrder>().All(other => written.WallClock(other) is null)
            ? table.Error(column, "is not a date from 1900 to 2200", "Correct the cell")
            : table.Error(
                column,
                $"is not a date with the {order.ToString()[..^"First".Length].ToLowerInvariant()} first, as the others are read",
                "Set 'dateOrder' to day-first or month-first; if a spreadsheet has mixed the two, "
                    + "use the file as it was downloaded"));
        return (wall, written.Offset);
    }

    public TimeZoneInfo ChooseZone() => Zone ??= ZoneChoice.For(table, ZoneColumn, request, UsualZone);

    public InputException Skipped() => table.Error(
        ClockColumn ?? column,
        $"never came in {Zone?.Id}, where the clocks went forward then",
        "Set 'timeZone' to the file's zone, or to a fixed one such as +01:00");

    /// <summary>Tells the zone, and warns if the file's own was used in place of the user's.</summary>
    public void Describe(TraceNotes notes)
    {
        notes.AddFact("timeZone", Zone?.Id ?? "as written");
        if (request.TimeZone is { } set && Zone is { } used && Enumerable.Range(1, 12)
            .Select(month => new DateTime(2024, month, 15)).Any(day => set.GetUtcOffset(day) != used.GetUtcOffset(day)))
        {
            notes.Warnings.Add(
                $"timeZone {set.Id} is not used, because column {table.Columns.Quote(ZoneColumn)} names its own zone.");
        }
    }

    private Moment Epoch(string text)
    {
        if (!NumberText.IsNumber(text))
        {
            throw table.Error(column, "is not a time", Example);
        }

        table.Numbers.RefuseRounded(column);
        var number = table.Numbers.Required(column);
        var isRunTogether = text is ['2', '0', _, _, _, _, _, _, _, _]
            && DateTime.TryParseExact(text, "yyyyMMddHH", CultureInfo.InvariantCulture, DateTimeStyles.None, out _);
        return Times.EpochUnit(number) is { } unit && !isRunTogether
            ? new(
                DateTime.UnixEpoch.Ticks
                    + ((long)Math.Round(number * unit / TimeSpan.TicksPerMillisecond) * TimeSpan.TicksPerMillisecond))
            : throw (number is > 20_000 and < 80_000
                ? table.Error(
                    column, "looks like a spreadsheet's day number", "Format the column as date and time, and save it again")
                : table.Error(column, "is neither a date nor clearly a Unix time", number < 20_000 ? AsSlots : Example));
    }
}
