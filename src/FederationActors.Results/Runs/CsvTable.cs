using System.Buffers;
using System.Text;
using FederationActors.Core;
using FederationActors.Core.Kinds;
using FederationActors.Core.Model;
using FederationActors.Core.Rounds;
using FederationActors.Core.Text;
using FederationActors.Results.Metrics;
using static FederationActors.Results.Runs.CsvColumn;

namespace FederationActors.Results.Runs;

/// <summary>A column of a CSV file. It appends its cell for the row with some index among a slot's rows.</summary>
internal sealed record CsvColumn(
    string Name, string Meaning, Type Type, Action<ArrayBufferWriter<byte>, SlotRecord, int> Append)
{
    private const int LongestNumber = 32;

    /// <summary>False where a new file of this run has no use for it.</summary>
    public bool IsWanted { get; init; } = true;

    public static CsvColumn Text(string name, string meaning, Func<SlotRecord, int, string> cell) =>
        new(name, meaning, typeof(string), (text, record, row) => Encoding.UTF8.GetBytes(cell(record, row), text));

    public static CsvColumn Number<T>(string name, string meaning, Func<SlotRecord, int, T> cell)
        where T : struct, IUtf8SpanFormattable => new(name, meaning, typeof(T), (text, record, row) =>
        {
            cell(record, row).TryFormat(text.GetSpan(LongestNumber), out var written, default, CultureInfo.InvariantCulture);
            text.Advance(written);
        });
}

/// <summary>Turns slot records into the rows of <c>slots.csv</c> or <c>trades.csv</c>.</summary>
internal sealed class CsvTable(CsvColumn[] known, Func<SlotRecord, int> rowsIn)
{
    public CsvColumn[] Columns { get; } = Array.FindAll(known, column => column.IsWanted);

    public string Header => string.Join(',', Columns.Select(column => column.Name));

    public static CsvTable Slots(Federation federation)
    {
        var (clouds, start, times) = (CloudNames(federation), federation.Start?.UtcDateTime, new string?[federation.Slots]);
        CsvColumn[] columns =
        [
            Number("slot", "Counted from 0", (record, _) => record.Slot),
            Text("cloud", "Its name", (_, row) => clouds[row]),
            .. Metric.Declared.OfType<MeasuredMetric>().Where(metric => metric.Shown.HasFlag(Shown.InSlots))
                .Select(metric => metric.ToColumn(federation.Energy)),
            Text("time", "If the run has a date: the slot's start in UTC, as `2024-06-01T13:00:00Z`", (record, _) =>
                times[record.Slot] ??= start is { } first ? $"{first.AddHours(record.Slot):s}Z" : "")
                with { IsWanted = start is not null, Type = typeof(DateTime) },
        ];
        return new(columns, record => record.Clouds.Length);
    }

    public static CsvTable Trades(Federation federation)
    {
        var (clouds, types) = (CloudNames(federation), Array.ConvertAll(federation.JobTypes, type => CsvText.Field(type.Name)));
        CsvColumn[] contract =
        [
            Number("booked", "Under `forward`: the slot in which the contract was made", (record, row) =>
                record.Trades[row].Contract.GetValueOrDefault().BookedSlot),
            Number("contract_price", "Under `forward`: what one job pays for its whole duration", (record, row) =>
                record.Trades[row].Contract.GetValueOrDefault().Price),
        ];
        CsvColumn[] columns =
        [
            Number("slot", "When the jobs start or move", (record, _) => record.Slot),
            Text("buyer", "The jobs' owner", (record, row) => clouds[record.Trades[row].Owner]),
            Text("seller", "Their host, which may be the buyer", (record, row) => clouds[record.Trades[row].Seller]),
            Text("from", "Their host until now; empty for jobs that start", (record, row) =>
                record.Trades[row].Host is not Bid.NoHost and var host ? clouds[host] : ""),
            Text("job_type", "Their type", (record, row) => types[record.Trades[row].Type]),
            Number("vms", "The VMs of one job", (record, row) => federation.JobTypes[record.Trades[row].Type].Vms),
            Number("jobs", "The number awarded", (record, row) => record.Trades[row].Jobs),
            Number("bid_price", "As reported, per job", (record, row) => record.Trades[row].BidPrice),
            Number("ask_price", "As reported, per VM and slot", (record, row) => record.Trades[row].AskPrice),
            .. contract.Select(column => column with { IsWanted = federation.Mechanism.IsForward() }),
        ];
        return new(columns, record => record.Trades.Length);
    }

    /// <summary>The table with just the columns of a header line, or null if one of them is unknown.</summary>
    public CsvTable? WithHeader(string header)
    {
        var columns = Array.ConvertAll(header.Split(','), name => Array.Find(known, column => column.Name == name));
        return columns.Contains(null) ? null : new([.. columns.Select(column => column! with { IsWanted = true })], rowsIn);
    }

    public void Append(SlotRecord record, ArrayBufferWriter<byte> text)
    {
        for (var (row, rows) = (0, rowsIn(record)); row < rows; row++)
        {
            for (var column = 0; column < Columns.Length; column++)
            {
                Columns[column].Append(text, record, row);
                text.GetSpan(1)[0] = (byte)(column == Columns.Length - 1 ? '\n' : ',');
                text.Advance(1);
            }
        }
    }

    private static string[] CloudNames(Federation federation) =>
        Array.ConvertAll(federation.Clouds, cloud => CsvText.Field(cloud.Name));
}
