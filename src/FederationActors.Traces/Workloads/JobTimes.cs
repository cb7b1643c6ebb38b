using FederationActors.Core.Text;
using FederationActors.Traces.Tables;

namespace FederationActors.Traces.Workloads;

/// <summary>Reads a job table's submit, start or end: dates, or numbers that count from any origin.</summary>
internal sealed class JobTimes
{
    private readonly TraceTable _table;
    private readonly int _column;
    private readonly TimeReader? _dates;
    private long _repeated;

    /// <summary>Starts and ends are read as the submit times are. The usual unit is that of the table's publisher.</summary>
    public JobTimes(TraceTable table, int column, ArrivalRequest request, JobTimes? submit = null, string? usualUnit = null)
    {
        (_table, _column) = (table, column);
        if (submit is null ? !table.Mostly(column, NumberText.IsNumber) : submit.Unit is null)
        {
            (_dates, Epoch) = (new(table, column, request), 0);
            return;
        }

        var epoch = table.Mostly(column, TimeReader.IsEpoch)
            ? NumberText.Parse(table.Sample(column).First(TimeReader.IsEpoch)).WithPoint
            : null;
        var given = TimeUnits.Of(table, column, request.Source["timeUnit"]);
        if (given is null && submit is null && AreDayNumbers(table.Sample(column)))
        {
            throw request.Error(
                "file",
                $"column {table.Columns.Quote(column)} of {request.File} could hold seconds, or a spreadsheet's day numbers",
                "Set 'timeUnit' to seconds or days");
        }

        Unit = given
            ?? (epoch is { } number && submit is not { IsEpoch: false } ? Times.EpochUnit(number) : submit?.Unit)
            ?? TimeUnits.Of(table, column, usualUnit ?? "seconds");
        IsEpoch = epoch is not null;
        Epoch = epoch is { } first && Times.EpochUnit(first) == Unit ? DateTime.UnixEpoch.Ticks
            : Unit == TimeSpan.TicksPerDay && AreDayNumbers(table.Sample(column))
            ? DayZero(table.Sample(column), request.TimeZone)
            : null;
    }

    /// <summary>The ticks in one unit, or null for dates.</summary>
    public double? Unit { get; }

    /// <summary>The instant that the times count from, or null if they have no date.</summary>
    public long? Epoch { get; }

    private bool IsEpoch { get; }

    /// <param name="notBefore">Tells the two passes through an hour that repeats, where it can.</param>
    public long? Read(long? notBefore = null)
    {
        if (Cells.IsMissing(_table[_column]))
        {
            return null;
        }

        if (_dates is null)
        {
            _table.Numbers.RefuseRounded(_column);
            var number = _table.Numbers.Required(_column);

            // Logs write -1 for unknown, and among Unix times also 0.
            return number < 0 || (IsEpoch && number == 0) ? null : TimeUnits.Ticks(_table, _column, number, Unit!.Value);
        }

        var (ticks, repeat) = _dates.Read() ?? throw _dates.Skipped();
        _repeated += repeat > 0 ? 1 : 0;
        return ticks < notBefore ? ticks + repeat : ticks;
    }

    public void Describe(TraceNotes notes)
    {
        _dates?.Describe(notes);
        if (Unit is { } unit)
        {
            notes.AddFact("timeUnit", TimeUnits.NameOf(unit));
        }

        notes.WarnIf(
            _repeated > 0,
            $"the hour that repeats when clocks go back holds {Wording.Count(_repeated, "submit")}, placed in its first pass.");
    }

    // Day numbers are times on the wall, and keep the offset of the first through a change of the clocks.
    private static long DayZero(IEnumerable<string> cells, TimeZoneInfo? zone) =>
        DateTime.FromOADate(0).Ticks - (zone?.GetUtcOffset(DateTime.FromOADate(Numbers(cells).Min()!.Value)).Ticks ?? 0);

    private static List<double?> Numbers(IEnumerable<string> cells) =>
        [.. cells.Select(cell => NumberText.Parse(cell)).Select(number => number.WithPoint ?? number.WithComma)];

    // A spreadsheet counts days from 1900, so these are the years 1990 to 2064, with the time of day as a fraction.
    private static bool AreDayNumbers(IEnumerable<string> cells)
    {
        var numbers = Numbers(cells);
        return numbers.TrueForAll(number => number is > 32_874 and < 60_000) && numbers.Exists(number => number % 1 != 0);
    }
}
