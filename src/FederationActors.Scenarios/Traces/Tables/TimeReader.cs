namespace FederationActors.Scenarios;

/// <summary>Reads one column of a table's current row as an instant.</summary>
internal sealed class TimeReader(TraceTable table, int column, TraceRequest request)
{
    private const string Example = "Write times as 2024-01-31T13:00:00Z, or remove the row if it is not data";
    private const string AsSlots = "If it counts hours from 0, name the column 'slot'; else write times as 2024-01-31T13:00:00Z";

    private bool? _dayFirst = request.DayFirst;
    private string? _lastText;
    private Moment? _last;

    /// <summary>The column with the time of day, where the date stands alone.</summary>
    public int? ClockColumn { get; init; }

    /// <summary>The format's zone, for when neither the file nor the scenario names one.</summary>
    public string? UsualZone { get; init; }

    /// <summary>Whether the format always writes the day before the month.</summary>
    public bool UsuallyDayFirst { get; init; }

    /// <summary>The zone that was applied; null while every time has had an offset.</summary>
    public TimeZoneInfo? Zone { get; private set; }

    public static bool IsEpoch(string cell) =>
        NumberText.Parse(cell).WithPoint is { } number && Times.EpochUnit(number) is not null;

    /// <summary>Null if the clocks skipped this time.</summary>
    public Moment? Read()
    {
        // Rows of many series follow each other with one time.
        if (ClockColumn is not null || _lastText is null || !table[column].SequenceEqual(_lastText))
        {
            _lastText = table[column].ToString();
            _last = TimeText.Parse(_lastText) is { } written ? Resolve(written) : Epoch(_lastText);
        }

        return _last;
    }

    public InputException Skipped() => table.Error(
        column,
        $"never came in {Zone?.Id}, where the clocks went forward then",
        "Set 'timeZone' to the file's zone, or to a fixed one such as +01:00");

    /// <summary>Says so if the file's own zone was used in place of the scenario's.</summary>
    public IEnumerable<string> Warnings() =>
        request.TimeZone is { } set && Zone is { } used && Enumerable.Range(1, 12).Select(month => new DateTime(2024, month, 15))
            .Any(day => set.GetUtcOffset(day) != used.GetUtcOffset(day))
            ? [$"timeZone {set.Id} is not used, because column {table.Columns.Quote(column)} names its own zone."]
            : [];

    private Moment? Resolve(TimeText written)
    {
        if (ClockColumn is { } clock)
        {
            written = written with
            {
                Clock = TimeText.ParseClock(table[clock].ToString())
                    ?? throw table.Error(clock, "is not a time of day", "Write it as 13:00"),
            };
        }

        var dayFirst = written.Mark is not null && (_dayFirst ??= SettleOrder(written));
        var wall = written.OnTheWall(dayFirst) ?? throw (written.OnTheWall(!dayFirst) is null
            ? table.Error(column, "is not a date from 1900 to 2200", "Correct the cell")
            : table.Error(
                column,
                $"is not a date with the {(dayFirst ? "day" : "month")} first, as the others are read",
                "Set 'dateOrder' to day-first or month-first; if a spreadsheet has mixed the two, "
                    + "use the file as it was downloaded"));
        return written.Offset is { } offset
            ? new(wall.Ticks - offset.Ticks)
            : Times.Of(wall, Zone ??= ZoneChoice.For(table, column, request, UsualZone));
    }

    private bool SettleOrder(TimeText written)
    {
        const string Mend = "Set 'dateOrder' to day-first or month-first";
        if (written.Year < 100 && !UsuallyDayFirst)
        {
            throw table.Error(column, "has a two-digit year, so its order cannot be told", Mend);
        }

        return UsuallyDayFirst || written.Mark == '.' || (written.DayFirst
            ?? table.LookAhead(row => TimeText.Parse(row[column].ToString())?.DayFirst)
            ?? throw table.Error(column, "could have the day or the month first, and no date in the file tells which", Mend));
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
