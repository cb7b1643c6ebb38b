using FederationActors.Core.Model;
using FederationActors.Traces.Files;
using Parquet;
using Parquet.Schema;

namespace FederationActors.Traces.Rows;

/// <summary>The rows of a Parquet file, one row group at a time. Lists and maps fit no cell, and are left out.</summary>
internal sealed class ParquetRows : TypedRows
{
    private const string Kind = "Parquet file";

    private readonly UnpackedFile _file;
    private readonly ParquetReader _reader;
    private readonly DataField[] _fields;
    private Func<int, object?>[] _columns = [];
    private int _nextGroup;
    private int _row;
    private int _rows;

    public ParquetRows(UnpackedFile file)
        : base(file.Path)
    {
        (_file, var stream) = (file, file.Seekable());
        var options = new ParquetOptions { UseDateOnlyTypeForDates = true };
        _reader = file.Unpack(Kind, () => Wait(() => ParquetReader.CreateAsync(stream, options)));
        _fields = file.Unpack(Kind, () => Array.FindAll(_reader.Schema.GetDataFields(), field => field.MaxRepetitionLevel == 0));
        if (_fields.Length > Limits.Columns)
        {
            throw TableShape.TooWide(file.Path);
        }

        // A run of equal values takes no room even when it is unpacked, so each value counts with the memory that it will take.
        file.CheckSize(file.Unpack(Kind, () => _reader.Metadata!.RowGroups.Sum(group => group.Columns.Sum(column =>
            Math.Max(column.MetaData!.TotalUncompressedSize, (double)sizeof(long) * Math.Max(group.NumRows, 0))))));
        string[] names = [.. _fields.Select(field => string.Join('.', field.Path.ToList()))];
        Shape = new(TableShape.Typed, names, names.Length, [], [.. Peek().Take(TableShape.SampleRows)]);
    }

    public TableShape Shape { get; }

    protected override object?[]? Read()
    {
        while (_row == _rows)
        {
            if (_nextGroup == _reader.RowGroupCount)
            {
                return null;
            }

            using var group = _reader.OpenRowGroupReader(_nextGroup++);
            (_row, _rows) = (0, _file.Unpack(Kind, () => checked((int)(uint)group.RowCount)));
            _columns = _file.Unpack(Kind, () => Array.ConvertAll(_fields, field => Column(group, field)));
        }

        var row = _row++;
        return Array.ConvertAll(_columns, column => column(row));
    }

    // Off the caller's thread, whose context may be waiting for this very call.
    private static T Wait<T>(Func<Task<T>> read) => Task.Run(read).GetAwaiter().GetResult();

    private static Func<int, object?> Column(ParquetRowGroupReader group, DataField field)
    {
        var read = ColumnAsync<int>;
        var ofType = read.Method.GetGenericMethodDefinition().MakeGenericMethod(field.ClrType);
        return Wait(() => (Task<Func<int, object?>>)ofType.Invoke(null, [group, field])!);
    }

    private static async Task<Func<int, object?>> ColumnAsync<T>(ParquetRowGroupReader group, DataField field)
        where T : struct
    {
        var (values, levels) = (new T[group.RowCount], new int[group.RowCount]);
        await group.ReadRawAsync<T>(field, values, field.MaxDefinitionLevel > 0 ? levels : (Memory<int>?)null, null)
            .ConfigureAwait(false);

        // Nulls take no place among the values, so each row's level gives way to the index of its value.
        for (int row = 0, next = 0; row < levels.Length; row++)
        {
            levels[row] = levels[row] == field.MaxDefinitionLevel ? next++ : -1;
        }

        return row => levels[row] < 0 ? null : Plain(values[levels[row]], field);
    }

    private static object Plain(object value, DataField field) => (value, field) switch
    {
        (ReadOnlyMemory<byte> bytes, _) => System.Text.Encoding.UTF8.GetString(bytes.Span),
        (DateTime time, _) => DateTime.SpecifyKind(time, IsInstant(field) ? DateTimeKind.Utc : DateTimeKind.Unspecified),
        (int clock, TimeDataField) => TimeSpan.FromMilliseconds(clock),
        (long clock, TimeDataField time) => new TimeSpan(time.Precision == TimeUnitPrecision.Nanos ? clock / 100 : clock * 10),
        _ => value,
    };

    // The format's older timestamps are all in UTC, but for those of 96 bits, which do not say.
    private static bool IsInstant(DataField field) =>
        field.SchemaElement!.LogicalType?.TIMESTAMP?.IsAdjustedToUTC ?? field.SchemaElement.ConvertedType is not null;
}
