using System.Buffers;
using System.IO.Hashing;
using System.Text;
using FederationActors.Core.Rounds;

namespace FederationActors.Results.Runs;

/// <summary>How far a CSV file had grown at a checkpoint, with a hash of those bytes.</summary>
internal sealed record LogMark(long Length, string Hash);

/// <summary>A CSV file that grows by whole slots, so that it can be read while the run goes on.</summary>
internal sealed class CsvLog : IDisposable
{
    private readonly FileStream _file;
    private readonly XxHash128 _hash = new();
    private readonly ArrayBufferWriter<byte> _rows = new(1 << 16);
    private readonly CsvTable _table;

    // Unbuffered, so that closing it on a full disk has nothing left to write.
    private CsvLog(string path, FileMode mode, CsvTable table) =>
        (_file, _table) = (new(path, mode, FileAccess.ReadWrite, FileShare.Read, bufferSize: 0), table);

    public CsvColumn[] Columns => _table.Columns;

    public static CsvLog Create(string path, CsvTable table)
    {
        // CreateNew, so that two runs that race for one folder cannot mix their rows.
        var log = new CsvLog(path, FileMode.CreateNew, table);
        Encoding.UTF8.GetBytes($"{table.Header}\n", log._rows);
        return log;
    }

    /// <summary>
    /// Cuts off all rows after the mark, half-written or whole. Null, with nothing changed, if the rows before it differ.
    /// The file keeps the columns that it was begun with.
    /// </summary>
    public static CsvLog? Reopen(string path, LogMark mark, CsvTable table)
    {
        var log = File.Exists(path) && table.WithHeader(File.ReadLines(path).FirstOrDefault("")) is { } begun
            ? new CsvLog(path, FileMode.Open, begun)
            : null;
        if (log?.Reaches(mark) is not true)
        {
            log?.Dispose();
            return null;
        }

        log._file.SetLength(mark.Length);
        return log;
    }

    public void Add(SlotRecord record)
    {
        _table.Append(record, _rows);
        _file.Write(_rows.WrittenSpan);
        _hash.Append(_rows.WrittenSpan);
        _rows.ResetWrittenCount();
    }

    /// <summary>Waits until the rows are on the disk, since a checkpoint must never be ahead of them.</summary>
    public LogMark Mark()
    {
        _file.Flush(flushToDisk: true);
        return Here();
    }

    public void Dispose() => _file.Dispose();

    private LogMark Here() => new(_file.Position, Convert.ToHexStringLower(_hash.GetCurrentHash()));

    private bool Reaches(LogMark mark)
    {
        var bytes = _rows.GetSpan();
        while (_file.Read(bytes[..(int)Math.Min(bytes.Length, mark.Length - _file.Position)]) is var read and > 0)
        {
            _hash.Append(bytes[..read]);
        }

        return Here() == mark;
    }
}
