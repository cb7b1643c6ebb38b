using System.Runtime.CompilerServices;
using FederationActors.Cli.Tests;

// Tests of real silos mostly wait, for probes and timeouts. So more test classes run at once than a small machine has cores.
[assembly: Xunit.v3.Parallelization(MaxThreads = 4)]
[assembly: TestCollectionOrderer<LongestFirst>]

namespace FederationActors.Cli.Tests;

internal static class TestProcess
{
    /// <summary>Tests that start their own silos take turns, since too many at once would starve each other.</summary>
    public const string OwnSilos = "Own silos";

    /// <summary>Whether to take the largest cases too, as <c>.ci/run</c> does.</summary>
    public static bool IncludesSlow { get; } = Environment.GetEnvironmentVariable("FEDSIM_SLOW_TESTS") is not null;

    /// <summary>For a process that computes for long enough to win back what <see cref="SpareTheCores"/> saves.</summary>
    public static (string, string) Recompiling => ("DOTNET_TC_CallCounting", "1");

    public static void SkipUnlessSlowIsIncluded() => TestFiles.Need(IncludesSlow ? "set" : null, "FEDSIM_SLOW_TESTS=1");

    /// <summary>Clients run in this process too, and a developer's own settings must not point them at real servers.</summary>
    [ModuleInitializer]
    public static void ClearClusterSettings()
    {
        string[] prefixes = ["FEDSIM_REDIS_", "FEDSIM_TLS_", "FEDSIM_CLUSTER_", "ORLEANS_", "OTEL_"];
        Environment.GetEnvironmentVariables().Keys.Cast<string>()
            .Where(name => prefixes.Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal))).ToList()
            .ForEach(name => Environment.SetEnvironmentVariable(name, null));
    }

    /// <summary>Many short-lived processes share few cores here, so those that tests start neither spin nor recompile.</summary>
    [ModuleInitializer]
    public static void SpareTheCores()
    {
        string[] switchedOff = ["DOTNET_gcServer", "DOTNET_TC_CallCounting", "DOTNET_ThreadPool_UnfairSemaphoreSpinLimit"];
        Array.ForEach(switchedOff, name => Environment.SetEnvironmentVariable(name, "0"));
    }
}
