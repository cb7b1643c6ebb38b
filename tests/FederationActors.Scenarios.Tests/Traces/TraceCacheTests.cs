using FederationActors.Core.Kinds;
using FederationActors.Scenarios.Documents;
using FederationActors.Traces;
using static FederationActors.Scenarios.Tests.Traces.TraceFolder;

namespace FederationActors.Scenarios.Tests.Traces;

public sealed class TraceCacheTests : IDisposable
{
    private const string Prices = "time,zone,price\n2024-03-04 00:00,n,1\n2024-03-04 01:00,n,2\n2024-03-04 02:00,n,3\n"
        + "2024-03-04 00:00,s,4\n2024-03-04 01:00,s,5\n2024-03-04 02:00,s,6\n";

    private const string Sources = "prices: {file: prices, where: {zone: n}}, arrivals: {file: jobs}";

    private readonly TraceFolder _folder = new TraceFolder().With(Prices, "prices")
        .With("submit,duration,vms\n0,60,1\n3600,60,9\n7200,60,3", "jobs")
        .With("slot,cloud,price,vms,duration,count\n0,a,1,1,1,1\n1,a,2,2,1,1\n2,a,3,3,1,1\n0,b,1,1,1,1", "tidy");

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(2, "seed: 2, slots: 3", Sources)]
    [InlineData(2, "jobTypes: auto, start: 2024-03-04T01:00:00Z, slots: 2", Sources)]
    [InlineData(2, "slots: 2", "prices: {file: prices, where: {zone: n}, scale: 3}, arrivals: {file: jobs, skip: 1, scale: 2}")]
    [InlineData(2, "slots: 2", "prices: {file: prices, where: {zone: n}, combine: min}, arrivals: {file: jobs}")]
    [InlineData(3, "slots: 2", "prices: {file: prices, where: {zone: s}}, arrivals: {file: jobs}")]
    public void Traces_are_read_again_only_for_other_rows(int passes, string root, string sources)
    {
        var cache = new TraceCache();
        Load("slots: 2", Sources, cache);

        Assert.Equal(Told(Load(root, sources, cache: null)), Told(Load(root, sources, cache)));
        Assert.Equal(passes, cache.Passes);
    }

    [Fact]
    public void Tidy_files_are_read_again_for_a_longer_run()
    {
        const string Tidy = "prices: {file: tidy}, arrivals: {file: tidy}";
        var cache = new TraceCache();

        Assert.All(
            ["slots: 2", "slots: 2, seed: 2", "slots: 3"],
            root => Assert.Equal(Told(Load(root, Tidy, cache: null)), Told(Load(root, Tidy, cache))));
        Assert.Equal(4, cache.Passes);
    }

    [Theory]
    [InlineData("combine: min")]
    [InlineData("from: 2024-03-04")]
    public void A_kept_tidy_file_still_refuses_keys_that_it_has_no_use_for(string key)
    {
        var cache = new TraceCache();
        Load("slots: 2", "prices: {file: tidy}", cache);

        Refused(() => Load("slots: 2", $"prices: {{file: tidy, {key}}}", cache), "does not apply");
    }

    [Fact]
    public void A_file_that_changed_or_joined_a_glob_is_noticed()
    {
        var cache = new TraceCache();
        Scenario Again() => Load("slots: 1", "prices: {file: prices, where: {zone: n}}, arrivals: {file: jobs*}", cache);
        var before = Again();

        _folder.With(Prices.Replace("n,1", "n,7"), "prices").With("submit,duration,vms\n0,60,2", "jobs-2");
        File.SetLastWriteTimeUtc(_folder["prices"], DateTime.UnixEpoch);

        Assert.Equal((7, "0:1x1*1 0:2x1*1"), (Again().Federation.Clouds[0].Prices[0], Jobs(Again())));
        Assert.NotEqual(before.Traces.Files[0].Sha256, Again().Traces.Files[0].Sha256);
    }

    [Fact]
    public void With_no_room_to_spare_only_the_latest_scenario_s_traces_are_kept()
    {
        var cache = new TraceCache(spareRecords: 0);
        int PassesAfter(string zone)
        {
            Load("slots: 1", Sources.Replace("zone: n", $"zone: {zone}"), cache);
            return cache.Passes;
        }

        Assert.Equal([2, 2, 3, 4], [PassesAfter("n"), PassesAfter("n"), PassesAfter("s"), PassesAfter("n")]);
    }

    private static string Told(Scenario scenario) => string.Join(
        '\n',
        [
            Jobs(scenario), YamlText.Of(scenario.Resolved), string.Join(' ', scenario.Federation.Clouds[0].Prices),
            string.Join(' ', scenario.Traces.Files), string.Join(' ', scenario.Traces.Readings.SelectMany(each => each.Facts)),
            .. scenario.Traces.Warnings,
        ]);

    private Scenario Load(string root, string sources, TraceCache cache) =>
        new ScenarioFile(Document.Parse($"{{{root}, clouds: [{{name: a, {sources}}}]}}", "test.yaml"), _folder["test.yaml"])
            .Load(Catalog.Core, cache);
}
