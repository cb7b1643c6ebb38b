using System.Text.Json;
using static FederationActors.Cli.Tests.CommandLine;

namespace FederationActors.Cli.Tests;

public sealed class ExplainCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_spot_slot_is_explained_with_its_awards_its_losers_and_its_payment()
    {
        await Simulate("vcg", "", ("cheap", 0, 0.1), ("fair", 10, 0.2), ("dear", 10, 0.3));

        var (json, text) = ((await Explain("--json")).Json(), (await Explain()).Succeeded().Output);

        var bid = Assert.Single(json.GetProperty("bids").EnumerateArray());
        Assert.Equal(["fair 3"], Pairs(bid, "awards", "jobs"));
        Assert.Equal(["cheap full", "dear dearer", "home over the bid"], Pairs(bid, "losingOffers", "reason"));

        // Three jobs worth 0.5 each take VMs that cost 0.2, and nobody else wants those.
        Assert.Contains("Its payment is 0.6:", text);
        Assert.Contains("+1.50 for the jobs that it won, at its bids", text);
        Assert.Contains("-0.9 for the welfare that it adds", text);
    }

    [Theory]
    [InlineData("cooperative", "+0.6 for the 3 VMs that it won, at their sellers' asks")]
    [InlineData("optimal", "+0.6 for the 3 VMs that it won, at their sellers' asks")]
    [InlineData("uniform-price", "3 VMs won less 0 supplied, at the clearing price of")]
    public async Task A_payment_is_explained_by_the_rule_that_made_it(string mechanism, string words)
    {
        await Simulate(mechanism, "", ("fair", 10, 0.2), ("dear", 10, 0.3));

        Assert.Contains(words, (await Explain()).Succeeded().Output);
    }

    [Fact]
    public async Task A_forward_slot_tells_a_host_that_is_not_allowed_from_one_that_is_too_far()
    {
        await Simulate(
            "forward", "allow: [far, fair], maxLatencyMs: 50,", ("banned", 10, 0.1), ("far", 10, 0.15), ("fair", 10, 0.2));

        var json = (await Explain("--json")).Json();

        var bid = Assert.Single(json.GetProperty("bids").EnumerateArray());
        Assert.Equal(["fair 3"], Pairs(bid, "awards", "jobs"));
        Assert.Equal(["banned not allowed", "far too far", "home over the bid"], Pairs(bid, "losingOffers", "reason"));
        Assert.Equal(
            json.GetProperty("payment").GetProperty("total").GetDouble(),
            3 * (0.2 + bid.GetProperty("awards")[0].GetProperty("premium").GetDouble()),
            1e-12);
    }

    [Fact]
    public async Task What_is_signed_in_an_explanation_is_what_the_run_traded_and_the_rest_is_said_to_wait()
    {
        var example = Path.Combine(TestFiles.Repository, "examples", "whole-jobs.yaml");
        (await Run("run", example, "--slots", "120", "--trades", "--out", _folder["out"])).Succeeded();
        var trades = CsvRows.Read(_folder["out/trades.csv"]).FindAll(row => row["buyer"] == "south");
        var slot = trades[trades.Count / 2]["booked"];

        var json = (await Run("explain", _folder["out"], "--slot", slot, "--cloud", "south", "--json")).Json();

        var awards = json.GetProperty("bids").EnumerateArray().SelectMany(bid => bid.GetProperty("awards").EnumerateArray())
            .ToLookup(award => award.GetProperty("signed").GetBoolean());
        Assert.Equal(
            trades.Where(row => row["booked"] == slot).Select(row => $"{row["seller"]} {row["slot"]} {row["jobs"]}").Order(),
            awards[true].Select(each => $"{each.GetProperty("host")} {each.GetProperty("start")} {each.GetProperty("jobs")}")
                .Order());
        Assert.NotEmpty(awards[false]);
    }

    [Fact]
    public async Task Rows_that_the_replay_does_not_give_are_refused_as_are_unknown_slots_and_clouds()
    {
        await Simulate("vcg", "", ("fair", 10, 0.2));

        (await Run("explain", _folder["out"], "--slot", "3", "--cloud", "home")).Refused("--slot");
        (await Run("explain", _folder["out"], "--slot", "1", "--cloud", "hom")).Refused("Did you mean 'home'?");
        (await Run("explain", _folder.Root, "--slot", "1", "--cloud", "home")).Refused("there is no slots.csv");
        _folder.Write("jobs.csv", "slot,vms,duration,count\n0,1,1,4\n");
        (await Explain()).Refused("slot 0 replays differently");
    }

    private static IEnumerable<string> Pairs(JsonElement bid, string list, string field) =>
        bid.GetProperty(list).EnumerateArray().Select(each => $"{each.GetProperty("host")} {each.GetProperty(field)}");

    private Task<Ending> Explain(params string[] flags) =>
        Run(["explain", _folder["out"], "--slot", "1", "--cloud", "home", .. flags]);

    /// <summary>Three jobs worth 0.5 each arrive at a home that costs 0.9.</summary>
    private async Task Simulate(string mechanism, string rules, params (string Name, int Vms, double Price)[] hosts)
    {
        _folder.Write("jobs.csv", "slot,vms,duration,count\n0,1,1,3\n");
        var links = hosts.Select(host => $"{{from: home, to: {host.Name}, value: {(host.Name == "far" ? 90 : 10)}}}");
        var scenario = _folder.Write("s.yaml", $$"""
            slots: 3
            mechanism: {{mechanism}}
            jobTypes: [{vms: 1, duration: 1}]
            links: {latencyMs: [{{string.Join(", ", links)}}]}
            clouds:
            - {name: home, policy: eager, {{rules}} prices: {constant: 0.9}, arrivals: {file: jobs.csv} }

            """ + string.Join('\n', hosts.Select(host => FormattableString.Invariant(
            $"- {{name: {host.Name}, servers: {host.Vms}, prices: {{constant: {host.Price}}}, arrivals: {{load: 0}} }}"))));
        (await Run("run", scenario, "--out", _folder["out"])).Succeeded();
    }
}
