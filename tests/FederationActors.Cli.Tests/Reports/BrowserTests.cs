using System.Globalization;
using System.Text.Json;
using FederationActors.Reports;
using static FederationActors.Cli.Tests.CommandLine;

namespace FederationActors.Cli.Tests;

public sealed class BrowserTests(Chromium chromium) : IClassFixture<Chromium>, IDisposable
{
    private const string OddName = "</script><b>";

    private const string Three = $$$"""
        {slots: 30, clouds: [
          {name: "{{{OddName}}}", servers: 200, prices: {mean: 0.06}},
          {name: "&lt;%{y}", servers: 300},
          {name: "2024", servers: 100}]}
        """;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_run_with_a_baseline_shows_the_numbers_of_its_files()
    {
        await using var report = await Open(10, "run", _folder.Write("s.yaml", Three), "--baseline", "--trades");

        var (traded, alone) = (Json("summary.json").GetProperty("totals"), Json("baseline/summary.json").GetProperty("totals"));
        var saving = Value(alone, "resourceCost") - Value(traded, "resourceCost");
        Assert.StartsWith($"Trade under vcg saved {Cents(saving)} (", await report.Text("h1"));
        var tiles = await report.Tiles();
        Assert.Equal(Cents(-Value(traded, "auctioneerBalance")), tiles["Subsidy"]);
        Assert.Equal(Cents(Value(traded, "meanDelay")), tiles["Mean delay, slots"]);
        Assert.Equal(Value(traded, "backlog") + Value(traded, "running"), Parse(tiles["Jobs unfinished"]));
        Assert.Equal(saving, (await report.Chart("Resource cost saved so far"))[0].Y[^1], 1e-8);

        var gains = Clouds("baseline/summary.json", "netCost")
            .Zip(Clouds("summary.json", "netCost"), (before, after) => before - after).ToArray();
        Assert.Equal(gains, (await report.Chart("What each cloud gained under vcg"))[1].Y);
        Assert.Equal(gains.Select(Cents), (await report.Table("Each cloud under vcg")).Select(row => row[2]));

        Assert.Equal(BySlot("", "price", values => values[1]), (await report.Chart("Prices"))[1].Y);
        foreach (var (line, run) in new[] { "", "baseline/" }.Index())
        {
            Assert.Equal(
                BySlot(run, "resource_cost", Enumerable.Sum), (await report.Chart("Resource cost in each slot"))[line].Y, Near);
            Assert.Equal(BySlot(run, "backlog", Enumerable.Sum), (await report.Chart("Backlog"))[line].Y);
            Assert.Equal(
                BySlot(run, "active_servers", active => active.Sum() / 6), (await report.Chart("Active servers"))[line].Y, Near);
        }

        Assert.Equal(
            BySlot("", "active_servers", active => active[1] / 3).Average(),
            (await report.Chart("Active servers by cloud"))[0].Y[1],
            1e-9);
        var delays = (await report.Chart("Delay before starting"))[0];
        Assert.Equal(Value(traded, "meanDelay"), delays.X.Zip(delays.Y, (slots, percent) => slots * percent / 100).Sum(), 1e-9);
        var hosts = await report.Chart("Who hosted whose jobs under vcg");
        Assert.Equal(Clouds("summary.json", "vmSlots"), Enumerable.Range(0, 3).Select(owner => hosts.Sum(host => host.X[owner])));
        Assert.Equal(BySlot("", "hosted_vms", hosted => hosted[1]).Sum(), hosts[0].X[1] + hosts[2].X.Sum());
        var asks = (await report.Chart("Supply and demand in slot 15 under vcg"))[1];
        Assert.Equal(BySlot("", "price", Enumerable.Min)[15], asks.Y[0]);
    }

    [Fact]
    public async Task Names_stay_text_on_the_page_in_hover_labels_and_in_saved_figures()
    {
        await using var report = await Open(10, "run", _folder.Write("s.yaml", Three));

        string[] names = [OddName, "&lt;%{y}", "2024"];
        Assert.Equal(names, (await report.Table("Each cloud under vcg")).Select(row => row[0]));
        Assert.Subset((await report.Texts(".legendtext")).ToHashSet(), names.ToHashSet());
        Assert.Subset((await report.Texts(".xtick text")).ToHashSet(), names.ToHashSet());
        Assert.Contains(OddName, await report.Text("pre"));
        Assert.Empty(await report.Texts("b, tspan[style*=bold]"));

        var hover = await report.Hover("Prices");
        Assert.All(names, name => Assert.Contains($"{name} : 0.0", hover));

        await report.Page.Client.SendAsync("Page.setDownloadBehavior", new { behavior = "allow", downloadPath = _folder.Root });
        var buttons = await report.Page.QuerySelectorAllAsync("#part-2 figure:first-child button");
        await buttons[0].ClickAsync();
        var svg = System.Xml.Linq.XDocument.Load(await Saved("prices.svg"));
        Assert.Contains(svg.Descendants(), element => element.Name.LocalName == "text" && element.Value == OddName);
        await buttons[1].ClickAsync();
        Assert.Equal("PNG"u8.ToArray(), File.ReadAllBytes(await Saved("prices.png"))[1..4]);
    }

    [Fact]
    public async Task A_dated_forward_run_shows_each_hosts_bookings_by_date()
    {
        await using var report = await Open(
            15, "run", _folder.Write("s.yaml", Three), "--mechanism", "forward", "--set", "start=2024-06-01T00:00:00Z");

        var booked = await report.Page.EvaluateExpressionAsync<JsonElement>(
            "[...document.querySelectorAll('.plot')].at(-2).data.map(({x, y, yaxis}) => ({x, y, yaxis}))");
        Assert.Equal("2024-06-02T05:00:00", booked[0].GetProperty("x")[29].GetString());
        Assert.Equal(BySlot("", "hosted_vms", hosted => hosted[2]), booked[0].GetProperty("y").Deserialize<double[]>());
        Assert.Equal("y2", booked[2].GetProperty("yaxis").GetString());
        Assert.Contains(await report.Texts(".xtick text"), tick => tick.Contains("Jun 1"));
    }

    [Fact]
    public async Task A_comparison_has_a_line_and_a_column_for_each_mechanism()
    {
        string[] mechanisms = ["posted-price", "isolated", "vcg"];
        await using var report = await Open(
            10, "compare", _folder.Write("s.yaml", Three), "--mechanisms", string.Join(',', mechanisms));

        var costs = mechanisms.Select(name => Value(Json($"{name}/summary.json").GetProperty("totals"), "resourceCost")).ToList();
        Assert.Equal(costs.Select(Cents).Prepend("Resource cost"), (await report.Table("Totals by mechanism"))[0]);
        var lines = await report.Chart("Resource cost in each slot");
        Assert.Equal(mechanisms, lines.Select(line => line.Name));
        Assert.Equal(costs, lines.Select(line => line.Y.Sum()), Near);
        Assert.StartsWith($"Trade under vcg saved {Cents(costs[1] - costs.Min())}", await report.Text("h1"));
    }

    [Fact]
    public async Task A_sweep_plots_the_means_and_intervals_of_its_tables()
    {
        const string Grid = "{control.v: [5000, 50], mechanism: [vcg, isolated], clouds.2.name: ['<b>x', y]}";
        var experiment = $"{{scenario: {Three}, seeds: 3, grid: {Grid}}}";
        await using var report = await Open(6, "sweep", _folder.Write("e.yaml", experiment));

        List<Dictionary<string, string>> Rows(string file) => [.. CsvRows.Read(_folder[$"out/{file}"])
            .Where(row => row["mechanism"] == "vcg" && row["clouds.2.name"] == "<b>x" && row["metric"] == "resource_cost")
            .Reverse()];
        var (means, differences) = (Rows("means.csv"), Rows("differences.csv"));
        var (cost, saved) = ((await report.Chart("Resource cost"))[0], (await report.Chart("Resource cost saved"))[0]);
        Assert.Contains("vcg, clouds.2.name=<b>x", await report.Texts(".legendtext"));
        Assert.EndsWith("not drawn: dropped.", await report.Text("#part-1 > p"));
        Assert.Equal([50, 5000], cost.X);
        Assert.Equal(means.Select(row => row.Number("mean")), cost.Y);
        Assert.Equal(means.Select(row => row.Number("high") - row.Number("mean")), cost.Margins, Near);
        Assert.Equal(differences.Select(row => -row.Number("mean")), saved.Y, Near);
        Assert.Equal(differences.Select(row => row.Number("mean") - row.Number("low")), saved.Margins, Near);

        var printed = (await report.Table("Differences between mechanisms"))[0][4].Split(" ± ");
        Assert.Equal(saved.Y[1], Parse(printed[0]), saved.Margins[1] / 10);
        Assert.Equal(saved.Margins[1], Parse(printed[1]), saved.Margins[1] / 10);
        Assert.Empty(await report.Texts("b"));
    }

    [Fact]
    public async Task An_audit_shows_the_lies_that_it_found()
    {
        string[] audit =
            ["audit", _folder.Write("s.yaml", Three), "--mechanism", "uniform-price", "--samples", "2", "--seeds", "2"];
        await using var report = await Open(4, audit);

        var lies = Json("audit.json").GetProperty("withinSlot").GetProperty("lies").EnumerateArray().ToList();
        Assert.Contains($"{lies.Count} cloud", await report.Text("h1"));
        Assert.Equal(
            lies.Select(lie => Value(lie, "extraGain")), (await report.Chart("The lies that pay most"))[1].X.Take(lies.Count));
        Assert.Equal($"+{Format.Money(Value(lies[0], "extraGain"))}", (await report.Tiles())["Best lie by one cloud"]);
        Assert.Equal(
            Json("audit.json").GetProperty("overRun").EnumerateArray()
                .Select(finding => Value(finding.GetProperty("netCost"), "mean")),
            (await report.Chart("Change in the liar's net cost"))[0].Y);
        Assert.Equal(OddName, (await report.Table("Changes from telling the truth"))[0][0]);
        Assert.Empty(await report.Texts("b"));
    }

    [Fact]
    public async Task A_thousand_clouds_show_as_distributions_and_extremes_on_a_narrow_screen()
    {
        const string Thousand =
            "{slots: 6, jobTypes: {maxVms: 2, maxDuration: 2}, clouds: [{name: c, count: 1000, servers: 20}]}";
        await using var report = await OpenAt(width: 390, 11, "run", _folder.Write("s.yaml", Thousand), "--baseline");

        var gains = Clouds("baseline/summary.json", "netCost")
            .Zip(Clouds("summary.json", "netCost"), (before, after) => before - after).ToList();
        var extremes = await report.Table("The extremes under vcg");
        Assert.Equal(($"c-{gains.IndexOf(gains.Max()) + 1}", Format.Money(gains.Min())), (extremes[0][1], extremes[^1][3]));
        var bars = (await report.Chart("What each cloud gained under vcg"))[1];
        var half = (bars.X[1] - bars.X[0]) / 2;
        Assert.Equal(bars.X.Select(middle => (double)gains.Count(gain => gain >= middle - half && gain < middle + half)), bars.Y);
        Assert.Equal(1000, bars.Y.Sum());
        var prices = await report.Chart("Prices");
        Assert.Equal(BySlot("", "price", Enumerable.Min), prices[0].Y);
        Assert.Equal(BySlot("", "price", Enumerable.Max), prices[1].Y);
        Assert.Equal(BySlot("", "price", all => all.Order().Skip(499).Take(2).Average()), prices[^1].Y, Near);
        Assert.InRange(new FileInfo(_folder["out/report.html"]).Length, 0, 2_000_000);
    }

    private static bool Near(double expected, double actual) => Math.Abs(expected - actual) < 1e-8;

    private static string Cents(double money) => money.ToString("N2", CultureInfo.InvariantCulture);

    private static double Parse(string printed) => double.Parse(printed, CultureInfo.InvariantCulture);

    private static double Value(JsonElement figures, string name) => figures.GetProperty(name).GetDouble();

    private JsonElement Json(string name) => JsonSerializer.Deserialize<JsonElement>(File.ReadAllText(_folder[$"out/{name}"]));

    private IEnumerable<double> Clouds(string file, string field) =>
        Json(file).GetProperty("clouds").EnumerateArray().Select(cloud => Value(cloud, field));

    private double[] BySlot(string run, string column, Func<double[], double> reduce) =>
        [.. CsvRows.Read(_folder[$"out/{run}slots.csv"])
            .GroupBy(row => row["slot"], row => row.Number(column)).Select(slot => reduce([.. slot]))];

    private Task<OpenReport> Open(int charts, params string[] command) => OpenAt(width: 1280, charts, command);

    private async Task<OpenReport> OpenAt(int width, int charts, params string[] command)
    {
        var (tab, ending) = (chromium.TabAsync(), Run([.. command, "--out", _folder["out"]]));
        (await ending).Succeeded();
        return await OpenReport.OpenAsync(await tab, _folder["out"], charts, width);
    }

    private async Task<string> Saved(string name)
    {
        for (var waited = 0; !File.Exists(_folder[name]) && waited < OpenReport.PatienceMs; waited += 50)
        {
            await Task.Delay(50, TestContext.Current.CancellationToken);
        }

        return _folder[name];
    }
}
