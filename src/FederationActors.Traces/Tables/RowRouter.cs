using System.Buffers;
using FederationActors.Core;
using FederationActors.Core.Model;
using FederationActors.Core.Text;

namespace FederationActors.Traces.Tables;

/// <summary>
/// Finds where each row of a table goes under the filters that take it, so that one pass serves every cloud. Filters are tried
/// once for each different set of values, not once for each row. When the table ends, one that took no row is refused.
/// </summary>
internal sealed class RowRouter<T>
{
    private const char KeySeparator = '\0';

    private readonly TraceTable _table;
    private readonly int[] _keyColumns;
    private readonly int _labels;
    private readonly (Filter Filter, int[] KeyIndexes)[] _routes;
    private readonly HashSet<Filter> _matched = new(ReferenceEqualityComparer.Instance);
    private readonly Func<Filter, string[], IEnumerable<T>> _targets;
    private readonly Dictionary<string, T[]> _seen = [];
    private readonly ArrayBufferWriter<char> _key = new();

    /// <param name="table">Before its first row.</param>
    /// <param name="filters">Equal ones count as one.</param>
    /// <param name="labels">The columns that tell series or clouds apart.</param>
    /// <param name="targets">Where the rows go that a filter takes and that have these labels.</param>
    public RowRouter(TraceTable table, IEnumerable<Filter> filters, int[] labels, Func<Filter, string[], IEnumerable<T>> targets)
    {
        (_table, _labels, _targets) = (table, labels.Length, targets);
        var columnsOf = filters.DistinctBy(filter => filter.Signature)
            .Select(filter => (Filter: filter, Columns: filter.Columns(table.Columns).ToArray())).ToArray();
        _keyColumns = [.. labels.Union(columnsOf.SelectMany(each => each.Columns))];
        _routes = [.. columnsOf.Select(each => (each.Filter, Array.ConvertAll(each.Columns, at => _keyColumns.IndexOf(at))))];
        table.Ended += RefuseUnmatched;
    }

    /// <summary>The targets of the table's current row.</summary>
    public T[] Current()
    {
        _key.ResetWrittenCount();
        foreach (var column in _keyColumns)
        {
            _key.Write(_table[column]);
            _key.Write([KeySeparator]);
        }

        return _seen.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(_key.WrittenSpan, out var known) ? known : Route();
    }

    private T[] Route()
    {
        if (_seen.Count >= Limits.Series)
        {
            throw _table.Error(
                $"the different values in {_table.Columns.List(_keyColumns)} are over the limit of "
                    + $"{Wording.Number(Limits.Series)}",
                "Name fewer columns in 'series' and 'where'");
        }

        var values = Array.ConvertAll(_keyColumns, column => _table[column].ToString());
        var taking = _routes.Where(route => route.Filter.Takes(values, route.KeyIndexes)).Select(route => route.Filter).ToList();
        _matched.UnionWith(taking);
        return _seen[_key.WrittenSpan.ToString()] = [.. taking.SelectMany(filter => _targets(filter, values[.._labels]))];
    }

    private void RefuseUnmatched()
    {
        if (Array.Find(_routes, route => !_matched.Contains(route.Filter)) is not ({ } filter, var keyIndexes))
        {
            return;
        }

        // Each condition is tried on the rows that the ones before it leave, so that the list holds values that would work.
        var left = _seen.Keys.Select(key => key.Split(KeySeparator)).ToList();
        foreach (var (index, condition) in filter.Conditions.Index())
        {
            var at = keyIndexes[index];
            var there = left.Select(values => values[at]).Distinct().Order(StringComparer.Ordinal).ToList();
            left = left.FindAll(values => condition.Takes(values[at]));
            if (left.Count == 0)
            {
                throw new InputException(
                    condition.Place,
                    $"no row of {_table.Name} has {string.Join(" or ", condition.Values.Select(Wording.Quote))} "
                        + $"in column {_table.Columns.Quote(_keyColumns[at])}{(index > 0 ? " beside the values before it" : "")}",
                    Wording.Suggest(condition.Values[0], there));
            }
        }
    }
}
