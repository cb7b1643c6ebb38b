using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using static FederationActors.Cli.Tests.CommandLine;

namespace FederationActors.Cli.Tests;

/// <summary>Runs the manual's examples, and holds the figures that it prints to what they give.</summary>
public sealed partial class ManualTests
{
    private static readonly string Mixed = Path.Combine(TestFiles.Repository, "examples", "mixed.yaml");

    [Fact]
    public async Task The_demo_ends_as_the_readme_says() =>
        Assert.Contains(
            $"```text\n{(await Run("run")).Succeeded().Output.TrimEnd().Split('\n')[^1].TrimEnd()}\n```", Page("README.md"));

    [Fact]
    public async Task The_first_scenario_of_the_reference_runs_and_the_dear_cloud_saves_by_trade()
    {
        using var folder = new TempFolder();
        var scenario = folder.Write("s.yaml", FirstYaml("docs/scenarios.md"));

        var runs = (await Run("compare", scenario, "--json")).Json().GetProperty("runs");

        Assert.True(
            Number(runs[0].GetProperty("clouds")[1], "resourceCost") < Number(runs[1].GetProperty("clouds")[1], "resourceCost"));
    }

    [Fact]
    public async Task The_published_system_runs_as_the_page_on_the_paper_sets_it_and_buys_idle_VMs()
    {
        using var folder = new TempFolder();
        var scenario = folder.Write("s.yaml", FirstYaml("docs/paper.md"));

        var totals = (await Run("run", scenario, "--json")).Json().GetProperty("totals");

        Assert.All(["finished", "idleVmSlots"], field => Assert.True(Number(totals, field) > 0));
        Assert.True(Number(totals, "auctioneerBalance") < 0);
    }

    [Fact]
    public async Task The_settings_shown_for_lavi_swamy_are_its_defaults()
    {
        var setting = FirstYaml("docs/algorithm-2.md").Trim().Replace("mechanism: ", "mechanism=");

        Assert.Equal(
            (await Run("run", "--slots", "12", "--json", "--mechanism", "lavi-swamy")).Succeeded().Output,
            (await Run("run", "--slots", "12", "--json", "--set", setting)).Succeeded().Output);
    }

    [Fact]
    public async Task The_mixed_federation_compares_as_the_guide_says()
    {
        var runs = (await Run("compare", Mixed, "--mechanisms", "vcg,uniform-price,posted-price,isolated", "--json"))
            .Json()
            .GetProperty("runs");

        Assert.All(runs.EnumerateArray().SkipLast(1), run => Assert.Contains(
            Text($"| `{run.GetProperty("mechanism")}` | {100 * Number(run, "savingShare"):F1}% | ")
                + Text($"{Number(run.GetProperty("totals"), "auctioneerBalance"):N0} |"),
            Page("docs/strategies.md")));
        var groups = runs[0].GetProperty("groups").EnumerateArray().ToDictionary(group => group.GetProperty("name").GetString());
        Assert.All(
            ["shader", "hider", "gambler"],
            name => Assert.True(Number(groups[name], "meanDelay") > Number(groups["honest"], "meanDelay") + 0.3));
        Assert.Equal(["hider"], groups.Where(group => Number(group.Value, "dropped") > 0).Select(group => group.Key));
    }

    [Fact]
    public async Task The_mixed_federation_audits_as_the_guide_says()
    {
        TestProcess.SkipUnlessSlowIsIncluded();
        var (audit, guide) = ((await Run("audit", Mixed, "--cloud", "honest-1", "--json")).Json(), Page("docs/strategies.md"));

        var pair = audit.GetProperty("withinSlot").GetProperty("pairLies")[0];
        Assert.Equal(0, audit.GetProperty("withinSlot").GetProperty("lies").GetArrayLength());
        Assert.Contains(Text($"adds only {Number(pair, "extraGain"):F2} to a gain of {Number(pair, "truthfulGain"):F0}"), guide);
        Assert.All(audit.GetProperty("overRun").EnumerateArray(), finding =>
        {
            var (name, cost) = (finding.GetProperty("strategy").GetString().Split(' ')[0], finding.GetProperty("netCost"));
            Assert.Contains(
                Text($"| `{name}` | {Number(cost, "mean"):+0;-0} ± {Number(cost, "high") - Number(cost, "mean"):F0} |"), guide);
        });
    }

    [Fact]
    public void Every_link_in_the_manual_leads_to_a_file_and_a_heading()
    {
        var pages = Directory.GetFiles(Path.Combine(TestFiles.Repository, "docs"), "*.md")
            .Concat(Directory.GetFiles(Path.Combine(TestFiles.Repository, "examples"), "*.md", SearchOption.AllDirectories))
            .Append(Path.Combine(TestFiles.Repository, "README.md"));
        var links = pages.SelectMany(page => LocalLink().Matches(File.ReadAllText(page)).Select(link => (
            Target: link.Groups[1].Length == 0 ? page : Path.GetFullPath(link.Groups[1].Value, Path.GetDirectoryName(page)),
            Anchor: link.Groups[2].Value))).ToList();

        Assert.NotEmpty(links);
        Assert.All(links, link => Assert.True(Path.Exists(link.Target)));
        Assert.All(links.Where(link => link.Anchor.Length > 0), link => Assert.Contains(link.Anchor, File.ReadLines(link.Target)
            .Where(line => line.StartsWith('#'))
            .Select(heading => NotInAnchor().Replace(heading.TrimStart('#', ' ').ToLowerInvariant(), "").Replace(' ', '-'))));
    }

    private static string Page(string name) => File.ReadAllText(Path.Combine(TestFiles.Repository, name)).Replace('−', '-');

    private static string FirstYaml(string page) => Page(page).Split("```yaml\n")[1].Split("```")[0];

    private static string Text(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);

    private static double Number(JsonElement parent, string field) => parent.GetProperty(field).GetDouble();

    [GeneratedRegex(@"\]\((?!https?:)([^)#]*)#?([^)]*)\)")]
    private static partial Regex LocalLink();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex NotInAnchor();
}
