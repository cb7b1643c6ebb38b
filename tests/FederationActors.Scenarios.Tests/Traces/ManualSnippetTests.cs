using static FederationActors.Scenarios.Tests.Traces.TraceFolder;

namespace FederationActors.Scenarios.Tests.Traces;

/// <summary>Runs each snippet of the page on traces, as it is printed, on a small file of the format that it names.</summary>
public sealed class ManualSnippetTests : IDisposable
{
    private readonly TraceFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("ec2", "history.json", 0.25, """
        {"SpotPriceHistory": [
          {"AvailabilityZone": "us-east-1a", "ProductDescription": "Linux/UNIX", "SpotPrice": "0.25", "Timestamp": "2024-03-26"},
          {"AvailabilityZone": "us-east-1a", "ProductDescription": "Windows", "SpotPrice": "9", "Timestamp": "2024-03-26"},
          {"AvailabilityZone": "us-east-1a", "ProductDescription": "Linux/UNIX", "SpotPrice": "1", "Timestamp": "2024-03-27"}]}
        """)]
    [InlineData("spotlake", "2024/01/02/00.csv.gz", 0.75, """
        Time,InstanceType,Region,AZ,SPS,SpotPrice
        2024-01-02 00:00:00,t3.medium,us-west-2,usw2-az1,3,0.5
        2024-01-02 00:00:00,t3.medium,us-west-2,usw2-az2,3,1
        2024-01-02 00:00:00,t3.large,us-west-2,usw2-az2,3,9
        2024-01-02 01:00:00,t3.medium,us-west-2,usw2-az1,3,9
        2024-01-02 01:00:00,t3.medium,us-west-2,usw2-az2,3,9
        """)]
    [InlineData("entsoe", "day-ahead.csv", 0.03, """
        "MTU (CET/CEST)","Day-ahead Price [EUR/MWh]"
        "26.03.2024 00:00 - 26.03.2024 01:00","50.00"
        "26.03.2024 01:00 - 26.03.2024 02:00","100.00"
        """)]
    [InlineData("smard", "smard.csv", 0.03, """
        Datum von;Datum bis;Frankreich [€/MWh] Originalauflösungen;Belgien [€/MWh] Originalauflösungen
        26.03.2024 00:00;26.03.2024 01:00;50,00;100,00
        26.03.2024 01:00;26.03.2024 02:00;50,00;70,50
        """)]
    [InlineData("energinet", "Elspotprices.csv", 0.03, """
        HourUTC;HourDK;PriceArea;SpotPriceDKK;SpotPriceEUR
        2024-03-26 00:00;2024-03-26 01:00;DK1;370,50;50,00
        2024-03-26 00:00;2024-03-26 01:00;DK2;745,00;100,00
        2024-03-26 01:00;2024-03-26 02:00;DK2;370,50;50,00
        """)]
    [InlineData("table", "tariff.csv", 0.5, "time,base,peak\n2024-03-26 00:00,0.25,0.5\n2024-03-26 01:00,0.25,0.75")]
    [InlineData("tidy", "prices.csv", 0.5, "slot,cloud,price\n0,b,9\n0,a,0.5")]
    public void A_price_snippet_takes_the_series_that_it_names(string format, string file, double price, string content) =>
        Assert.Equal(price, Assert.Single(Load("prices", format, file, content).Federation.Clouds[0].Prices), 1e-12);

    [Theory]
    [InlineData("swf", "LCG-2005.swf.gz", "0:2x1*20", """
        ; Partition: 1 other.example
        ; Partition: 2 lancs.ac.uk
        1 0 0 60 1 -1 -1 1 -1 -1 1 1 1 -1 -1 1 -1 -1
        2 5 0 60 2 -1 -1 2 -1 -1 1 1 1 -1 -1 2 -1 -1
        """)]
    [InlineData("alibaba", "batch_task.csv", "0:3x2*1", "10,4000,1,1,3,Terminated,50,0.1\n20,0,2,2,1,Running,50,0.1")]
    [InlineData("table", "jobs.csv", "0:4x2*1", "queued_at,walltime,cores\n2024-03-26 00:00,90,4")]
    [InlineData("tidy", "arrivals.csv", "0:2x3*7", "slot,cloud,vms,duration,count\n0,a,2,3,7")]
    public void A_workload_snippet_gives_the_jobs_of_its_file(string format, string file, string jobs, string content) =>
        Assert.Equal(jobs, Jobs(Load("arrivals", format, file, content)));

    [Fact]
    public void The_google_snippet_sizes_a_job_by_its_tasks_and_clips_it()
    {
        var tasks = Enumerable.Range(0, 7).Select(task => $"700000000,,42,{task},,0,user,1,1,0.1,0.1,0.1,0");
        _folder.With(string.Join('\n', tasks), "task_events/part-0.csv.gz");

        var scenario = Load("arrivals", "google", "job_events/part-0.csv.gz", """
            700000000,,42,0,user,1,name,name
            710000000,,42,1,user,1,name,name
            720000000,,42,4,user,1,name,name
            """);

        Assert.Equal("0:5x1*1", Jobs(scenario));
    }

    [Fact]
    public void The_planner_s_first_scenario_reads_its_logs_and_prices_without_a_warning()
    {
        static string Hours(int year, string header, Func<int, DateTime, FormattableString> row) => header + string.Concat(
            Enumerable.Range(0, 31 * 24).Select(hour =>
                $"\n{FormattableString.Invariant(row(hour, new DateTime(year, 5, 1).AddHours(hour)))}"));
        foreach (var (site, zone, year) in new[] { ("berlin", "DE-LU", 2024), ("madrid", "ES", 2024), ("helsinki", "FI", 2023) })
        {
            _folder.With(
                Hours(year, "JobID|Submit|Start|Elapsed|NCPUS|State", (id, at) => $"{id}|{at:s}|{at:s}|02:00:00|8|COMPLETED"),
                $"{site}.txt");
            _folder.With(
                Hours(2024, "MTU (CET/CEST),Day-ahead Price [EUR/MWh]", (_, at) => $"{at:dd.MM.yyyy HH:mm},50"),
                $"prices-{zone}.csv");
        }

        var scenario = _folder.Load(
            File.ReadAllText(Path.Combine(TestFiles.Repository, "docs", "places.md")).Split("```yaml\n")[1].Split("```")[0]);

        Assert.Empty(scenario.Warnings());
        Assert.All(scenario.Federation.Clouds, cloud => Assert.Equal(50 * 10 / 1e6, cloud.Prices[^1], 1e-12));
        Assert.All([0, 1, 2], cloud => Assert.EndsWith("498:8x2*1 499:8x2*1", Jobs(scenario, cloud)));
    }

    private Scenario Load(string key, string format, string file, string content)
    {
        var page = key == "prices" ? "traces.md" : "workloads.md";
        var lines = File.ReadAllLines(Path.Combine(TestFiles.Repository, "docs", page));
        var (_, snippet) = Assert.Single(lines.Zip(lines.Skip(1)), pair =>
            pair.First.Split(':')[0] == $"# {format}" && pair.Second.StartsWith($"{key}: ", StringComparison.Ordinal));

        var scenario = _folder.With(content, file).Load($"{{slots: 1, clouds: [{{name: a, {snippet}}}]}}");

        Assert.Equal(format, Assert.Single(scenario.Traces.Readings).Format);
        return scenario;
    }
}
