using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Dashboard;

namespace FederationActors.Actors;

/// <summary>
/// A silo's HTTP side: health on the silo's own address, and the dashboard, which has no login, on loopback alone.
/// </summary>
internal static class SiloEndpoints
{
    public static void Add(WebApplicationBuilder builder, SiloConfig config, IPAddress address)
    {
        builder.Services.AddRouting();
        if ((config.HealthPort ?? config.DashboardPort) is null)
        {
            builder.Services.AddSingleton<IServer, NoServer>();
            return;
        }

        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            if (config.HealthPort is { } health)
            {
                kestrel.Listen(address, health);
            }

            if (config.DashboardPort is { } dashboard)
            {
                kestrel.Listen(IPAddress.Loopback, dashboard);
            }
        });
    }

    public static void Map(WebApplication app, SiloConfig config, CancellationToken stopping)
    {
        // Told apart by the socket, since a Host header is the caller's to choose.
        var silo = app.Services.GetRequiredService<ISiloStatusOracle>();
        app.Use((context, next) =>
            context.Connection.LocalPort == config.HealthPort ? Answer(context, silo.CurrentStatus, stopping) : next(context));
        if (config.DashboardPort is not null)
        {
            app.MapOrleansDashboard();
        }
    }

    private static Task Answer(HttpContext context, SiloStatus status, CancellationToken stopping)
    {
        bool? good = context.Request.Path.Value switch
        {
            "/healthz" => status != SiloStatus.Dead,
            "/readyz" => status == SiloStatus.Active && !stopping.IsCancellationRequested,
            _ => null,
        };
        context.Response.StatusCode = good switch
        {
            true => StatusCodes.Status200OK,
            false => StatusCodes.Status503ServiceUnavailable,
            null => StatusCodes.Status404NotFound,
        };
        return good is null ? Task.CompletedTask : context.Response.WriteAsync($"{status}\n", context.RequestAborted);
    }

    /// <summary>Kestrel with no endpoint would open port 5000.</summary>
    private sealed class NoServer : IServer
    {
        public IFeatureCollection Features { get; } = new FeatureCollection();

        public Task StartAsync<TContext>(IHttpApplication<TContext> application, CancellationToken cancellationToken)
            where TContext : notnull => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public void Dispose()
        {
        }
    }
}
