namespace FederationActors.Traces.Rows;

/// <summary>The rows of one file, read one at a time.</summary>
internal interface IRows : IDisposable
{
    /// <summary>The cells in this row.</summary>
    int Count { get; }

    /// <summary>The line on which this row starts.</summary>
    long Line { get; }

    /// <summary>A cell without its quotes and the spaces around it. It is good until the next row is read.</summary>
    ReadOnlySpan<char> this[int index] { get; }

    /// <summary>Whether the file stores a cell as a number, whose text then has a decimal point whatever others have.</summary>
    bool HoldsNumber(int index) => false;

    bool Next();

    static string[] CellsOf(IRows rows) => [.. Enumerable.Range(0, rows.Count).Select(index => rows[index].ToString())];
}
