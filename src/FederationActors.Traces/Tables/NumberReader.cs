using System.Text.RegularExpressions;
using FederationActors.Core;
using FederationActors.Core.Model;
using FederationActors.Core.Text;
using FederationActors.Traces.Rows;

namespace FederationActors.Traces.Tables;

/// <summary>
/// Reads the numbers of a table's current row. A table has one decimal mark, which is proved or set and never guessed.
/// </summary>
internal sealed partial class NumberReader(TraceTable table, string? setting)
{
    private const string SpreadsheetMend =
        "Use the file as it was downloaded, or import its columns into the spreadsheet as text";

    private char? _mark = setting switch { "point" => '.', "comma" => ',', _ => null };

    /// <summary>For a format whose mark is known, unless the user sets another.</summary>
    public void Assume(char mark) => _mark ??= mark;

    /// <summary>Null if the cell is empty, or says that the value is missing.</summary>
    public double? Optional(int column) => Cells.IsMissing(table[column]) ? null : Required(column);

    public double Required(int column)
    {
        var number = NumberText.Parse(table[column]);
        if (number.WithPoint == number.WithComma || table.HoldsNumber(column))
        {
            return number.WithPoint ?? throw NoNumber(column);
        }

        _mark ??= NumberText.Mark(table[column]) ?? Settle(column, number);
        return (_mark == '.' ? number.WithPoint : number.WithComma) ?? throw table.Error(
            column,
            $"is not a number with a decimal {(_mark == '.' ? "point" : "comma")}, which "
                + (setting is null ? "the others have; a spreadsheet may have changed it" : "'decimal' asks for"),
            setting is null ? SpreadsheetMend : "Correct the cell or 'decimal'");
    }

    public double Price(int column) => Required(column) is var price && Math.Abs(price) <= Limits.Money
        ? price
        : throw table.Error(column, $"is over the limit of {Wording.Number((long)Limits.Money)}", "Correct the cell");

    public long Whole(int column, long min, long max)
    {
        if (!long.TryParse(table[column], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var whole))
        {
            var number = Required(column);
            whole = !double.IsInteger(number) ? throw table.Error(column, "is not a whole number", "Correct the cell")
                : Math.Abs(number) < 9e18 ? (long)number
                : throw OutOfRange(column, number > 0, min, max);
        }

        return whole >= min && whole <= max ? whole : throw OutOfRange(column, whole > max, min, max);
    }

    /// <summary>Refuses an ID or a time that a spreadsheet has shortened, as to 6.25E+09.</summary>
    public void RefuseRounded(int column)
    {
        var cell = table[column];
        if (cell.IndexOfAny('e', 'E') is > 0 and var digits && NumberText.Parse(cell) is var number
            && (number.WithPoint ?? number.WithComma) >= Math.Pow(10, Math.Max(digits + 1, 8)))
        {
            throw table.Error(column, "has lost digits, as when a spreadsheet saves a long number", SpreadsheetMend);
        }
    }

    private char Settle(int column, NumberText number)
    {
        // In comma-separated text and in JSON, 1.234 is what it seems. A later decimal comma is then an error.
        var pointIsDecimal = table[column].Contains('.') && number.WithPoint is not null;
        var pointIsUsual = table.Shape.Separator is ',' or TableShape.Json;
        if (pointIsDecimal && pointIsUsual && !table.Shape.Sample.Any(row => row.Any(IsCommaNumber)))
        {
            return '.';
        }

        return table.LookAhead(
            row => row.Columns.All.Where(each => !row.HoldsNumber(each)).Select(each => NumberText.Mark(row[each]))
                .FirstOrDefault(mark => mark is not null))
            ?? throw table.Error(
                column,
                number is (not null, not null)
                    ? string.Create(CultureInfo.InvariantCulture, $"could be {number.WithPoint} or {number.WithComma}")
                    : "has thousands marks though no number has decimals, as when a spreadsheet has lost the decimal mark",
                "Set 'decimal' to point or comma");
    }

    private static bool IsCommaNumber(string cell) => NumberText.Mark(cell) == ',';

    private InputException NoNumber(int column) =>
        ShortDate().IsMatch(table[column]) || TimeText.Parse(table[column].ToString()) is not null
            ? table.Error(column, "is a date where a number should be; a spreadsheet may have changed it", SpreadsheetMend)
            : table.Error(column, "is not a number", "Correct the cell, or remove the row if it is not data");

    private InputException OutOfRange(int column, bool above, long min, long max) => table.Error(
        column, above ? $"is over the limit of {Wording.Number(max)}" : $"is below {Wording.Number(min)}", "Correct the cell");

    [GeneratedRegex(@"\A(?:[0-9]{1,2}[-. ]+\p{L}{3}|\p{L}{3}[-. ]+[0-9]{1,2})\z")]
    private static partial Regex ShortDate();
}
