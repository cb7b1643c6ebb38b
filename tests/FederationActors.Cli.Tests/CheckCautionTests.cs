using static FederationActors.Cli.Tests.CommandLine;

namespace FederationActors.Cli.Tests;

public sealed class CheckCautionTests
{
    private const string Idle = "The load is under 5% in site.";
    private const string Rounded = "adds 300% to the work of site";

    [Theory]
    [InlineData(1000, 3600, true, false)]
    [InlineData(1, 900, false, true)]
    [InlineData(1, 3500, false, false)]
    public async Task Check_tells_where_a_log_loads_its_cloud_otherwise_than_its_site(
        int servers, int seconds, bool idle, bool rounded)
    {
        using var folder = new TempFolder();
        folder.Write("jobs.csv", $"submit,duration,vms\n0,{seconds},4\n3600,{seconds},4\n");
        var scenario = folder.Write(
            "s.yaml", $"{{slots: 2, clouds: [{{name: site, servers: {servers}, arrivals: {{file: jobs.csv}}}}]}}");

        var output = (await Run("check", scenario)).Succeeded().Output;

        Assert.Equal((idle, rounded, rounded), (output.Contains(Idle), output.Contains(Rounded), output.Contains("Rounding")));
        Assert.Equal(rounded, (await Run("run", scenario)).Succeeded().Error.Contains(Rounded));
    }
}
