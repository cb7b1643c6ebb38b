using PuppeteerSharp;

namespace FederationActors.Cli.Tests;

/// <summary>One tab of a real browser for all the tests of a class, started by the first that needs it.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private static readonly string[] Quiet =
    [
        "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
        "--disable-sync",
    ];

    private IBrowser? _browser;

    public async ValueTask DisposeAsync()
    {
        if (_browser is not null)
        {
            await _browser.DisposeAsync();
        }
    }

    /// <summary>Skips the calling test where there is no Chromium. A new tab would be a new process, which is slow.</summary>
    internal async Task<IPage> TabAsync()
    {
        _browser ??= await Puppeteer.LaunchAsync(new()
        {
            ExecutablePath = TestFiles.Program("chromium"),

            // Chromium's sandbox refuses to start as root.
            Args = Environment.IsPrivilegedProcess ? [.. Quiet, "--no-sandbox"] : Quiet,
            Timeout = OpenReport.PatienceMs,
        });
        return (await _browser.PagesAsync())[0];
    }
}
