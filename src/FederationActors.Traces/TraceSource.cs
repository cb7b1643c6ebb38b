using FederationActors.Core;
using FederationActors.Traces.Files;
using FederationActors.Traces.Tables;

namespace FederationActors.Traces;

/// <summary>A table to read, and what the user has said of it.</summary>
/// <param name="Name">The path or glob as it was written.</param>
/// <param name="Where">The rows to take.</param>
/// <param name="Settings">By key. A value that is no single text is in a form that is equal for equal values.</param>
/// <param name="PlaceOf">Where a key was written, for an error.</param>
internal sealed record TraceSource(
    string Name, Filter Where, IReadOnlyDictionary<string, string> Settings, Func<string, string> PlaceOf)
{
    public string FullPath => Settings["file"];

    /// <summary>Null if the setting is not given.</summary>
    public string? this[string key] => Settings.GetValueOrDefault(key);

    /// <summary>Text that is equal only for equal lists.</summary>
    public static string Signature(IEnumerable<string> parts) => string.Concat(parts.Select(part => $"{part.Length}:{part}"));

    public InputException Error(string key, string cause, string mend) => new(PlaceOf(key), cause, mend);

    /// <summary>The column that a setting names, if it is given.</summary>
    public int? Column(TraceTable table, string key) => this[key] is { } name ? table.Columns.Find(name, PlaceOf(key)) : null;

    /// <summary>At least one file.</summary>
    public string[] Paths() => Glob.Find(FullPath, PlaceOf("file"));
}
