using FederationActors.Scenarios.Documents;
using FederationActors.Scenarios.Reading;
using FederationActors.Traces;
using static FederationActors.Scenarios.Tests.Traces.TraceFolder;

namespace FederationActors.Scenarios.Tests.Traces;

public sealed class PriceTests : IDisposable
{
    private const string TwoZones = """
        time,zone,price
        2024-01-31 00:00,north,1
        2024-01-31 00:00,south,3
        2024-01-31 01:00,north,6
        2024-01-31 01:00,south,2
        """;

    private const string Pick = "where: {AvailabilityZone: xx-east-1a, InstanceType: m9.large, ProductDescription: SUSE Linux}";

    private readonly TraceFolder _folder = new();

    public static TheoryData<string, string, string> Formats => new()
    {
        {
            "ec2", Pick, """
            {"SpotPriceHistory": [
              {"AvailabilityZone": "xx-east-1a", "InstanceType": "m9.large", "ProductDescription": "SUSE Linux",
               "SpotPrice": "9", "Timestamp": "2024-07-01T02:00:00+00:00"},
              {"AvailabilityZone": "xx-east-1a", "InstanceType": "m9.large", "ProductDescription": "SUSE Linux",
               "SpotPrice": "2.5", "Timestamp": "2024-07-01T00:30:00+00:00"}],
             "NextToken": "abc"}
            {"SpotPriceHistory": [
              {"AvailabilityZone": "xx-east-1a", "InstanceType": "m9.large", "ProductDescription": "SUSE Linux",
               "SpotPrice": "0.5", "Timestamp": "2024-06-30T23:10:07+00:00"}]}
            {"SpotPriceHistory": [], "NextToken": ""}
            """
        },
        {
            "ec2", "", """
            {"requests":{"id":"1"},"priceChange":[
              {"instanceType":"m9.large","spotPrice":2.5,"timestamp":"2024-07-01T01:00:00.000Z","epochtime":1719795600000}]}
            {"requests":{"id":"2"},"priceChange":[
              {"instanceType":"m9.large","spotPrice":1.5,"timestamp":"2024-07-01T00:00:00.000Z","epochtime":1719792000000}]}
            """
        },
        {
            "ec2", Pick, "SPOTPRICEHISTORY\txx-east-1a\tm9.large\tSUSE Linux\t2.500000\t2024-07-01T01:00:00.000Z\n"
                + "SPOTPRICEHISTORY\txx-east-1a\tm9.large\tSUSE Linux\t1.500000\t2024-07-01T00:00:00.000Z\nNEXTTOKEN\tabc\n"
        },
        {
            "ec2", Pick, "SPOTINSTANCEPRICE\t1.5\t2024-07-01T02:00:00+0200\tm9.large\tSUSE Linux\txx-east-1a\n"
                + "SPOTINSTANCEPRICE\t2.5\t2024-07-01T03:00:00+0200\tm9.large\tSUSE Linux\txx-east-1a\n"
        },
        {
            "ec2",
            Pick,
            "2024-07-01 01:00:00+00:00,m9.large,SUSE Linux,xx-east-1a,2.5\n"
                + "2024-07-01 00:00:00+00:00,m9.large,SUSE Linux,xx-east-1a,1.5"
        },
        {
            "spotlake", "", """
            Time,InstanceType,Region,AZ,SPS,IF,OndemandPrice,SpotPrice,Savings
            2024-07-01 02:00:00,m9.large,xx-east-1,xxe1-az1,3,2.0,9.5,-1.0,-1
            2024-07-01 00:00:00,m9.large,xx-east-1,xxe1-az1,3,2.0,9.5,1.5,84
            2024-07-01 01:00:00,m9.large,xx-east-1,xxe1-az1,1,2.5,9.5,2.5,74
            """
        },
        {
            "entsoe", "", """
            "MTU (CET/CEST)","Day-ahead Price [EUR/MWh]","Currency","BZN|XX"
            "01.07.2024 02:00 - 01.07.2024 03:00","1.50","EUR"
            "01.07.2024 03:00 - 01.07.2024 04:00","2.50","EUR"
            "01.07.2024 04:00 - 01.07.2024 05:00","-",""
            """
        },
        {
            "entsoe", "", """
            "MTU (UTC)","Area","Sequence","Day-ahead Price (EUR/MWh)","Intraday Period (UTC)","Intraday Price (EUR/MWh)"
            "01/07/2024 00:00:00 - 01/07/2024 01:00:00","BZN|XX","Without Sequence","1.50","",""
            "01/07/2024 01:00:00 - 01/07/2024 01:15:00","BZN|XX","Without Sequence","-1.00","",""
            "01/07/2024 01:15:00 - 01/07/2024 01:30:00","BZN|XX","Without Sequence","2.00","",""
            "01/07/2024 01:30:00 - 01/07/2024 01:45:00","BZN|XX","Without Sequence","4.00","",""
            "01/07/2024 01:45:00 - 01/07/2024 02:00:00","BZN|XX","Without Sequence","5.00","",""
            """
        },
        {
            "smard", "column: Süd, scale: 0.001", """
            Datum von;Datum bis;Nord [€/MWh] Originalauflösungen;Süd [€/MWh] Originalauflösungen
            01.07.2024 02:00;01.07.2024 03:00;-;1.500,00
            01.07.2024 03:00;01.07.2024 04:00;-;2.500,00
            """
        },
        {
            "smard", "column: South", """
            Start date;End date;North [€/MWh] Original resolutions;South [€/MWh] Original resolutions
            Jul 1, 2024 2:00 AM;Jul 1, 2024 3:00 AM;1,007.00;1.50
            Jul 1, 2024 3:00 AM;Jul 1, 2024 4:00 AM;8.00;2.50
            """
        },
        {
            "energinet", "column: SpotPriceEUR", """
            HourUTC;HourDK;PriceArea;SpotPriceDKK;SpotPriceEUR
            2024-07-01 01:00;2024-07-01 03:00;DK9;18,750000;2,500000
            2024-07-01 00:00;2024-07-01 02:00;DK9;11,250000;1,500000
            """
        },
        { "table", "column: west", "when,east,west\n2024-07-01 00:00,7,1.5\n2024-07-01 01:00,8,2.5" },
        { "table", "where: {node: 7}", "time,node,value\n2024-07-01 00:00,7,1.5\n2024-07-01 00:10,8,9\n2024-07-01 01:00,7,2.5" },
        { "table", "where: {zone: west}", "time zone price\n2024-07-01 00:00 west 1.5\n2024-07-01 01:00 west 2.5" },
        { "table", "column: 3", "2024-07-01 00:00,7,1.5\n2024-07-01 01:00,8,2.5" },
        { "table", "series: []", "time,by,price\n2024-07-01 00:00,x,1.5\n2024-07-01 01:00,y,2.5" },
    };

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_format_is_told_from_its_content(string format, string keys, string text)
    {
        var scenario = _folder.With(text).Priced(keys, slots: 2);

        Assert.Equal([1.5, 2.5], scenario.Federation.Clouds[0].Prices);
        Assert.Equal((format, "2024-07-01T00:00:00Z"), (scenario.Traces.Readings[0].Format, (string)Fact(scenario, "from")));
        Assert.Empty(scenario.Traces.Warnings);
    }

    [Fact]
    public void Minus_one_is_a_price_unless_the_format_is_SpotLake()
    {
        _folder.With("Time,SpotPrice\n2024-01-31 00:00,2\n2024-01-31 01:00,-1\n2024-01-31 02:00,3");

        var spotLake = _folder.Priced("format: spotlake", slots: 2);

        Assert.Equal([2, -1], _folder.Prices(slots: 2));
        Assert.Equal([2, 2], spotLake.Federation.Clouds[0].Prices);
        Assert.Contains("1 missing price", Assert.Single(spotLake.Traces.Warnings));
    }

    [Theory]
    [InlineData("combine: mean", 2, 4)]
    [InlineData("combine: min", 1, 2)]
    [InlineData("where: {Zone: SOUTH}, scale: 2", 6, 4)]
    [InlineData("where: {zone: [north, south]}, combine: min", 1, 2)]
    public void Series_are_chosen_or_combined(string keys, double first, double second) =>
        Assert.Equal([first, second], _folder.With(TwoZones).Prices(keys, slots: 2));

    [Theory]
    [InlineData("", "2 series", "'north', 'south'", "'combine'")]
    [InlineData("where: {zone: nort}", "where.zone", "Did you mean 'north'", "north, south")]
    [InlineData("where: {area: north}", "where.area", "no column 'area'", "time, zone, price")]
    [InlineData("combine: min, column: zone", "trace:2", "'north'", "not a number")]
    [InlineData("combine: min", "ends at 2024-01-31T02:00:00Z", "2 of the 3 slots", "'slots' to at most 2")]
    [InlineData("combine: min, from: 2024-01-30", "prices.from", "starts at 2024-01-31T00:00:00Z", "or later")]
    public void A_choice_that_is_open_or_impossible_is_refused(string keys, string place, string cause, string mend) =>
        Refused(() => _folder.With(TwoZones).Prices(keys), place, cause, mend);

    [Theory]
    [InlineData("", "several price columns: 'PriceDKK', 'PriceEUR'")]
    [InlineData("column: Price", "fits several columns")]
    public void Several_price_columns_are_listed(string keys, string cause) =>
        Refused(() => _folder.With("time,PriceDKK,PriceEUR,volume\n2024-01-31,7.5,1,100").Prices(keys), cause);

    [Fact]
    public void Two_prices_for_one_instant_need_combine()
    {
        _folder.With("time,price\n2024-01-31T00:00Z,1\n2024-01-31T01:00Z,5\n2024-01-31T01:00+01:00,3");

        var combined = _folder.Priced("combine: mean", slots: 1);

        Refused(() => _folder.Prices(slots: 1), "trace:4", "two prices", "trace:2", "'combine'");
        Assert.Equal([2], combined.Federation.Clouds[0].Prices);
        Assert.Contains("several prices", Assert.Single(combined.Traces.Warnings));
    }

    [Fact]
    public void Missing_prices_that_delay_the_start_are_a_warning()
    {
        var scenario = _folder.With("time,price\n2024-01-31 0:00,n/a\n2024-01-31 1:00,1\n2024-01-31 2:00,2").Priced(slots: 1);

        Assert.Contains("starts at 2024-01-31T01:00:00Z", Assert.Single(scenario.Traces.Warnings));
    }

    [Fact]
    public void A_log_of_changes_ends_at_its_last_record() =>
        Refused(() => _folder.With("time,price\n2024-01-31 00:00:00,1\n2024-01-31 02:59:07,2").Prices(), "2 of the 3 slots");

    [Fact]
    public void A_long_gap_is_a_warning_only_where_the_run_meets_it()
    {
        _folder.With(
            "time,price\n" + string.Concat(new[] { 0, 1, 2, 3, 12, 13 }.Select(hour => $"2024-01-31 {hour}:00,{hour}\n")));

        Assert.Empty(_folder.Priced().Traces.Warnings);
        Assert.Contains("9 h from 2024-01-31T03:00:00Z", Assert.Single(_folder.Priced(slots: 5).Traces.Warnings));
    }

    [Fact]
    public void A_price_a_thousand_times_the_others_is_a_warning() => Assert.Contains(
        "slot 1",
        Assert.Single(
            _folder.With("time,price\n2024-01-31 0:00,1.3\n2024-01-31 1:00,1250\n2024-01-31 2:00,1.2").Priced().Traces.Warnings));

    [Fact]
    public void Files_that_are_series_of_their_own_are_not_joined_in_silence()
    {
        string Rows(int minute) =>
            string.Concat(Enumerable.Range(0, 6).Select(hour => $"{minute}\t2024-01-31T0{hour}:{minute}Z\n"));

        var scenario = _folder.With(Rows(10), "a.tsv").With(Rows(40), "b.tsv").Priced(file: "*.tsv");

        Assert.Contains("interleave", Assert.Single(scenario.Traces.Warnings));
    }

    [Fact]
    public void Prices_start_together_and_the_resolved_scenario_repeats_them_from_anywhere()
    {
        _folder.With("time,price\n2024-01-31 00:00,1\n2024-01-31 02:00,2\n2024-01-31 09:00,3", "early")
            .With("time,area,price\n2024-01-31 01:20,7,5\n2024-01-31 09:00,7,6", "late");

        var scenario = _folder.Load(
            "{slots: 2, clouds: [{name: a, prices: {file: early}}, {name: b, prices: {file: late, where: {area: 7}}}]}");
        var resolved = YamlText.Of(scenario.Resolved);
        var again = TestScenarios.Load(resolved);

        Assert.Equal([[2, 2], [5, 5]], scenario.Federation.Clouds.Select(cloud => cloud.Prices));
        Assert.Contains("2024-01-31T02:00:00Z", resolved);
        Assert.Equal([[2, 2], [5, 5]], again.Federation.Clouds.Select(cloud => cloud.Prices));
    }

    [Fact]
    public void Clouds_that_take_different_rows_share_one_pass()
    {
        var context = new SourceContext(2, 1, null, _folder.With(TwoZones)[""]);
        var cache = new TraceCache();
        var library = new TraceLibrary(context, cache);
        PriceSource Add(string keys) =>
            library.Add(TraceKeys.Prices("prices", new(Document.Parse($"{{file: trace, {keys}}}", "test")), context));
        PriceSource[] sources =
            [Add("where: {zone: north}"), Add("where: {zone: south}, scale: 2"), Add("combine: min"), Add("combine: min")];
        Assert.Equal(0, cache.Passes);

        var prices = sources.Select((source, index) => source($"c{index}")).ToList();

        Assert.Equal([[1, 6], [6, 4], [1, 2], [1, 2]], prices);
        Assert.Equal(1, cache.Passes);
        Assert.Equal([["c0"], ["c1"], ["c2", "c3"]], library.Findings().Readings.Select(reading => reading.Clouds));
    }
}
