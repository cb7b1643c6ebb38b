using System.Globalization;
using FederationActors.Analysis.Inspection;
using FederationActors.Core.Model;
using FederationActors.Core.Text;
using FederationActors.Reports;
using FederationActors.Traces;
using FederationActors.Traces.Tables;
using FederationActors.Traces.Workloads;

namespace FederationActors.Cli.Printing;

/// <summary>Prints what a scenario was understood to hold.</summary>
internal static class CheckView
{
    private const double LowLoad = 0.05;
    private const double MuchRoundingPercent = 25;

    public static void Print(Terminal terminal, Federation federation, ScenarioFacts facts)
    {
        terminal.Say($"The scenario is valid: {SummaryView.Size(federation)}, {Format.Count(facts.JobTypes, "job type")}, "
            + $"mechanism {facts.Mechanism}");
        if (federation.Start is { UtcTicks: var start })
        {
            terminal.Say($"The run lasts from {Times.Text(start)} to {Times.Text(start + (federation.Slots * Times.Slot))}.");
        }

        new TextTable(1, "Cloud", "VMs", "Min price", "Mean price", "Max price", "Jobs", "Load")
            .Rows(facts.Clouds, cloud =>
            [
                cloud.Name, Format.Count(cloud.Vms), Format.Number(cloud.MinPrice), Format.Number(cloud.MeanPrice),
                Format.Number(cloud.MaxPrice), Format.Count(cloud.Jobs), Format.Percent(cloud.Load),
            ])
            .Print(terminal);
        if (federation.Clouds.Length - facts.Clouds.Count is > 0 and var more)
        {
            terminal.Say($"{Format.Count(more, "more row")} not shown; --json has all.");
        }

        PrintLoadCautions(terminal, federation, facts);
        PrintPlaces(terminal, facts.Clouds);
        PrintEnergy(terminal, federation.Energy, facts.Clouds);
        foreach (var trace in facts.Traces.Take(TextTable.MostRows))
        {
            terminal.Say($"The {trace.Kind} of {Wording.List(trace.Clouds)}: {trace.File}, read as {trace.Format}");
            foreach (var (name, value) in trace.Facts)
            {
                var text = value is long count ? Format.Count(count) : Convert.ToString(value, CultureInfo.InvariantCulture);
                terminal.Say($"  {InWords(name)}: {text}");
            }
        }

        if (facts.Traces.Count > TextTable.MostRows)
        {
            terminal.Say($"{Format.Count(facts.Traces.Count - TextTable.MostRows, "more trace")} not shown; --json has all.");
        }
    }

    public static IEnumerable<string> RoundingCautions(IEnumerable<TraceReading> traces) => traces
        .Select(trace => (trace.Clouds, Added: trace.Facts.GetValueOrDefault(JobLog.RoundingFact) as double?))
        .Where(trace => trace.Added >= MuchRoundingPercent)
        .Take(TextTable.MostRows)
        .Select(trace => $"Rounding run times up to whole slots adds {Format.Percent(trace.Added / 100)} to the work of "
            + $"{Wording.List(trace.Clouds)}, so load, energy and cost are higher than the log's.");

    /// <summary>Tells where a log loads its cloud otherwise than it did the real site.</summary>
    private static void PrintLoadCautions(Terminal terminal, Federation federation, ScenarioFacts facts)
    {
        string[] idle = [.. facts.Clouds
            .Where((cloud, index) => cloud.Load is > 0 and < LowLoad && federation.Clouds[index].Arrivals is RecordedArrivals)
            .Select(cloud => cloud.Name)];
        if (idle.Length > 0)
        {
            terminal.Say($"The load is under {Format.Percent(LowLoad)} in {Wording.List(idle)}. Spare VMs enlarge the saving "
                + "from trade, so check that 'servers' times 'vmsPerServer' is the real size.");
        }

        terminal.Say(RoundingCautions(facts.Traces));
    }

    private static void PrintPlaces(Terminal terminal, IReadOnlyList<CloudInputs> clouds)
    {
        if (clouds[0].Places is not null)
        {
            static string Span(string least, string most) => least == most ? least : $"{least} to {most}";
            new TextTable(2, "Cloud", "Region", "Other hosts allowed", "Data cost per VM")
                .Rows(clouds, cloud => cloud.Places is not { } places ? [] :
                [
                    cloud.Name, places.Region, Span(Format.Count(places.FewestHosts), Format.Count(places.MostHosts)),
                    Span(Format.Number(places.MinDataCost), Format.Number(places.MaxDataCost)),
                ])
                .Print(terminal);
        }
    }

    private static void PrintEnergy(Terminal terminal, Energy? energy, IReadOnlyList<CloudInputs> clouds)
    {
        if (energy is not null)
        {
            new TextTable(1, "Cloud", "Watts per VM", "Mean g CO2e/kWh", "Carbon charge in mean price")
                .Rows(clouds, cloud =>
                [
                    cloud.Name, Format.Number(cloud.Energy!.VmWatts), Format.Number(cloud.Energy.MeanCarbon),
                    Format.Number(cloud.Energy.MeanCarbonCharge),
                ])
                .Print(terminal);
        }
    }

    private static string InWords(string camelCase) =>
        string.Concat(camelCase.Select(letter => char.IsUpper(letter) ? $" {char.ToLowerInvariant(letter)}" : $"{letter}"));
}
