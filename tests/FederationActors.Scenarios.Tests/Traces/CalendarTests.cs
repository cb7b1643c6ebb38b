using System.Globalization;
using System.Text.RegularExpressions;
using FederationActors.Core;
using FederationActors.Core.Model;
using FederationActors.Scenarios.Documents;
using static FederationActors.Scenarios.Tests.Traces.TraceFolder;

namespace FederationActors.Scenarios.Tests.Traces;

public sealed partial class CalendarTests : IDisposable
{
    private const string SwfRest = "-1 -1 -1 -1 -1 1 1 1 -1 -1 1 -1 -1";
    private const string SwfJobs = $"1 1800 0 60 1 {SwfRest}\n2 7200 0 60 2 {SwfRest}";

    private static readonly DateTimeOffset Monday = new(2024, 3, 4, 0, 0, 0, TimeSpan.Zero);

    private readonly TraceFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("submit,runtime,cores\n2024-03-04T02:30:00Z,60,1\n2024-03-04T04:00:00Z,60,2", "")]
    [InlineData("submit,runtime,cores\n2024-03-04 03:30,60,1\n2024-03-04 05:00,60,2", "timeZone: Europe/Berlin")]
    [InlineData("submit,runtime,cores\n1709519400,60,1\n1709524800,60,2", "")]
    [InlineData("submit,runtime_s,cores\n1709519400000,60,1\n1709524800000,60,2", "")]
    [InlineData("submit,runtime_s,cores\n45355.1458,60,1\n45355.21,60,2", "timeUnit: days, timeZone: Europe/Berlin")]
    [InlineData("; UnixStartTime: 1709517600\n; TimeZone: 3600\n" + SwfJobs, "")]
    [InlineData("; TimeZoneString: Europe/Stockholm\n; StartTime: Mon Mar  4 03:00:00 CET 2024\n" + SwfJobs, "")]
    [InlineData($"1 1709519400 0 60 1 {SwfRest}\n2 1709524800 0 60 2 {SwfRest}", "")]
    [InlineData("submit,runtime,cores\n1996-03-04T02:30:00Z,60,1\n1996-03-04T04:00:00Z,60,2", "from: 1996-03-04")]
    [InlineData("submit,runtime,cores\n2024-03-04T03:30:00Z,60,1\n2024-03-04T05:00:00Z,60,2", "skip: 1")]
    public void A_dated_log_is_laid_on_the_calendar(string log, string keys)
    {
        var scenario = _folder.With(log).With(Hourly(-2, 9), "prices").Load(
            "{start: 2024-03-04, slots: 5, clouds: "
            + $"[{{name: a, prices: {{file: prices}}, arrivals: {{file: trace, {keys}}}}}]}}");

        Assert.Equal("2:1x1*1 4:2x1*1", Jobs(scenario));
        Assert.Equal([0, 1, 2, 3, 4], scenario.Federation.Clouds[0].Prices);
        Assert.Equal(Monday, scenario.Federation.Start);
        Assert.Empty(scenario.Traces.Warnings);
        Assert.Equal(Jobs(scenario), Jobs(_folder.Load(YamlText.Of(scenario.Resolved))));
    }

    [Theory]
    [InlineData(SwfJobs)]
    [InlineData("submit,runtime,cores\n1800,60,1\n7200,60,2")]
    [InlineData("slot,vms,duration,count\n0,1,1,1\n1,2,1,1")]
    public void A_log_with_no_dates_starts_in_slot_0_and_refuses_from(string log)
    {
        var scenario = _folder.With(log).Load("{start: 2024-03-04, slots: 2, clouds: [{name: a, arrivals: {file: trace}}]}");

        Assert.Equal("0:1x1*1 1:2x1*1", Jobs(scenario));
        Refused(() => _folder.Loaded("from: 2024-03-04", slots: 2), "arrivals.from", "no date", "'skip'");
    }

    [Fact]
    public void Two_logs_read_from_their_own_first_jobs_are_a_warning_whose_mend_keeps_every_job()
    {
        static string Yaml(string start, string until) => $"{{slots: 48, {start} clouds: ["
            + $"{{name: day, arrivals: {{file: day, until: 26}}}}, {{name: night, arrivals: {{file: night, until: {until}}}}}]}}";
        var apart = _folder.With(Log(8, 9, 32, 33), "day").With(Log(16, 17, 40, 41), "night").Load(Yaml("", "26"));
        var warning = Assert.Single(apart.Traces.Warnings);

        var until = Regex.Match(warning, "'until' to ([0-9]+) for the arrivals of night").Groups[1].Value;
        var mended = _folder.Load(Yaml($"start: {Offer(warning, "'start' to")},", until));

        Assert.Equal(Jobs(apart, 0), Jobs(apart, 1));
        Assert.Equal(("2024-03-04T08:00:00Z", null), (Fact(apart, "from"), apart.Federation.Start));
        Assert.Equal((Jobs(apart), "8:1x1*1 9:1x1*1 32:1x1*1 33:1x1*1"), (Jobs(mended, 0), Jobs(mended, 1)));
        Assert.Empty(mended.Traces.Warnings);
    }

    [Fact]
    public void On_one_calendar_a_day_s_and_a_night_s_jobs_gain_from_trade()
    {
        static int[] Hours(int first) => [.. Enumerable.Range(first, 8), .. Enumerable.Range(first + 24, 8)];
        static string Cloud(string name, int until) => $"{{name: {name}, servers: 10, policy: eager, prices: {{constant: 0.03}}, "
            + $"arrivals: {{file: {name}, scale: 180, until: {until}}}}}";
        double Cost(string mechanism) => PlainLoop.Run(_folder.Load(
            $"{{start: 2024-03-04T08:00:00Z, slots: 48, mechanism: {mechanism}, jobTypes: auto, control: {{maxDelay: 2}}, "
            + $"clouds: [{Cloud("day", 32)}, {Cloud("night", 40)}]}}").Federation)
            .Sum(slot => slot.Clouds.Sum(cloud => cloud.ResourceCost));
        _folder.With(Log(Hours(8)), "day").With(Log(Hours(16)), "night");

        Assert.Equal(1015.20, Cost("isolated") - Cost("vcg"), 1e-6);
    }

    [Theory]
    [InlineData(96, 26)]
    [InlineData(50, 33)]
    public void The_offered_start_gives_jobs_the_prices_of_their_own_hours(int priced, int until)
    {
        static string Yaml(string start, int until) =>
            $"{{slots: 48, {start} clouds: [{{name: a, prices: {{file: prices}}, arrivals: {{file: trace, until: {until}}}}}]}}";
        _folder.With(Log(9, 10, 34)).With(Hourly(0, priced), "prices");
        var warning = Assert.Single(_folder.Load(Yaml("", 26)).Traces.Warnings);

        var mended = _folder.Load(Yaml($"start: {Offer(warning, "'start' to")},", until));

        var cloud = mended.Federation.Clouds[0];
        Assert.Equal(until != 26, warning.Contains($"'until' to {until}"));
        Assert.Equal([9, 10, 34], ((RecordedArrivals)cloud.Arrivals).BySlot.Select(arrival => cloud.Prices[arrival.Slot]));
        Assert.Empty(mended.Traces.Warnings);
    }

    [Theory]
    [InlineData("", "set 'start' to 2024-03-06T00:00:00Z, and remove their 'from'")]
    [InlineData("start: 2024-03-04,", "remove their 'from'")]
    public void One_price_file_read_from_two_dates_is_a_warning(string start, string mend)
    {
        var scenario = _folder.With(Hourly(0, 96)).Load(
            $"{{slots: 48, {start} clouds: [{{name: a, prices: {{file: trace, from: 2024-03-06}}}}, "
            + "{name: b, prices: {file: trace}}]}");

        Assert.All(
            ["a (trace) from 2024-03-06T00:00:00Z", "b (trace) from 2024-03-04T00:00:00Z", mend],
            part => Assert.Contains(part, Assert.Single(scenario.Traces.Warnings)));
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(-9000, false)]
    public void Without_start_a_run_has_a_date_only_if_its_sources_agree(int firstJob, bool isDated)
    {
        var scenario = _folder.With(Log(firstJob, firstJob + 2)).With(Hourly(0, 3), "prices")
            .Load("{slots: 3, clouds: [{name: a, prices: {file: prices}, arrivals: {file: trace}}, {name: b}]}");

        Assert.Equal(isDated ? Monday : null, scenario.Federation.Start);
        Assert.Empty(scenario.Traces.Warnings);
    }

    [Theory]
    [InlineData(-16_803, 400, 168)]
    [InlineData(16_803, 400, 168)]
    [InlineData(-16_803, 30, 24)]
    public void Prices_of_another_year_are_offered_a_from_that_keeps_the_hour_of_the_week_or_day(int first, int hours, int period)
    {
        Scenario Load(string keys) =>
            _folder.Load($"{{start: 2024-03-04, slots: 5, clouds: [{{name: a, prices: {{file: trace, {keys}}}}}]}}");
        _folder.With(Hourly(first, hours));

        var message = Assert.Throws<InputException>(() => Load("")).Message;

        Assert.Contains("'from'", message);
        Assert.Equal(0, Load($"from: {Offer(message, "such as")}").Federation.Clouds[0].Prices[0] % period);
    }

    [Theory]
    [InlineData(-16_800)]
    [InlineData(16_800)]
    public void A_log_with_no_job_in_the_run_is_offered_a_from_that_keeps_the_time_of_day(int shift)
    {
        Scenario Load(string keys) =>
            _folder.Load($"{{start: 2024-03-04, slots: 12, clouds: [{{name: a, arrivals: {{file: trace, {keys}}}}}]}}");
        _folder.With(Log(shift + 9, shift + 11));

        var message = Assert.Throws<InputException>(() => Load("")).Message;

        Assert.Contains("has no job in the 12 slots from 2024-03-04T00:00:00Z", message);
        Assert.Equal("9:1x1*1 11:1x1*1", Jobs(Load($"from: {Offer(message, "such as")}")));
    }

    [Theory]
    [InlineData(168, "2024-03-11T00:00:00Z.")]
    [InlineData(216, "2024-03-13T00:00:00Z (a Wednesday, not a Monday)")]
    public void An_offered_from_says_if_it_changes_the_weekday(int first, string offer) => Refused(
        () => _folder.With(Log(first, first + 13))
            .Load("{start: 2024-03-04, slots: 12, clouds: [{name: a, arrivals: {file: trace}}]}"),
        $"such as {offer}");

    [Fact]
    public void Parts_of_one_log_are_a_warning_whose_mend_keeps_them_apart()
    {
        Scenario Load(string start, string a, string b) => _folder.Load($"{{slots: 2, {start} clouds: ["
            + $"{{name: a, arrivals: {{file: trace, {a}}}}}, {{name: b, arrivals: {{file: trace, {b}}}}}]}}");
        _folder.With(Log(0, 1, 1, 2, 2, 3));
        var skipped = Load("", "skip: 0", "skip: 2");
        var warning = Assert.Single(skipped.Traces.Warnings);

        var mended = Load("start: 2030-01-01,", $"from: {Offer(warning, "of a (")}", $"from: {Offer(warning, "of b (")}");

        Assert.Contains("would be the same jobs", warning);
        Assert.Equal((Jobs(skipped, 0), Jobs(skipped, 1)), (Jobs(mended, 0), Jobs(mended, 1)));
        Assert.Empty(mended.Traces.Warnings);
    }

    [Fact]
    public void A_log_that_ends_early_is_a_warning_and_one_that_ends_days_early_an_error()
    {
        _folder.With(Log(9, 11));

        Assert.Contains("Set 'until' to 12", Assert.Single(_folder.Loaded("from: 2024-03-04", slots: 24).Traces.Warnings));
        Refused(() => _folder.Loaded("from: 2024-03-04", slots: 100), "ends before the run does", "at most 12");
    }

    [Fact]
    public void A_log_that_starts_days_late_is_a_warning() => Assert.Contains(
        "long gap", Assert.Single(_folder.With(Log(90, 99)).Loaded("from: 2024-03-04", slots: 100).Traces.Warnings));

    [Theory]
    [InlineData("prices: {file: long}", "prices: {file: short}")]
    [InlineData("prices: {file: long}", "arrivals: {file: jobs}")]
    [InlineData("prices: {file: long}, arrivals: {file: jobs}", "")]
    [InlineData("arrivals: {file: jobs, from: 2024-03-03T22:00}", "prices: {file: short}")]
    public void The_shortest_trace_says_how_long_the_run_may_be(string first, string second)
    {
        Scenario Load(int slots) => _folder.Load($"{{slots: {slots}, clouds: [{{name: a, {first}}}, {{name: b, {second}}}]}}");
        _folder.With(Hourly(0, 20), "long").With(Hourly(0, 10), "short").With(Log(0, 9), "jobs");

        Refused(() => Load(240), "to at most 10,");
        Assert.Equal(10, Load(10).Federation.Slots);
    }

    [Fact]
    public void Generated_prices_peak_at_their_hour_of_the_calendar()
    {
        const string Cloud = "{name: a, prices: {peakHour: 18, volatility: 0, spikeChance: 0}}";

        var prices = _folder.Load($"{{start: 2024-03-04T09:00:00Z, slots: 24, clouds: [{Cloud}]}}").Federation.Clouds[0].Prices;

        Assert.Equal(9, Array.IndexOf(prices, prices.Max()));
    }

    [Fact]
    public void A_start_that_is_no_instant_is_refused() =>
        Refused(() => _folder.Load("{start: 03/04/2024, clouds: [{name: a}]}"), "start", "does not name one instant");

    private static string Time(int hour) =>
        Monday.AddHours(hour).ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture);

    /// <summary>Each price is its hour, counted from <see cref="Monday"/>.</summary>
    private static string Hourly(int first, int hours) =>
        "time,price\n" + string.Concat(Enumerable.Range(first, hours).Select(hour => $"{Time(hour)},{hour}\n"));

    private static string Log(params int[] hours) =>
        "submit_time,runtime,cores\n" + string.Concat(hours.Select(hour => $"{Time(hour)},3600,1\n"));

    private static string Offer(string message, string after) => Instant().Match(message.Split(after)[1]).Value;

    [GeneratedRegex("[0-9-]+T[0-9:]+Z")]
    private static partial Regex Instant();
}
