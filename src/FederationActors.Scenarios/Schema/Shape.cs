using System.Text.Json.Nodes;
using FederationActors.Core.Kinds;
using FederationActors.Scenarios.Documents;
using FederationActors.Scenarios.Reading;

namespace FederationActors.Scenarios.Schema;

/// <summary>What a document's readers were seen to accept in one place. A schema made from it cannot drift from them.</summary>
internal sealed class Shape
{
    /// <summary>A key by this name stands for any key.</summary>
    public const string AnyKey = "*";

    private readonly SortedSet<string> _types = new(StringComparer.Ordinal);
    private readonly OrderedDictionary<string, Shape> _keys = [];
    private readonly HashSet<Section> _readers = [];
    private readonly HashSet<Section> _neededBy = [];
    private readonly JsonObject _facts = [];
    private Shape? _items;

    /// <summary>The shape of a key of this mapping.</summary>
    public Shape this[string key] => _keys.TryGetValue(key, out var known) ? known : _keys[key] = new();

    /// <summary>The shape of this list's items.</summary>
    public Shape Items()
    {
        _types.Add("array");
        return _items ??= new();
    }

    public void ReadAsMapping(Section reader)
    {
        _types.Add("object");
        _readers.Add(reader);
    }

    /// <summary>A key is required if every reader of its mapping needed it.</summary>
    public void NeededBy(Section reader) => _neededBy.Add(reader);

    public void Text(JsonNode? usual) => Allow(["string", "number"], usual);

    public void TextsOrNull()
    {
        Allow(["string", "number", "null"], null);
        Items().Text(null);
    }

    /// <summary>The only text that may stand here, beside any other form.</summary>
    public void OnlyWord(string word)
    {
        Allow(["string"], null);
        _facts["pattern"] = $"^{word}$";
    }

    public void Switch() => Allow(["boolean"], null);

    public void HasNoFixedDefault() => _facts.Remove("default");

    public void Words(IEnumerable<string> words) => _facts["enum"] = new JsonArray([.. words.Select(word => (JsonNode)word)]);

    public void Number(string[] types, JsonNode min, JsonNode max, JsonNode? usual)
    {
        Allow(types, usual);
        (_facts["minimum"], _facts["maximum"]) = (min, max);
    }

    /// <summary>One of the kinds, by its bare name or with settings.</summary>
    public void OneOf<T>(IReadOnlyList<Kind<T>> kinds)
    {
        _types.Clear();
        _facts["anyOf"] = new JsonArray([new JsonObject { ["enum"] = _facts["enum"]?.DeepClone() }, .. kinds.Select(Detailed)]);
        _facts.Remove("enum");
    }

    /// <param name="name">The key that this is the shape of.</param>
    public JsonObject ToSchema(string name = "")
    {
        var schema = _facts.DeepClone().AsObject();
        if (_types.Count > 0)
        {
            schema["type"] = new JsonArray([.. _types.Select(type => (JsonNode)type)]);
        }

        if (_items is not null)
        {
            schema["items"] = _items.ToSchema(name);
        }

        if (_readers.Count > 0)
        {
            var named = _keys.Where(key => key.Key != AnyKey).ToList();
            schema["properties"] = new JsonObject(named.Select(key =>
            {
                var property = key.Value.ToSchema(key.Key);
                property.Insert(0, "description", KeyHelp.Of(key.Key, name));
                return KeyValuePair.Create(key.Key, (JsonNode?)property);
            }));
            schema["required"] = new JsonArray(
                [.. named.Where(key => key.Value._neededBy.SetEquals(_readers)).Select(key => (JsonNode)key.Key)]);
            schema["additionalProperties"] = _keys.GetValueOrDefault(AnyKey)?.ToSchema(name) ?? (JsonNode)false;
        }

        return schema;
    }

    private static JsonObject Detailed<T>(Kind<T> kind)
    {
        var properties = new JsonObject { ["name"] = new JsonObject { ["const"] = kind.Name } };
        foreach (var setting in kind.Settings)
        {
            var (word, number) = (new Shape(), new Shape());
            if (setting.IsSwitch())
            {
                word.Switch();
            }
            else
            {
                word.Words(setting.Words);
            }

            number.Number([setting.WholeNumbers ? "integer" : "number"], setting.Range?.Min ?? 0, setting.Range?.Max ?? 0, null);
            Shape?[] forms = [setting.Words.Count > 0 ? word : null, setting.Range is null ? null : number];
            var schemas = forms.OfType<Shape>().Select(form => form.ToSchema());
            properties[setting.Name] = new JsonObject { ["anyOf"] = new JsonArray([.. schemas]) };
        }

        return new()
        {
            ["type"] = "object",
            ["properties"] = properties,
            ["required"] = new JsonArray("name"),
            ["additionalProperties"] = false,
        };
    }

    private void Allow(string[] types, JsonNode? usual)
    {
        _types.UnionWith(types);
        if (usual is not null)
        {
            _facts.TryAdd("default", usual);
        }
    }
}
