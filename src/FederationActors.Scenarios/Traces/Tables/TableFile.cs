namespace FederationActors.Scenarios;

/// <summary>One file of a table. It passes over rows that hold no data, and refuses those of the wrong width.</summary>
internal sealed class TableFile : IDisposable
{
    private readonly TraceText _text;
    private bool _disposed;

    public TableFile(string path)
    {
        _text = new(path);
        try
        {
            (Shape, Rows) = TableSniffer.Open(_text);
            if (Shape.Columns > Limits.Columns)
            {
                throw TraceTable.TooWide(path);
            }
        }
        catch (InputException)
        {
            _text.Dispose();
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

            if (filled == 0 || IsHeaderAgain())
            {
                continue;
            }

            var fits = Rows.Count >= Shape.Width && filled <= Shape.Columns;
            if (fits && (filled > 1 || !IsRemark()))
            {
                return true;
            }

            if (!IsRemark())
            {
                throw WrongWidth(filled);
            }
        }

        return false;
    }

    /// <summary>For when <see cref="Next"/> has returned false.</summary>
    public InputFile Finished() =>
        new(_text.Path, _text.Sha256 ?? throw new InvalidOperationException("The file was not read to its end."));

    public void Dispose()
    {
        if (!_disposed)
        {
            _disposed = true;
            Rows.Dispose();
            _text.Dispose();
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

    // A comment, the end of a Markdown fence, DOS's end-of-file mark, or the AWS CLI's pointer to its next page.
    private bool IsRemark() => Rows[0] is ['#' or ';', ..] or "```" or "\u001a" or "NEXTTOKEN";

    private InputException WrongWidth(int filled) => filled > Shape.Columns
        ? new(
            $"{_text.Path}:{Rows.Line}",
            $"the row has {filled} cells, but the table has {Wording.Count(Shape.Columns, "column")}",
            "Put quotes around cells that hold the separator, such as numbers with a comma")
        : new(
            $"{_text.Path}:{Rows.Line}",
            $"the row has {Wording.Count(Rows.Count, "cell")}, but the others have {Shape.Width}",
            "Complete or remove it; if the file is truncated, download it again");
}
