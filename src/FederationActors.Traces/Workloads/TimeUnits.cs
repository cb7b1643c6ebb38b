using FederationActors.Traces.Tables;

namespace FederationActors.Traces.Workloads;

/// <summary>The units in which a job table may count time.</summary>
internal static class TimeUnits
{
    private static readonly (string Name, double Ticks, string[] Words)[] All =
    [
        ("nanoseconds", 0.01, ["ns", "nanos"]),
        ("microseconds", TimeSpan.TicksPerMicrosecond, ["us", "µs", "usec", "micros"]),
        ("milliseconds", TimeSpan.TicksPerMillisecond, ["ms", "msec", "millis"]),
        ("seconds", TimeSpan.TicksPerSecond, ["s", "sec", "secs", "second"]),
        ("minutes", TimeSpan.TicksPerMinute, ["min", "mins", "minute"]),
        ("hours", TimeSpan.TicksPerHour, ["h", "hr", "hrs", "hour", "slot", "slots"]),
        ("days", TimeSpan.TicksPerDay, ["day"]),
    ];

    public static string[] Names { get; } = Array.ConvertAll(All, unit => unit.Name);

    /// <summary>The ticks in the unit that the user sets, or else in the one that the column's name gives.</summary>
    public static double? Of(TraceTable table, int column, string? setting) => All
        .Where(unit => setting is null ? table.Columns.HasWord(column, [unit.Name, .. unit.Words]) : unit.Name == setting)
        .Select(unit => (double?)unit.Ticks)
        .FirstOrDefault();

    public static string NameOf(double ticks) => Array.Find(All, unit => unit.Ticks == ticks).Name;

    /// <summary>A cell's number as ticks.</summary>
    public static long Ticks(TraceTable table, int column, double number, double unit) => Math.Abs(number * unit) < 3e18
        ? (long)Math.Round(number * unit)
        : throw table.Error(column, "is too large for a time", "Correct the cell, or check the unit");
}
