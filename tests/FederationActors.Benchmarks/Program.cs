using System.Globalization;
using FederationActors.Benchmarks;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
var benchmarks = typeof(IBenchmark).Assembly.GetTypes()
    .Where(type => type.IsClass && type.IsAssignableTo(typeof(IBenchmark)))
    .Select(type => (IBenchmark)Activator.CreateInstance(type)!)
    .OrderBy(benchmark => benchmark.Name, StringComparer.Ordinal)
    .ToList();

if (args.Length == 0 || args.Except(benchmarks.Select(benchmark => benchmark.Name)).Any())
{
    Console.Error.WriteLine("Name one or more benchmarks:");
    benchmarks.ForEach(benchmark => Console.Error.WriteLine($"  {benchmark.Name,-16}{benchmark.Summary}"));
    return 2;
}

foreach (var benchmark in benchmarks.Where(benchmark => args.Contains(benchmark.Name)))
{
    Console.WriteLine($"== {benchmark.Name}: {benchmark.Summary}");
    await benchmark.RunAsync(Console.Out);
}

return 0;
