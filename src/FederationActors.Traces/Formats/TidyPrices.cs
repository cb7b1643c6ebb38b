using FederationActors.Core.Model;
using FederationActors.Core.Text;
using FederationActors.Traces.Prices;
using FederationActors.Traces.Tables;

namespace FederationActors.Traces.Formats;

/// <summary><c>slot,cloud,price</c>: one price for every slot of the run. Without slots, the rows count them.</summary>
internal sealed class TidyPrices : IPriceTrace
{
    private readonly TraceTable _table;
    private readonly bool _hasTimes;
    private readonly Dictionary<string, int> _columns;
    private readonly Dictionary<int, CloudRows<List<double>>> _rows;

    private TidyPrices(TraceTable table, IReadOnlyList<PriceRequest> requests)
    {
        _table = table;
        requests.ToList().ForEach(RefuseKeysOfTimes);
        table.Columns.Assume(table.Shape.Width == 2 ? ["slot", "price"] : ["slot", "cloud", "price"]);
        _hasTimes = table.Columns.All.Any(column => table.Mostly(column, cell => TimeText.Parse(cell) is not null));
        _columns = requests.DistinctBy(request => request.Selection).ToDictionary(
            request => request.Selection,
            request => request.Source.Column(table, "column")
                ?? table.Columns.Required(table.Shape.Header is null ? "price" : request.Noun));
        _rows = requests.GroupBy(request => _columns[request.Selection])
            .ToDictionary(group => group.Key, group => new CloudRows<List<double>>(table, group, () => []));
        var countsRows = !_hasTimes && !table.Columns.Has("slot", "cloud")
            && requests.All(request => request.Where.Conditions.Length == 0);
        var (slotColumn, slots, kept) = (countsRows ? -1 : table.Columns.Required("slot"), requests[0].Context.Slots, 0L);
        while (table.Next())
        {
            var slot = countsRows ? table.Rows - 1 : table.Numbers.Whole(slotColumn, 0, long.MaxValue);
            foreach (var (column, rows) in _rows)
            {
                foreach (var prices in rows.Router.Current())
                {
                    kept += slot < slots ? Put(prices, (int)slot, column) : 0;
                }
            }

            if (kept > Limits.CloudsTimesSlots)
            {
                throw table.Error(
                    $"clouds × slots are over the limit of {Wording.Number(Limits.CloudsTimesSlots)}",
                    "Use a part of the file");
            }
        }
    }

    public static TraceFormat<PriceRequest> Format { get; } = new(
        TraceFormats.Tidy,
        table => table.Columns.Named("slot") is [var slot, ..] && !table.Mostly(slot, cell => TimeText.Parse(cell) is not null),
        (table, requests) => new TidyPrices(table, requests));

    public bool IsPerCloud(TraceRequest request) => _rows[_columns[request.Selection]].IsPerCloud(request);

    public long? Start(PriceRequest request) => null;

    public double[] Prices(PriceRequest request, string cloud, TraceNotes notes)
    {
        // From the cache, this also serves requests that it was not read for.
        RefuseKeysOfTimes(request);
        var (prices, slots) = (_rows[_columns[request.Selection]].Of(request, cloud), request.Context.Slots);
        var whose = IsPerCloud(request) ? $" for the cloud {Wording.Quote(cloud)}" : "";
        if (prices.FindIndex(double.IsNaN) is >= 0 and var hole)
        {
            throw request.Error(
                "file", $"{request.File} has no price{whose} in slot {hole}", "Give every slot a row; slots count from 0");
        }

        if (prices.Count < slots)
        {
            notes.EndsEarly(prices.Count, request.Error(
                "file",
                $"{request.File} ends before the run does: "
                    + $"it has prices{whose} for {Wording.Number(prices.Count)} of the {Wording.Count(slots, "slot")}",
                prices.Count > 0 ? $"Add rows, or set 'slots' to at most {prices.Count}" : "Add rows; slots count from 0"));
        }

        notes.AddFactsOf(_table);
        notes.WarnIf(
            request.Format is null && _hasTimes,
            "it has both slots and times, and each slot is taken as an hour. Set 'format' to table to go by the times, "
                + "or to tidy.");
        notes.AddFact("span", $"slots 0 to {slots - 1}");
        return [.. prices.Select(request.Scaled)];
    }

    private static void RefuseKeysOfTimes(PriceRequest request) =>
        request.Refuse(Format.Name, "from", "combine", "time", "series", "timeZone", "dateOrder", "stamps");

    /// <summary>Returns how many slots the list grew by.</summary>
    private int Put(List<double> prices, int slot, int column)
    {
        var (price, growth) = (_table.Numbers.Price(column), Math.Max(0, slot + 1 - prices.Count));
        prices.AddRange(Enumerable.Repeat(double.NaN, growth));
        prices[slot] = double.IsNaN(prices[slot]) || prices[slot] == price ? price : throw _table.Error(
            string.Create(
                CultureInfo.InvariantCulture,
                $"there are two prices for slot {slot}: {price} here, and {prices[slot]} before"),
            "Keep one row, name each row's cloud in a column 'cloud', or choose rows with 'where'");
        return growth;
    }
}
