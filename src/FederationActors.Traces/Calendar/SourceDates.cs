using FederationActors.Traces.Tables;

namespace FederationActors.Traces.Calendar;

/// <summary>Where a dated source lies in time, in ticks of UTC.</summary>
/// <param name="From">The moment that is read as slot 0.</param>
/// <param name="First">Where its trace starts.</param>
/// <param name="Last">Where its prices end, or the last time in its log.</param>
internal sealed record SourceDates(long From, long First, long Last)
{
    /// <summary>The last moment up to the trace's start that has the time of day of <see cref="From"/>.</summary>
    public long AlignedBefore => FirstAligned(TimeSpan.TicksPerDay, First + 1) - TimeSpan.TicksPerDay;

    /// <summary>
    /// The first moment from which the trace lasts so long, and which has the weekday and the time of day of
    /// <see cref="From"/>, or failing that the time of day. Read from there, its busy hours meet those of other sources.
    /// </summary>
    public long? Aligned(long length) => new[] { 7 * TimeSpan.TicksPerDay, TimeSpan.TicksPerDay }
        .Select(period => (long?)FirstAligned(period, First))
        .FirstOrDefault(moment => moment + length <= Last);

    /// <summary>A moment to offer as <c>from</c>. Loads and prices follow the week, so a change of weekday is named.</summary>
    public string Offer(long moment) => Times.Text(moment)
        + (Weekday(moment) == Weekday(From) ? "" : $" (a {Weekday(moment)}, not a {Weekday(From)})");

    private static DayOfWeek Weekday(long ticks) => new DateTime(Math.Clamp(ticks, 0, DateTime.MaxValue.Ticks)).DayOfWeek;

    private long FirstAligned(long period, long earliest) => earliest + ((((From - earliest) % period) + period) % period);
}
