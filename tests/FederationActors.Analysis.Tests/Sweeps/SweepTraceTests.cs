using FederationActors.Analysis.Sweeps;
using FederationActors.Core;
using FederationActors.Core.Kinds;
using FederationActors.Core.Model;

namespace FederationActors.Analysis.Tests;

public sealed class SweepTraceTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly Experiment _experiment;

    public SweepTraceTests()
    {
        _folder.Write("jobs.csv", "submit,duration,vms\n0,60,1\n3600,60,2\n7200,60,3");
        _folder.Write("scenario.yaml", "{slots: 2, clouds: [{name: a, arrivals: {file: jobs.csv}}]}");
        _folder.Write(
            "experiment.yaml",
            "{scenario: scenario.yaml, seeds: 3, grid: {control.v: [10, 100], clouds.a.arrivals.skip: [0, 1]}}");
        _experiment = Experiment.Load(_folder["experiment.yaml"]);
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void All_cells_and_seeds_share_one_pass()
    {
        var scenarios = new CellScenarios(_experiment, Catalog.Core);

        var firstSizes = _experiment.Cells.SelectMany(_ => _experiment.Seeds, scenarios.Load).Select(scenario =>
            scenario.Federation.JobTypes[((RecordedArrivals)scenario.Federation.Clouds[0].Arrivals).BySlot[0].Type].Vms);

        Assert.Equal([1, 1, 1, 2, 2, 2, 1, 1, 1, 2, 2, 2], firstSizes);
        Assert.Equal(1, scenarios.Traces.Passes);
    }

    [Fact]
    public void A_trace_that_changes_during_the_sweep_stops_its_runs()
    {
        var plan = SweepPlan.Of(_experiment, Catalog.Core, cancel: TestContext.Current.CancellationToken);

        _folder.Write("jobs.csv", "submit,duration,vms\n0,600,1\n3600,60,2\n7200,60,3");

        Assert.Contains("changed", Assert.Throws<RunException>(plan.Runs[0].Load).Message);
    }
}
