using System.Text.RegularExpressions;
using FederationActors.Core;
using FederationActors.Core.Text;
using FederationActors.Traces.Rows;

namespace FederationActors.Traces.Tables;

/// <summary>A table's column names, matched in any case and spacing. Without a header they are 1, 2, 3 and so on.</summary>
internal sealed partial class ColumnNames(TableShape shape, string path)
{
    private readonly List<string> _names = [.. shape.Header ?? Enumerable.Range(1, shape.Width).Select(Position)];

    public IEnumerable<int> All => Enumerable.Range(0, _names.Count);

    public string this[int column] => _names[column];

    /// <summary>The letters and digits of a name, in lower case.</summary>
    public static string Normalized(string name) =>
        string.Concat(WithoutSubscripts(Cells.Composed(name)).Where(char.IsLetterOrDigit).Select(char.ToLowerInvariant));

    /// <summary>A column's name as lower-case words with a space before and after each, however they were joined.</summary>
    public string Words(int column) => Words(_names[column]);

    /// <summary>Whether a column's name holds one of these lower-case words.</summary>
    public bool HasWord(int column, params string[] words) =>
        Words(column) is var said && words.Any(word => said.Contains($" {word} ", StringComparison.Ordinal));

    public string Quote(int column) => Wording.Quote(_names[column]);

    public string List(IEnumerable<int> columns) => Wording.List([.. columns.Select(Quote)]);

    public void Add(string name) => _names.Add(name);

    public void Rename(int column, string name) => _names[column] = name;

    /// <summary>Names the columns of a file that has no header.</summary>
    public void Assume(params string[] names)
    {
        for (var column = 0; shape.Header is null && column < Math.Min(names.Length, _names.Count); column++)
        {
            Rename(column, names[column]);
        }
    }

    /// <summary>The columns with any of these names, whatever unit follows in brackets.</summary>
    public int[] Named(params string[] names)
    {
        var wanted = Array.ConvertAll(names, Normalized);
        return [.. All.Where(column => wanted.Contains(Normalized(Brackets().Replace(_names[column], ""))))];
    }

    public bool Has(params string[] names) => Named(names).Length > 0;

    public int? Optional(params string[] names) => Named(names) switch
    {
        [] => null,
        [var only] => only,
        var several => throw new InputException(path, $"the columns {List(several)} mean the same", "Keep one of them"),
    };

    /// <summary>The column that a format needs, under any of its usual names.</summary>
    public int Required(params string[] names) => Optional(names) ?? throw new InputException(
        path, $"there is no column '{names[0]}'; the columns are {List(All)}", "Name it in the header, or check 'format'");

    /// <summary>The column that a user means by its name, the start of it, or one of its words.</summary>
    public int Find(string name, string place)
    {
        var wanted = Normalized(name);
        Func<int, bool>[] tests =
        [
            column => _names[column] == name,
            column => wanted.Length > 0 && Normalized(_names[column]) == wanted,
            column => shape.Header is null && Position(column + 1) == name,
            column => wanted.Length > 0 && Normalized(Brackets().Replace(_names[column], "")) == wanted,
            column => wanted.Length > 0 && Normalized(_names[column]).StartsWith(wanted, StringComparison.Ordinal),
            column => wanted.Length > 1 && HasWord(column, wanted),
            column => wanted.Length > 2 && Words(column).Contains(Words(name), StringComparison.Ordinal),
        ];
        return tests.Select(test => All.Where(test).ToArray()).FirstOrDefault(found => found.Length > 0) switch
        {
            [var only] => only,
            null => throw new InputException(place, $"{path} has no column {Wording.Quote(name)}", Wording.Suggest(name, _names)),
            var several => throw new InputException(
                place,
                $"{Wording.Quote(name)} fits several columns of {path}: {List(several)}",
                "Give a name that fits only one"),
        };
    }

    /// <summary>Where each of these columns stands in a further file of the same glob.</summary>
    public int[] Align(TableShape other, string otherPath)
    {
        var (ours, theirs) = (Keys(shape), Keys(other));
        return ours.SequenceEqual(theirs) ? [.. Enumerable.Range(0, ours.Length)]
            : ours.Length == theirs.Length && ours.Distinct().Intersect(theirs).Count() == ours.Length
            ? Array.ConvertAll(ours, name => Array.IndexOf(theirs, name))
            : throw new InputException(
                otherPath,
                $"its columns ({Wording.List(other.Header ?? theirs)}) are not those of {path} "
                    + $"({Wording.List(shape.Header ?? ours)})",
                "Narrow the glob to files of one kind");
    }

    private static string Words(string name) =>
        $" {string.Join(' ', Word().Matches(WithoutSubscripts(name)).Select(word => Normalized(word.Value)))} ";

    // Nobody types the subscript of CO₂.
    private static string WithoutSubscripts(string name) =>
        string.Concat(name.Select(letter => letter is >= '₀' and <= '₉' ? (char)(letter - '₀' + '0') : letter));

    private static string[] Keys(TableShape table) =>
        [.. table.Header?.Select(Normalized) ?? Enumerable.Range(1, table.Width).Select(Position)];

    private static string Position(int number) => number.ToString(CultureInfo.InvariantCulture);

    [GeneratedRegex(@"[\[(（].*")]
    private static partial Regex Brackets();

    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|[0-9]+")]
    private static partial Regex Word();
}
