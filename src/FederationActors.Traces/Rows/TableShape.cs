using FederationActors.Core;
using FederationActors.Core.Model;
using FederationActors.Core.Text;

namespace FederationActors.Traces.Rows;

/// <summary>What the start of a file shows of its table.</summary>
/// <param name="Separator">A space stands for any run of white space. Files with none have <see cref="Json"/> or
/// <see cref="Typed"/>.</param>
/// <param name="Header">The columns' names, or null if the file gives none.</param>
/// <param name="Width">The cells that most rows have.</param>
/// <param name="Titles">The lines above the table.</param>
/// <param name="Sample">The first rows.</param>
internal sealed record TableShape(char Separator, string[]? Header, int Width, string[] Titles, string[][] Sample)
{
    public const char Json = '{';
    public const char Typed = '\0';
    public const int SampleRows = 100;

    public int Columns => Header?.Length ?? Width;

    /// <summary>Whether a short row can only lack its last cells. Among spaces or without a header, it could lack any.</summary>
    public bool MayLackCells => Separator == Typed || (Header is not null && Separator != ' ');

    /// <summary>Whether rows end in free text, as logs in SWF may, so that any may have more cells than the others.</summary>
    public bool EndsInText { get; init; }

    public static InputException TooWide(string place) =>
        new(place, $"the columns are over the limit of {Wording.Number(Limits.Columns)}", "Keep those that you need");
}
