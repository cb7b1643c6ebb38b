using System.Text.Json;
using FederationActors.Core;
using FederationActors.Core.Forward;
using FederationActors.Core.Model;
using FederationActors.Core.Rounds;
using FederationActors.Results.Details;
using FederationActors.Results.Folders;
using FederationActors.Results.Metrics;
using FederationActors.Results.Runs;

namespace FederationActors.Results.Tests;

public sealed class ReportDetailsTests
{
    private const string Three =
        "{slots: 20, clouds: [{name: a, servers: 20}, {name: b, servers: 30, prices: {mean: 0.06}}, {name: c, servers: 9}]}";

    [Fact]
    public void A_tally_that_goes_through_json_at_every_slot_ends_as_one_that_does_not()
    {
        var federation = TestScenarios.Federation(Three);
        var (kept, stored) = (new Tally(federation), new Tally(federation));

        foreach (var record in Records(federation))
        {
            stored = JsonSerializer.Deserialize<Tally>(ResultJson.Of(stored), ResultJson.Options);
            stored.Add(record);
            kept.Add(record);
            Assert.Equal(ResultJson.Of(kept), ResultJson.Of(stored));
        }

        Assert.NotEmpty(stored.Details.Market.Demand);
    }

    [Theory]
    [InlineData(1, 3, "g0-1 g0-2 g0-3")]
    [InlineData(3, 4, "g0 g1 g2")]
    [InlineData(11, 1, "g0 g1 g2 g3 g4 g5 g6 all others")]
    public void Hosting_and_delays_add_up_to_the_summary(int groups, int count, string parties)
    {
        var entries = Enumerable.Range(0, groups)
            .Select(group => $"{{name: g{group}, count: {count}, servers: 10, policy: paper}}");
        var federation = TestScenarios.Federation($"{{slots: 12, clouds: [{string.Join(", ", entries)}]}}");
        var (tally, records) = (new Tally(federation), Records(federation).ToList());
        records.ForEach(tally.Add);

        var (summary, hosting) = (tally.Summarise(federation), tally.Details.Hosting);
        var clouds = Enumerable.Range(0, federation.Clouds.Length).ToList();
        var owned = clouds.ConvertAll(cloud => summary.Clouds[cloud].VmSlots + summary.Clouds[cloud].IdleVmSlots);
        var hosted = clouds.ConvertAll(cloud => records.Sum(record => record.Clouds[cloud].HostedVms));
        Assert.Equal(parties, string.Join(' ', hosting.Parties));
        Assert.True(hosting.Away.Sum() > 0);
        Assert.All(clouds, cloud => Assert.Equal(owned[cloud] - hosting.Away[cloud], hosted[cloud] - hosting.Guests[cloud]));
        Assert.All(Enumerable.Range(0, hosting.Parties.Length), party =>
        {
            var members = clouds.FindAll(cloud => hosting.PartyOfCloud[cloud] == party);
            Assert.Equal(members.Sum(cloud => owned[cloud]), hosting.AtHome[party] + hosting.Between[party].Sum());
            Assert.Equal(members.Sum(cloud => hosted[cloud]), hosting.AtHome[party] + hosting.Between.Sum(row => row[party]));
        });
        Assert.Equal(summary.Totals.Started, tally.Details.JobsByDelay.Sum());
        Assert.Equal(summary.Totals.MaxDelay, tally.Details.JobsByDelay.Count - 1);
    }

    [Fact]
    public void The_bookings_of_many_hosts_over_a_long_run_are_kept_by_group_and_point()
    {
        var spot = TestScenarios.Federation("{slots: 3000, clouds: [{name: a, count: 20, servers: 1}, {name: b, servers: 2}]}");
        var details = ReportDetails.Empty(spot with { Mechanism = ForwardMarket.Kind.Defaults() });
        var record = PlainLoop.Run(spot).First();
        CloudSlot[] quoted =
            [.. record.Clouds.Select((cloud, index) => cloud with { HostedVms = 3, Quote = new(index, 0.5, BookedAhead: 7) })];

        Array.ForEach([2, 3], slot => details.Add(record with { Slot = slot, Clouds = quoted }));

        double Mean(double[] sums) => Math.Round(details.Timeline.Means(sums)[1], 9);
        Assert.Equal(
            [(1500, 60, 140, 9.5, 0.5), (1500, 3, 7, 20, 0.5)],
            details.Bookings.Hosts.Select(host =>
                (host.Ask.Length, Mean(host.Booked), Mean(host.BookedAhead), Mean(host.Ask), Mean(host.Premium))));
    }

    [Fact]
    public void A_file_that_is_reopened_keeps_the_columns_that_it_was_begun_with()
    {
        using var folder = new TempFolder();
        var federation = TestScenarios.Federation(Three);
        var records = Records(federation).Take(2).ToList();
        LogMark mark;
        using (var begun = CsvLog.Create(folder["slots.csv"], CsvTable.Slots(federation)))
        {
            begun.Add(records[0]);
            mark = begun.Mark();
        }

        var dated = CsvTable.Slots(federation with { Start = DateTimeOffset.UnixEpoch });
        using (var reopened = CsvLog.Reopen(folder["slots.csv"], mark, dated))
        {
            reopened.Add(records[1]);
        }

        Assert.Equal(17, dated.Columns.Length);
        Assert.Equal(Enumerable.Repeat(16, 7), File.ReadLines(folder["slots.csv"]).Select(line => line.Split(',').Length));
    }

    [Fact]
    public void Curves_add_up_vms_in_merit_order_and_join_equal_prices()
    {
        Bid[] bids = [new(0, Vms: 2, Jobs: 3, Price: 1), new(1, Vms: 1, Jobs: 4, Price: 0.75), new(1, Vms: 4, Jobs: 1, Price: 2)];

        var curves = MarketCurves.Of(7, new(4, ["a", "b", "c"], bids, [new(10, 0.6), new(0, 0.1), new(5, -0.2)]));

        Assert.Equal([new(4, 0.75), new(14, 0.5)], curves.Demand);
        Assert.Equal([new(5, -0.2), new(15, 0.6)], curves.Supply);
    }

    [Fact]
    public void A_long_curve_keeps_its_ends_and_only_exact_steps()
    {
        Ask[] asks = [.. Enumerable.Range(1, 10_000).Reverse().Select(rank => new Ask(3, rank))];

        var supply = MarketCurves.Of(0, new(1, [], [], asks)).Supply;

        Assert.Equal((MarketCurves.MostSteps, 1, 10_000), (supply.Length, supply[0].Price, supply[^1].Price));
        Assert.All(supply, step => Assert.Equal(3 * step.Price, step.Vms));
    }

    private static IEnumerable<SlotRecord> Records(Federation federation) =>
        PlainLoop.Run(federation, recording: new(false, ReportDetails.MarketSlots(federation)));
}
