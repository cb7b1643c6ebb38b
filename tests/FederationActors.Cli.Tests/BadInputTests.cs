using static FederationActors.Cli.Tests.CommandLine;

namespace FederationActors.Cli.Tests;

public sealed class BadInputTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("slotz: 3\nclouds: [{name: a}]", "s.yaml:1: unknown key 'slotz'", "Did you mean 'slots'?")]
    [InlineData(
        "clouds:\n- name: a\n  control: {maxdelay: 3}", "s.yaml:3: clouds[0].control: unknown key", "Did you mean 'maxDelay'?")]
    [InlineData("clouds: [{nmae: a}]", "the key 'name' is missing", "in place of 'nmae'")]
    [InlineData(
        "clouds:\n- name: a\n  servers: many", "s.yaml:3: clouds[0].servers: expected a whole number", "Give a whole number")]
    [InlineData("clouds: [{name: a, servers: 2.5}]", "expected a whole number", "'2.5'")]
    [InlineData("clouds: [{name: a, servers: '5'}]", "the text '5'", "without quotes")]
    [InlineData("clouds: [{name: a, servers: -1}]", "clouds[0].servers: '-1' is too small", "from 0 to")]
    [InlineData("clouds: {name: a}", "clouds: expected a list", "Start each item")]
    [InlineData("clouds: []", "there are no clouds", "List at least one")]
    [InlineData("clouds: [{name: a, prices: {constant: .nan}}]", "prices.constant: expected a finite number", "Give a number")]
    [InlineData("clouds: [{name: a, egressPerGb: NaN}]", "egressPerGb: expected a finite number", "Give a number")]
    [InlineData("control: {v: 0}\nclouds: [{name: a}]", "control.v: '0' is too small", "Give a number")]
    [InlineData("clouds:\n- name: a\n- name: a", "s.yaml:3: clouds[1].name: the name 'a' is a duplicate", "its own name")]
    [InlineData("clouds: [{name: a, count: 2}, {name: a-2}]", "'a-2' is a duplicate", "clouds[0]")]
    [InlineData(
        "jobTypes: [{vms: 1, duration: 1}, {vms: 1, duration: 1}]\nclouds: [{name: a}]", "two job types are named",
        "its own name")]
    [InlineData(
        "control: {frame: 5}\nclouds: [{name: a}]", "control.frame: a frame of 5 slots is no longer than the longest job",
        "at least 6")]
    [InlineData("clouds: [{name: a, control: {frame: 2}}]", "clouds[0].control.frame", "at least 6")]
    [InlineData("clouds: [{name: a, jobTypes: {g1w9: {dropPenalty: 1}}}]", "there is no such job type", "Use one of: g1w1")]
    [InlineData("clouds: [{name: a, prices: {constant: 1, generate: spot}}]", "are both given", "Keep one")]
    [InlineData("clouds: [{name: a, policy: lazy}]", "clouds[0].policy: 'lazy' is not known", "lyapunov, eager")]
    [InlineData(
        "clouds: [{name: a, strategy: {name: hide, factor: 2}}]", "strategy.factor: '2' is over the limit", "from 0 to 1")]
    [InlineData("clouds: [{name: a, prices: {file: gone.csv}}]", "clouds[0].prices.file", "gone.csv")]
    [InlineData("slots: 3\nclouds: [{name: a, prices: {file: short.csv}}]", "short.csv", "slot")]
    [InlineData("version: 2\nclouds: [{name: a}]", "format 2 is newer", "Update fedsim")]
    [InlineData("seed: 1\nseed: 2\nclouds: [{name: a}]", "s.yaml:2: the key 'seed' stands twice", "Keep one")]
    [InlineData("clouds: [{name: a}", "not valid YAML", "brackets")]
    [InlineData("# nothing", "s.yaml: the file is empty", "fedsim init")]
    public async Task A_bad_scenario_is_refused_before_anything_is_written(string yaml, string cause, string mend)
    {
        _folder.Write("short.csv", "slot,cloud,price\n0,a,1\n1,a,1\n");

        (await Run("run", _folder.Write("s.yaml", yaml), "--out", _folder["out"])).Refused(cause, mend);

        Assert.False(Directory.Exists(_folder["out"]));
    }

    [Theory]
    [InlineData("""{"cloud": "a", "vms": 1, "jobs": 1, "price": 1, "prize": 2}""", "", "m.json:2: bids[0]: unknown key 'prize'")]
    [InlineData("""{"cloud": "a", "vms": 1, "jobs": "two", "price": 1}""", "", "bids[0].jobs: expected a whole number")]
    [InlineData("""{"cloud": "a", "vms": 1, "jobs": 1, "price": NaN}""", "", "m.json:2: this is not valid JSON")]
    [InlineData("""{"cloud": "a", "vms": 1, "jobs": 1, "price": 1e999}""", "", "expected a finite number")]
    [InlineData("""{"cloud": "a", "vms": 3, "jobs": 1, "price": 1}""", "", "larger than maxVms")]
    [InlineData("", """{"cloud": "a", "vms": -4, "price": 1}""", "m.json:3: asks[0].vms: '-4' is too small")]
    [InlineData(
        "", """{"cloud": "a", "vms": 4, "price": 1}, {"cloud": "a", "vms": 4, "price": 1}""", "the ask of 'a' is a duplicate")]
    public async Task A_bad_market_is_refused(string bids, string asks, string cause) =>
        (await Run("clear", _folder.Write("m.json", $"{{\"maxVms\": 2,\n\"bids\": [{bids}],\n\"asks\": [{asks}]}}")))
            .Refused(cause);

    [Theory]
    [InlineData("run nowhere.yaml", "nowhere.yaml: there is no such file")]
    [InlineData("run --sedd 3", "is not known here")]
    [InlineData("run --jsno", "'--jsno' is not known here")]
    [InlineData("run --seed x", "--seed: seed: expected a whole number")]
    [InlineData("run --slots 0", "--slots: slots: '0' is too small")]
    [InlineData("run --mechanism vgc", "Did you mean 'vcg'?")]
    [InlineData("run --set control.v", "path.to.key=value")]
    [InlineData("run --set control.w=1", "--set control.w=1: control: unknown key 'w'")]
    [InlineData("run --set clouds.9.servers=1", "the list has no item '9'")]
    [InlineData("run --trades", "Add --out DIR")]
    [InlineData("compare --mechanisms vcg,barter", "there is no mechanism 'barter'")]
    [InlineData("clear", "fedsim clear --help")]
    [InlineData("fly", "'fly' is not known here")]
    public async Task A_bad_command_line_is_refused(string line, string cause) => (await Run(line.Split(' '))).Refused(cause);
}
