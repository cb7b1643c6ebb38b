using FederationActors.Analysis;
using FederationActors.Core.Text;
using FederationActors.Results.Metrics;

namespace FederationActors.Reports;

/// <summary>Numbers for people to read. Result files and JSON keep every digit.</summary>
internal static class Format
{
    private const string Nothing = "-";

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    public static string Count(long? count) => count?.ToString("N0", Invariant) ?? Nothing;

    public static string Count(long count, string noun) => Wording.Count(count, noun);

    public static string Part(long part, long whole) => $"{Count(part)} of {Count(whole)}";

    public static string Part(long part, long whole, string noun) => $"{Count(part)} of {Count(whole, noun)}";

    /// <summary>To the cent, unless that would hide a small sum.</summary>
    public static string Money(double? money) =>
        Math.Abs(money ?? 0) < 1 ? Number(money) : money!.Value.ToString("N2", Invariant);

    /// <summary>To four significant digits, with rounding noise shown as 0.</summary>
    public static string Number(double? number) => number switch
    {
        null => Nothing,
        > -1e-9 and < 1e-9 => "0",
        > -1000 and < 1000 => number.Value.ToString("G4", Invariant),
        _ => number.Value.ToString("N0", Invariant),
    };

    /// <summary>A metric's heading in a table, with its unit unless that is money.</summary>
    public static string Label(this Metric metric) => metric.Unit switch
    {
        "money" => metric.Title,
        "jobs" => $"Jobs {metric.Title.ToLowerInvariant()}",
        _ => $"{metric.Title}, {metric.Unit.Replace("money ", "", StringComparison.Ordinal)}",
    };

    public static string Text(this Metric metric, Figures figures) => metric switch
    {
        { IsWhole: true } => Count(figures[metric] is { } count ? Convert.ToInt64(count, Invariant) : null),
        { Unit: "money" } => Money(metric.Of(figures)),
        { Unit: "slots" } => Delay(metric.Of(figures)),
        _ => Number(metric.Of(figures)),
    };

    public static string Time(DateTimeOffset time) => time.UtcDateTime.ToString("yyyy-MM-dd HH:mm", Invariant);

    public static string Delay(double? slots) => slots?.ToString("F2", Invariant) ?? Nothing;

    public static string Percent(double? share) => share is null ? Nothing : $"{Number(Math.Round(share.Value * 100, 2))}%";

    /// <summary>A ratio of two amounts, as in "5% less".</summary>
    public static string MoreOrLess(double ratio) => Percent(Math.Abs(ratio - 1)) is var change and not "0%"
        ? $"{change} {(ratio > 1 ? "more" : "less")}"
        : "about the same";
}
