using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using FederationActors.Actors.Hosting;
using FederationActors.Analysis.Runs;
using FederationActors.Core.Kinds;
using FederationActors.Core.Text;
using FederationActors.Results.Folders;
using FederationActors.Results.Runs;
using FederationActors.Scenarios;
using Parquet.Serialization;
using static FederationActors.Cli.Tests.CommandLine;

namespace FederationActors.Cli.Tests;

public sealed class ParquetTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly string _scenario;

    public ParquetTests() => _scenario = _folder.Write("s.yaml", """
        slots: 12
        clouds:
          - {name: '=a, "b"', servers: 20, vmWatts: 100, carbon: {constant: 300}}
          - {name: c, servers: 20, vmWatts: 200, carbon: {constant: 50}}
        """);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_files_hold_the_typed_rows_and_a_resumed_run_gives_the_same_bytes_and_emissions()
    {
        var whole = await Run("run", _scenario, "--parquet", "--json", "--out", _folder["whole"]);

        var resumed = await InterruptAndResumeAsync(_scenario);

        Assert.Equal(whole.Output, resumed.Output);
        Assert.True(resumed.Json().GetProperty("totals").GetProperty("emissionsKg").GetDouble() > 0);
        foreach (var name in new[] { "slots", "trades" })
        {
            var (csv, parquet) = (CsvRows.Read(_folder[$"out/{name}.csv"]), await Rows($"out/{name}.parquet"));
            Assert.Equal(File.ReadAllBytes(_folder[$"whole/{name}.parquet"]), File.ReadAllBytes(_folder[$"out/{name}.parquet"]));
            Assert.NotEmpty(csv);
            Assert.Equal(
                csv.SelectMany(row => row.Select(cell => CsvText.Unguard(cell.Value))),
                parquet.SelectMany(row => csv[0].Keys.Select(column =>
                    Convert.ToString(row.GetValueOrDefault(column), CultureInfo.InvariantCulture))));
        }

        var first = (await Rows("out/slots.parquet"))[0];
        Assert.True((first["slot"], first["cloud"], first["price"]) is (0L, "=a, \"b\"", double));
    }

    [Theory]
    [InlineData("vcg", false)]
    [InlineData("vcg", true)]
    [InlineData("forward", true)]
    public async Task DuckDB_reads_the_types_and_the_values_of_the_CSV_files(string mechanism, bool resumed)
    {
        var duckdb = TestFiles.Program("duckdb");
        var scenario = _folder.Write(
            "dated.yaml", $"mechanism: {mechanism}\nstart: 2024-03-31T00:00:00+01:00\n{File.ReadAllText(_scenario)}");
        (await (resumed ? InterruptAndResumeAsync(scenario) : Run("run", scenario, "--parquet", "--out", _folder["out"])))
            .Succeeded();
        JsonObject[] Query(string sql)
        {
            using var child = new Child(
                duckdb, ["-json", "-c", $"SET autoinstall_known_extensions = false; {sql}"], ("HOME", _folder.Root));
            return JsonSerializer.Deserialize<JsonObject[]>(child.Ends().Log);
        }

        foreach (var name in new[] { "slots", "trades" })
        {
            var (csv, table) = (CsvRows.Read(_folder[$"out/{name}.csv"]), $"FROM '{_folder[$"out/{name}.parquet"]}'");
            Assert.Equal(
                csv[0].Keys.Select(column => (column, SqlType(column))),
                Query($"FROM (DESCRIBE {table})")
                    .Select(column => ((string)column["column_name"], (string)column["column_type"])));
            Assert.Equal(
                csv.SelectMany(row => row).Select(cell => Typed(cell.Key, cell.Value is "" ? null : CsvText.Unguard(cell.Value))),
                Query(table).SelectMany(row => row).Select(cell => Typed(cell.Key, cell.Value?.ToString())));
        }
    }

    [Fact]
    public async Task Rows_go_on_in_order_across_row_groups_and_times_are_timestamps()
    {
        var (count, start) = (ParquetCopy.RowsPerGroup + 1, new DateTime(2024, 3, 31, 0, 0, 0, DateTimeKind.Utc));
        var rows = Enumerable.Range(0, count).Select(slot => $"{slot},{start.AddHours(slot):s}Z\n");
        _folder.Write("slots.csv", $"slot,time\n{string.Concat(rows)}");
        var columns = CsvTable.Slots(TestScenarios.Federation("{slots: 1, clouds: [{name: a}]}")).WithHeader("slot,time").Columns;

        ParquetCopy.Write(new(_folder.Root), "slots.csv", columns);

        Assert.Equal(
            Enumerable.Range(0, count).Select(slot => ((long)slot, start.AddHours(slot))),
            (await Rows("slots.parquet")).Select(row => ((long)row["slot"], (DateTime)row["time"])));
    }

    [Fact]
    public async Task Force_removes_fedsims_files_and_never_a_users_own()
    {
        (await Run("run", _scenario, "--parquet")).Refused("--parquet", "--out");
        (await Run("run", _scenario, "--parquet", "--out", _folder["out"])).Succeeded();
        await ParquetSerializer.SerializeAsync(
            [new { Slot = 1 }], _folder["out/slots.parquet"], cancellationToken: TestContext.Current.CancellationToken);

        (await Run("run", _scenario, "--parquet", "--force", "--out", _folder["out"])).Refused("slots.parquet", "not even");
        (await Run("run", _scenario, "--force", "--out", _folder["out"])).Succeeded();

        Assert.Equal("slots.parquet", Path.GetFileName(Assert.Single(Directory.GetFiles(_folder["out"], "*.parquet"))));
    }

    private static string SqlType(string column) => column switch
    {
        "cloud" or "buyer" or "seller" or "from" or "job_type" => "VARCHAR",
        "time" => "TIMESTAMP WITH TIME ZONE",
        "payment" or "energy_kwh" or "emissions_kg" => "DOUBLE",
        _ => column.Split('_')[^1] is "price" or "cost" ? "DOUBLE" : "BIGINT",
    };

    private static object Typed(string column, string? text) => SqlType(column) switch
    {
        "VARCHAR" => text,
        "DOUBLE" => double.Parse(text, CultureInfo.InvariantCulture),
        "BIGINT" => long.Parse(text, CultureInfo.InvariantCulture),
        _ => DateTimeOffset.Parse(text, CultureInfo.InvariantCulture),
    };

    private async Task<Ending> InterruptAndResumeAsync(string file)
    {
        var cancel = TestContext.Current.CancellationToken;
        var (scenario, folder) = (ScenarioFile.Open(file).Load(Catalog.Core), new ResultFolder(_folder["out"]));
        var plan = new Simulation(scenario, folder, Trades: true) { Parquet = true, CheckpointEvery = 4 };
        var series = new SimulationSeries([plan], folder, Compares: false);
        await using (var cluster = await EmbeddedSilo.StartAsync(Catalog.Core, cancel))
        {
            await Assert.ThrowsAsync<OperationCanceledException>(() => series.Begin()
                .RunAsync(cluster, record => new CancellationToken(record.Slot == 6).ThrowIfCancellationRequested(), cancel));
        }

        var resumed = (await Run("resume", _folder["out"], "--json")).Succeeded();
        Assert.Contains("at slot 4", resumed.Error);
        return resumed;
    }

    private async Task<IList<Dictionary<string, object>>> Rows(string name)
    {
        await using var file = File.OpenRead(_folder[name]);
        var cancel = TestContext.Current.CancellationToken;
        return (await ParquetSerializer.DeserializeUntypedAsync(file, cancellationToken: cancel)).Data;
    }
}
