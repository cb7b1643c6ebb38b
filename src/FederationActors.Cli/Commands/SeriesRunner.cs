using FederationActors.Actors;

namespace FederationActors.Cli;

/// <summary>
/// Runs a series behind a progress bar and prints its result, alike for <c>run</c>, <c>compare</c> and <c>resume</c>.
/// </summary>
internal sealed class SeriesRunner(Terminal terminal, bool json)
{
    public async Task RunAsync(RunSeries series, Cluster cluster, long slotsDone, CancellationToken cancel)
    {
        var federation = series.Plans[0].Scenario.Federation;
        var label = string.Join(", ", series.Plans.Select(plan => plan.Scenario.Federation.Mechanism.Name));
        SeriesResult result;
        try
        {
            var slots = ((long)series.Plans.Count * federation.Slots) - slotsDone;
            result =
                await terminal.WithProgress(label, Math.Max(1, slots), step => series.RunAsync(cluster, _ => step(), cancel));
        }
        catch (Exception error)
            when (series.Folder is { } folder && error is OperationCanceledException or IOException or RunException)
        {
            terminal.Note($"The run is unfinished. 'fedsim resume {folder.Path}' goes on from its last checkpoint.");
            throw;
        }

        if (series.Compares)
        {
            PrintComparison(federation, result.Comparison!);
        }
        else
        {
            PrintRun(federation, result);
        }

        if (!json)
        {
            terminal.Note(series.Folder is { } kept
                ? $"Results are in {kept.Path}, with charts in {kept[ResultFolder.Report]}"
                : "Add --out DIR to keep the result files and get a report.");
        }

        terminal.Warn(result.Comparison?.Cautions() ?? []);
    }

    private void PrintComparison(Federation federation, Comparison comparison)
    {
        if (json)
        {
            terminal.Json(comparison);
            return;
        }

        terminal.Say(SummaryView.Size(federation));
        ComparisonView.Print(terminal, comparison);
    }

    private void PrintRun(Federation federation, SeriesResult result)
    {
        if (json)
        {
            terminal.Json(result.Runs[0].Summary);
            Array.ForEach([.. result.Comparison is null ? [] : ComparisonView.Verdicts(result.Comparison)], terminal.Note);
            return;
        }

        SummaryView.Print(terminal, federation, result.Runs[0].Summary);
        if (result.Comparison is not null)
        {
            terminal.Say();
            ComparisonView.Print(terminal, result.Comparison);
        }
    }
}
