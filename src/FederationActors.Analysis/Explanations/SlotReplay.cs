using System.Buffers;
using System.Text;
using FederationActors.Core;
using FederationActors.Core.Forward;
using FederationActors.Core.Kinds;
using FederationActors.Core.Rounds;
using FederationActors.Core.Spot;
using FederationActors.Reports;
using FederationActors.Results.Folders;
using FederationActors.Results.Runs;
using FederationActors.Scenarios;

namespace FederationActors.Analysis.Explanations;

/// <summary>Explains what depends on the kind of market.</summary>
internal interface IExplainer
{
    ExplainedAsk Ask();

    IEnumerable<ExplainedBid> Bids();

    Sum Payment();
}

/// <summary>Runs a folder's scenario again up to a slot, holds it to the stored rows, and explains that slot.</summary>
internal static class SlotReplay
{
    public static Scenario Load(ResultFolder folder, Catalog catalog) => folder.Has(ResultFolder.Slots)
        ? ScenarioFile.Open(folder[ResultFolder.Scenario]).Load(catalog)
        : throw new InputException(
            folder.Path, $"there is no {ResultFolder.Slots}", "Name the folder of one run, which may be inside this one");

    /// <param name="folder">Holds the rows.</param>
    /// <param name="scenario">The folder's own.</param>
    /// <param name="slot">Within the run.</param>
    /// <param name="index">The cloud's place in the scenario.</param>
    /// <param name="onSlot">Called after each slot that is replayed.</param>
    public static Explanation Explain(ResultFolder folder, Scenario scenario, int slot, int index, Action onSlot)
    {
        var (federation, path) = (scenario.Federation, folder[ResultFolder.Slots]);
        using var stored = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        var table = CsvTable.Slots(federation).WithHeader(stored.ReadLine() ?? "")
            ?? throw new InputException(path, "its columns are not those that fedsim wrote", "Put the file back as it was");
        var stepper = new Stepper(federation, scenario.Catalog);
        SteppedSlot Step()
        {
            var stepped = stepper.Step();
            Compare(table, stepped.Record, stored, path);
            onSlot();
            return stepped;
        }

        while (stepper.Slot < slot)
        {
            Step();
        }

        var (cloud, truth) = (stepper.Clouds[index], stepper.Open()[index]);
        WaitingJobs[] waiting = [.. cloud.JobQueues.Used.Where(queue => queue.Backlog > 0)
            .Select(queue => new WaitingJobs(queue.Type.Name, queue.Backlog, slot - queue.Batches[0].ArrivalSlot))];
        var last = Step();
        IExplainer explainer = cloud is ForwardCloud forward
            ? new ForwardExplainer(federation, forward, truth, last)
            : new SpotExplainer(federation, scenario.Catalog, (SpotCloud)cloud, truth, last);
        var figures = last.Record.Clouds[index];
        SumPart[] costs =
        [
            new($"running {Format.Count(figures.HostedVms, "VM")} of its own", figures.Price * figures.HostedVms),
            new("egress", figures.Costs.Egress),
            new("drop penalties", figures.Costs.Penalties),
            new("its payment", figures.Payment),
        ];
        return new(
            ResultJson.Version, slot, cloud.Spec.Name, federation.Mechanism.Label(), waiting, explainer.Ask(),
            [.. explainer.Bids()], figures.Started, figures.Dropped, explainer.Payment(),
            Sum.Of(figures.NetCost, costs, "rent paid less rent received"));
    }

    private static void Compare(CsvTable table, SlotRecord record, StreamReader stored, string path)
    {
        var text = new ArrayBufferWriter<byte>();
        table.Append(record, text);
        foreach (var row in Encoding.UTF8.GetString(text.WrittenSpan).Split('\n', StringSplitOptions.RemoveEmptyEntries))
        {
            var line = stored.ReadLine() ?? throw new InputException(
                path, $"the rows end before slot {record.Slot}", "Resume the run, or ask of an earlier slot");
            if (line != row)
            {
                throw new InputException(
                    path,
                    $"slot {record.Slot} replays differently, so an input, these rows or fedsim itself has changed",
                    "Run the scenario again, and explain the new results");
            }
        }
    }
}
