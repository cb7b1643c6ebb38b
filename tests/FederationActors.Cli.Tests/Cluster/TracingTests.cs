using System.Text.Json;

namespace FederationActors.Cli.Tests;

[Collection(TestProcess.OwnSilos)]
public sealed class TracingTests : IDisposable
{
    private const int Clouds = 40;
    private const int Slots = 30;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_receiver_gets_one_whole_trace_per_sampled_slot_from_two_silos()
    {
        var program = TestFiles.Need(
            Environment.GetEnvironmentVariable("FEDSIM_OTLP_RECEIVER"), "Aspire.Dashboard in FEDSIM_OTLP_RECEIVER");
        var (ui, grpc) = (Ports.Free(), Ports.Free());
        using var cluster = new ProcessCluster();
        using var receiver = new Child(
            program,
            ["--contentRoot", Path.GetDirectoryName(program)],
            ("HOME", _folder.Root),
            ("ASPNETCORE_URLS", $"http://127.0.0.1:{ui}"),
            ("ASPIRE_DASHBOARD_OTLP_ENDPOINT_URL", $"http://127.0.0.1:{grpc}"),
            ("ASPIRE_DASHBOARD_UNSECURED_ALLOW_ANONYMOUS", "true"),
            ("ASPIRE_DASHBOARD_TELEMETRY_OPTOUT", "true"));
        cluster.Variables.AddRange(
            ("OTEL_EXPORTER_OTLP_ENDPOINT", $"http://127.0.0.1:{grpc}"), ("OTEL_EXPORTER_OTLP_TIMEOUT", "60000"),
            ("OTEL_TRACES_SAMPLER", "parentbased_traceidratio"), ("OTEL_TRACES_SAMPLER_ARG", "0.5"));
        cluster.Fill(2);
        receiver.WaitFor("OTLP/gRPC listening");
        var scenario = _folder.Write("s.yaml", $"{{slots: {Slots}, clouds: [{{name: c, count: {Clouds}, servers: 5}}]}}");

        (await CommandLine.Run("run", scenario, "--cluster", cluster.Config)).Succeeded();
        var silos = cluster.Silos;
        silos.ForEach(silo => silo.Signal("TERM"));
        silos.ForEach(silo => silo.Ends());

        // Each slot is a coin's toss, and all thirty fall alike once in half a billion runs.
        var traces = Span.AllIn(MockServer.Get(ui, "/api/telemetry/traces?limit=1000").Text).GroupBy(span => span.Trace).ToList();
        Assert.InRange(traces.Count, 1, Slots - 1);
        Assert.Distinct(traces.Select(trace => trace.First().Tags["fedsim.slot"]));
        Assert.All(traces, trace => AssertWhole([.. trace]));
    }

    [Fact]
    public async Task The_embedded_silo_sends_every_slot_and_the_metrics_before_it_exits()
    {
        await using var receiver = new MockServer(_ => "");
        string Sent(string path) =>
            string.Concat(receiver.Requests.Where(request => request.Path == path).Select(request => request.Body));

        using var run =
            Child.Fedsim(["run", "--slots", "7", "--otlp", receiver.Url], ("OTEL_EXPORTER_OTLP_PROTOCOL", "http/protobuf"));
        run.Ends();

        Assert.Equal(7 * 2, Sent("/v1/traces").AsSpan().Count("fedsim.welfare"));
        Assert.All(
            ["fedsim.slot.duration", "fedsim.barrier.wait", "fedsim.backlog", "fedsim.slot.cost", "fedsim.recoveries"],
            metric => Assert.Contains(metric, Sent("/v1/metrics")));
    }

    [Fact]
    public async Task A_receiver_that_falls_behind_costs_whole_slots_and_never_single_spans()
    {
        const int clouds = 500;
        using var gate = new ManualResetEventSlim();
        await using var receiver = new MockServer(_ => gate.Wait(TimeSpan.FromMinutes(3)) ? "" : null);
        var scenario = _folder.Write("s.yaml", $"{{slots: {Slots}, clouds: [{{name: c, count: {clouds}, servers: 1}}]}}");

        using var run = Child.Fedsim(
            ["run", scenario, "--out", _folder["out"], "--otlp", receiver.Url],
            ("OTEL_EXPORTER_OTLP_PROTOCOL", "http/protobuf"),
            ("OTEL_EXPORTER_OTLP_TIMEOUT", "180000"),
            ("OTEL_METRICS_EXPORTER", "none"));
        run.WaitUntil(() => File.Exists(_folder["out/summary.json"]), "the last slot");
        gate.Set();
        run.Ends();

        var sent = string.Concat(receiver.Requests.Select(request => request.Body));
        var traces = sent.AsSpan().Count("fedsim.welfare");
        Assert.InRange(traces, 1, Slots - 1);
        Assert.Equal(traces * clouds * 2, sent.AsSpan().Count("fedsim.cloud"));
    }

    private static void AssertWhole(List<Span> trace)
    {
        var (root, byId) = (Assert.Single(trace, span => span.Parent is null), trace.ToDictionary(span => span.Id));
        string PathOf(Span span) => span.Parent is null ? span.Name : $"{PathOf(byId[span.Parent])}/{span.Name}";

        var expected = new Dictionary<string, int>
        {
            ["slot"] = 1,
            ["slot/gather bids"] = 1,
            ["slot/gather bids/bid"] = Clouds,
            ["slot/clear"] = 1,
            ["slot/clear/relax"] = 1,
            ["slot/clear/price"] = 1,
            ["slot/clear/decompose"] = 1,
            ["slot/settle"] = 1,
            ["slot/settle/settlement"] = Clouds,
        };
        Assert.Equal(expected, trace.CountBy(PathOf).ToDictionary());
        Assert.All(["fedsim.run", "fedsim.welfare", "fedsim.traded_vms"], tag => Assert.Contains(tag, root.Tags.Keys));

        var bids = trace.Where(span => span.Name == "bid").ToList();
        Assert.Equal(2, bids.DistinctBy(bid => bid.Silo).Count());
        Assert.Distinct(bids.Select(bid => bid.Tags["fedsim.cloud"]));
        Assert.Contains(byId[bids[0].Parent].Tags["fedsim.last_cloud"], bids.Select(bid => bid.Tags["fedsim.cloud"]));
        Assert.All(bids, bid => Assert.Equal(root.Tags["fedsim.run"], bid.Tags["fedsim.run"]));
        Assert.All(bids, bid => Assert.Equal(root.Tags["fedsim.slot"], bid.Tags["fedsim.slot"]));
    }

    private sealed record Span(string Trace, string Id, string? Parent, string Name, string Silo, Dictionary<string, string> Tags)
    {
        public static IEnumerable<Span> AllIn(string json) =>
            from resource in JsonSerializer.Deserialize<JsonElement>(json).GetProperty("data").GetProperty("resourceSpans")
                .EnumerateArray()
            from scope in resource.GetProperty("scopeSpans").EnumerateArray()
            from span in scope.GetProperty("spans").EnumerateArray()
            select new Span(
                Text(span, "traceId"), Text(span, "spanId"), Text(span, "parentSpanId"), Text(span, "name"),
                TagsOf(resource.GetProperty("resource"))["service.instance.id"], TagsOf(span));

        private static string? Text(JsonElement owner, string name) =>
            owner.TryGetProperty(name, out var value) ? value.GetString() : null;

        private static Dictionary<string, string> TagsOf(JsonElement owner) =>
            !owner.TryGetProperty("attributes", out var tags) ? []
            : tags.EnumerateArray().ToDictionary(tag => Text(tag, "key"), tag => Text(tag.GetProperty("value"), "stringValue"));
    }
}
