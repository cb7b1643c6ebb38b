using System.Diagnostics;
using FederationActors.Scenarios;
using FederationActors.Solvers;

namespace FederationActors.Benchmarks;

internal sealed class BoundBenchmark : IBenchmark
{
    public string Name => "bound";

    public string Summary => "The offline bound on the demo (target: 30 s)";

    public Task RunAsync(TextWriter output)
    {
        var demo = ScenarioFile.Demo().Load(SolverCatalog.All).Federation;
        return output.WriteLineAsync(SolverTiming.Of(() => $"resource cost {OfflineBound.ResourceCost(demo):F2}"));
    }
}

internal sealed class SolverMechanismsBenchmark : IBenchmark
{
    public string Name => "lavi-swamy";

    public string Summary => "3 clouds × 25 types × 240 slots without grains (targets: 10 s under paper, 60 s under lyapunov)";

    public async Task RunAsync(TextWriter output)
    {
        (string, string)[] cases = [("lavi-swamy", "paper"), ("lavi-swamy", "lyapunov"), ("optimal", "lyapunov")];
        foreach (var (mechanism, policy) in cases)
        {
            var federation = TestScenarios.Federation(
                $$"""
                mechanism: {{mechanism}}
                control: {maxDelay: {{(policy == "paper" ? "null" : "24")}}}
                clouds: [{name: cloud, count: 3, policy: {{policy}}, arrivals: {generate: bursty, load: 0.5} }]
                """,
                SolverCatalog.All);
            var run = PlainLoop.Run(federation, SolverCatalog.All);
            var timing = SolverTiming.Of(() => $"{run.Sum(slot => slot.Clouds.Sum(cloud => cloud.Started))} jobs started");
            await output.WriteLineAsync($"{mechanism,-12}{policy,-10}{timing}");
        }
    }
}

internal static class SolverTiming
{
    public static string Of(Func<string> work)
    {
        var (cpu, clock) = (Environment.CpuUsage.TotalTime, Stopwatch.StartNew());
        var result = work();
        var used = Environment.CpuUsage.TotalTime - cpu;
        return $"{clock.Elapsed.TotalSeconds:F2} s wall, {used.TotalSeconds:F2} s CPU, {result}";
    }
}
