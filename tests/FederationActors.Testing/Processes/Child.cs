using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace FederationActors.Testing;

/// <summary>A process that a test started, with all that it has printed. Disposing it kills it.</summary>
internal sealed class Child : IDisposable
{
    // Only a bound on a test that has already gone wrong, so it is generous.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly Process _process;
    private readonly StringBuilder _log = new();
    private readonly Task _reading;

    public Child(string program, IEnumerable<string> args, params IEnumerable<(string Name, string Value)> environment)
    {
        var start = new ProcessStartInfo(program, args) { RedirectStandardOutput = true, RedirectStandardError = true };

        // A developer's own settings must not point a test at real servers.
        foreach (var name in start.Environment.Keys.Where(IsSetting).ToList())
        {
            start.Environment.Remove(name);
        }

        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        _process = Process.Start(start);
        _reading = Task.WhenAll(Collect(_process.StandardOutput), Collect(_process.StandardError));
    }

    public static string Dotnet => Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";

    public int Id => _process.Id;

    public bool HasExited => _process.HasExited;

    public TimeSpan CpuTime => _process.TotalProcessorTime;

    /// <summary>Standard output and standard error together.</summary>
    public string Log
    {
        get
        {
            lock (_log)
            {
                return _log.ToString();
            }
        }
    }

    /// <summary>The fedsim that was built beside the calling assembly.</summary>
    public static Child Fedsim(IEnumerable<string> args, params IEnumerable<(string Name, string Value)> environment) =>
        new(Dotnet, [Path.Combine(AppContext.BaseDirectory, "fedsim.dll"), .. args], environment);

    /// <summary>Waits until something holds, and fails with the log if this process ends first.</summary>
    public void WaitUntil(Func<bool> condition, string what)
    {
        for (var clock = Stopwatch.StartNew(); ; Thread.Sleep(10))
        {
            var over = _reading.IsCompleted || clock.Elapsed > Patience;
            if (condition())
            {
                return;
            }

            if (over)
            {
                throw new TimeoutException($"Waited in vain for {what}. The process printed:\n{Log}");
            }
        }
    }

    public Child WaitFor(string text)
    {
        WaitUntil(() => Log.Contains(text), $"'{text}'");
        return this;
    }

    /// <summary>Waits for the end, and fails with the log on any other exit code.</summary>
    public Child Ends(int exitCode = 0)
    {
        WaitUntil(() => _reading.IsCompleted, "the end");
        _process.WaitForExit();
        return _process.ExitCode == exitCode
            ? this
            : throw new InvalidOperationException($"Exit code {_process.ExitCode}:\n{Log}");
    }

    /// <summary>Sends a signal by its name, such as STOP. The calling test is skipped where there is no POSIX shell.</summary>
    public void Signal(string name)
    {
        using var shell =
            Process.Start(TestFiles.Program("sh"), ["-c", string.Create(CultureInfo.InvariantCulture, $"kill -{name} {Id}")]);
        shell.WaitForExit();
    }

    /// <summary>As <c>kill -9</c> does.</summary>
    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _reading.Wait();
        _process.Dispose();
    }

    private static bool IsSetting(string name) => name.Split('_')[0] is "OTEL" or "FEDSIM" or "ORLEANS" or "KUBECONFIG";

    // On a thread of its own, so that a busy thread pool cannot delay what a test waits for.
    private Task Collect(StreamReader stream) => Task.Factory.StartNew(
        () =>
        {
            while (stream.ReadLine() is { } line)
            {
                lock (_log)
                {
                    _log.AppendLine(line);
                }
            }
        },
        TaskCreationOptions.LongRunning);
}
