using System.Security;
using System.Text.RegularExpressions;

namespace FederationActors.Traces.Tables;

/// <summary>Instants as ticks of UTC, and the zones that lead to them.</summary>
internal static partial class Times
{
    public const long Slot = TimeSpan.TicksPerHour;

    public static string Text(long ticks) =>
        new DateTime(Math.Clamp(ticks, 0, DateTime.MaxValue.Ticks))
            .ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFF'Z'", CultureInfo.InvariantCulture);

    public static string Hours(long ticks) => string.Create(CultureInfo.InvariantCulture, $"{(double)ticks / Slot:#,0.#} h");

    /// <summary>The slots that a length of time fills, a part of one counting as a whole.</summary>
    public static long SlotsUp(long ticks) => (ticks + Slot - 1) / Slot;

    /// <summary>The ticks in one unit of a Unix time, if it is one from 1990 to 2096 in seconds or their thousandths.</summary>
    public static double? EpochUnit(double number) => number switch
    {
        >= 6.3e8 and < 4e9 => TimeSpan.TicksPerSecond,
        >= 6.3e11 and < 4e12 => TimeSpan.TicksPerMillisecond,
        >= 6.3e14 and < 4e15 => TimeSpan.TicksPerMicrosecond,
        >= 6.3e17 and < 4e18 => 0.01,
        _ => null,
    };

    /// <summary>A zone by its name, such as Europe/Berlin, or a fixed one such as +01:00.</summary>
    public static TimeZoneInfo? Zone(string name)
    {
        if (Fixed().Match(name) is { Success: true } match)
        {
            return TimeText.Parse($"2000-01-01T00:00{match.Groups[1].Value}")?.Offset is { } offset
                ? TimeZoneInfo.CreateCustomTimeZone(name, offset, name, name)
                : null;
        }

        try
        {
            return ZoneName().IsMatch(name) ? TimeZoneInfo.FindSystemTimeZoneById(name) : null;
        }
        catch (Exception error)
            when (error is TimeZoneNotFoundException or InvalidTimeZoneException or SecurityException or IOException)
        {
            return null;
        }
    }

    /// <summary>The instant of a time on the wall, or null if the clocks skipped it.</summary>
    public static Moment? Of(DateTime wall, TimeZoneInfo zone)
    {
        if (zone.IsAmbiguousTime(wall))
        {
            var offsets = zone.GetAmbiguousTimeOffsets(wall);
            return new(wall.Ticks - offsets.Max().Ticks, (offsets.Max() - offsets.Min()).Ticks);
        }

        return zone.IsInvalidTime(wall) ? null : new(wall.Ticks - zone.GetUtcOffset(wall).Ticks);
    }

    public static bool ChangesNear(long ticks, TimeZoneInfo zone) =>
        zone.GetUtcOffset(new DateTimeOffset(ticks - (2 * Slot), TimeSpan.Zero))
        != zone.GetUtcOffset(new DateTimeOffset(ticks + (2 * Slot), TimeSpan.Zero));

    /// <summary>
    /// The instant at which a period ends. Where the clocks change then, some write the time before the change, and some after.
    /// </summary>
    public static Moment? EndOf(DateTime wall, TimeZoneInfo zone) => (Of(wall.AddSeconds(-1), zone), Of(wall, zone)) switch
    {
        ({ Repeat: 0 } or null, { Repeat: > 0 } repeated) => repeated,
        ({ } before, _) => before with { Ticks = before.Ticks + TimeSpan.TicksPerSecond },
        (null, var after) => after,
    };

    [GeneratedRegex(@"\A(?:UTC|GMT)?([-+][0-9]{1,2}(?::?[0-9]{2})?)\z")]
    private static partial Regex Fixed();

    // "localtime" would make a result depend on the machine.
    [GeneratedRegex(@"\A(?!(?i:localtime))[A-Za-z][A-Za-z0-9/_+. -]*\z")]
    private static partial Regex ZoneName();
}

/// <summary>An instant in ticks of UTC.</summary>
/// <param name="Ticks">The first instant at which the clocks showed the time that was read.</param>
/// <param name="Repeat">How much later they showed it again, where they were put back; else 0.</param>
internal readonly record struct Moment(long Ticks, long Repeat = 0)
{
    public Moment SecondPass() => new(Ticks + Repeat);
}
