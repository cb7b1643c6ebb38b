using System.Text;
using System.Text.Json;
using FederationActors.Core;
using FederationActors.Core.Model;
using FederationActors.Core.Text;
using FederationActors.Traces.Files;

namespace FederationActors.Traces.Rows;

/// <summary>The plain values of one JSON object, and the line on which it starts.</summary>
internal sealed record JsonRecord(long Line, List<KeyValuePair<string, string>> Values);

/// <summary>
/// Streams the records out of any number of JSON documents. A record is an object that holds no records,
/// and that stands in a list or alone, so it does not matter how an API wraps them.
/// </summary>
internal sealed class JsonRecords(TraceText text)
{
    private const int Chunk = 1 << 14;

    private readonly Queue<JsonRecord> _ready = [];
    private readonly Stack<Level> _open = [];
    private readonly Encoder _encoder = Encoding.UTF8.GetEncoder();
    private readonly char[] _chars = new char[Chunk];
    private byte[] _bytes = new byte[4 * Chunk];
    private int _held;
    private long _line = 1;
    private string _key = "";
    private bool _ended;
    private JsonReaderState _state = new(new()
    {
        AllowMultipleValues = true,
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = Limits.DocumentDepth + 1,
    });

    private string Place => $"{text.Path}:{_line}";

    public JsonRecord? Next()
    {
        while (_ready.Count == 0 && !_ended)
        {
            Fill();
            try
            {
                Parse();
            }
            catch (Exception error) when (error is JsonException or InvalidOperationException)
            {
                throw new InputException(
                    $"{text.Path}:{(error as JsonException)?.LineNumber + 1 ?? _line}",
                    _ended
                        ? "the JSON is truncated"
                        : $"this is not valid JSON ({error.Message.Split(" LineNumber:")[0].TrimEnd('.')})",
                    "Download the file again, or check its quotes, commas and brackets");
            }
        }

        return _ready.TryDequeue(out var record) ? record : null;
    }

    private void Fill()
    {
        if (_held > Limits.LineLength)
        {
            throw new InputException(
                Place, $"a value is over the limit of {Wording.Number(Limits.LineLength)} characters", "Check the quotes");
        }

        var count = text.Read(_chars);
        _ended = count == 0;
        _chars.AsSpan(0, count).Replace('\uFEFF', ' ');
        Array.Resize(ref _bytes, Math.Max(_bytes.Length, _held + Encoding.UTF8.GetMaxByteCount(count)));
        _held += _encoder.GetBytes(_chars.AsSpan(0, count), _bytes.AsSpan(_held), _ended);
    }

    private void Parse()
    {
        var reader = new Utf8JsonReader(_bytes.AsSpan(0, _held), _ended, _state);
        var counted = 0;
        while (reader.Read())
        {
            _line += _bytes.AsSpan(counted..(int)reader.BytesConsumed).Count((byte)'\n');
            counted = (int)reader.BytesConsumed;
            Take(ref reader);
        }

        var used = (int)reader.BytesConsumed;
        _line += _bytes.AsSpan(counted..used).Count((byte)'\n');
        _bytes.AsSpan(used.._held).CopyTo(_bytes);
        (_held, _state) = (_held - used, reader.CurrentState);
        if (_ended && _open.Count > 0)
        {
            throw new JsonException();
        }
    }

    private void Take(ref Utf8JsonReader reader)
    {
        switch (reader.TokenType)
        {
            case JsonTokenType.StartObject or JsonTokenType.StartArray:
                _open.Push(_open.Count < Limits.DocumentDepth
                    ? new(reader.TokenType == JsonTokenType.StartObject ? new(_line, []) : null)
                    : throw Limits.TooDeep(Place));
                break;
            case JsonTokenType.EndObject or JsonTokenType.EndArray:
                Close(_open.Pop());
                break;
            case JsonTokenType.PropertyName:
                _key = reader.GetString()!;
                break;
            case var type when _open.TryPeek(out var level) && level.Record is { Values: var values }:
                var value = type == JsonTokenType.String ? reader.GetString()!.Trim() : Encoding.UTF8.GetString(reader.ValueSpan);
                values.Add(values.Count < Limits.Columns ? new(_key, value) : throw TableShape.TooWide(Place));
                break;
        }
    }

    private void Close(Level level)
    {
        _open.TryPeek(out var parent);
        var isEmptyPage = level.HoldsMore && level.Record?.Values.Count < 2;
        if (level is { Record: { } record, HoldsRecords: false } && parent?.Record is null && !isEmptyPage)
        {
            _ready.Enqueue(record);
            level.HoldsRecords = true;
        }

        if (parent is not null)
        {
            parent.HoldsMore = true;
            parent.HoldsRecords |= level.HoldsRecords;
        }
    }

    /// <summary>An open object, or with no record an open list.</summary>
    private sealed class Level(JsonRecord? record)
    {
        public JsonRecord? Record => record;

        public bool HoldsMore { get; set; }

        public bool HoldsRecords { get; set; }
    }
}
