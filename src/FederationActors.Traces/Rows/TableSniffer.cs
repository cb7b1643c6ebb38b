using System.Text.RegularExpressions;
using FederationActors.Core;
using FederationActors.Traces.Files;
using FederationActors.Traces.Tables;

namespace FederationActors.Traces.Rows;

/// <summary>Finds the separator, the header and the first row of a table from the start of its text.</summary>
internal static partial class TableSniffer
{
    private const int MostLines = 150;
    private const int MostHeaderRows = 3;
    private const int SwfFields = 18;

    public static (TableShape Shape, IRows Rows) Open(TraceText text)
    {
        if (text.IsJson)
        {
            var records = new JsonRows(text);
            return (records.Shape, records);
        }

        var lines = Lines(text);
        RefuseOtherText(text, lines);
        var gaps = FixedGaps(lines);
        var separator = gaps is null ? Separator(lines) : ' ';
        var (shape, above) = Describe(separator, lines, Split(lines, separator, gaps));
        text.StartAt(above < lines.Count ? lines[above].Offset : text.Head.Length);
        return (
            shape,
            separator == ' ' ? new SpacedRows(text, above, gaps) : new DelimitedRows(text, separator, text.Path, above));
    }

    /// <summary>The table in a sheet's first rows, and how many rows stand above its data.</summary>
    public static (TableShape Shape, int Above) Find(IEnumerable<string[]> sheet)
    {
        var all = sheet.ToList();
        var width = all.Select(cells => cells.Length).DefaultIfEmpty().Max();
        var lines = all.Select((cells, index) => new Line(index, 0, string.Join(' ', cells))).ToList();
        string[] Padded(Line line) => [.. all[line.Index], .. Enumerable.Repeat("", width - all[line.Index].Length)];
        return Describe(TableShape.Typed, lines, Rows(lines, Padded));
    }

    /// <summary>A line that is drawn under a header, or around a table.</summary>
    public static bool IsRule(string line) => Rule().IsMatch(line);

    private static (TableShape Shape, int Above) Describe(char separator, List<Line> lines, List<Row> rows)
    {
        var (header, first) = Locate(rows);
        var above = first < rows.Count ? rows[first].Line.Index : lines.Count;
        var top = header >= 0 ? rows[header].Line.Index : above;
        var names = header >= 0 ? Names(rows[header..first]) : null;
        var body = rows[first..].Where(row => row.Values > 0).Take(TableShape.SampleRows).Select(row => row.Cells).ToArray();
        var endsInText = separator == ' ' && names is null && body.Any(cells => !cells.All(NumberText.IsNumber))
            && body.All(cells => cells.TakeWhile(NumberText.IsNumber).Count() >= SwfFields);
        var width = endsInText ? SwfFields
            : Math.Min(Commonest(body.Select(cells => cells.Length)), names?.Length ?? int.MaxValue);
        string[] titles = [.. lines.Take(top).Select(line => line.Text)];
        return (new(separator, names, width, titles, body) { EndsInText = endsInText }, above);
    }

    /// <summary>The gaps of a rule with a run of dashes for each column, if the header and the rows keep to them.</summary>
    private static int[]? FixedGaps(List<Line> lines)
    {
        var at = lines.FindIndex(line => line.Text.Trim().Contains(' ', StringComparison.Ordinal) && IsRule(line.Text));
        if (at < 1 || lines[at].Text.TrimEnd() is var rule && rule.AsSpan().ContainsAnyExcept(" -="))
        {
            return null;
        }

        int[] gaps = [.. Enumerable.Range(1, rule.Length - 1).Where(index => rule[index] == ' ' && rule[index - 1] != ' ')];
        var table = lines.Skip(at - 1).Take(MostLines).Select(line => line.Text).Where(line => line.Trim().Length > 0).ToList();
        var keeping = table.Count(line => line.Length > gaps[0] && SpacedRows.FitsGaps(line, gaps));
        return SpacedRows.FitsGaps(table[0], gaps) && keeping > 2 && keeping >= 0.9 * table.Count - 1 ? gaps : null;
    }

    private static List<Line> Lines(TraceText text)
    {
        var (lines, start) = (new List<Line>(), 0);
        foreach (var end in LineEnd().EnumerateMatches(text.Head))
        {
            lines.Add(new(lines.Count, start, text.Head[start..end.Index]));
            start = end.Index + end.Length;
        }

        if (text.HeadIsAll && start < text.Head.Length)
        {
            lines.Add(new(lines.Count, start, text.Head[start..]));
        }

        return lines;
    }

    private static void RefuseOtherText(TraceText text, List<Line> lines)
    {
        var first = lines.Find(line => !string.IsNullOrWhiteSpace(line.Text))?.Text.Trim() ?? throw UnpackedFile.Empty(text.Path);
        if (first.StartsWith("version https://git-lfs", StringComparison.Ordinal))
        {
            throw new InputException(text.Path, "this is a Git LFS pointer, not the file itself", "Fetch it with 'git lfs pull'");
        }

        if (Markup().IsMatch(first))
        {
            throw new InputException(
                text.Path, "this is a web page or XML, not a table", "Download the raw file, as CSV or JSON");
        }
    }

    // The right separator is the one under which a header fits its rows, or else the one that sets the most numbers and times
    // free. Spaces also stand inside cells, so they must win clearly.
    private static char Separator(List<Line> lines)
    {
        (bool HeaderFits, int Values) Score(char separator)
        {
            var rows = Split(lines, separator).FindAll(row => row.Cells.Length > 1);
            return (
                rows is [{ IsNames: true, KnownWords: > 1 } header, { Values: > 0 } first, ..]
                    && header.Cells.Length == first.Cells.Length,
                rows.Sum(row => row.Values));
        }

        var (best, score) = "\t;,|".Where(mark => lines.Exists(line => line.Text.Contains(mark, StringComparison.Ordinal)))
            .Select(mark => (Mark: mark, Score: Score(mark)))
            .DefaultIfEmpty((Mark: ' ', Score: default))
            .MaxBy(candidate => candidate.Score);

        // A mark that first comes after a run of numbers stands inside a late field, as in a list of hosts.
        var late = Split(lines, best).Where(row => row.Cells.Length > 1).Sum(
            row => SpacedRows.Split(row.Cells[0]).TakeWhile(NumberText.IsNumber).Count() > 4 ? 1 : -1);
        return !score.HeaderFits && (late > 0 || Score(' ').Values > 1.5 * score.Values) ? ' ' : best;
    }

    private static List<Row> Split(List<Line> lines, char separator, int[]? gaps = null) => Rows(
        lines.Where(line => !line.Text.StartsWith("; ", StringComparison.Ordinal) || separator == ';'),
        line => separator == ' ' ? SpacedRows.Split(line.Text, gaps) : DelimitedRows.Split(line.Text, separator));

    private static List<Row> Rows(IEnumerable<Line> lines, Func<Line, string[]> cells) =>
    [
        .. lines.Where(line => !IsRule(line.Text))
            .Select(line => (Line: line, Cells: cells(line)))
            .Where(row => row.Cells.Any(cell => cell.Length > 0))
            .Take(MostLines)
            .Select(row => new Row(row.Line, row.Cells, row.Cells.Take(64).Count(Cells.IsValue))),
    ];

    /// <summary>The indexes of the header, or -1 if there is none, and of the first row of data.</summary>
    private static (int Header, int First) Locate(List<Row> rows)
    {
        var enough = Math.Min(2, rows.Count > 0 ? rows.Max(row => row.Values) : 0);
        var width = Commonest(rows.Where(row => row.Values >= enough).Select(row => row.Cells.Length));

        // A line such as "Period,2024-01-01,2024-02-01" looks like data, but a header comes after it and none before.
        var firstNames = rows.FindIndex(row => row.IsNames && row.Cells.Length >= width && row.KnownWords > 0);
        var isPreamble = firstNames >= 0 && firstNames + 1 < rows.Count
            && rows.Take(firstNames).All(row => !Cells.IsValue(row.Cells[0]));
        var from = isPreamble && rows.Take(firstNames).Count(row => row.Values >= enough) <= MostHeaderRows ? firstNames : 0;
        var body = enough == 0 ? rows.Count : rows.FindIndex(from, row => row.Values >= enough && row.Cells.Length == width);
        body = body < 0 ? rows.Count : body;

        var lastNames = body == 0 ? -1 : rows.FindLastIndex(body - 1, row => row.IsNames && 2 * row.Cells.Length > width);
        if (lastNames < 0)
        {
            var first = rows.FindIndex(row => row.Values >= Math.Max(1, enough) || (row.Values > 0 && row.Cells.Length == width));
            return (-1, first < 0 ? rows.Count : first);
        }

        // Of stacked rows of words, those above the header are titles or groups, and those below it are units.
        var header = Enumerable.Range(0, Math.Min(MostHeaderRows, lastNames + 1)).Select(up => lastNames - up)
            .TakeWhile(index => rows[index].Values == 0)
            .Where(index => rows[index].IsNames)
            .MaxBy(index => (rows[index].Filled >= width, rows[index].KnownWords, rows[index].Filled));
        var afterUnits = rows.FindIndex(header + 1, row => row.Values > 0 || !row.Cells.Any(cell => Unit().IsMatch(cell)));
        return (header, afterUnits < 0 ? rows.Count : afterUnits);
    }

    private static string[] Names(List<Row> headerAndUnits)
    {
        var header = headerAndUnits[0].Cells;
        var units = headerAndUnits.Skip(1).Where(row => !row.Cells.SequenceEqual(header)).ToList();
        IEnumerable<string> UnitsOf(int column) =>
            units.Select(row => row.Cells.ElementAtOrDefault(column) ?? "").Where(unit => !Cells.IsMissing(unit));

        return [.. header.Take(Array.FindLastIndex(header, name => name.Length > 0) + 1)
            .Select((name, column) => name + string.Concat(UnitsOf(column).Select(unit => $" [{unit}]")))];
    }

    private static int Commonest(IEnumerable<int> widths) =>
        widths.CountBy(width => width).DefaultIfEmpty().MaxBy(pair => (pair.Value, pair.Key)).Key;

    [GeneratedRegex(@"\r\n|\r|\n")]
    private static partial Regex LineEnd();

    [GeneratedRegex(@"\A(?=.*(--|==))[-=+:|,;""\s]*\z")]
    private static partial Regex Rule();

    [GeneratedRegex(@"\A<(!doctype|html|\?xml)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Markup();

    [GeneratedRegex(
        "time|dat[eu]|hour|mtu|pri[cx]|preis|slot|cloud|vms|duration|count|submit|job|zone|region",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ColumnWord();

    [GeneratedRegex(
        @"[\[($€£%]|/[mk]?w?h|yy|\A(-|utc|gmt|ces?t|eur|usd|gbp|[dns][koe]k|[mu]?s|min|h|(milli)?seconds|minutes|hours|units?)\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Unit();

    private sealed record Line(int Index, int Offset, string Text);

    private sealed record Row(Line Line, string[] Cells, int Values)
    {
        public int Filled => Cells.Count(cell => cell.Length > 0);

        public bool IsNames => Values == 0 && (Filled > 1 || Cells is ["", _]);

        public int KnownWords => Cells.Count(cell => ColumnWord().IsMatch(cell));
    }
}
