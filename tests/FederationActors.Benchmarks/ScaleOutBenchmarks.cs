using System.Diagnostics;
using FederationActors.Actors.Checkpoints;
using FederationActors.Actors.Hosting;
using FederationActors.Analysis.Runs;
using FederationActors.Core.Kinds;
using FederationActors.Core.Rounds;
using Microsoft.Extensions.DependencyInjection;

namespace FederationActors.Benchmarks;

internal sealed class ManyCloudsBenchmark : IBenchmark
{
    public string Name => "many-clouds";

    public string Summary =>
        "10,000 clouds with result files, once by the fedsim in FEDSIM_RELEASED and once by this (target: 2.5 ×, no more memory)";

    public async Task RunAsync(TextWriter output)
    {
        var released = Environment.GetEnvironmentVariable("FEDSIM_RELEASED")
            ?? throw new InvalidOperationException("Set FEDSIM_RELEASED to the path of the fedsim 0.1.0 program.");
        using var folder = new TempFolder();
        string[] run = ["run", folder.Write("s.yaml", Yardstick.Scenario), "--set", "clouds.c.count=10000", "--out"];
        var before = await TimedProcess.OnceAsync(released, [.. run, folder["before"]]);
        var now = await TimedProcess.OnceAsync("dotnet", [TimedProcess.Fedsim, .. run, folder["now"]]);
        output.WriteLine($"released   {before}");
        output.WriteLine($"this build {now}  {before.Seconds / now.Seconds:F2} × as fast, "
            + $"{now.Megabytes / before.Megabytes:F2} × the memory");
    }
}

internal sealed class PinnedSilosBenchmark : IBenchmark
{
    // On one core the runtime takes some runs to compile a silo's code fully, and the auctioneer may land on either silo.
    private const int WarmUps = 3;
    private const int Repeats = 3;

    private static readonly (string Name, string Scenario)[] Runs =
    [
        ("yardstick", Yardstick.Scenario),
        ("deadline, cut to 12 slots", "{slots: 12, clouds: [{name: c, count: 1000, policy: deadline}]}"),
    ];

    public string Name => "pinned-silos";

    public string Summary => "Two silos on a core each against one on one core (targets: 1.4 × as fast; with deadline, 1.7 ×)";

    public async Task RunAsync(TextWriter output)
    {
        using var silos = new ProcessCluster();
        var times = new List<Times>();
        for (var core = 0; core < 2; core++)
        {
            silos.StartPinnedSilo(core);
            foreach (var (_, scenario) in Runs)
            {
                times.Add(await MedianAsync(silos, scenario));
            }

            times.Add(await WholeProcessAsync(silos));
        }

        output.WriteLine($"Medians of {Repeats} from a warm client with no files. The client and Redis are not pinned.");
        string[] names = [.. Runs.Select(run => run.Name), "yardstick, once as a whole client process with result files"];
        foreach (var (name, one, two) in names.Zip(times, times.Skip(names.Length)))
        {
            output.WriteLine($"{name}: one silo {one}; two silos {two}: {one.Seconds / two.Seconds:F2} × as fast");
        }
    }

    private static async Task<Times> MedianAsync(ProcessCluster silos, string scenario)
    {
        var config = SiloConfigFile.Load(silos.Config, _ => null, []);
        await using var cluster = await ClusterClient.ConnectAsync(config, Catalog.Core, default);
        var (simulation, runs) = (new Simulation(TestScenarios.Load(scenario)), new List<Times>());
        while (runs.Count < WarmUps + Repeats)
        {
            runs.Add(await TimeAsync(silos, () => simulation.RunAsync(cluster)));
        }

        return runs.Skip(WarmUps).OrderBy(run => run.Seconds).ElementAt(Repeats / 2);
    }

    private static async Task<Times> WholeProcessAsync(ProcessCluster silos)
    {
        using var folder = new TempFolder();
        string[] run = ["run", folder.Write("s.yaml", Yardstick.Scenario), "--out", folder["out"], "--cluster", silos.Config];
        return await TimeAsync(silos, () => TimedProcess.OnceAsync("dotnet", [TimedProcess.Fedsim, .. run]));
    }

    private static async Task<Times> TimeAsync(ProcessCluster silos, Func<Task> run)
    {
        var (before, clock) = (silos.Silos.ConvertAll(silo => silo.CpuTime), Stopwatch.StartNew());
        await run();
        return new(clock.Elapsed.TotalSeconds, [.. silos.Silos.Zip(before, (silo, cpu) => (silo.CpuTime - cpu).TotalSeconds)]);
    }

    private sealed record Times(double Seconds, double[] SiloCpu)
    {
        public override string ToString() =>
            $"{Seconds:F2} s (silo CPU {string.Join(" + ", SiloCpu.Select(seconds => $"{seconds:F2}"))} s)";
    }
}

internal sealed class PriceCurvesBenchmark : IBenchmark
{
    public string Name => "price-curves";

    public string Summary => "A checkpoint of 100 clouds under deadline after a week (target: the price curves once per silo)";

    public async Task RunAsync(TextWriter output)
    {
        var federation = TestScenarios.Federation("{slots: 169, clouds: [{name: c, count: 100, policy: deadline}]}");
        var checkpoints = new List<Checkpoint>();
        await using var cluster = await EmbeddedSilo.StartAsync(Catalog.Core);
        await cluster.RunAsync(new(federation, Recording.Plain) { CheckpointEvery = 168, OnCheckpoint = checkpoints.Add })
            .CountAsync();

        await using var services = Orleans.Serialization.ServiceCollectionExtensions.AddSerializer(new ServiceCollection())
            .AddSingleton<CheckpointStore>().BuildServiceProvider();
        var (store, clouds) = (services.GetRequiredService<CheckpointStore>(), checkpoints[0].Clouds);
        var snapshots = Array.ConvertAll(clouds, cloud => store.Open(cloud)!);
        var copied = snapshots.Sum(each => store.Seal(each with { PastPrices = snapshots[0].PastPrices }).Bytes.Length);
        output.WriteLine($"{snapshots.Count(each => each.PastPrices.Length > 0)} of {clouds.Length} snapshots hold the curves: "
            + $"{clouds.Sum(cloud => cloud.Bytes.Length) / 1e3:F0} kB, against {copied / 1e3:F0} kB with a copy in each");
    }
}
