using System.Text;
using FederationActors.Results.Details;
using FederationActors.Results.Folders;
using FederationActors.Results.Metrics;
using FederationActors.Results.Runs;

namespace FederationActors.Results.Tests;

public sealed class SlotSeriesTests
{
    [Fact]
    public void A_long_run_is_plotted_as_means_that_keep_its_total()
    {
        const int Slots = (2 * Timeline.MostPoints) + 1;
        using var folder = new TempFolder();
        var federation = TestScenarios.Federation($"{{slots: {Slots}, clouds: [{{name: a, count: 2}}]}}");
        var rows = Enumerable.Range(0, 2 * Slots)
            .Select(row => $"{row / 2},\"a,\"\"{row % 2}\",{(row % 2 == 0 ? row / 2 : 1)}\n");
        folder.Write(ResultFolder.Slots, new StringBuilder("slot,cloud,backlog\n").AppendJoin("", rows).ToString());
        var (tally, backlog) = (new Tally(federation), SlotMeasure.Total("backlog"));

        var series = new SlotSeries(new(new(folder.Root), tally.Summarise(federation), tally.Details), [backlog]);

        // Slot t holds t + 1 in all. Each point covers three slots, but for the last, which has one.
        Assert.Equal((1001, 3.0, 3000.0), (series.Slots.Count, series.Slots[1], series.Slots[^1]));
        Assert.Equal((2.0, 5.0, 3001.0), (series[backlog][0], series[backlog][1], series[backlog][^1]));
        Assert.Equal(Slots * (Slots + 1) / 2, series.SoFar(backlog)[^1]);
        Assert.Equal([1500, 1], series.MeanByCloud("backlog"));
    }
}
