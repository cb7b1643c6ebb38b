using FederationActors.Core;
using FederationActors.Traces.Tables;

namespace FederationActors.Traces.Prices;

/// <summary>Reads when the price of a table's current row holds, from however many columns say it.</summary>
internal sealed class PriceTimes
{
    private readonly TraceTable _table;
    private readonly TimeColumns _columns;
    private readonly PriceRequest _request;
    private readonly TimeReader _reader;
    private readonly NumberedPeriods? _numbered;
    private readonly bool _hasMinutes;
    private (string Time, string Clock, string Part) _lastCells = ("", "", "?");
    private Moment? _last;
    private DateTime? _lastWall;
    private bool? _startsAtMidnight;

    public PriceTimes(TraceTable table, TimeColumns columns, PriceRequest request, PriceHints hints)
    {
        (_table, _columns, _request) = (table, columns, request);
        _reader = new(table, columns.Time, request)
        {
            ClockColumn = columns.Clock,
            UsualZone = hints.Zone,
            UsualOrder = hints.DateOrder,
        };
        _hasMinutes = columns.Part is { } part && columns.IsMinute(part);
        var finest = columns.Clock ?? columns.Time;
        var said = request.StampsEnd
            ?? (columns.IsEnd(finest) && !columns.HasOnlyDates ? true : columns.IsStart(finest) ? false : null);
        if (table.Mostly(finest, TimeText.IsPeriod))
        {
            Ends = request.StampsEnd is true ? throw request.Error(
                "stamps", $"column {table.Columns.Quote(finest)} gives both ends of each period", "Remove 'stamps'") : false;
        }
        else if (columns.Clock is { } clock && !_hasMinutes && table.Mostly(clock, cell => TimeColumns.Number(cell) is not null))
        {
            _numbered = new(table, columns, request, said);
        }
        else
        {
            Ends = said ?? RunsToMidnight(finest);
        }
    }

    /// <summary>Whether <see cref="Read"/> gives the ends of periods.</summary>
    public bool Ends { get; }

    /// <summary>The zone that was applied; null while every time has had an offset.</summary>
    public TimeZoneInfo? Zone => _reader.Zone;

    /// <summary>Whether flags mark summer time, as is known once one stands outside the hour that repeats.</summary>
    public bool FlagsMarkSummer { get; private set; }

    /// <summary>Null if the clocks skipped this time.</summary>
    public Moment? Read()
    {
        // Rows of many series follow each other with one time.
        if (!Cell(_columns.Time).SequenceEqual(_lastCells.Time) || !Cell(_columns.Clock).SequenceEqual(_lastCells.Clock)
            || !Cell(_columns.Part).SequenceEqual(_lastCells.Part))
        {
            _lastCells = (Cell(_columns.Time).ToString(), Cell(_columns.Clock).ToString(), Cell(_columns.Part).ToString());
            _last = _reader.Written() is var (wall, offset) ? Resolve(wall, offset) : _reader.Read();
        }

        return _last;
    }

    /// <summary>Null if the table has no flags.</summary>
    public bool? ReadFlag()
    {
        if (_columns.Flag is not { } column || _table[column].IsEmpty)
        {
            return null;
        }

        var flag = Cells.ParseFlag(_table[column].ToString())
            ?? throw _table.Error(column, "is neither yes nor no", "Write Y or N");
        if (flag && _last is { Repeat: 0, Ticks: var ticks } && Zone is not null && !Times.ChangesNear(ticks, Zone)
            && _table.Columns[column].Contains("repeat", StringComparison.OrdinalIgnoreCase))
        {
            throw _table.Error(
                column, $"marks a repeated hour, but {Zone.Id} has none then", "Set 'timeZone' to the file's zone");
        }

        FlagsMarkSummer |= flag && _last is { Repeat: 0 };
        return flag;
    }

    public InputException Skipped() => _reader.Skipped();

    public void Describe(TraceNotes notes)
    {
        _reader.Describe(notes);
        if (_numbered?.Ends ?? Ends)
        {
            notes.AddFact("stamps", "end");
        }

        notes.WarnIf(
            _request.StampsEnd is null && _columns.HasOnlyDates && _columns.IsEnd(_columns.Time),
            "its dates seem to end periods, but each price is taken to start at its date. Set 'stamps' to start, or to end "
                + "if a price holds until its date begins.");
        notes.WarnIf(
            _numbered is { GuessedLastHour: true },
            "hour 25 is taken as the last of its day. If it is the hour that repeats, move its rows to their place in time.");
    }

    private ReadOnlySpan<char> Cell(int? column) => column is { } index ? _table[index] : [];

    private Moment? Resolve(DateTime wall, TimeSpan? offset)
    {
        if (_numbered is not null)
        {
            var own = offset is { } by ? TimeZoneInfo.CreateCustomTimeZone("the file's zone", by, "", "") : null;
            return _numbered.Start(wall.Date, own ?? _reader.ChooseZone());
        }

        if (_columns.Clock is { } clock)
        {
            var text = _hasMinutes ? $"{_lastCells.Clock}:{_lastCells.Part.PadLeft(2, '0')}" : _lastCells.Clock;
            wall = wall.Date + (TimeText.ParseClock(text)
                ?? throw _table.Error(clock, "is not a time of day", "Write it as 13:00"));
        }

        // A spreadsheet turns 24:00 into 00:00, and leaves the date.
        _startsAtMidnight ??= wall == wall.Date;
        var endsItsDay = Ends && _startsAtMidnight is false && _lastWall is { Hour: 23 } before && wall == before.Date;
        _lastWall = wall = wall.AddDays(endsItsDay ? 1 : 0);
        return offset is { } ahead ? new(wall.Ticks - ahead.Ticks)
            : Ends ? Times.EndOf(wall, _reader.ChooseZone())
            : Times.Of(wall, _reader.ChooseZone());
    }

    // Times that run up to 24:00 and have no 00:00 end their periods, whatever they are called.
    private bool RunsToMidnight(int column)
    {
        TimeSpan? ClockOf(string cell) => _columns.Clock is null ? TimeText.Parse(cell)?.Clock : TimeText.ParseClock(cell);
        return _table.Sample(column).All(cell => ClockOf(cell)?.Ticks % (5 * TimeSpan.TicksPerMinute) == 0)
            && _table.LookAhead<bool>(row => ClockOf(row[column].ToString())?.Ticks switch
            {
                0 => false,
                TimeSpan.TicksPerDay when row.Rows > 1 => true,
                _ => null,
            }) is true;
    }
}
