using System.Text.Json;
using CsCheck;
using FederationActors.Core.Kinds;
using FederationActors.Core.Model;
using FederationActors.Core.Rounds;

namespace FederationActors.Core.Tests;

/// <summary>The market's promises, worked out again from a run's records and not by the checks inside it.</summary>
public class ForwardPropertyTests
{
    private const int Slots = 40;

    private static readonly Gen<string> Clouds = Gen.Select(
        Gen.OneOf(0, 8, 20, 60),
        Gen.OneOf("eager", "lyapunov", "{name: deadline, foresight: 6}"),
        Gen.OneOf<string>([.. Catalog.Core.Strategies.Select(kind => kind.Name)]),
        Gen.Int[1, 9],
        Gen.OneOf("{volatility: 1}", "{mean: 0.4}", "{constant: -0.01}", "{constant: 0}", "{constant: 0.03}"),
        Gen.OneOf("0", "0.4", "0.9", "2"),
        (servers, policy, strategy, maxDelay, prices, load) =>
            $"servers: {servers}, vmsPerServer: 1, policy: {policy}, strategy: {strategy}, control: {{maxDelay: {maxDelay}}}, "
            + $"prices: {prices}, arrivals: {{load: {load}, until: 22}}");

    private static readonly Gen<string> Documents = Gen.Select(
        Gen.Int[0, 1000], Gen.OneOf("true", "true", "false"), Clouds.Array[1, 4], (seed, trade, clouds) =>
            $"{{slots: {Slots}, seed: {seed}, mechanism: {{name: forward, trade: {trade}}}, "
            + "jobTypes: [{vms: 1, duration: 1}, {vms: 3, duration: 7}, {vms: 8, duration: 2}, {vms: 20, duration: 4}], "
            + $"clouds: [{string.Join(", ", clouds.Select((keys, index) => $"{{name: c{index}, {keys}}}"))}]}}");

    // Two zones, and up to two sets of rules beside none.
    private static readonly Gen<Federation> Scenarios = Gen.Select(
        Documents, Gen.OneOf(0, 0.02, double.PositiveInfinity).Array[2].Array[0, 2], Gen.Int[0, 99].Array[20],
        (yaml, rules, picks) => (TestScenarios.Federation(yaml), rules, picks))
        .Select((federation, rules, picks) => federation with
        {
            Places = new([[0, 0], .. rules]),
            Clouds = [.. federation.Clouds.Select((cloud, index) => cloud with
            {
                Zone = picks[16 + index] % 2,
                Queues = [.. cloud.Queues.Select(
                    (queue, type) => queue with { Reach = picks[(4 * index) + type] % (rules.Length + 1) })],
            })],
        });

    [Fact]
    public void Every_contract_is_kept_and_paid_in_full_and_the_auctioneer_keeps_nothing() => Scenarios.Check(federation =>
    {
        var records = PlainLoop.Run(federation, recording: new(Trades: true, [])).ToList();
        var (hosted, owed) = (new long[federation.Clouds.Length, Slots], new double[federation.Clouds.Length]);
        var egress = new double[federation.Clouds.Length];
        foreach (var (slot, trade) in records.SelectMany(record => record.Trades.Select(trade => (record.Slot, trade))))
        {
            var (type, (booked, price)) = (federation.JobTypes[trade.Type], trade.Contract.Value);
            var costs = federation.Places.CostPerVm[federation.Clouds[trade.Owner].Queues[trade.Type].Reach];
            var moving = trade.Owner == trade.Seller ? 0 : type.Vms * costs[federation.Clouds[trade.Seller].Zone];
            egress[trade.Owner] += trade.Jobs * moving;
            Assert.InRange(price, (trade.AskPrice * type.Vms * type.Duration) - 1e-9, trade.BidPrice - moving + 1e-9);
            Assert.InRange(slot - booked, 0, federation.Clouds[trade.Owner].Control.MaxDelay.Value - 1);
            Assert.True(federation.Mechanism.Trades() || trade.Owner == trade.Seller);
            owed[trade.Owner] += trade.Jobs * price;
            owed[trade.Seller] -= trade.Jobs * price;
            for (var at = slot; at < slot + type.Duration; at++)
            {
                hosted[trade.Seller, at] += trade.Jobs * type.Vms;
            }
        }

        Assert.All(records, record => Assert.Equal(0, record.Clouds.Sum(cloud => cloud.Payment), 1e-9));
        foreach (var (index, cloud) in federation.Clouds.Index())
        {
            var slots = records.ConvertAll(record => record.Clouds[index]);
            Assert.Equal(Enumerable.Range(0, Slots).Select(slot => hosted[index, slot]), slots.Select(slot => slot.HostedVms));
            Assert.InRange(slots.Max(slot => slot.HostedVms), 0, cloud.Vms);
            Assert.Equal(egress[index], slots.Sum(slot => slot.Costs.Egress), 1e-9);
            Assert.Equal(owed[index], slots.Sum(slot => slot.Payment), 1e-9);
            Assert.Equal(slots.Sum(slot => slot.Arrived), slots.Sum(slot => slot.Finished + slot.Dropped));
            Assert.All(slots, slot => Assert.True(slot.Quote.Value.Premium >= 0 && slot.Migrated == 0));
        }
    });

    [Fact]
    public void A_run_goes_on_from_snapshots_exactly() => Gen.Select(Scenarios, Gen.Int[1, 30]).Check(each =>
    {
        var ((federation, everySlots), recording) = (each, new Recording(Trades: true, []));

        Assert.Equal(
            JsonSerializer.Serialize(PlainLoop.Run(federation, recording: recording)),
            JsonSerializer.Serialize(federation.RunWithRestores(everySlots, recording)));
    });

    [Fact]
    public void No_cloud_gains_from_its_place_in_the_scenario() => Scenarios.Check(federation =>
    {
        var reversed = (federation with { Clouds = [.. federation.Clouds.Reverse()] }).Run(federation.Clouds.Length - 1);

        Assert.Equal(
            federation.Run().Select(slot => (slot.Started, slot.NetCost)),
            reversed.Select(slot => (slot.Started, slot.NetCost)));
    });
}
