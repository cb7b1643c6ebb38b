using FederationActors.Core.Text;
using FederationActors.Traces.Tables;

namespace FederationActors.Traces;

/// <summary>What one pass over a trace's files gave, with a bound on the records kept. Lock the trace to use it.</summary>
internal sealed record TracePass(string Format, ITrace Trace, IReadOnlyList<InputFile> Files, long MostRecords);

/// <summary>Keeps what was read from traces, for runs that are prepared one after another or from several threads.</summary>
/// <param name="spareRecords">How much is kept beyond the traces of the latest run.</param>
internal sealed class TraceCache(long spareRecords = 10_000_000)
{
    // What a pass holds whatever its size, such as its first rows, counted in records.
    private const int Overhead = 10_000;

    private readonly Lock _lock = new();

    // From the least to the most recently used.
    private readonly List<Kept> _kept = [];

    /// <summary>How often files had to be read.</summary>
    public int Passes { get; private set; }

    /// <summary>
    /// The pass that serves requests with one <see cref="TraceRequest.PassSignature"/>. Their files are read unless a pass took
    /// the same from them, and their number, sizes and times of change are as they were then.
    /// </summary>
    public TracePass Get<TRequest>(IReadOnlyList<TRequest> requests, TraceFormat<TRequest>[] formats)
        where TRequest : TraceRequest
    {
        var first = requests[0];
        var selections = requests.Select(request => request.Selection).Distinct().Order(StringComparer.Ordinal).ToList();
        var key = string.Join('\n', [typeof(TRequest).Name, first.PassSignature, .. selections]);

        // Of a tidy file, only the run's slots and clouds are kept.
        var tidyKey = $"{requests.Max(request => request.Reach)}\n{string.Join('\n', first.Context.Clouds)}";
        lock (_lock)
        {
            var stamps = Array.ConvertAll(first.Paths(), Stamp);
            _kept.RemoveAll(old => old.Key == key && !old.Stamps.SequenceEqual(stamps));
            var kept = _kept.Find(old => old.Key == key && (old.Pass.Format != TraceFormats.Tidy || old.TidyKey == tidyKey));
            if (kept is null)
            {
                using var table = new TraceTable(first.Source);
                var format = formats.First(each => first.Format is null ? each.Recognises(table) : each.Name == first.Format);
                var trace = format.Read(table, requests);
                var records = Overhead + (table.Rows * selections.Count);
                kept = new(key, tidyKey, stamps, new(format.Name, trace, table.FilesRead, records));
                Passes++;
            }

            _kept.Remove(kept);
            _kept.Add(kept);
            return kept.Pass;
        }
    }

    /// <summary>Forgets the passes that were used longest ago, but none of those that one run needs.</summary>
    public void Trim(IReadOnlyCollection<TracePass> needed)
    {
        lock (_lock)
        {
            var spare = _kept.FindAll(kept => !needed.Contains(kept.Pass));
            var records = spare.Sum(kept => kept.Pass.MostRecords);
            for (var oldest = 0; records > spareRecords; oldest++)
            {
                records -= spare[oldest].Pass.MostRecords;
                _kept.Remove(spare[oldest]);
            }
        }
    }

    private static (string Path, long Length, DateTime Changed) Stamp(string path) =>
        (File.Exists(path) ? File.ResolveLinkTarget(path, returnFinalTarget: true) as FileInfo ?? new(path) : null)
            is { Exists: true } file ? (path, file.Length, file.LastWriteTimeUtc) : (path, -1, default);

    private sealed record Kept(string Key, string TidyKey, (string, long, DateTime)[] Stamps, TracePass Pass);
}
