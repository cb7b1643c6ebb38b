using FederationActors.Core.Model;
using FederationActors.Traces;
using FederationActors.Traces.Prices;
using static FederationActors.Scenarios.Tests.Traces.TraceFolder;

namespace FederationActors.Scenarios.Tests.Traces;

public sealed class TidyTests : IDisposable
{
    private const string Header = "slot,cloud,vms,duration,count\n";
    private const string Twins = "[{name: gold, vms: 1, duration: 1}, {name: tin, vms: 1, duration: 1}]";

    private readonly TraceFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(
        "{}",
        "=1+1",
        "a,\"b\"",
        "[red]",
        "<b>",
        "#1",
        "-",
        "''=x",
        "a;b;1;2",
        "1 2 3 4 5 6 7",
        "cloud",
        "A",
        "a",
        "Zürich",
        "1.234")]
    [InlineData("{}", "rack 1 2 3 4 5 6 7 8")]
    [InlineData("{}", "1|2|3|4|5|6|7|8")]
    [InlineData(Twins, "a")]
    public void An_export_reads_back_as_the_same_run(string types, params string[] names)
    {
        string Yaml(Func<int, string> sources) => $"{{slots: 12, jobTypes: {types}, clouds: [" + string.Join(
            ',', names.Select((name, index) => $"{{name: '{name.Replace("'", "''")}', servers: 2, {sources(index)}}}")) + "]}";
        var scenario = _folder.Load(Yaml(index => index == 1 ? "arrivals: {until: 0}" : ""));
        var made = scenario.Federation;
        var (prices, arrivals) = (new StringWriter(), new StringWriter());
        TidyExport.WritePrices(scenario, prices);
        TidyExport.WriteArrivals(made, arrivals);

        var read = _folder.With(prices.ToString(), "p").With(arrivals.ToString(), "a")
            .Load(Yaml(_ => "prices: {file: p}, arrivals: {file: a}"));

        Assert.Equal(made.Clouds.Select(cloud => cloud.Prices), read.Federation.Clouds.Select(cloud => cloud.Prices));
        Assert.Equal(AllArrivals(made), AllArrivals(read.Federation));
        Assert.Empty(read.Traces.Warnings);
    }

    [Fact]
    public void The_slots_that_are_advised_fit_the_shortest_trace() => Refused(
        () => _folder.With("slot,price\n0,1\n1,1\n", "long").With("slot,price\n0,1\n", "short")
            .Load("{slots: 3, clouds: [{name: a, prices: {file: long}}, {name: b, prices: {file: short}}]}"),
        "short ends",
        "at most 1");

    [Fact]
    public void Without_a_header_a_cloud_s_name_keeps_its_case() =>
        Assert.Equal([2], _folder.With("0,A,1\n0,a,2").Prices("format: tidy", slots: 1));

    [Fact]
    public void A_thousand_clouds_share_one_pass()
    {
        var names = Enumerable.Range(1, 1000).Select(number => $"c-{number}").ToList();
        _folder.With("slot,cloud,price\n" + string.Concat(names.Select((name, index) => $"0,{name},{index}\n")));
        var cache = new TraceCache();
        var library = new TraceLibrary(new(1, null), cache);
        var file = new TraceSource(
            "trace", new([]), new Dictionary<string, string> { ["file"] = _folder["trace"] }, key => key);
        var sources = names.ConvertAll(_ => library.Add(new PriceRequest("prices", file, new(1, null)) { Scale = 1 }));

        Assert.Equal(
            Enumerable.Range(0, 1000).Select(index => (double)index), sources.Zip(names, (source, name) => source(name)[0]));
        Assert.Equal(1, cache.Passes);
    }

    [Theory]
    [InlineData("slot,price\n2,3\n0,1\n1,2\n1,2.0\n3,9", "")]
    [InlineData("Price;CLOUD;Slot\n1;a;0\n2;a;1\n3;a;2\n9;b;0", "")]
    [InlineData("slot,cloud,price\n0,b,2\n1,b,4\n2,b,6", "where: {cloud: b}, scale: 0.5")]
    [InlineData("slot,east,west\n0,9,1\n1,9,2\n2,9,3", "column: west")]
    [InlineData("0,a,1\n1,a,2\n2,a,3", "format: tidy")]
    public void Tidy_prices_are_read(string text, string keys) => Assert.Equal([1, 2, 3], _folder.With(text).Prices(keys));

    [Theory]
    [InlineData("slot,cloud,price\n0,b,1\n0,c,1", "", "no rows for the cloud 'a', only for 'b', 'c'")]
    [InlineData("slot,price\n1,1\n2,1\n3,1", "", "no price in slot 0")]
    [InlineData("slot,price\n0,1\n1,1", "", "2 of the 3 slots")]
    [InlineData("slot,price\n0,1\n1,1\n1,2", "", "trace:4: there are two prices for slot 1")]
    [InlineData("slot,price\n0,1\n1,NaN\n2,1", "", "trace:3: 'NaN'")]
    [InlineData("slot,price\n0,1\n1,\n2,1", "", "trace:3: the empty cell")]
    [InlineData("slot,price\n0,1\n0.5,1", "", "trace:3: '0.5' in column 'slot' is not a whole number")]
    [InlineData("slot,cost\n0,1", "", "no column 'price'")]
    [InlineData("slot,price\n0,1", "from: 2024-01-01", "'from' does not apply")]
    public void Bad_tidy_prices_are_refused(string text, string keys, string cause) =>
        Refused(() => _folder.With(text).Prices(keys), cause);

    [Theory]
    [InlineData("2,a,1,2,3\n0,a,5,5,1\n1,a,9,9,0\n7,a,1,1,1", "", "0:5x5*1 2:1x2*3")]
    [InlineData("0,a,1,1,1\n1,a,1,1,2\n2,a,1,1,4", "until: 2", "0:1x1*1 1:1x1*2")]
    [InlineData("0,a,1,1,1\n1,a,1,1,2\n3,a,1,1,4", "skip: 1, scale: 3", "0:1x1*6 2:1x1*12")]
    [InlineData("0,a,7,9,2", "oversize: split", "0:2x5*2 0:5x5*2")]
    public void Tidy_arrivals_are_read(string rows, string keys, string jobs) =>
        Assert.Equal(jobs, Jobs(_folder.With(Header + rows).Loaded(keys)));

    [Theory]
    [InlineData("0,b,1,1,1", "{}", "no rows for the cloud 'a'")]
    [InlineData("0,a,6,1,1", "{}", "trace:2: no job type has 6 VMs and lasts 1 slot")]
    [InlineData("0,a,1,1,-1", "{}", "trace:2: '-1' in column 'count' is below 0")]
    [InlineData("0,a,1,1,1", Twins, "'gold' and 'tin'")]
    public void Bad_tidy_arrivals_are_refused(string rows, string types, string cause) =>
        Refused(() => _folder.With(Header + rows).Loaded(types: types), cause);

    [Fact]
    public void Slots_beside_times_are_a_warning_until_the_format_is_set()
    {
        _folder.With("time,slot,price\n2024-01-31 00:00,0,1\n2024-01-31 00:30,1,3");

        Assert.Contains("both slots and times", Assert.Single(_folder.Priced(slots: 1).Traces.Warnings));
        Assert.Equal([2], _folder.Prices("format: table", slots: 1));
    }

    [Fact]
    public void A_type_column_tells_types_of_one_shape_apart()
    {
        var scenario = _folder.With("slot,vms,duration,count,type\n0,1,1,2,tin\n0,1,1,5,gold").Loaded(slots: 1, types: Twins);

        Assert.Equal([[5, 2]], AllArrivals(scenario.Federation));
    }

    [Theory]
    [InlineData("0,a,1,1,1\n19,a,1,1,1\n0,a,1,1,1", "first at", "0:1x1*2 19:1x1*1")]
    [InlineData("0,a,1,1,1\n19,b,1,1,1", "no cloud takes the rows of 'b'", "0:1x1*1")]
    [InlineData("3,a,1,1,1", "last 16 slots", "3:1x1*1")]
    public void Arrivals_that_may_not_be_meant_are_a_warning(string rows, string warning, string jobs)
    {
        var scenario = _folder.With(Header + rows).Loaded(slots: 20);

        Assert.Contains(warning, Assert.Single(scenario.Traces.Warnings));
        Assert.Equal(jobs, Jobs(scenario));
    }

    [Fact]
    public void Until_explains_an_early_end() =>
        Assert.Empty(_folder.With(Header + "3,a,1,1,1").Loaded("until: 4", slots: 20).Traces.Warnings);

    private static List<long[]> AllArrivals(Federation federation) =>
    [
        .. federation.Clouds.SelectMany(cloud => Enumerable.Range(0, federation.Slots).Select(slot =>
        {
            var jobs = new long[federation.JobTypes.Length];
            cloud.Arrivals.Fill(slot, jobs);
            return jobs;
        })),
    ];
}
