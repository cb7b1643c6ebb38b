using System.Text;
using System.Xml.Linq;
using FederationActors.Reports;
using FederationActors.Reports.Pages;
using FederationActors.Reports.Plots;
using FederationActors.Results.Runs;
using static FederationActors.Cli.Tests.CommandLine;

namespace FederationActors.Cli.Tests;

public sealed class FigureTests : IDisposable
{
    private const string Prices = "out/figures/prices-and-cost-prices";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Every_chart_is_drawn_with_its_data_and_names_stay_text()
    {
        const string name = "=<b>&x_{1}^{2} (é€)";
        await RunNamed(name);

        (await Run("report", _folder["out"], "--figures", "pdf")).Succeeded();
        var pdf = File.ReadAllBytes(_folder[$"{Prices}.pdf"]);
        (await Run("report", _folder["out"], "--figures", "svg")).Succeeded();

        var charts = HtmlReport.PageOf(new(_folder["out"])).Chapters.Sum(chapter => chapter.Exhibits.OfType<Chart>().Count());
        Assert.All(["*.svg", "*.pdf", "*.csv"], kind =>
            Assert.Equal(charts, Directory.GetFiles(_folder["out/figures"], kind).Length));
        Assert.Contains(name, Texts($"{Prices}.svg"));
        Assert.Contains("(=<b>&x_{1}^{2} \\(é\u0080\\)) Tj", Encoding.Latin1.GetString(pdf));
        Assert.DoesNotContain("CreationDate", Encoding.Latin1.GetString(pdf));
        Assert.Equal(pdf, File.ReadAllBytes(_folder[$"{Prices}.pdf"]));
        Assert.Equal(
            CsvRows.Read(_folder["out/slots.csv"]).Select(row => (row["cloud"], row["slot"], row["price"])).Order(),
            CsvRows.Read(_folder[$"{Prices}.csv"]).Select(row => (row["series"], row["x"], row["y"])).Order());
    }

    [Fact]
    public async Task A_name_that_PDF_cannot_write_is_refused_and_an_edited_figure_is_never_lost()
    {
        await RunNamed("東京");

        (await Run("report", _folder["out"], "--figures", "png")).Refused("--figures", "svg");
        (await Run("report", _folder["out"], "--figures", "pdf")).Refused("東京", "--figures svg");
        Assert.False(Directory.Exists(_folder["out/figures"]));

        (await Run("report", _folder["out"], "--figures", "svg")).Succeeded();
        Assert.Contains("東京", Texts($"{Prices}.svg"));
        _folder.Write($"{Prices}.svg", "mine");
        (await Run("report", _folder["out"], "--figures", "svg")).Refused("prices.svg", "edited");

        await RunNamed("a");
        Assert.Equal("mine", File.ReadAllText(Assert.Single(Directory.GetFiles(_folder["out/figures"]))));
    }

    [Fact]
    public async Task A_paired_figure_has_the_sweeps_differences_and_follows_the_experiments_axes()
    {
        const string paired = "title: T, x: control.v, y: resourceCost, paired: mechanism";
        (await Sweep(paired)).Succeeded();
        (await Run("report", _folder["out"], "--figures", "svg")).Succeeded();

        (await Sweep($"{paired}, xAxis: {{label: V, scale: log, range: [5, 50]}}, yAxis: {{label: Added}}")).Succeeded();

        var expected = CsvRows.Read(_folder["out/differences.csv"]).FindAll(row => row["metric"] == "resource_cost");
        var drawn = CsvRows.Read(_folder["out/figures/t-change-in-resource-cost.csv"]);
        Assert.Equal(["10", "100"], drawn.Select(row => row["x"]));
        Assert.Equal(expected.Select(row => row["mean"]), drawn.Select(row => row["y"]));
        Assert.All(expected.Zip(drawn), rows => Assert.Equal(rows.First.Number("low"), rows.Second.Number("low"), 1e-9));
        Assert.Superset(new HashSet<string> { "V", "Added", "10" }, Texts("out/figures/t-change-in-resource-cost.svg"));
        var chart = (Chart)HtmlReport.PageOf(new(_folder["out"])).Chapters[0].Exhibits[0];
        Assert.True(chart.X is { Logarithmic: true, Range: [5, 50] });
        Assert.Equal("Against mechanism=isolated, paired by seed. The axes leave out 1 point.", chart.Note);
    }

    [Fact]
    public async Task Many_forward_hosts_are_drawn_by_group_and_the_busiest_one_by_one()
    {
        var scenario = _folder.Write("s.yaml", """
            {slots: 12, mechanism: forward, clouds: [{name: a, count: 9, servers: 20}, {name: b, count: 3, servers: 20}]}
            """);
        (await Run("run", scenario, "--out", _folder["out"])).Succeeded();

        var charts = HtmlReport.PageOf(new(_folder["out"])).Chapters.SelectMany(chapter => chapter.Exhibits.OfType<Chart>())
            .ToDictionary(chart => chart.Title);

        var hosted = CsvRows.Read(_folder["out/slots.csv"]).ToLookup(row => row["cloud"], row => row.Number("hosted_vms"));
        var guests = StoredRun.Read(new(_folder["out"])).Details.Hosting.Guests;
        var busiest = hosted.Zip(guests).OrderByDescending(host => host.Second).Take(4).Select(host => host.First).ToList();
        Assert.Equal(busiest.Select(host => host.Key), charts["Bookings at the busiest hosts"].Series.Select(line => line.Name));
        Assert.Equal(busiest.SelectMany(host => host), charts["Bookings at the busiest hosts"].Series.SelectMany(line => line.Y));
        Assert.StartsWith("The sum over its 9 clouds", charts["Bookings at a"].Note);
    }

    [Fact]
    public async Task Strategies_with_settings_can_be_read_along_an_axis()
    {
        (await Run("sweep", "--out", _folder["out"], _folder.Write("e.yaml", """
            scenario: {slots: 3, clouds: [{name: a, count: 2, servers: 30}]}
            seeds: 1
            grid: {clouds.a.strategy: [truthful, {name: markup, factor: 1.2}]}
            figures: [{title: T, x: clouds.a.strategy, y: netCost}]
            """))).Succeeded();

        (await Run("report", _folder["out"], "--figures", "svg")).Succeeded();

        Assert.Contains("markup, factor: 1.2", Texts("out/figures/t-net-cost.svg"));
    }

    [Fact]
    public async Task A_coalition_study_has_figures_and_goes_with_them_when_it_is_replaced()
    {
        var scenario = _folder.Write("s.yaml", "{slots: 3, clouds: [{name: a, count: 2, servers: 20}]}");
        (await Run("coalitions", scenario, "--out", _folder["out"])).Succeeded();

        (await Run("report", _folder["out"], "--figures", "svg")).Succeeded();

        Assert.NotEmpty(Directory.GetFiles(_folder["out/figures"], "*.svg"));
        await RunNamed("a");
        Assert.All(["figures", "coalitions.json", "subsets.log"], name => Assert.False(Path.Exists(_folder[$"out/{name}"])));
    }

    [Theory]
    [InlineData("x: control.v, y: saving, paired: mechanism", "paired difference already")]
    [InlineData("x: slot, y: backlog, paired: mechanism", "whole runs")]
    [InlineData("x: control.v, y: backlog, paired: control.w", "control.v")]
    [InlineData("x: mechanism, y: backlog, xAxis: {range: [0, 1]}", "are names")]
    [InlineData("x: slot, y: backlog, xAxis: {scale: log}", "time cannot")]
    [InlineData("x: seed, y: [backlog, dropped], yAxis: {label: Jobs}", "its own figure")]
    [InlineData("x: seed, y: backlog, yAxis: {range: [2, 1]}", "lower one first")]
    [InlineData("x: seed, y: backlog, yAxis: {range: 2}", "two ends")]
    [InlineData("x: seed, y: backlog, yAxis: {range: [0, 1], scale: log}", "above 0")]
    [InlineData("x: seed, y: backlog, yAxis: {lable: a}", "label")]
    public async Task A_figure_key_that_cannot_be_honoured_is_refused(string keys, string said) =>
        (await Sweep($"title: T, {keys}")).Refused("e.yaml", said);

    private HashSet<string> Texts(string svg) =>
    [
        .. XDocument.Load(_folder[svg]).Descendants().Where(element => element.Name.LocalName == "text")
            .Select(text => text.Value.Replace(Canvas.Joiner, "")),
    ];

    private async Task RunNamed(string name)
    {
        var scenario =
            _folder.Write("s.yaml", $"{{slots: 4, clouds: [{{name: '{name}', servers: 20}}, {{name: b, servers: 20}}]}}");
        (await Run("run", scenario, "--out", _folder["out"], "--force")).Succeeded();
    }

    private Task<Ending> Sweep(string figure) => Run("sweep", "--out", _folder["out"], _folder.Write("e.yaml", $$"""
        scenario: {slots: 6, clouds: [{name: a, count: 2, servers: 30}]}
        seeds: 2
        grid: {control.v: [10, 100], mechanism: [vcg, isolated]}
        figures: [{ {{figure}} }]
        """));
}
