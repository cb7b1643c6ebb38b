using System.Text;

namespace FederationActors.Analysis;

/// <summary>Turns slot records into the rows of <c>slots.csv</c> and <c>trades.csv</c>.</summary>
internal sealed class ResultRows(Federation federation)
{
    public const string SlotsHeader = "slot,cloud,price,arrived,rejected,started,dropped,finished,migrated,backlog,running,"
        + "hosted_vms,active_servers,resource_cost,payment,net_cost\n";

    public const string TradesHeader = "slot,buyer,seller,from,job_type,vms,jobs,bid_price,ask_price\n";

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    private readonly string[] _clouds = Array.ConvertAll(federation.Clouds, cloud => CsvText.Field(cloud.Name));
    private readonly string[] _types = Array.ConvertAll(federation.JobTypes, type => CsvText.Field(type.Name));

    public void AppendSlots(SlotRecord record, StringBuilder rows)
    {
        foreach (var (index, c) in record.Clouds.Index())
        {
            rows.Append(Invariant, $"{record.Slot},{_clouds[index]},{c.Price},{c.Arrived},{c.Rejected},{c.Started},{c.Dropped},")
                .Append(Invariant, $"{c.Finished},{c.Migrated},{c.Backlog},{c.Running},{c.HostedVms},{c.ActiveServers},")
                .Append(Invariant, $"{c.ResourceCost},{c.Payment},{c.NetCost}\n");
        }
    }

    public void AppendTrades(SlotRecord record, StringBuilder rows)
    {
        foreach (var trade in record.Trades)
        {
            var from = trade.Host == Bid.NoHost ? "" : _clouds[trade.Host];
            rows.Append(Invariant, $"{record.Slot},{_clouds[trade.Owner]},{_clouds[trade.Seller]},{from},{_types[trade.Type]},")
                .Append(Invariant, $"{federation.JobTypes[trade.Type].Vms},{trade.Jobs},{trade.BidPrice},{trade.AskPrice}\n");
        }
    }
}
