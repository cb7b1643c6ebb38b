using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using FederationActors.Core;
using FederationActors.Core.Model;
using FederationActors.Core.Text;
using FederationActors.Traces.Files;

namespace FederationActors.Traces.Rows;

/// <summary>The rows of one sheet of an .xlsx workbook.</summary>
internal sealed class SheetRows : TypedRows
{
    private const string Kind = "workbook";

    private readonly UnpackedFile _file;
    private readonly IExcelDataReader _reader;

    // The reader asks for Windows-1252 by its number, even where it has no use for it.
    static SheetRows() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public SheetRows(UnpackedFile file, TraceSource source)
        : base(file.Path)
    {
        (_file, var stream) = (file, file.Seekable());
        using (var zip = file.Unpack("zip archive or workbook", () => new ZipArchive(stream, ZipArchiveMode.Read, true)))
        {
            var parts = file.Unpack(Kind, () => zip.Entries);
            if (!parts.Any(part => part.FullName is ['x', 'l', '/' or '\\', ..]))
            {
                throw new InputException(
                    file.Path, "this is a zip archive, but no .xlsx workbook", "Unpack it, or save the sheet as .xlsx or CSV");
            }

            file.CheckSize(parts.Sum(part => (double)part.Length));
        }

        stream.Position = 0;
        _reader = file.Unpack(Kind, () => ExcelReaderFactory.CreateOpenXmlReader(stream, new() { LeaveOpen = true }));
        MoveToSheet(source);
        (Shape, var above) = TableSniffer.Find(Peek());
        while (Line < above && Next())
        {
        }
    }

    public TableShape Shape { get; }

    public override void Dispose()
    {
        _reader.Dispose();
        base.Dispose();
    }

    protected override object?[]? Read() => _file.Unpack(Kind, () =>
    {
        if (!_reader.Read())
        {
            return null;
        }

        var filled = _reader.FieldCount;
        while (filled > 0 && _reader.IsDBNull(filled - 1))
        {
            filled--;
        }

        return Enumerable.Range(0, filled).Select(column => Plain(_reader.GetValue(column))).ToArray();
    });

    // A time of day is stored as a moment of the workbook's first day, in 1899 or 1904.
    private static object? Plain(object? value) => value switch
    {
        DateTime { Year: <= 1904 } clock =>
            Rounded((clock - (clock.Year < 1904 ? new DateTime(1899, 12, 31) : new(1904, 1, 1))).Ticks),
        DateTime time => new DateTime(Rounded(time.Ticks).Ticks),
        TimeSpan span => Rounded(span.Ticks),
        _ => value,
    };

    // Times are fractions of a day, and those that were filled down a column drift by milliseconds.
    private static TimeSpan Rounded(long ticks) =>
        TimeSpan.FromSeconds((long)Math.Round((double)ticks / TimeSpan.TicksPerSecond));

    /// <summary>Goes to the sheet that is named, or else to the only visible one that holds a table.</summary>
    private void MoveToSheet(TraceSource source)
    {
        var (wanted, names, fitting) = (source["sheet"], new List<string>(), new List<int>());
        for (var more = _reader.ResultsCount > 0; more; more = _file.Unpack(Kind, _reader.NextResult))
        {
            names.Add(_reader.Name);
            if (_reader.FieldCount > Limits.Columns || _reader.RowCount > Limits.TraceRecords)
            {
                throw _file.Damaged(Kind);
            }

            if (wanted?.Trim().Equals(_reader.Name.Trim(), StringComparison.OrdinalIgnoreCase)
                ?? (_reader.ResultsCount == 1
                    || (_reader.VisibleState == "visible" && TableSniffer.Find(Peek()).Shape.Sample.Length > 0)))
            {
                fitting.Add(names.Count - 1);
                if (wanted is not null || _reader.ResultsCount == 1)
                {
                    return;
                }
            }
        }

        if (fitting is not [var only])
        {
            throw wanted is not null
                ? source.Error("sheet", $"{_file.Path} has no sheet {Wording.Quote(wanted)}", Wording.Suggest(wanted, names))
                : source.Error(
                    "sheet",
                    $"{_file.Path} has {Wording.Count(fitting.Count, "visible sheet")} with numbers or times",
                    $"Choose one with 'sheet': {Wording.List([.. names.Select(Wording.Quote)])}");
        }

        _reader.Reset();
        for (var index = 0; index < only; index++)
        {
            _reader.NextResult();
        }
    }
}
