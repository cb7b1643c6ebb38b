using FederationActors.Core;
using FederationActors.Core.Model;
using FederationActors.Core.Text;
using FederationActors.Traces.Files;

namespace FederationActors.Traces.Rows;

/// <summary>One file of a table. It passes over rows that hold no data, and refuses those of the wrong width.</summary>
internal sealed class TableFile : IDisposable
{
    private readonly UnpackedFile _file;
    private readonly TraceText? _text;
    private int _narrowest;
    private InputException? _cutIfLast;
    private bool _disposed;

    public TableFile(string path, TraceSource source)
    {
        _file = new(path);
        try
        {
            if (source["sheet"] is not null && !_file.IsZip)
            {
                throw source.Error("sheet", $"{path} is not an .xlsx workbook, so it has no sheets", "Remove 'sheet'");
            }

            (Shape, Rows) = _file.IsZip && new SheetRows(_file, source) is var cells ? (cells.Shape, cells)
                : _file.IsParquet && new ParquetRows(_file) is var values ? (values.Shape, values)
                : TableSniffer.Open(_text = new(_file));
            _narrowest = Shape.Width;
            if (Shape.Columns > Limits.Columns)
            {
                throw TableShape.TooWide(path);
            }
        }
        catch (InputException)
        {
            _file.Dispose();
            throw;
        }
    }

    public TableShape Shape { get; }

    public IRows Rows { get; }

    public bool Next()
    {
        while (Rows.Next())
        {
            var filled = Rows.Count;
            while (filled > 0 && Rows[filled - 1].IsEmpty)
            {
                filled--;
            }

            if (filled == 0 || IsHeaderAgain() || IsRule(filled))
            {
                continue;
            }

            var fits = (filled <= Shape.Columns || Shape.EndsInText)
                && (Rows.Count >= Shape.Width || (Shape.MayLackCells && (filled > 1 || _text is null) && !IsRemark()));
            if (fits && (filled > 1 || !IsRemark()))
            {
                _cutIfLast = Rows.Count < _narrowest ? WrongWidth(filled) : null;
                _narrowest = Math.Min(_narrowest, Rows.Count);
                return true;
            }

            if (!IsRemark())
            {
                throw WrongWidth(filled);
            }
        }

        // A last row that is shorter than all before it, and has no line end, is where a download broke off.
        return _cutIfLast is { } cut && _text is { EndsInsideLine: true } ? throw cut : false;
    }

    /// <summary>For when <see cref="Next"/> has returned false.</summary>
    public InputFile Finished() =>
        new(_file.Path, _file.Sha256 ?? throw new InvalidOperationException("The file was not read to its end."));

    public void Dispose()
    {
        if (!_disposed)
        {
            _disposed = true;
            Rows.Dispose();
            _text?.Dispose();
            _file.Dispose();
        }
    }

    private bool IsHeaderAgain()
    {
        var (header, same) = (Shape.Header ?? [], 0);
        while (same < Math.Min(header.Length, Rows.Count) && Rows[same].Equals(header[same], StringComparison.OrdinalIgnoreCase))
        {
            same++;
        }

        return same > 0 && same == header.Length;
    }

    private bool IsRule(int filled) =>
        Rows[filled - 1] is ['-' or '=' or '+' or ':', not (>= '0' and <= '9'), ..]
        && TableSniffer.IsRule(string.Concat(IRows.CellsOf(Rows)));

    // A comment, the end of a Markdown fence, DOS's end-of-file mark, or the AWS CLI's pointer to its next page.
    private bool IsRemark() => Rows[0] is ['#' or ';', ..] or "```" or "\u001a" or "NEXTTOKEN";

    private InputException WrongWidth(int filled) => filled > Shape.Columns
        ? new(
            $"{_file.Path}:{Rows.Line}",
            $"the row has {filled} cells, but the table has {Wording.Count(Shape.Columns, "column")}",
            "Put quotes around cells that hold the separator, such as numbers with a comma")
        : new(
            $"{_file.Path}:{Rows.Line}",
            $"the row has {Wording.Count(Rows.Count, "cell")}, but the others have {Shape.Width}",
            "Complete or remove it; if the file is truncated, download it again");
}
