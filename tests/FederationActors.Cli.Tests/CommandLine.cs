using System.Diagnostics;
using System.Text.Json;

namespace FederationActors.Cli.Tests;

internal sealed record Ending(int ExitCode, string Output, string Error)
{
    /// <summary>Standard output as JSON, from a command that must have succeeded.</summary>
    public JsonElement Json() => JsonSerializer.Deserialize<JsonElement>(Succeeded().Output);

    public Ending Succeeded()
    {
        Assert.True(ExitCode == 0, $"Exit code {ExitCode}: {Error}");
        return this;
    }

    /// <summary>Asserts exit code 2, and one message that holds each part.</summary>
    public void Refused(params string[] parts)
    {
        Assert.True(ExitCode == 2, $"Exit code {ExitCode}: {Error}");
        Assert.Empty(Output);
        Assert.StartsWith("error: ", Assert.Single(Error.TrimEnd().Split('\n')));
        Assert.All(parts, part => Assert.Contains(part, Error));
    }
}

/// <summary>Runs fedsim as a user would.</summary>
internal static class CommandLine
{
    /// <summary>In this process, which is quicker.</summary>
    public static async Task<Ending> Run(params string[] args)
    {
        using StringWriter output = new(), error = new();
        var exitCode = await Fedsim.RunAsync(args, new(output, error), TestContext.Current.CancellationToken);
        return new(exitCode, output.ToString(), error.ToString());
    }

    /// <summary>How to start the built program with its output captured.</summary>
    public static ProcessStartInfo Program(params string[] args) =>
        new(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", [typeof(Fedsim).Assembly.Location, .. args])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

    /// <summary>Waits for a process to end, and kills it if the test is cancelled first.</summary>
    public static async Task<Ending> Finish(Process process)
    {
        var cancel = TestContext.Current.CancellationToken;
        using var killer = cancel.Register(() => process.Kill(entireProcessTree: true));
        var (output, error) = (process.StandardOutput.ReadToEndAsync(cancel), process.StandardError.ReadToEndAsync(cancel));
        await process.WaitForExitAsync(cancel);
        return new(process.ExitCode, await output, await error);
    }

    public static async Task<Ending> Spawn(ProcessStartInfo start)
    {
        using var process = Process.Start(start);
        return await Finish(process);
    }
}
