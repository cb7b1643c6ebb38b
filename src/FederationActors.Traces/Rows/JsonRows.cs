using FederationActors.Core;
using FederationActors.Core.Text;
using FederationActors.Traces.Files;

namespace FederationActors.Traces.Rows;

/// <summary>JSON records as the rows of a table, whose columns are the keys of the first records.</summary>
internal sealed class JsonRows : IRows
{
    private readonly JsonRecords _records;
    private readonly string _path;
    private readonly Queue<JsonRecord> _first = [];
    private readonly OrderedDictionary<string, int> _columns = new(StringComparer.OrdinalIgnoreCase);
    private string?[] _cells = [];

    public JsonRows(TraceText text)
    {
        (_records, _path) = (new(text), text.Path);
        while (_first.Count < TableShape.SampleRows && _records.Next() is { } record)
        {
            _first.Enqueue(record);
            record.Values.ForEach(value => _columns.TryAdd(value.Key, _columns.Count));
        }

        string[][] sample = [.. _first.Select(record => Array.ConvertAll(Arrange(record), cell => cell ?? ""))];
        Shape = new(TableShape.Json, [.. _columns.Keys], _columns.Count, [], sample);
    }

    public TableShape Shape { get; }

    public int Count => _cells.Length;

    public long Line { get; private set; }

    public ReadOnlySpan<char> this[int index] => _cells[index];

    public bool Next()
    {
        if ((_first.TryDequeue(out var first) ? first : _records.Next()) is not { } record)
        {
            return false;
        }

        (_cells, Line) = (Arrange(record), record.Line);
        return true;
    }

    public void Dispose() => _first.Clear();

    private string?[] Arrange(JsonRecord record)
    {
        var cells = new string?[_columns.Count];
        foreach (var (key, value) in record.Values)
        {
            if (!_columns.TryGetValue(key, out var column) || cells[column] is not null)
            {
                var fault = _columns.ContainsKey(key) ? "stands twice" : "is not in the first records";
                throw new InputException(
                    $"{_path}:{record.Line}", $"the key {Wording.Quote(key)} {fault}", "Give all records the same keys");
            }

            cells[column] = value;
        }

        return cells;
    }
}
