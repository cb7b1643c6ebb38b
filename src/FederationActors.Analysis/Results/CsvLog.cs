using System.Text;

namespace FederationActors.Analysis;

/// <summary>A CSV file that grows by whole slots, so that it can be read while the run goes on.</summary>
internal sealed class CsvLog : IDisposable
{
    private readonly StreamWriter _file;
    private readonly StringBuilder _rows = new();
    private readonly Action<SlotRecord, StringBuilder> _format;

    public CsvLog(string path, string header, Action<SlotRecord, StringBuilder> format)
    {
        // CreateNew, so that two runs that race for one folder cannot mix their rows.
        _file = new(new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read), bufferSize: 1 << 16);
        _file.Write(header);
        _format = format;
    }

    public void Add(SlotRecord record)
    {
        _format(record, _rows.Clear());
        _file.Write(_rows);
        _file.Flush();
    }

    public void Dispose() => _file.Dispose();
}
