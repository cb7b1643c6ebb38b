namespace FederationActors.Scenarios;

/// <summary>A source's <c>where</c>: for some columns, the values of the rows to take.</summary>
internal sealed class Filter
{
    private const string Key = "where";

    public Filter(Section source)
    {
        var section = source.Child(Key, fillsDefaults: false);
        Place = section.Place;
        Conditions = [.. section.Keys.Select(column => new Condition(column, section.Texts(column), section.PlaceOf(column)))];
        Signature = TraceRequest.Describe(section.Resolved());
    }

    public string Place { get; }

    public Condition[] Conditions { get; }

    /// <summary>Equal for filters that take the same rows.</summary>
    public string Signature { get; }

    internal sealed record Condition(string Column, string[] Values, string Place)
    {
        private readonly HashSet<string> _taken =
            new(Values.Select(value => Cells.Composed(value.Trim())), StringComparer.OrdinalIgnoreCase);

        public bool Takes(string cell) => _taken.Contains(Cells.Composed(cell));
    }
}
