using System.Text.RegularExpressions;
using FederationActors.Results.Runs;

namespace FederationActors.Results.Folders;

/// <summary>A file that shows by its content that fedsim wrote it, so that <c>--force</c> may replace it.</summary>
/// <param name="Name">Its name in a result folder.</param>
/// <param name="Matches">Gets its first 4,096 characters, or its last ones if it is known <see cref="ByEnd"/>.</param>
internal sealed partial record KnownFile(string Name, Func<string, bool> Matches)
{
    public const string JournalStart = $"fedsim {ResultFolder.Journal} version ";

    /// <summary>Those of the studies that are neither runs nor sweeps. Each vouches for the warnings beside it.</summary>
    public static IReadOnlyList<KnownFile> Studies { get; } =
    [
        Json(ResultFolder.Audit, "withinSlot"),
        Json(ResultFolder.Coalitions, "aloneCost"),
        Starting(ResultFolder.Journal, JournalStart),
    ];

    public static IReadOnlyList<KnownFile> All { get; } =
    [
        Starting(ResultFolder.Trades, "slot,buyer,seller,from,job_type,vms,jobs,bid_price,ask_price"),
        .. ResultFolder.ParquetFiles.Select(name => new KnownFile(name, IsOurParquet) { ByEnd = true }),
        Json(ResultFolder.Stamp, "fingerprint"),
        Sealed(ResultFolder.Series),
        Json(ResultFolder.Summary, "idleVmSlots"),
        Sealed(ResultFolder.Checkpoint),
        Json(ResultFolder.Run, "productVersion"),
        Json(ResultFolder.Sweep, "keys"),
        .. Studies,
        Json(ResultFolder.Comparison, "savingShare"),
        new(ResultFolder.Report, head => head.Contains("img-src data: blob:; script-src 'sha256-", StringComparison.Ordinal)),
    ];

    public bool ByEnd { get; init; }

    // Other programs keep the mark when they rewrite a file, but name themselves as its writer.
    private static bool IsOurParquet(string footer) =>
        footer.Contains(ParquetCopy.Mark, StringComparison.Ordinal) && footer.Contains("Parquet.Net", StringComparison.Ordinal);

    private static KnownFile Json(string name, string earlyKey) =>
        new(name, head => VersionFirst().IsMatch(head) && head.Contains($"\"{earlyKey}\"", StringComparison.Ordinal));

    private static KnownFile Sealed(string name) => Starting(name, $"fedsim {name} version ");

    private static KnownFile Starting(string name, string text) =>
        new(name, head => head.StartsWith(text, StringComparison.Ordinal));

    [GeneratedRegex("""^\{\s*"version":\s*\d+,""")]
    private static partial Regex VersionFirst();
}
