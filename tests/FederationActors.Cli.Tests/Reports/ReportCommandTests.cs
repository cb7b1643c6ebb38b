using static FederationActors.Cli.Tests.CommandLine;

namespace FederationActors.Cli.Tests;

public sealed class ReportCommandTests : IDisposable
{
    private const string Small = "{slots: 4, clouds: [{name: a, servers: 20}, {name: b, servers: 30}]}";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_report_needs_only_the_result_files_wherever_they_are_moved()
    {
        await RunWithBaseline(Small);
        var before = File.ReadAllText((await Run("report", _folder["out"])).Succeeded().Output.Trim());
        File.Delete(_folder["s.yaml"]);
        File.Delete(_folder["out/report.html"]);
        Directory.Move(_folder["out"], _folder["moved"]);

        (await Run("report", _folder["moved"])).Succeeded();

        Assert.Equal(before, File.ReadAllText(_folder["moved/report.html"]));
    }

    [Theory]
    [InlineData("run")]
    [InlineData("compare")]
    [InlineData("audit")]
    [InlineData("sweep")]
    public async Task A_scenarios_warnings_stand_in_its_report_until_a_run_without_them_replaces_it(string command)
    {
        async Task<string> ReportOf(int servers)
        {
            var scenario = $"{{slots: 2, clouds: [{{name: a, count: 2, servers: {servers}}}]}}";
            var file = _folder.Write("s.yaml", command == "sweep" ? $"{{seeds: 1, scenario: {scenario}}}" : scenario);
            (await Run(command, file, "--out", _folder["out"], "--force")).Succeeded();
            return File.ReadAllText(_folder["out/report.html"]);
        }

        Assert.Contains("<p class=\"caution\">vcg holds a reserve of 4 VMs", await ReportOf(servers: 1));
        Assert.DoesNotContain("holds a reserve", await ReportOf(servers: 100));
    }

    [Fact]
    public async Task A_sweep_whose_seeds_change_no_input_says_what_its_intervals_cover()
    {
        const string Warning = "Every seed has the same prices and jobs";
        _folder.Write("jobs.csv", "slot,vms,duration,count\n0,1,1,1\n");
        async Task<string[]> Sweep(string prices, string seeds, params string[] flags)
        {
            var clouds = $"[{{name: a, count: 2, prices: {prices}, arrivals: {{file: jobs.csv}}}}]";
            var experiment = _folder.Write("e.yaml", $"{{seeds: {seeds}, scenario: {{slots: 3, clouds: {clouds}}}}}");
            var ending = (await Run(["sweep", experiment, "--out", _folder["out"], .. flags])).Succeeded();
            return [ending.Error, File.ReadAllText(_folder["out/report.html"])];
        }

        Assert.All(await Sweep("{constant: 0.1}", "1"), told => Assert.DoesNotContain(Warning, told));
        Assert.All(await Sweep("{constant: 0.1}", "2"), told => Assert.Contains(Warning, told));
        Assert.All(await Sweep("{constant: 0.1}", "3"), told => Assert.Contains(Warning, told));
        Assert.All(await Sweep("{mean: 0.1}", "2", "--force"), told => Assert.DoesNotContain(Warning, told));
    }

    [Fact]
    public async Task A_report_that_outgrows_the_file_size_limit_is_a_plain_error_and_resume_finishes_the_run()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "There is no ulimit.");
        var start = Program("run", _folder.Write("s.yaml", Small), "--out", _folder["out"]);
        string[] limited = ["-c", "ulimit -f 500 && exec \"$@\"", "sh", start.FileName];
        Array.ForEach([.. Enumerable.Reverse(limited)], argument => start.ArgumentList.Insert(0, argument));
        start.FileName = "sh";

        // The runtime keeps its compiled code in a file, to which the limit would apply too.
        start.Environment["DOTNET_EnableWriteXorExecute"] = "0";
        var ending = await Spawn(start);

        Assert.Equal(1, ending.ExitCode);
        Assert.Matches("fedsim resume .*\nerror: A file grew past the size that is allowed here[^\n]*\n$", ending.Error);
        Assert.Empty(Directory.GetFiles(_folder["out"], "report.*"));
        (await Run("resume", _folder["out"])).Succeeded();
        Assert.True(File.Exists(_folder["out/report.html"]));
    }

    [Theory]
    [InlineData("{slots: 1, clouds: [{name: a}]}", "no cloud gained")]
    [InlineData("{slots: 3, clouds: [{name: a, count: 30, servers: 0}]}", "no cloud gained")]
    [InlineData("{slots: 9, clouds: [{name: a, prices: {constant: -1}}, {name: b, prices: {constant: 0}}]}", "Trade under")]
    public async Task Runs_in_which_little_happens_have_a_report_of_plain_numbers(string scenario, string said)
    {
        await RunWithBaseline(scenario);

        var page = File.ReadAllText((await Run("report", _folder["out"])).Succeeded().Output.Trim())
            .Split("</footer>")[0].Split("<body>")[1];

        Assert.Contains(said, page);
        Assert.DoesNotMatch("NaN|Infinity", page);
    }

    [Theory]
    [InlineData("summary.json", "\"version\": 1", "\"version\": 2", "format 2 is newer")]
    [InlineData("summary.json", "\"resourceCost\"", "\"cost\"", "missing or wrong at $.totals")]
    [InlineData("summary.json", "\"totals\": {", "\"totals\": {{", "is not JSON")]
    [InlineData("summary.json", "\"clouds\": [", "\"clouds\": [null,", "a list has a gap")]
    [InlineData("details.json", "\"servers\": [", "\"servers\": [1,", "does not fit")]
    [InlineData("baseline/summary.json", "\"rejected\": 0", "\"rejected\": 1", "does not fit")]
    [InlineData("slots.csv", "\n2,a,", "\n2,a,x", "slots.csv:6")]
    [InlineData("slots.csv", "\n2,a,", "\n3,a,", "slots.csv:6")]
    [InlineData("slots.csv", ",backlog,", ",queue,", "a column is missing")]
    public async Task A_damaged_file_is_named_and_gives_no_report(string file, string before, string after, string told)
    {
        await RunWithBaseline(Small);
        File.Delete(_folder["out/report.html"]);
        _folder.Write($"out/{file}", File.ReadAllText(_folder[$"out/{file}"]).Replace(before, after, StringComparison.Ordinal));

        (await Run("report", _folder["out"])).Refused(told);

        Assert.False(File.Exists(_folder["out/report.html"]));
    }

    [Fact]
    public async Task Missing_and_unfinished_results_are_told_apart()
    {
        (await Run("report", _folder["out"])).Refused("no such folder");
        (await Run("report", _folder.Root)).Refused("no finished results");

        await RunWithBaseline(Small);
        File.WriteAllLines(_folder["out/slots.csv"], File.ReadAllLines(_folder["out/slots.csv"])[..^2]);
        (await Run("report", _folder["out"])).Refused("6 rows, not 8");

        File.Delete(_folder["out/baseline/summary.json"]);
        (await Run("report", _folder["out/baseline"])).Refused("fedsim resume");
    }

    private async Task RunWithBaseline(string scenario) =>
        (await Run("run", _folder.Write("s.yaml", scenario), "--baseline", "--out", _folder["out"])).Succeeded();
}
