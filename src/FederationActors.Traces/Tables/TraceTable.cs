using FederationActors.Core;
using FederationActors.Core.Model;
using FederationActors.Core.Text;
using FederationActors.Traces.Rows;

namespace FederationActors.Traces.Tables;

/// <summary>Where a row stands: the index of its file, and its line.</summary>
internal readonly record struct RowPlace(int File, int Line);

/// <summary>
/// The rows of one or more files, streamed as one table. Encodings, separators, titles, empty rows and repeated headers end here,
/// so a format only says what the columns mean.
/// </summary>
internal sealed class TraceTable : IDisposable
{
    private readonly TraceSource _source;
    private readonly string[] _paths;
    private readonly List<Func<string>> _derived = [];
    private TableFile _file;
    private int _fileIndex;
    private int[] _cellOfColumn;

    public TraceTable(TraceSource source, string[]? paths = null)
    {
        (_source, _paths) = (source, paths ?? source.Paths());
        _file = new(_paths[0], source);
        if (!HasRows() && !NextFile())
        {
            throw new InputException(
                Name,
                "there are no rows with numbers or times",
                "Check that this is the right file, and that it is not truncated");
        }

        Shape = _file.Shape;
        Columns = new(Shape, _paths[_fileIndex]);
        _cellOfColumn = [.. Enumerable.Range(0, Shape.Columns)];
        Numbers = new(this, source["decimal"]);
    }

    /// <summary>Raised once, after the last row.</summary>
    public event Action? Ended;

    /// <summary>What messages call all the files together.</summary>
    public string Name => _source.FullPath;

    /// <summary>Of the first file that has rows.</summary>
    public TableShape Shape { get; }

    public ColumnNames Columns { get; }

    public NumberReader Numbers { get; }

    public int Files => _paths.Length;

    /// <summary>The files that have been read to their end.</summary>
    public List<InputFile> FilesRead { get; } = [];

    /// <summary>The rows read so far.</summary>
    public long Rows { get; private set; }

    public RowPlace Here => new(_fileIndex, (int)Math.Min(_file.Rows.Line, int.MaxValue));

    public ReadOnlySpan<char> this[int column] => column >= _cellOfColumn.Length ? _derived[column - _cellOfColumn.Length]()
        : _cellOfColumn[column] < _file.Rows.Count ? _file.Rows[_cellOfColumn[column]]
        : [];

    /// <inheritdoc cref="IRows.HoldsNumber"/>
    public bool HoldsNumber(int column) =>
        column < _cellOfColumn.Length && _cellOfColumn[column] < _file.Rows.Count
        && _file.Rows.HoldsNumber(_cellOfColumn[column]);

    public bool Next()
    {
        while (!_file.Next())
        {
            Finish();
            if (!NextFile())
            {
                Ended?.Invoke();
                Ended = null;
                return false;
            }

            _cellOfColumn = Columns.Align(_file.Shape, _paths[_fileIndex]);
        }

        Rows++;
        return true;
    }

    /// <summary>Adds a column that is worked out from the others.</summary>
    public void Derive(string name, Func<string> cell)
    {
        Columns.Add(name);
        _derived.Add(cell);
    }

    /// <summary>
    /// Goes through the rows apart from the main pass, as far as the first that settles a question of notation.
    /// </summary>
    public T? LookAhead<T>(Func<TraceTable, T?> evidence)
        where T : struct
    {
        using var copy = new TraceTable(_source, _paths);
        T? found = null;
        while (found is null && copy.Next())
        {
            found = evidence(copy);
        }

        return found;
    }

    /// <summary>A column's cells in the first rows, where they are not missing.</summary>
    public IEnumerable<string> Sample(int column) =>
        Shape.Sample.Select(row => row.ElementAtOrDefault(column) ?? "").Where(cell => !Cells.IsMissing(cell));

    /// <summary>Whether most of a column's first cells are so. One bad cell is then reported at its line.</summary>
    public bool Mostly(int column, Func<string, bool> holds) => Sample(column).Sum(cell => holds(cell) ? 1 : -1) > 0;

    /// <summary>Whether rows have so many fields, apart from empty ones that a separator at their end adds.</summary>
    public bool HasFields(int count) =>
        Shape.Width >= count && Shape.Sample.All(row => row.Skip(count).All(cell => cell.Length == 0));

    public string PlaceOf(RowPlace row) => $"{_paths[row.File]}:{row.Line}";

    public InputException Error(string cause, string mend) => new(PlaceOf(Here), cause, mend);

    /// <summary>An error about one cell of this row. The cause goes on from the cell's text, as in "is not a number".</summary>
    public InputException Error(int column, string cause, string mend) => Error(
        $"{(this[column].IsEmpty ? "the empty cell" : Wording.Quote(this[column].ToString()))} in column "
            + $"{Columns.Quote(column)} {cause}",
        mend);

    /// <summary>Refuses to keep more of a trace than memory can be trusted to hold.</summary>
    public void CheckKept(long count, string things)
    {
        if (count > Limits.TraceRecords)
        {
            throw Error($"the {things} are over the limit of {Wording.Number(Limits.TraceRecords)}", "Use a part of the trace");
        }
    }

    public void Dispose() => _file.Dispose();

    private bool NextFile()
    {
        while (_fileIndex + 1 < _paths.Length)
        {
            _file = new(_paths[++_fileIndex], _source);
            if (HasRows())
            {
                return true;
            }
        }

        return false;
    }

    // A download of a period with no data is a header and no more, and may stand among the files of a glob.
    private bool HasRows()
    {
        if (_file.Shape.Sample.Length > 0)
        {
            return true;
        }

        using (_file)
        {
            if (_file.Shape.Header is null || _file.Next())
            {
                throw new InputException(
                    _paths[_fileIndex],
                    "no table of numbers or times starts in this file",
                    "Check that the path or glob names traces only");
            }

            Finish();
            return false;
        }
    }

    private void Finish()
    {
        FilesRead.Add(_file.Finished());
        _file.Dispose();
    }
}
