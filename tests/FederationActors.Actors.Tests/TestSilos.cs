using Microsoft.Extensions.Logging;
using Orleans.TestingHost;

namespace FederationActors.Actors.Tests;

internal static class TestSilos
{
    public static async Task<InProcessTestCluster> StartAsync(short silos, Catalog? catalog = null)
    {
        var builder = new InProcessTestClusterBuilder(silos);
        builder.Options.ConfigureFileLogging = false;
        builder.ConfigureHost(host => host.Logging.ClearProviders());
        builder.ConfigureSilo((_, silo) => silo.Services.AddRuns(catalog ?? Catalog.Core));
        var cluster = builder.Build();
        await cluster.DeployAsync();
        return cluster;
    }
}
