using System.Text.RegularExpressions;
using FederationActors.Core.Text;
using FederationActors.Traces.Tables;

namespace FederationActors.Traces.Workloads;

/// <summary>Reads a job table's durations: numbers, or <c>days-hours:minutes:seconds</c> as batch systems print them.</summary>
internal sealed partial class JobDurations
{
    private readonly TraceTable _table;
    private readonly int _column;
    private readonly double _unit;

    public JobDurations(
        TraceTable table, int column, ArrivalRequest request, JobTimes submit, string? usualUnit, TraceNotes notes)
    {
        (_table, _column) = (table, column);
        var areNumbers = table.Mostly(column, NumberText.IsNumber);
        var given = TimeUnits.Of(table, column, request.Source["durationUnit"])
            ?? TimeUnits.Of(table, column, usualUnit);
        if (given is null && areNumbers && submit.Unit is { } other and not TimeSpan.TicksPerSecond)
        {
            throw request.Error(
                "file",
                $"the submit times of {request.File} are in {TimeUnits.NameOf(other)}, "
                    + $"and the unit of {table.Columns.Quote(column)} is not given",
                $"Set 'durationUnit' to one of: {Wording.List(TimeUnits.Names)}");
        }

        _unit = given ?? TimeSpan.TicksPerSecond;
        if (areNumbers)
        {
            notes.AddFact("durationUnit", TimeUnits.NameOf(_unit));
        }
    }

    public long? Read()
    {
        if (!_table[_column].Contains(':'))
        {
            return _table.Numbers.Optional(_column) is { } number ? TimeUnits.Ticks(_table, _column, number, _unit) : null;
        }

        var match = Clock().Match(_table[_column].ToString());
        double Part(int index) =>
            match.Groups[index].Success ? double.Parse(match.Groups[index].ValueSpan, CultureInfo.InvariantCulture) : 0;
        var seconds = (Part(1) * 86_400) + (Part(2) * 3600) + (Part(3) * 60) + Part(4);
        return match.Success
            ? TimeUnits.Ticks(_table, _column, seconds, TimeSpan.TicksPerSecond)
            : throw _table.Error(
                _column, "is not a duration with hours, minutes and seconds", "Write it as 01:30:00, or as a number");
    }

    [GeneratedRegex(@"\A(?:([0-9]+)(?:-| days?,? ))?([0-9]+):([0-5][0-9]):([0-5][0-9](?:\.[0-9]+)?)\z")]
    private static partial Regex Clock();
}
