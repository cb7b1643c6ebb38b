using FederationActors.Reports;
using FederationActors.Reports.Pages;
using Spectre.Console;

namespace FederationActors.Cli.Printing;

/// <summary>A table whose cells are plain text, never markup. The first columns hold names, and the rest numbers.</summary>
internal sealed class TextTable
{
    /// <summary>Longer lists belong in files or JSON.</summary>
    public const int MostRows = 20;

    private const string InJson = "--json has all";

    private readonly Table _table = new Table().Border(TableBorder.Simple);
    private int _leftOut;

    public TextTable(int nameColumns, params string[] headings)
    {
        foreach (var (index, heading) in headings.Index())
        {
            _table.AddColumn(new TableColumn(Cell(heading))
            {
                Alignment = index < nameColumns ? Justify.Left : Justify.Right,
                NoWrap = index >= nameColumns,
                Padding = new(0, 0, 1, 0),
            });
        }
    }

    /// <summary>Prints a table of a report under its title and note.</summary>
    public static void Print(Terminal terminal, FigureTable table, string rest = InJson)
    {
        terminal.Say($"{table.Title}. {table.Note}".TrimEnd());
        new TextTable(table.NameColumns, [.. table.Headings]).Rows(table.Rows, row => row).Print(terminal, rest);
    }

    public TextTable Row(params string[] cells)
    {
        _table.AddRow(cells.Select(Cell));
        return this;
    }

    /// <summary>Adds a row for each of the first items, and counts the rest.</summary>
    public TextTable Rows<T>(IReadOnlyCollection<T> items, Func<T, string[]> cells)
    {
        foreach (var item in items.Take(MostRows))
        {
            Row(cells(item));
        }

        _leftOut += Math.Max(0, items.Count - MostRows);
        return this;
    }

    public TextTable Footer(params string[] cells)
    {
        foreach (var (column, cell) in _table.Columns.Zip(cells))
        {
            column.Footer = Cell(cell);
        }

        return this;
    }

    public void Print(Terminal terminal, string rest = InJson)
    {
        terminal.Show(_table);
        if (_leftOut > 0)
        {
            terminal.Say($"{Format.Count(_leftOut, "more row")} not shown; {rest}.");
        }
    }

    private static Text Cell(string text) => new(Terminal.Harmless(text));
}
