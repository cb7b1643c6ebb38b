namespace FederationActors.Traces.Tables;

/// <summary>Which part of a date such as 03/04/05 is written first.</summary>
internal enum DateOrder
{
    DayFirst,
    MonthFirst,
    YearFirst,
}

/// <summary>Tells the order of a column's dates from the dates themselves, and never guesses.</summary>
internal static class DateOrders
{
    /// <summary>What <c>dateOrder</c> calls each.</summary>
    public static string[] Names { get; } = ["day-first", "month-first", "year-first"];

    public static DateOrder? Named(string? name) => name is null ? null : (DateOrder)Names.IndexOf(name);

    /// <summary>At the first date that leaves the order open. Another column may give the time of day.</summary>
    public static DateOrder Detect(TraceTable table, int column, TimeText first, bool hasClocks)
    {
        // Nobody writes the month first with dots.
        var open = Enum.GetValues<DateOrder>().Where(order => order != DateOrder.MonthFirst || first.Mark != '.').ToList();
        if (first.Year >= 100)
        {
            return (open.Contains(DateOrder.MonthFirst) ? first.ProvenOrder : DateOrder.DayFirst)
                ?? table.LookAhead(row => TimeText.Parse(row[column].ToString())?.ProvenOrder)
                ?? throw table.Error(
                    column,
                    "could have the day or the month first, and no date in the file tells which",
                    "Set 'dateOrder' to day-first or month-first");
        }

        TimeText? previous = null;
        DateOrder? Narrow(TraceTable row)
        {
            if (TimeText.Parse(row[column].ToString()) is { Mark: not null, Year: < 100 } date)
            {
                hasClocks |= date.Clock?.Ticks > 0;
                open.RemoveAll(order =>
                    date.WallClock(order) is not { } wall || (hasClocks && LeapsAYear(previous?.WallClock(order), wall)));
                previous = date;
            }

            return open is [var only] ? only : null;
        }

        return table.LookAhead(Narrow) ?? throw table.Error(
            column,
            "has a two-digit year, and the file's dates do not tell its order",
            "Set 'dateOrder' to day-first, month-first or year-first");
    }

    // Rows with times of day go on to the next day, and not to the same day of the next year.
    private static bool LeapsAYear(DateTime? previous, DateTime next) => previous is { } before
        && (before.Month, before.Day) == (next.Month, next.Day) && Math.Abs(before.Year - next.Year) == 1;
}
