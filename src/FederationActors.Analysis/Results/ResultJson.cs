using System.Text.Json;

namespace FederationActors.Analysis;

/// <summary>The one way in which results become JSON.</summary>
internal static class ResultJson
{
    /// <summary>The format of a results folder, its CSV files included. Added fields and files do not change it.</summary>
    public const int Version = 1;

    public static JsonSerializerOptions Options { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        WriteIndented = true,
        NewLine = "\n",
    };

    public static string Of<T>(T value) => JsonSerializer.Serialize(value, Options) + "\n";
}
