using CsCheck;
using FederationActors.Core.Model;
using FederationActors.Scenarios.Documents;
using FederationActors.Traces.Workloads;
using static FederationActors.Scenarios.Tests.Traces.TraceFolder;

namespace FederationActors.Scenarios.Tests.Traces;

public sealed class AutoJobTypeTests : IDisposable
{
    private const string Log = "submit,duration,vms\n0,60,1\n0,90000,12\n3600,7200,3\n7200,60,700";

    private readonly TraceFolder _folder = new TraceFolder().With(Log);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_types_are_the_shapes_within_the_run()
    {
        var scenario = _folder.Loaded(slots: 2, types: "auto");

        Assert.Equal(["g1w1", "g3w2", "g12w25"], scenario.Federation.JobTypes.Select(type => type.Name));
        Assert.Equal("0:1x1*1 0:12x25*1 1:3x2*1", Jobs(scenario));
        Assert.Null(scenario.Traces.WorkKept);
        Assert.Empty(scenario.Traces.Warnings);
    }

    [Fact]
    public void A_run_with_no_jobs_still_has_a_type() =>
        Assert.Equal("g1w1", Assert.Single(_folder.Loaded("until: 0", types: "auto").Federation.JobTypes).Name);

    [Theory]
    [InlineData("poisson")]
    [InlineData("bursty")]
    public void Generated_jobs_are_those_of_the_usual_grid(string generator)
    {
        List<string> Generated(string types)
        {
            var federation = _folder.With("submit,duration,vms\n0,90000,2\n7200,60,9").Load(
                $"{{slots: 3, jobTypes: {types}, clouds: "
                + $"[{{name: a, arrivals: {{generate: {generator}}}}}, {{name: b, arrivals: {{file: trace}}}}]}}").Federation;
            return [.. Exported(federation).Split('\n').Where(row => row.Contains(",a,"))];
        }

        Assert.True(Generated("{}").Count > 50);
        Assert.Equal(Generated("{}"), Generated("auto"));
    }

    [Fact]
    public void The_resolved_scenario_and_the_export_give_the_same_run()
    {
        static string Yaml(string a, string b) => "{slots: 3, seed: 7, jobTypes: auto, clouds: "
            + $"[{{name: a, arrivals: {a}}}, {{name: b, jobTypes: {{g12w25: {{dropPenalty: 3}}}}, arrivals: {b}}}]}}";
        var first = _folder.Load(Yaml("{}", "{file: trace, scale: 1.5}"));
        _folder.With(Exported(first.Federation), "tidy");

        foreach (var again in new[] { YamlText.Of(first.Resolved), Yaml("{file: tidy}", "{file: tidy}") }.Select(_folder.Load))
        {
            Assert.Equal(first.Federation.JobTypes, again.Federation.JobTypes);
            Assert.Equal(first.Federation.Clouds[1].Queues, again.Federation.Clouds[1].Queues);
            Assert.Equal(Exported(first.Federation), Exported(again.Federation));
        }

        var overridden = Array.FindIndex(first.Federation.JobTypes, type => type.Name == "g12w25");
        Assert.Equal([150, 3], first.Federation.Clouds.Select(cloud => cloud.Queues[overridden].DropPenalty));
    }

    [Theory]
    [InlineData("jobTypes: automatic", "", "expected auto, a grid or a list")]
    [InlineData("jobTypes: auto, control: {frame: 24}", "", "Use at least 26")]
    [InlineData("jobTypes: auto", "control: {frame: 25},", "clouds[0].control.frame")]
    [InlineData("jobTypes: auto", "jobTypes: {g12w24: {epsilon: 1}},", "Did you mean 'g12w25'?")]
    public void Keys_are_checked_against_the_types_that_were_found(string root, string cloud, string message) => Refused(
        () => _folder.Load($"{{slots: 3, {root}, clouds: [{{name: a, {cloud} arrivals: {{file: trace}}}}]}}"), message);

    [Theory]
    [InlineData("split", "0:1x1*1 0:2x25*1 0:10x25*1 1:3x2*1", null)]
    [InlineData("clip", "0:1x1*1 0:10x25*1 1:3x2*1", (257.0 + 307) / (2 * 307))]
    public void Oversize_fits_jobs_to_their_own_cloud(string oversize, string jobs, double? kept)
    {
        var scenario = _folder.Load($$$"""
            slots: 2
            jobTypes: auto
            clouds:
              - {name: a, servers: 1, arrivals: &log {file: trace, oversize: {{{oversize}}} } }
              - {name: b, servers: 2, arrivals: *log}
            mechanism: isolated
            """);

        Assert.Equal((jobs, "0:1x1*1 0:12x25*1 1:3x2*1"), (Jobs(scenario), Jobs(scenario, 1)));
        Assert.Equal(kept, scenario.Traces.WorkKept);
        Assert.Contains("Without 'oversize'", Assert.Single(scenario.Warnings()));
    }

    [Theory]
    [InlineData(1, "no cloud has more than 10")]
    [InlineData(2, "their own cloud 'a' has 10")]
    public void Jobs_that_are_wider_than_a_cloud_are_a_warning(int servers, string warning)
    {
        var scenario = _folder.Load(
            "{slots: 2, mechanism: isolated, jobTypes: auto, clouds: [{name: a, servers: 1, arrivals: {file: trace}}, "
            + $"{{name: b, servers: {servers}}}]}}");

        Assert.Contains(warning, Assert.Single(scenario.Warnings()));
        Assert.Contains("'oversize: split'", Assert.Single(scenario.Warnings()));
    }

    [Fact]
    public void A_job_past_the_limit_is_refused_unless_oversize_is_set()
    {
        _folder.With("submit,duration,vms\n0,72000000,1");

        Refused(() => _folder.Loaded(slots: 1, types: "auto"), "20,000 slots", "'oversize'");
        Assert.Equal(0.5, _folder.Loaded("oversize: clip", slots: 1, types: "auto").Traces.WorkKept);
    }

    [Fact]
    public void The_warning_about_cut_jobs_names_the_mend()
    {
        var cut = _folder.Loaded(slots: 2);

        Assert.Equal(67.0 / 307, cut.Traces.WorkKept);
        Assert.Contains("Set 'jobTypes: auto'", Assert.Single(cut.Traces.Warnings));
    }

    [Theory]
    [InlineData(0.25)]
    [InlineData(0.6)]
    [InlineData(1.4)]
    public void A_fractional_scale_keeps_its_share_of_jobs_that_all_differ(double scale)
    {
        _folder.With("submit,duration,vms\n" + string.Concat(Enumerable.Range(1, 200).Select(vms => $"0,60,{vms}\n")));

        var (jobs, vmSlots) = Work(_folder.Loaded(FormattableString.Invariant($"scale: {scale}"), 1, types: "auto").Federation);

        Assert.Equal(200 * scale, jobs, 0.5);
        Assert.Equal(20_100 * scale, vmSlots, 100.0);
    }

    [Fact]
    public void Past_the_limit_rare_large_shapes_are_rounded_up()
    {
        var rows = from vms in Enumerable.Range(1, 110)
                   from duration in Enumerable.Range(1, 100)
                   select $"0,{vms},{duration},{(vms == 107 ? 50 : 1)}\n";
        _folder.With("slot,vms,duration,count\n" + string.Concat(rows));
        var work = ((110 * 111 / 2) + (49 * 107)) * 5050.0;

        var scenario = _folder.Loaded(slots: 1, types: "auto");

        var types = scenario.Federation.JobTypes;
        Assert.Equal(Limits.JobTypes, types.Length);
        Assert.Equal(100, types.Count(type => type.Vms == 107));
        Assert.Equal(2500, types.Count(type => type is { Vms: <= 50, Duration: <= 50 }));
        Assert.Equal(15_900, Work(scenario.Federation).Jobs);
        Assert.Equal(Work(scenario.Federation).VmSlots / work, scenario.Traces.WorkKept);
        Assert.InRange(scenario.Traces.WorkKept.Value, 1.00001, 1.01);
        Assert.Contains("rounded up", Assert.Single(scenario.Traces.Warnings));
    }

    [Fact]
    public void Rounding_holds_every_job_and_strands_none()
    {
        static bool Holds(HashSet<JobShape> shapes, int most, int cloud)
        {
            var rounded = ShapeRounding.Within(shapes.ToDictionary(shape => shape, _ => 1.0), most, cloud);
            return rounded.Values.Distinct().Count() <= most && shapes.All(shape =>
                rounded[shape] is var type && type.Vms >= shape.Vms && type.Duration >= shape.Duration
                && (type.Vms > cloud) == (shape.Vms > cloud) && (shapes.Count > most || type == shape));
        }

        var shape = Gen.Select(Gen.Int[1, 300], Gen.Int[1, 300], (vms, duration) => new JobShape(vms, duration));
        Gen.Select(shape.HashSet[1, 400], Gen.Int[120, 300], Gen.Int[1, 300])
            .Check(drawn => Assert.True(Holds(drawn.Item1, drawn.Item2, drawn.Item3)));
    }

    [Theory]
    [InlineData("KTH-SP2-1996-2.1-cln", 600, 1000, 2000, 7643, 166_309)]
    [InlineData("NASA-iPSC-1993-3.1-cln", 600, 0, 700, 16_687, 354_418)]
    [InlineData("LCG-2005", 220, 0, 20, 462_128, 1_417_116)]
    public void Real_logs_keep_all_their_work(string log, int slots, int skip, int step, long jobs, long vmSlots)
    {
        var clouds = Enumerable.Range(0, 3).Select(cloud =>
            $"{{name: c{cloud}, arrivals: {{file: '{TestFiles.Data($"swf/{log}.swf.gz")}', skip: {skip + (cloud * step)}}}}}");

        var scenario = _folder.Load($"{{slots: {slots}, jobTypes: auto, clouds: [{string.Join(", ", clouds)}]}}");

        Assert.Equal((jobs, vmSlots), Work(scenario.Federation));
    }

    private static (long Jobs, long VmSlots) Work(Federation federation)
    {
        var arrivals = federation.Clouds.SelectMany(cloud => ((RecordedArrivals)cloud.Arrivals).BySlot).ToList();
        return (
            arrivals.Sum(some => some.Jobs),
            arrivals.Sum(some => some.Jobs * JobShape.Of(federation.JobTypes[some.Type]).VmSlots));
    }

    private static string Exported(Federation federation)
    {
        using var text = new StringWriter();
        TidyExport.WriteArrivals(federation, text);
        return text.ToString();
    }
}
