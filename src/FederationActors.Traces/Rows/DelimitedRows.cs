using FederationActors.Core;
using FederationActors.Traces.Tables;
using nietras.SeparatedValues;

namespace FederationActors.Traces.Rows;

/// <summary>The rows of CSV text, whatever its separator.</summary>
internal sealed class DelimitedRows(TextReader text, char separator, string path, long linesAbove) : IRows
{
    private SepReader? _reader;

    public int Count { get; private set; }

    public long Line { get; private set; }

    public ReadOnlySpan<char> this[int index] => Cells.Clean(_reader!.Current[index].Span);

    /// <summary>The cells of one line, even if its quotes do not pair up.</summary>
    public static string[] Split(string line, char separator)
    {
        if (!line.Contains('"', StringComparison.Ordinal))
        {
            return Array.ConvertAll(line.Split(separator), cell => Cells.Clean(cell).ToString());
        }

        using var reader = Options(separator).FromText(line);
        return reader.MoveNext()
            ? [.. Enumerable.Range(0, reader.Current.ColCount).Select(
                index => Cells.Clean(reader.Current[index].Span).ToString())]
            : [];
    }

    public bool Next()
    {
        try
        {
            _reader ??= Options(separator).From(text);
            if (!_reader.MoveNext())
            {
                return false;
            }
        }
        catch (NotSupportedException)
        {
            // Sep's buffer is full. Lines are shorter than that, so an open quote has joined many of them.
            throw OpenQuote(Math.Max(Line, linesAbove) + 1);
        }

        // Sep reads the first row ahead, and then reports the line after it.
        var row = _reader.Current;
        (Count, Line) = (row.ColCount, linesAbove + (Line == 0 ? 1 : row.LineNumberFrom));
        if (row.Span.Contains('"'))
        {
            CheckQuotes(row);
        }

        return true;
    }

    public void Dispose() => _reader?.Dispose();

    private static SepReaderOptions Options(char separator) => Sep.New(separator).Reader() with
    {
        HasHeader = false,
        DisableColCountCheck = true,
    };

    // A stray quote joins all rows up to the next one into a cell, and they would be lost without a word.
    private void CheckQuotes(SepReader.Row row)
    {
        for (var index = 0; index < row.ColCount; index++)
        {
            var cell = row[index].Span.TrimStart('\uFEFF').Trim();
            if (cell.Count('"') % 2 == 1 || (cell.ContainsAny('\r', '\n') && cell is not ['"', .., '"']))
            {
                throw OpenQuote(Line);
            }
        }
    }

    private InputException OpenQuote(long line) =>
        new(
            $"{path}:{line}",
            "a quote is opened and not closed",
            "Close or remove it; if the file is truncated, download it again");
}
