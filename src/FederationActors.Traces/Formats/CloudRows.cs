using FederationActors.Core.Text;
using FederationActors.Traces.Tables;

namespace FederationActors.Traces.Formats;

/// <summary>
/// Gathers a tidy file's rows by cloud. A source whose <c>where</c> names the cloud column takes those rows instead.
/// </summary>
internal sealed class CloudRows<T>
{
    private readonly TraceTable _table;
    private readonly Dictionary<string, bool> _isPerCloud = [];
    private readonly Dictionary<(string Filter, string? Cloud), T> _gathered = [];
    private readonly HashSet<string> _taken = [];

    public CloudRows(TraceTable table, IEnumerable<TraceRequest> requests, Func<T> create)
    {
        (_table, var column) = (table, table.Columns.Optional("cloud"));
        var filters = requests.Select(request => request.Where).ToList();
        foreach (var filter in filters)
        {
            _isPerCloud[filter.Signature] = column is { } names && !filter.Columns(table.Columns).Contains(names);
        }

        // Under a header, a name may be written in any case, where only one of the run's clouds has it.
        var clouds = (table.Shape.Header is null ? [] : requests.First().Context.Clouds)
            .ToLookup(name => name, StringComparer.OrdinalIgnoreCase);
        string CloudOf(string written) => CsvText.Unguard(clouds[written].ToList() is [var only] ? only : written);
        Router = new(table, filters, column is { } label ? [label] : [], (filter, labels) =>
        {
            var key = (filter.Signature, _isPerCloud[filter.Signature] ? CloudOf(labels[0]) : null);
            return [_gathered.TryGetValue(key, out var known) ? known : _gathered[key] = create()];
        });
    }

    public RowRouter<T> Router { get; }

    /// <summary>The names in the file that no cloud has asked for.</summary>
    public List<string> UnusedNames => [.. Names.Where(name => !_taken.Contains(name))];

    private IEnumerable<string> Names =>
        _gathered.Keys.Select(key => key.Cloud).OfType<string>().Distinct().Order(StringComparer.Ordinal);

    public bool IsPerCloud(TraceRequest request) => _isPerCloud[request.Where.Signature];

    public T Of(TraceRequest request, string cloud)
    {
        _taken.Add(cloud);
        var key = (request.Where.Signature, IsPerCloud(request) ? cloud : null);
        return _gathered.TryGetValue(key, out var rows) ? rows : throw request.Error(
            "file",
            $"{_table.Name} has no rows for the cloud {Wording.Quote(cloud)}, "
                + $"only for {Wording.List([.. Names.Select(Wording.Quote)])}",
            "Add its rows, rename the cloud, or give it another's rows with 'where: {cloud: NAME}'");
    }
}
