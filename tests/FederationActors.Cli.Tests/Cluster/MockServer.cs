using System.Collections.Concurrent;
using System.Net;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace FederationActors.Cli.Tests;

/// <summary>
/// An HTTP server on loopback that notes each request, and answers it with the JSON that the test gives for its path.
/// </summary>
internal sealed class MockServer : IAsyncDisposable
{
    private readonly WebApplication _app;
    private readonly int _port = Ports.Free();

    public MockServer(Func<string, string> answer)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, _port));
        _app = builder.Build();
        _app.Run(async context =>
        {
            using var body = new StreamReader(context.Request.Body, Encoding.Latin1);
            var path = context.Request.Path + context.Request.QueryString;
            Requests.Enqueue((path, await body.ReadToEndAsync()));
            await context.Response.WriteAsync(answer(path));
        });
        _app.StartAsync().Wait();
    }

    public string Url => $"http://127.0.0.1:{_port}";

    public ConcurrentQueue<(string Path, string Body)> Requests { get; } = [];

    public static (HttpStatusCode Status, string Text) Get(int port, string path)
    {
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var response = client.Send(new(HttpMethod.Get, $"http://127.0.0.1:{port}{path}"));
        using var text = new StreamReader(response.Content.ReadAsStream());
        return (response.StatusCode, text.ReadToEnd());
    }

    public ValueTask DisposeAsync() => _app.DisposeAsync();
}
