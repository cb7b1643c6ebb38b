using System.Text.RegularExpressions;

namespace FederationActors.Traces.Tables;

/// <summary>A time as it is written, before the order of day and month and the zone are known.</summary>
/// <param name="Year">Below 100 if it has two digits.</param>
/// <param name="First">The month if <paramref name="Mark"/> is null; else whichever of day and month is written first.</param>
/// <param name="Second">The other of the two.</param>
/// <param name="Mark">What stands between day and month where their order is open.</param>
/// <param name="Clock">The time of day, if one is written.</param>
/// <param name="Offset">From UTC, if one is written.</param>
internal sealed partial record TimeText(int Year, int First, int Second, char? Mark, TimeSpan? Clock, TimeSpan? Offset)
{
    private const string DatePattern = @"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\ )?(?:"
        + @"(?<year>[0-9]{4})[-/.](?<a>[0-9]{1,2})[-/.](?<b>[0-9]{1,2})"
        + @"|(?<year>[12][0-9]{3})(?<a>[0-9]{2})(?<b>[0-9]{2})(?=T)"
        + @"|(?<a>[0-9]{1,2})(?<mark>[-/.])(?<b>[0-9]{1,2})\k<mark>(?<year>[0-9]{4}|[0-9]{2})"
        + @"|(?<b>[0-9]{1,2})[-.\ ]+(?<month>[a-z]{3,9})[-.,\ ]+(?<year>[0-9]{4}|(?<=-)[0-9]{2})"
        + @"|(?<month>[a-z]{3,9})\.?\ (?<b>[0-9]{1,2}),?\ (?<year>[0-9]{4}))";

    private const string ClockPattern = @"(?<hour>[0-9]{1,2})"
        + @"(?::(?<minute>[0-9]{2})(?::(?<second>[0-9]{2})(?:[.,](?<part>[0-9]+))?)?"
        + @"|(?<=T[0-9]{2})(?:(?<minute>[0-9]{2})(?<second>[0-9]{2})?)?|(?=\s?[ap]m|\s[-–]\s[0-9]{1,2}\z))"
        + @"(?:\s?(?<half>[ap])m)?";

    // "00:00 - 01:00" is a period, and "00:00-01:00" or "00:00 -01:00" a time with an offset.
    private const string ZonePattern = @"\s?\(?(?:(?<zone>[a-z]{3,4}|z)"
        + @"|(?:utc|gmt)?(?<sign>[-+])(?<hours>[0-9]{1,2})(?::?(?<minutes>[0-9]{2}))?(?:\ utc)?)\)?";

    private const string PeriodEndPattern = @"(?<=:.*)\s[-–]\s[0-9a-z].*:.*|\s[-–]\s[0-9./-]{6,}|(?<=\s[0-9]+)\s[-–]\s[0-9]{1,2}";

    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;

    private static readonly string[] Months = CultureInfo.InvariantCulture.DateTimeFormat.MonthNames;

    // Left out are abbreviations that mean several things, such as CST and IST. In lower case, "west" is a label.
    private static readonly Dictionary<string, int> HoursOfZone = new (int Hours, string Names)[]
    {
        (0, "Z z UTC utc GMT WET"), (1, "CET MEZ WEST"), (2, "CEST MESZ EET"), (3, "EEST"), (9, "JST KST"),
        (-4, "EDT"), (-5, "EST CDT"), (-6, "MDT"), (-7, "MST PDT"), (-8, "PST"),
    }.SelectMany(zone => zone.Names.Split(' ').Select(name => (name, zone.Hours))).ToDictionary(StringComparer.Ordinal);

    /// <summary>The order of day and month, if this date can have only one.</summary>
    public DateOrder? ProvenOrder =>
        Mark is null || First > 12 == Second > 12 ? null : First > 12 ? DateOrder.DayFirst : DateOrder.MonthFirst;

    /// <summary>A date, perhaps with a time and an offset. Of a period it takes the start.</summary>
    public static TimeText? Parse(string cell)
    {
        if (cell.Length is < 6 or > 100 || Whole().Match(cell) is not { Success: true, Groups: var parts })
        {
            return null;
        }

        var month = parts["month"].Success
            ? Array.FindIndex(Months, name => name.StartsWith(parts["month"].Value, StringComparison.OrdinalIgnoreCase)) + 1
            : Number(parts["a"]);
        var (clock, offset) = (parts["hour"].Success ? ClockOf(parts) : null, OffsetOf(parts));
        var broken = (parts["hour"].Success && clock is null)
            || ((parts["zone"].Success || parts["sign"].Success) && offset is null);
        return broken || month == 0
            ? null
            : new(
                Number(parts["year"]),
                month,
                Number(parts["b"]),
                parts["mark"].Success ? parts["mark"].Value[0] : null,
                clock,
                offset);
    }

    /// <summary>A time of day that has a column of its own. Of a period it takes the start.</summary>
    public static TimeSpan? ParseClock(string cell)
    {
        if (HourRange().Match(cell) is not { Success: true, Groups: var range })
        {
            return ClockAlone().Match(cell) is { Success: true } match ? ClockOf(match.Groups) : null;
        }

        // The hours around a change of the clocks may be written as 01 - 03 and 02 - 02.
        var (from, to) = (Number(range["from"]), Number(range["to"]));
        return from < 24 && to <= 24 && (to - from + 24) % 24 <= (from < 4 ? 2 : 1) ? TimeSpan.FromHours(from) : null;
    }

    /// <summary>For a column that is known to hold dates, where 20240131 is one too.</summary>
    public static TimeText? ParseDate(string cell) =>
        Parse(cell is ['1', '9', _, _, _, _, _, _] or ['2', '0', _, _, _, _, _, _] && cell.All(char.IsAsciiDigit)
            ? $"{cell[..4]}-{cell[4..6]}-{cell[6..]}"
            : cell);

    /// <summary>Whether a time, or a time of day, is written with both its ends.</summary>
    public static bool IsPeriod(string cell) => ParseClock(cell) is not null
        ? cell.AsSpan().ContainsAny('-', '–')
        : Parse(cell) is not null && PeriodEnd().IsMatch(cell);

    /// <summary>The time on the wall, or null if there is no such date. The order counts only where it is open.</summary>
    public DateTime? WallClock(DateOrder order = DateOrder.MonthFirst)
    {
        var (year, month, day) = Mark is null || order == DateOrder.MonthFirst ? (Year, First, Second)
            : order == DateOrder.DayFirst ? (Year, Second, First)
            : (First, Second, Year);
        year += year < 70 ? 2000 : year < 100 ? 1900 : 0;
        return year is >= 1900 and <= 2200 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateTime(year, month, day) + (Clock ?? TimeSpan.Zero)
            : null;
    }

    private static TimeSpan? ClockOf(GroupCollection parts)
    {
        var (hour, minute, second) = (Number(parts["hour"]), Number(parts["minute"]), Number(parts["second"]));
        var fraction = parts["part"].Success
            ? long.Parse(parts["part"].Value.PadRight(7, '0').AsSpan(0, 7), CultureInfo.InvariantCulture)
            : 0;
        var half = parts["half"].Value;
        var hours = half.Length == 0 ? hour : (hour % 12) + (half is "p" or "P" ? 12 : 0);
        var clock = new TimeSpan(hours, minute, second) + TimeSpan.FromTicks(fraction);
        return minute < 60 && second <= 60 && clock <= TimeSpan.FromDays(1) && (half.Length == 0 || hour <= 12) ? clock : null;
    }

    private static TimeSpan? OffsetOf(GroupCollection parts)
    {
        if (!parts["sign"].Success)
        {
            return HoursOfZone.TryGetValue(parts["zone"].Value, out var hours) ? TimeSpan.FromHours(hours) : null;
        }

        var offset = new TimeSpan(Number(parts["hours"]), Number(parts["minutes"]), 0);
        return offset > TimeSpan.FromHours(14) ? null : parts["sign"].Value == "-" ? -offset : offset;
    }

    private static int Number(Group digits) => digits.Success ? int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex($@"\A{DatePattern}(?:(?:T|_|,?\s+){ClockPattern}(?:{ZonePattern})?)?(?:{PeriodEndPattern})?\z", Options)]
    private static partial Regex Whole();

    [GeneratedRegex($@"\A{ClockPattern}(?:\s?[-–]\s?[0-9].*|\s?(?:dst|[*x]))?\z", Options)]
    private static partial Regex ClockAlone();

    [GeneratedRegex(@"\A(?<from>[0-9]{1,2})[abh]?\s?[-–]\s?(?<to>[0-9]{1,2})[abh]?\z", Options)]
    private static partial Regex HourRange();

    [GeneratedRegex(PeriodEndPattern, Options)]
    private static partial Regex PeriodEnd();
}
