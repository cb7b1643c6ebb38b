using System.Text.RegularExpressions;

namespace FederationActors.Scenarios;

/// <summary>Reads a job table's durations: numbers, or <c>days-hours:minutes:seconds</c> as batch systems print them.</summary>
internal sealed partial class JobDurations
{
    private readonly Table _table;
    private readonly int _column;
    private readonly long _unit;

    public JobDurations(Table table, int column, ArrivalRequest request, JobTimes submit, TraceNotes notes)
    {
        (_table, _column) = (table, column);
        var areNumbers = table.Mostly(column, NumberText.IsNumber);
        _unit = TimeUnits.Of(table, column, request.Section.OptionalText("durationUnit"))
            ?? (!areNumbers || submit.Unit is null or TimeSpan.TicksPerSecond ? TimeSpan.TicksPerSecond : throw request.Section.Error(
                "file",
                $"the submit times of {request.File} are in {TimeUnits.NameOf(submit.Unit.Value)}, and the unit of {table.Columns.Quote(column)} is not given",
                $"Set 'durationUnit' to one of: {Wording.List(TimeUnits.Names)}"));
        if (areNumbers)
        {
            notes.Tell("durationUnit", TimeUnits.NameOf(_unit));
        }
    }

    public long? Read()
    {
        if (!_table[_column].Contains(':'))
        {
            return _table.Numbers.Optional(_column) is { } number ? TimeUnits.Ticks(_table, _column, number, _unit) : null;
        }

        var match = Clock().Match(_table[_column].ToString());
        double Part(int index) => match.Groups[index].Success ? double.Parse(match.Groups[index].ValueSpan, CultureInfo.InvariantCulture) : 0;
        return match.Success
            ? TimeUnits.Ticks(_table, _column, (((((Part(1) * 24) + Part(2)) * 60) + Part(3)) * 60) + Part(4), TimeSpan.TicksPerSecond)
            : throw _table.Error(_column, "is not a duration with hours, minutes and seconds", "Write it as 01:30:00, or as a number");
    }

    [GeneratedRegex(@"\A(?:([0-9]+)(?:-| days?,? ))?([0-9]+):([0-5][0-9]):([0-5][0-9](?:\.[0-9]+)?)\z")]
    private static partial Regex Clock();
}
