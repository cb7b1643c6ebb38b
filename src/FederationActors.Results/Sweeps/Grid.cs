using System.Text.Json;

namespace FederationActors.Results.Sweeps;

/// <summary>Reads the settings of a sweep's cells: keys of the scenario, with values as the grid wrote them.</summary>
internal static class Grid
{
    public const string MechanismKey = "mechanism";

    /// <summary>Every key that some cell sets, in the order in which they first appear.</summary>
    public static List<string> Keys(IEnumerable<OrderedDictionary<string, string>> cells) =>
        [.. cells.SelectMany(cell => cell.Keys).Distinct()];

    /// <summary>The keys in which some of the cells differ.</summary>
    public static List<string> VaryingKeys(IEnumerable<OrderedDictionary<string, string>> cells) =>
        Keys(cells).FindAll(key => cells.DistinctBy(cell => cell.GetValueOrDefault(key)).Skip(1).Any());

    public static bool SetsMechanism(string key) => key.Split('.')[0] == MechanismKey;

    /// <summary>The key along which cells are compared: the mechanism and its settings count as one.</summary>
    public static string AxisOf(string key) => SetsMechanism(key) ? MechanismKey : key;

    /// <summary>Equal for cells that differ only along that axis.</summary>
    public static string IdentityWithout(string axis, IEnumerable<KeyValuePair<string, string>> settings) =>
        Identity(settings.Where(setting => AxisOf(setting.Key) != axis));

    public static string Label(IEnumerable<KeyValuePair<string, string>> settings) =>
        string.Join(
            ", ", settings.Select(setting => setting.Key == MechanismKey ? setting.Value : $"{setting.Key}={setting.Value}"));

    public static double? NumberIn(string text) =>
        double.TryParse(
            text.Replace("_", "", StringComparison.Ordinal), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && double.IsFinite(number) ? number : null;

    public static string Identity(IEnumerable<KeyValuePair<string, string>> settings) =>
        JsonSerializer.Serialize(settings.OrderBy(setting => setting.Key, StringComparer.Ordinal));
}
