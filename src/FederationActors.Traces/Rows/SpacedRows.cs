using FederationActors.Traces.Tables;

namespace FederationActors.Traces.Rows;

/// <summary>The rows of text whose cells are set apart by runs of white space.</summary>
/// <param name="text">From the first row on.</param>
/// <param name="linesAbove">The lines before that row.</param>
/// <param name="gaps">Where columns of fixed width end, if they have one. Cells may then be empty, or hold spaces.</param>
internal sealed class SpacedRows(TextReader text, long linesAbove, int[]? gaps = null) : IRows
{
    private readonly List<Range> _cells = [];
    private string _line = "";

    public int Count => _cells.Count;

    public long Line { get; private set; } = linesAbove;

    public ReadOnlySpan<char> this[int index] => Cells.Clean(_line.AsSpan(_cells[index]));

    public static bool IsComment(string line) => line.AsSpan().TrimStart('\uFEFF').TrimStart() is [';' or '#', ..];

    public static string[] Split(string line, int[]? gaps = null)
    {
        using var rows = new SpacedRows(new StringReader(line), 0, gaps);
        return rows.Next() ? IRows.CellsOf(rows) : [];
    }

    public static bool FitsGaps(string line, int[] gaps) =>
        !line.Contains('\t', StringComparison.Ordinal) && Array.TrueForAll(gaps, gap => gap >= line.Length || line[gap] == ' ');

    public bool Next()
    {
        if (text.ReadLine() is not { } line)
        {
            return false;
        }

        (_line, Line) = (IsComment(line) ? "" : line, Line + 1);
        _cells.Clear();
        if (gaps is not null && _line.Length > gaps[0] && FitsGaps(_line, gaps))
        {
            var ends = gaps.Append(_line.Length).Select(gap => Math.Min(gap, _line.Length)).ToList();
            _cells.AddRange(ends.Prepend(0).Zip(ends, (start, end) => start..end));
            return true;
        }

        for (var start = 0; start < _line.Length; start++)
        {
            if (_line[start] is not (' ' or '\t'))
            {
                var end = EndOfCell(start);
                Add(start, end);
                start = end;
            }
        }

        return true;
    }

    public void Dispose() => text.Dispose();

    private int EndOfCell(int start)
    {
        var (end, quoted) = (start, false);
        for (; end < _line.Length && (quoted || _line[end] is not (' ' or '\t')); end++)
        {
            quoted ^= _line[end] == '"';
        }

        return end;
    }

    // The parts of one time, as in "2024-01-31 1:00 PM +01:00", stay one cell.
    private void Add(int start, int end)
    {
        var joined = Count > 0 ? _line.AsSpan(_cells[^1].Start.Value..end) : [];
        var isNumber = _line.AsSpan(start..end) is var cell && !cell.Contains(':') && cell.ContainsAnyInRange('0', '9');
        if (!isNumber && joined.Contains(':') && TimeText.Parse(joined.ToString()) is not null)
        {
            _cells[^1] = _cells[^1].Start..end;
        }
        else
        {
            _cells.Add(start..end);
        }
    }
}
