using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Orleans.TestingHost;

namespace FederationActors.Actors.Tests;

internal static class TestSilos
{
    public static async Task<InProcessTestCluster> StartAsync(
        short silos, Catalog? catalog = null, Action<ISiloBuilder>? configure = null)
    {
        var builder = new InProcessTestClusterBuilder(silos);
        builder.Options.ConfigureFileLogging = false;
        builder.ConfigureHost(host => host.Logging.ClearProviders());
        builder.ConfigureSilo((_, silo) =>
        {
            silo.Services.AddRuns(catalog ?? Catalog.Core);
            configure?.Invoke(silo);
        });
        var cluster = builder.Build();
        await cluster.DeployAsync();

        // Until a silo has heard of all the others and of the grains that they can host, it places grains on fewer.
        await UntilAsync(() => cluster.Silos.All(silo =>
            silo.ServiceProvider.GetRequiredService<ISiloStatusOracle>().GetApproximateSiloStatuses(true).Count == silos
            && silo.ServiceProvider.GetRequiredService<IClusterManifestProvider>().Current.Silos.Count == silos));
        return cluster;
    }

    /// <summary>Waits for a condition. The limit only ends a test that has already failed.</summary>
    public static async Task UntilAsync(Func<bool> condition)
    {
        using var limit = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        while (!condition())
        {
            await Task.Delay(10, limit.Token);
        }
    }
}
