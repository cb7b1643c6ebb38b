using System.Collections.Concurrent;
using PuppeteerSharp;

namespace FederationActors.Cli.Tests;

/// <summary>A trace as the chart library holds it after drawing.</summary>
internal sealed record Plotted(string Name, double[] X, double[] Y, double[]? Margins);

/// <summary>A report in a browser tab. Opening and closing it assert what holds for every report.</summary>
internal sealed class OpenReport(IPage page, string address) : IAsyncDisposable
{
    public const int PatienceMs = 120_000;

    private const string Figure =
        "[...document.querySelectorAll('figure')].find(figure => figure.querySelector('h3').textContent === title)";

    private readonly ConcurrentQueue<string> _faults = new();

    public IPage Page => page;

    public static async Task<OpenReport> OpenAsync(IPage tab, string folder, int charts, int width)
    {
        var address = new Uri((await CommandLine.Run("report", folder)).Succeeded().Output.Trim()).AbsoluteUri;
        var report = new OpenReport(tab, address);
        tab.Console += report.OnConsole;
        tab.PageError += report.OnError;
        tab.Request += report.OnRequest;

        // Only the width shapes the page, and a low window has little to paint.
        await tab.SetViewportAsync(new() { Width = width, Height = 400 });
        await tab.GoToAsync(address, PatienceMs);
        await tab.WaitForSelectorAsync("body.drawn", new() { Timeout = PatienceMs });

        var marks = await tab.EvaluateExpressionAsync<int[]>(
            "[...document.querySelectorAll('.plot')].map(plot => plot.querySelectorAll('.subplot .trace path[d]').length)");
        Assert.Equal(charts, marks.Length);
        Assert.DoesNotContain(0, marks);
        Assert.Equal(charts, (await report.Texts(".plot .ytitle")).Length);
        Assert.Equal(width, await tab.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"));
        return report;
    }

    public Task<string[]> Texts(string selector) =>
        page.EvaluateFunctionAsync<string[]>(
            "selector => [...document.querySelectorAll(selector)].map(each => each.textContent)", selector);

    public async Task<string> Text(string selector) => Assert.Single(await Texts(selector));

    public async Task<Dictionary<string, string>> Tiles() =>
        (await Texts(".tiles dt")).Zip(await Texts(".tiles .value")).ToDictionary();

    public Task<Plotted[]> Chart(string title) => page.EvaluateFunctionAsync<Plotted[]>(
        $"title => {Figure}.querySelector('.plot').data"
            + ".map(trace => ({name: trace.name, x: trace.x, y: trace.y, margins: trace.error_y?.array}))",
        title);

    public Task<string[][]> Table(string title) => page.EvaluateFunctionAsync<string[][]>(
        $"title => [...{Figure}.querySelectorAll('tbody tr')].map(row => [...row.cells].map(cell => cell.textContent))", title);

    /// <summary>Moves the mouse to the middle of a chart, and gives what pops up.</summary>
    public async Task<string> Hover(string title)
    {
        var area = (IElementHandle)await page.EvaluateFunctionHandleAsync($"title => {Figure}.querySelector('.nsewdrag')", title);
        await area.HoverAsync();
        var shown = await page.WaitForFunctionAsync(
            $"title => {Figure}.querySelector('.hoverlayer').textContent",
            new WaitForFunctionOptions { Timeout = PatienceMs },
            title);
        return await shown.JsonValueAsync<string>();
    }

    public ValueTask DisposeAsync()
    {
        page.Console -= OnConsole;
        page.PageError -= OnError;
        page.Request -= OnRequest;
        Assert.Empty(_faults);
        return default;
    }

    private void OnConsole(object sender, ConsoleEventArgs said) => _faults.Enqueue($"console: {said.Message.Text}");

    private void OnError(object sender, PageErrorEventArgs error) => _faults.Enqueue($"error: {error.Message}");

    private void OnRequest(object sender, RequestEventArgs sent)
    {
        if (sent.Request.Url != address && sent.Request.Url.Split(':')[0] is not ("data" or "blob"))
        {
            _faults.Enqueue($"request: {sent.Request.Url}");
        }
    }
}
