using static FederationActors.Scenarios.Tests.Traces.TraceFolder;

namespace FederationActors.Scenarios.Tests.Traces;

public sealed class WorkloadTests : IDisposable
{
    private const int Submit = 0, Schedule = 1, Evict = 2, Finish = 4, Kill = 5, Update = 8;

    private static readonly string GoogleJobs = string.Concat(
        Event(null, 1, Submit), Event(null, 1, Schedule), Event(0.1, 1, Evict), Event(0.1, 1, Submit),
        Event(0.0, 2, Submit),
        Event(0.5, 2, Schedule),
        Event(0.7, 2, Update),
        Event(1.6, 2, Evict),
        Event(1.6, 2, Submit),
        Event(2.9, 2, Finish),
        Event(0.9, 3, Submit), Event(0.9, 3, Kill),
        Event(1.0, 6_000_000_004, Submit), Event(1.0, 6_000_000_004, Schedule), $"{long.MaxValue},,6000000004,4,u,0,n,l\n");

    private readonly TraceFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("", "0:2x1*1 0:3x1*1 1:2x2*1 1:5x2*2 2:1x5*1")]
    [InlineData("oversize: clip", "0:2x1*1 0:3x1*1 1:5x2*1 2:1x5*1")]
    [InlineData("skip: 2, until: 1, scale: 10", "0:1x5*10")]
    [InlineData("where: {partition: 2}", "1:2x2*1 1:5x2*2")]
    [InlineData("where: {site: two.example}", "1:2x2*1 1:5x2*2")]
    public void SWF_jobs_are_fitted_to_the_types(string keys, string jobs) => Assert.Equal(jobs, Jobs(Swf().Loaded(keys)));

    [Fact]
    public void What_is_skipped_split_and_cut_is_counted_and_told()
    {
        var scenario = Swf().Loaded();

        string[] keys = ["jobsRead", "duplicates", "jobsSkipped", "jobsSplit", "jobsCut"];
        Assert.Equal([6L, 1L, 2L, 1L, 1L], keys.Select(key => Fact(scenario, key)));
        Assert.Collection(
            scenario.Traces.Warnings,
            warning => Assert.Contains("1 have no run time, or a negative one; 1 have no size", warning),
            warning => Assert.Contains("1 split, 1 cut short", warning));
    }

    [Theory]
    [InlineData("skip: 1", "spans 3 slots", "'until' or 'slots' to at most 2")]
    [InlineData("where: {site: three}", "no row", "one.example, two.example")]
    [InlineData("tasks: other", "'tasks' does not apply", "swf")]
    public void A_log_that_cannot_give_the_run_is_refused(string keys, string cause, string mend) =>
        Refused(() => Swf().Loaded(keys), cause, mend);

    [Fact]
    public void A_job_takes_the_smallest_listed_type_that_holds_it()
    {
        var scenario = _folder.With("submit,duration,vms\n0,60,1\n0,14400,2\n0,36000,3\n0,60,9").Loaded(
            slots: 1,
            types: "[{vms: 2, duration: 1}, {name: twin, vms: 2, duration: 1}, {vms: 2, duration: 8}, {vms: 4, duration: 3}]");

        Assert.Equal("0:2x1*2 0:2x8*1 0:4x3*3", Jobs(scenario));
        Assert.Equal((4L, 1L), ((long)Fact(scenario, "jobsPadded"), (long)Fact(scenario, "jobsCut")));
        Assert.Contains(scenario.Traces.Warnings, warning => warning.Contains("same shape"));
    }

    [Fact]
    public void A_fractional_scale_keeps_the_total()
    {
        _folder.With("submit,duration,vms\n" + string.Concat(Enumerable.Range(0, 8).Select(slot => $"{slot * 3600},1,1\n")));

        Assert.Equal("1:1x1*1 5:1x1*1", Jobs(_folder.Loaded("scale: 0.25", slots: 8)));
    }

    [Fact]
    public void Google_jobs_run_from_their_first_schedule_in_any_order_of_rows()
    {
        var reversed = string.Join('\n', GoogleJobs.Split('\n').Reverse());

        var scenario = _folder.With(GoogleJobs).Loaded();

        Assert.Equal("0:1x2*1 1:1x2*1", Jobs(scenario));
        Assert.Equal("1 were never scheduled", Fact(scenario, "whySkipped"));
        Assert.Equal(Jobs(scenario), Jobs(_folder.With(reversed).Loaded()));
        Assert.Equal(Jobs(scenario), Jobs(_folder.With(GoogleJobs.Replace("\n", ",\n")).Loaded()));
        Assert.Equal(
            Jobs(scenario),
            Jobs(_folder.With("time,missing info,job ID,event type,user,class,name,logical\n" + GoogleJobs).Loaded()));
    }

    [Fact]
    public void Google_jobs_have_a_VM_for_each_distinct_task()
    {
        _folder.With(GoogleJobs).With(Gzip(Task(2, 0) + Task(2, 7)), "tasks-0.gz")
            .With(Gzip(Task(2, 7) + Task(2, 1) + Task(9, 0)), "tasks-1.gz");

        var scenario = _folder.Loaded("tasks: tasks-*");

        Assert.Equal("0:3x2*1 1:1x2*1", Jobs(scenario));
        Assert.Contains(scenario.Traces.Warnings, warning => warning.Contains("1 have no task events"));
        Refused(() => _folder.Loaded(file: "tasks-0.gz"), "holds task events", "'tasks'");
        Refused(() => _folder.Loaded("tasks: trace"), "not Google's task events");
    }

    [Fact]
    public void A_missing_part_of_the_Google_trace_is_a_warning() => Assert.Contains(
        _folder.With(Event(2.5, 1, Submit) + Event(2.6, 1, Schedule)).Loaded().Traces.Warnings,
        warning => warning.Contains("long gap"));

    [Fact]
    public void Job_IDs_that_a_spreadsheet_shortened_are_refused() =>
        Refused(() => _folder.With(GoogleJobs.Replace("6000000004", "6.00000E+09")).Loaded(), "trace:13", "lost digits");

    [Theory]
    [InlineData(
        "10,4000,1,1,3,Terminated,50,0.1\n-5,9,2,2,1,Terminated,50,0.1\n3700,0,3,3,1,Running,,\n3800,3801,4,4,1,Failed,50,0.1")]
    [InlineData("M1,3,j_1,1,Terminated,10,4000,50,0.1\nM1,1,j_3,1,Running,3700,0,50,0.1\nR2_1,1,j_4,1,Failed,3800,3801,50,0.1")]
    public void Alibaba_tasks_are_read_in_both_layouts(string text)
    {
        var scenario = _folder.With(text).Loaded(slots: 2);

        Assert.Equal(("alibaba", "0:3x2*1 1:1x1*1"), (scenario.Traces.Readings[0].Format, Jobs(scenario)));
    }

    [Theory]
    [InlineData("submit_time,runtime,cores\n100,7200,3\n3700,1,1", "")]
    [InlineData("a;b;c\n0;1,5;2,5\n60;0,1;1", "submit: a, duration: b, size: c, timeUnit: minutes, durationUnit: hours")]
    [InlineData("arrival_ms,duration (min),vms\n0,61,3\n3600000,60,1", "")]
    [InlineData("submit,end,vms\n1706706000000,1706713200000,3\n1706709600000,1706709600001,1", "")]
    [InlineData("3 7200 0\n1 5 3600", "submit: 3, duration: 2, size: 1")]
    [InlineData(
        "JobID|Submit|Elapsed|NCPUS\n1|2024-01-31T10:20:00|01:00:01|3\n2|2024-01-31T11:20:00|0-00:10:00|1\n"
            + "2|2024-01-31T11:20:00|0-00:10:00|1",
        "")]
    [InlineData(
        "Submit,Start,End,Nodes\n31.01.2024 10:00,31.01.2024 14:00,31.01.2024 16:00,3\n"
            + "31.01.2024 11:00,31.01.2024 11:00,31.01.2024 11:01,1",
        "")]
    [InlineData(
        "submit,end,vms\n2024-03-31 01:00,2024-03-31 04:00,3\n2024-03-31 03:00,2024-03-31 03:10,1", "timeZone: Europe/Berlin")]
    [InlineData("{\"submit\": 0, \"duration\": 7200, \"vms\": 3}\n{\"submit\": 3600, \"duration\": 1, \"vms\": 1}", "")]
    public void Any_job_table_is_read(string text, string keys) =>
        Assert.Equal("0:3x2*1 1:1x1*1", Jobs(_folder.With(text).Loaded(keys, slots: 2)));

    [Theory]
    [InlineData("a,b\n1,2", "", "Name it with 'submit'")]
    [InlineData("submit,duration,vms\n45303.8333,5,1", "", "Set 'timeUnit' to seconds or days")]
    [InlineData("submit,b\n1,2", "", "Name it with 'duration'")]
    [InlineData("submit,duration,cores,nodes\n1,2,3,4", "", "Choose one with 'size'")]
    [InlineData("submit,duration,vms\n1706706000000,5,1", "", "Set 'durationUnit'")]
    [InlineData("submit,duration,vms\n0,01:30,1", "", "trace:2: '01:30'")]
    [InlineData("submit,end,duration\n0,1,1", "end: end, duration: duration", "both given")]
    public void A_job_table_that_is_not_clear_is_refused(string text, string keys, string mend) =>
        Refused(() => _folder.With(text).Loaded(keys, slots: 1), mend);

    private static string Event(double? hour, long job, int type) =>
        $"{(hour is null ? 0 : 600_000_000 + (long)(hour * 3_600_000_000))},,{job},{type},u,0,n,l\n";

    private static string Task(long job, int index) => $"700000000,,{job},{index},,0,u,0,9,0.125,0.01,9.5e-06,0\n";

    private TraceFolder Swf()
    {
        static string Job(int id, int submit, int runTime, int allocated, int requested, int status = 1, int partition = 1) =>
            $"  {id} {submit}\t-1 {runTime} {allocated} 1.5 -1 {requested} -1 -1 {status} 1 1 -1 -1 {partition} -1 -1\n";

        return _folder.With(string.Concat(
            "; Version: 2.2\n; Note: made up; 1; 2; 3\n; Partition: 1 one.example\n; Partition: 2 two.example\n;\n",
            Job(1, 5000, 0, 2, 9),
            Job(2, 8599, 3600, -1, 3),
            Job(2, 8599, 3600, -1, 3),
            Job(3, 8600, 3601, 12, -1, partition: 2),
            Job(3, 8600, 1000, 12, -1, status: 2, partition: 2),
            "; a remark\n",
            Job(4, 9000, -1, 1, 1),
            Job(5, 9000, 10, -1, -1),
            Job(6, 13000, 99999, 1, 1)));
    }
}
