namespace FederationActors.Traces.Tables;

/// <summary>For some columns, the values of the rows to take.</summary>
internal sealed record Filter(Filter.Condition[] Conditions)
{
    /// <summary>Equal for filters that take the same rows.</summary>
    public string Signature { get; } = TraceSource.Signature(
        Conditions.Select(each => TraceSource.Signature([each.Column, .. each.Values])).Order(StringComparer.Ordinal));

    /// <summary>The columns that it looks at.</summary>
    public IEnumerable<int> Columns(ColumnNames names) => Conditions.Select(each => names.Find(each.Column, each.Place));

    /// <summary>Whether each condition holds for the cell at its index.</summary>
    public bool Takes(string[] cells, int[] indexes)
    {
        var met = 0;
        while (met < indexes.Length && Conditions[met].Takes(cells[indexes[met]]))
        {
            met++;
        }

        return met == indexes.Length;
    }

    internal sealed record Condition(string Column, string[] Values, string Place)
    {
        private readonly HashSet<string> _taken =
            new(Values.Select(value => Cells.Composed(value.Trim())), StringComparer.OrdinalIgnoreCase);

        public bool Takes(string cell) => _taken.Contains(Cells.Composed(cell));
    }
}
