namespace FederationActors.Scenarios;

/// <summary>The rows of one file, read one at a time.</summary>
internal interface IRows : IDisposable
{
    /// <summary>The cells in this row.</summary>
    int Count { get; }

    /// <summary>The line on which this row starts.</summary>
    long Line { get; }

    /// <summary>A cell without its quotes and the spaces around it. It is good until the next row is read.</summary>
    ReadOnlySpan<char> this[int index] { get; }

    bool Next();
}

/// <summary>What the start of a file shows of its table.</summary>
/// <param name="Separator">A space stands for any run of white space, and <see cref="Json"/> for JSON records.</param>
/// <param name="Header">The columns' names, or null if the file gives none.</param>
/// <param name="Width">The cells that a row must have.</param>
/// <param name="Titles">The lines above the table.</param>
/// <param name="Sample">The first rows.</param>
internal sealed record TableShape(char Separator, string[]? Header, int Width, string[] Titles, string[][] Sample)
{
    public const char Json = '{';
    public const int SampleRows = 100;

    public int Columns => Header?.Length ?? Width;
}
