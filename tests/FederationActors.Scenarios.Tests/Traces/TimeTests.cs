using static FederationActors.Scenarios.Tests.Traces.TraceFolder;

namespace FederationActors.Scenarios.Tests.Traces;

public sealed class TimeTests : IDisposable
{
    private const string Berlin = "timeZone: Europe/Berlin";

    private readonly TraceFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("2024-01-31T13:00:00.000Z", "")]
    [InlineData("2024-01-31 13:00", "")]
    [InlineData("2024/01/31 13:00:00", "")]
    [InlineData("20240131T130000Z", "")]
    [InlineData("2024-01-31T18:30:00+05:30", "")]
    [InlineData("2024-01-31T22:00:00+0900", "")]
    [InlineData("2024-01-31 08:00:00-05", "")]
    [InlineData("2024-01-31 08:00 -05:00", "")]
    [InlineData("2024-01-31 13:00:00 UTC", Berlin)]
    [InlineData("2024-01-31 14:00 (CET)", "")]
    [InlineData("2024-01-31 14:00", Berlin)]
    [InlineData("2024-01-31 16:00", "timeZone: '+03:00'")]
    [InlineData("2024-01-30 24:00", "timeZone: UTC-13")]
    [InlineData("31.01.2024 13:00", "")]
    [InlineData("31.01.2024 13:00 - 31.01.2024 14:00", "")]
    [InlineData("31.01.2024 13:00 - 14:00", "")]
    [InlineData("31/01/2024 13:00", "")]
    [InlineData("1/31/2024 1:00 PM", "")]
    [InlineData("1/31/24 13:00", "dateOrder: month-first")]
    [InlineData("Jan 31, 2024 1:00 PM", "")]
    [InlineData("Wed, 31 Jan 2024 13:00:00 GMT", "")]
    [InlineData("1706706000", "")]
    [InlineData("1706706000000", Berlin)]
    public void A_spelling_gives_the_same_instant(string time, string keys)
    {
        var scenario = _folder.With($"time;price\n{time};1\n2024-02-01T00:00Z;2\n").Priced(keys, slots: 1);

        Assert.StartsWith("2024-01-31T13:00:00Z to", (string)Fact(scenario, "span"));
    }

    [Theory]
    [InlineData("Date;Time;Price\n31.01.2024;13:00;1\n31.01.2024;14:00;2", "2024-01-31T13:00:00Z")]
    [InlineData("Date;End;Start;Price\n31.01.2024;14:00;13:00;1\n31.01.2024;15:00;14:00;2", "2024-01-31T13:00:00Z")]
    [InlineData("time,price\n01/02/2024 00:00,1\n13/02/2024 00:00,2", "2024-02-01T00:00:00Z")]
    [InlineData("time,price\n01/02/2024 00:00,1\n01/13/2024 00:00,2", "2024-01-02T00:00:00Z")]
    [InlineData("time,price\n01.02.2024,1\n02.02.2024,2", "2024-02-01T00:00:00Z")]
    [InlineData("time (UTC+2),price\n2024-07-01 02:00,1\n2024-07-01 03:00,2", "2024-07-01T00:00:00Z")]
    [InlineData("time (CET/CEST),price\n2024-07-01 02:00,1\n2024-07-01 03:00,2", "2024-07-01T00:00:00Z")]
    [InlineData(
        "local,utc,price\n2024-07-01 02:00,2024-07-01 00:00,1\n2024-07-01 03:00,2024-07-01 01:00,2", "2024-07-01T00:00:00Z")]
    [InlineData("1706706000 1\n1706709600 2", "2024-01-31T13:00:00Z")]
    public void The_file_itself_settles_its_times(string text, string from) =>
        Assert.Equal(from, Fact(_folder.With(text).Priced(slots: 1), "from"));

    [Theory]
    [InlineData("time,price\n01/02/2024 00:00,1\n01/02/2024 01:00,2", "trace:2", "'dateOrder'")]
    [InlineData("time,price\n13/02/24 00:00,1\n13/02/24 01:00,2", "two-digit year", "'dateOrder'")]
    [InlineData("time,price\n13/02/2024 00:00,1\n02/14/2024 01:00,2", "trace:3", "spreadsheet")]
    [InlineData("time,price\n2023-02-28 00:00,1\n2023-02-29 00:00,2", "trace:3", "is not a date")]
    [InlineData("time,price\n45322.5,1\n45322.75,2", "trace:2", "day number")]
    [InlineData("time,price\n1.70671E+12,1\n1.70672E+12,2", "trace:2", "lost digits")]
    [InlineData("time,price\n2024013113,1\n2024013114,2", "trace:2", "Unix time")]
    [InlineData("time,price\n2024-01-31 13:00 CST,1\n2024-01-31 14:00 CST,2", "trace:2", "is not a time")]
    [InlineData("Local time,price\n2024-01-31 13:00,1\n2024-01-31 14:00,2", "trace:2", "'timeZone'")]
    [InlineData("All times in CET\ntime,price\n2024-01-31 13:00,1\n2024-01-31 14:00,2", "trace:3", "'timeZone'")]
    [InlineData("booked,valid,price\n2024-01-30 13:00,2024-01-31 13:00,1", "several time columns", "'time'")]
    public void A_time_that_could_be_misread_is_refused(string text, string cause, string mend) =>
        Refused(() => _folder.With(text).Prices(slots: 1), cause, mend);

    [Theory]
    [InlineData("01:00=1 02:00=2 02:00=3 03:00=4", 2, 3)]
    [InlineData("03:00=4 02:00=3 02:00=2 01:00=1", 2, 3)]
    [InlineData("01:00=1 02:00=2 02:00=2 03:00=4", 2, 2)]
    [InlineData("01:00=1 01:00=1 02:00=2 02:00=2 02:00=3 02:00=3 03:00=4", 2, 3)]
    [InlineData("01:00=1 01:30=1 02:00=1 02:30=3 02:00=2 02:30=4 03:00=4 03:30=4", 2, 3)]
    [InlineData("03:30=4 03:00=4 02:30=4 02:00=2 02:30=3 02:00=1 01:30=1 01:00=1", 2, 3)]
    public void The_order_of_rows_tells_the_two_autumn_hours_apart(string rows, double first, double second) =>
        Assert.Equal([1, first, second, 4], Day("2024-10-27", rows).Prices(Berlin, slots: 4));

    [Theory]
    [InlineData("02:00=3 03:00=4 01:00=1 02:00=2", Berlin, "sort the rows")]
    [InlineData("01:00=1 02:00=1 02:00=2 02:30=3 02:30=4 03:00=4", Berlin, "sort the rows")]
    [InlineData("01:00=1 02:00=2 02:00=3 03:00=4", "", "set 'timeZone'")]
    public void Autumn_hours_that_cannot_be_told_apart_are_refused(string rows, string keys, string mend) =>
        Refused(() => Day("2024-10-27", rows).Prices(keys), "two prices", mend);

    [Theory]
    [InlineData("01:00=1 03:00=2 04:00=3")]
    [InlineData("01:00=1 02:00= 03:00=2 04:00=3")]
    public void The_spring_hour_takes_no_slot(string rows)
    {
        var scenario = Day("2024-03-31", rows).Priced(Berlin);

        Assert.Equal([1, 2, 3], scenario.Federation.Clouds[0].Prices);
        Assert.Empty(scenario.Traces.Warnings);
    }

    [Fact]
    public void A_price_in_the_spring_hour_shows_that_the_zone_is_wrong() =>
        Refused(() => Day("2024-03-31", "01:00=1 02:00=2 03:00=3").Prices(Berlin), "trace:3", "never came", "'timeZone'");

    [Fact]
    public void A_zone_in_the_header_outranks_the_scenario_with_a_warning()
    {
        var scenario = _folder.With("HourUTC,price\n2024-01-31 13:00,1\n2024-01-31 14:00,2").Priced(Berlin, slots: 1);

        Assert.Equal("2024-01-31T13:00:00Z", Fact(scenario, "from"));
        Assert.Contains("Europe/Berlin is not used", Assert.Single(scenario.Traces.Warnings));
    }

    [Theory]
    [InlineData("timeZone: Mars/Olympus", "timeZone")]
    [InlineData("timeZone: localtime", "timeZone")]
    [InlineData("from: 01/02/2024", "from")]
    [InlineData("from: '2024-10-27 02:30', timeZone: Europe/Berlin", "from")]
    public void A_bad_zone_or_start_is_refused_at_its_key(string keys, string key) =>
        Refused(() => _folder.Prices(keys), $"prices.{key}:");

    private TraceFolder Day(string date, string rows) =>
        _folder.With("time,price\n" + string.Concat(rows.Split(' ').Select(row => $"{date} {row.Replace('=', ',')}\n")));
}
