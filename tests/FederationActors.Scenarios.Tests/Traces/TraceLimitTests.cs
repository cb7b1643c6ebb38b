using System.Text;
using FederationActors.Core;
using FederationActors.Core.Model;
using FederationActors.Traces.Files;
using FederationActors.Traces.Tables;
using static FederationActors.Scenarios.Tests.Traces.TraceFolder;

namespace FederationActors.Scenarios.Tests.Traces;

public sealed class TraceLimitTests : IDisposable
{
    private readonly TraceFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_line_has_a_limit()
    {
        string Rows(int length) => "slot,price,note\n0,1,a\n" + "1,2,".PadRight(length, 'x') + "\n2,3,b";

        Assert.Equal([1, 2, 3], _folder.With(Rows(Limits.LineLength)).Prices());
        Refused(() => _folder.With(Rows(Limits.LineLength + 1)).Prices(), "trace:3", "limit of 1,000,000 characters");
    }

    [Fact]
    public void A_JSON_value_has_a_limit_but_its_line_has_none()
    {
        var records = Enumerable.Range(0, 3)
            .Select(slot => $"{{\"slot\": {slot}, \"price\": 1, \"note\": \"{new string('x', 500_000)}\"}}");

        Assert.Equal([1, 1, 1], _folder.With($"[{string.Join(',', records)}]").Prices());
        Refused(
            () => _folder.With("{\"a\": \"" + new string('x', 2 * Limits.LineLength)).Prices(), "limit of 1,000,000 characters");
    }

    [Fact]
    public void JSON_nesting_has_a_limit() => Refused(() => _folder.With(new string('[', 100_000)).Prices(), "limit of 32");

    [Fact]
    public void Columns_have_a_limit() =>
        Refused(() => _folder.With(string.Join(',', Enumerable.Repeat('1', Limits.Columns + 1))).Prices(), "limit of 20,000");

    [Fact]
    public void A_quote_that_stays_open_does_not_fill_the_memory()
    {
        var rows = string.Concat(Enumerable.Repeat("1,1".PadRight(999) + "\n", 20_000));

        Refused(() => _folder.With($"slot,price\n0,1\n0,1\n0,\"1\n{rows}").Prices(), "trace:4: a quote is opened");
    }

    [Fact]
    public void Unpacking_has_a_limit()
    {
        var member = Gzip(string.Concat(Enumerable.Repeat("0,1".PadRight(9999) + "\n", 800)));

        Refused(
            () => _folder.With([.. Gzip("slot,price\n"), .. Enumerable.Repeat(member, 100).SelectMany(bytes => bytes)]).Prices(),
            "limit of 200 times its size");
    }

    [Fact]
    public void The_size_of_a_file_has_a_limit()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs a file system whose files are sparse by default.");
        using (var file = File.OpenWrite(_folder.With("slot,price\n0,1\n")["trace"]))
        {
            file.SetLength(Limits.UnpackedBytes + 1);
        }

        Refused(() => _folder.Prices(), "limit of 64 GB");
    }

    [Fact]
    public void The_files_of_a_glob_have_a_limit()
    {
        var glob = _folder.With("", "a").With("", "b").With("", "c")["*"];

        Assert.Equal(3, Glob.Find(glob, "test", mostFiles: 3).Length);
        Refused(() => Glob.Find(glob, "test", mostFiles: 2), "limit of 2 files");
    }

    [Fact]
    public void Series_have_a_limit()
    {
        var text = new StringBuilder("time,zone,price\n");
        for (var zone = 0; zone <= Limits.Series; zone++)
        {
            text.Append("2024-01-31,z").Append(zone).Append(",1\n");
        }

        Refused(() => _folder.With(text.ToString()).Prices("where: {zone: z0}"), "trace:1000002", "limit of 1,000,000");
    }

    [Fact]
    public void The_records_that_are_kept_have_a_limit()
    {
        var settings = new Dictionary<string, string> { ["file"] = _folder.With("slot,price\n0,1")["trace"] };
        using var table = new TraceTable(new("trace", new([]), settings, key => key));

        table.CheckKept(Limits.TraceRecords, "jobs");

        Assert.Contains(
            "limit of 50,000,000", Assert.Throws<InputException>(() => table.CheckKept(Limits.TraceRecords + 1, "jobs")).Message);
    }

    [Theory]
    [InlineData("slot,vms,duration,count\n0,1,1,1000000000001", "", "limit of 1,000,000,000,000")]
    [InlineData("slot,vms,duration,count\n0,1,1,99999999999999999999999", "", "limit of 1,000,000,000,000")]
    [InlineData("slot,vms,duration,count\n0,1,1,1000000000000\n0,1,1,1", "", "limit of 1,000,000,000,000")]
    [InlineData("slot,vms,duration,count\n0,1,1,1000000000000", "scale: 1e9", "limit of 1,000,000,000,000")]
    [InlineData("slot,vms,duration,count\n0,1000000000,1,1000000000000", "oversize: split", "limit of 1,000,000,000,000")]
    [InlineData("submit,duration,vms\n0,1,1000000001", "", "limit of 1,000,000,000")]
    [InlineData("submit,duration,vms\n0,1e300,1", "", "too large")]
    public void Large_counts_are_refused_and_never_overflow(string text, string keys, string cause) =>
        Refused(() => _folder.With(text).Loaded(keys, slots: 1), cause);

    [Fact]
    public void A_huge_job_is_split_by_counting() =>
        Assert.Equal("0:5x5*200000000", Jobs(_folder.With("submit,duration,vms\n0,1e11,1000000000").Loaded(slots: 1)));

    [Theory]
    [InlineData("slot,price\n0,2e12", "")]
    [InlineData("slot,price\n0,1e12", "scale: 2")]
    public void Prices_have_a_limit(string text, string keys) =>
        Refused(() => _folder.With(text).Prices(keys, slots: 1), "limit of 1,000,000,000,000");
}
