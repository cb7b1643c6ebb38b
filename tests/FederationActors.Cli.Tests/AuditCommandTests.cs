using System.Text.Json;
using static FederationActors.Cli.Tests.CommandLine;

namespace FederationActors.Cli.Tests;

public sealed class AuditCommandTests : IDisposable
{
    private const string Small =
        "{slots: 30, seed: 4, clouds: [{name: a, servers: 20}, {name: b, servers: 30, strategy: random}]}";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_replay_gives_the_paired_differences_of_plain_runs()
    {
        var scenario = _folder.Write("s.yaml", Small);
        async Task<double> NetCost(int seed, string strategy) =>
            (await Run("run", scenario, "--json", "--seed", $"{seed}", "--set", $"clouds.a.strategy={strategy}"))
            .Json().GetProperty("clouds")[0].GetProperty("netCost").GetDouble();
        const string Lie = "{name: markup, factor: 2}";

        var ending = await Run("audit", scenario, "--seeds", "2", "--strategy", Lie, "--json", "--out", _folder["out"]);

        var (first, second) =
            (await NetCost(4, Lie) - await NetCost(4, "truthful"), await NetCost(5, Lie) - await NetCost(5, "truthful"));
        var finding = Assert.Single(ending.Json().GetProperty("overRun").EnumerateArray());
        Assert.Equal("markup (factor 2)", finding.GetProperty("strategy").GetString());
        Assert.Equal((first + second) / 2, finding.GetProperty("netCost").GetProperty("mean").GetDouble(), 1e-9);
        Assert.Equal(
            ((first + second) / 2) + (12.7062 * Math.Abs(first - second) / 2),
            finding.GetProperty("netCost").GetProperty("high").GetDouble(),
            1e-2);
        Assert.Equal(ending.Output, File.ReadAllText(_folder["out/audit.json"]));
    }

    [Fact]
    public async Task The_two_answers_are_printed_apart_and_a_clouds_own_strategy_is_tried()
    {
        var output = (await Run("audit", _folder.Write("s.yaml", Small), "--seeds", "2", "--cloud", "b")).Succeeded().Output;

        Assert.Matches(
            @"(?s)Within a slot, under vcg.*One cloud: no lie that pays.*Over a run.*b, whose net cost.*shade.*hide.*random",
            output);
    }

    [Fact]
    public async Task A_market_file_can_be_audited()
    {
        var market = Path.Combine(TestFiles.Repository, "examples", "market.json");
        async Task<JsonElement> Lies(string mechanism) =>
            (await Run("audit", market, "--mechanism", mechanism, "--json")).Json().GetProperty("withinSlot").GetProperty("lies");

        Assert.Equal(0, (await Lies("vcg")).GetArrayLength());
        Assert.NotEqual(0, (await Lies("uniform-price")).GetArrayLength());
    }

    [Theory]
    [InlineData("--cloud", "c", "no cloud 'c'")]
    [InlineData("--strategy", "shad", "Did you mean 'shade'?")]
    [InlineData("--samples", "0", "too small")]
    [InlineData("--tries", "many", "expected a whole number")]
    public async Task A_bad_flag_is_refused(string flag, string value, string cause) =>
        (await Run("audit", _folder.Write("s.yaml", Small), flag, value)).Refused(flag, cause);
}
