namespace FederationActors.Cli;

/// <summary>
/// Prints mechanisms side by side. A saving never stands without the subsidy, the delay and the unfinished work.
/// </summary>
internal static class ComparisonView
{
    public static void Print(Terminal terminal, Comparison comparison)
    {
        var table = new TextTable(1, ["", .. comparison.Runs.Select(run => run.Mechanism)]);
        void Row(string label, Func<ComparedRun, string> cell) => table.Row([label, .. comparison.Runs.Select(cell)]);

        Row("Resource cost", run => Format.Money(run.Totals.ResourceCost));
        Row("  per VM-slot", run => Format.Number(run.Totals.CostPerVmSlot));
        if (comparison.Bound is { } bound)
        {
            Row(
                $"  above the bound, {Format.Money(bound)}",
                run => bound > 0 ? Format.Percent(run.AboveBound / bound) : Format.Money(run.AboveBound));
        }

        Row("Auctioneer's balance", run => Format.Money(run.Totals.AuctioneerBalance));
        Row("Mean delay, slots", run => Format.Delay(run.Totals.MeanDelay));
        Row("Jobs dropped", run => Format.Count(run.Totals.Dropped));
        Row("Jobs unfinished", run => Format.Count(run.Totals.Unfinished));
        if (comparison.Runs.Any(run => run.Totals.IdleVmSlots > 0))
        {
            Row("Idle VM-slots", run => Format.Count(run.Totals.IdleVmSlots));
        }

        table.Print(terminal);
        Array.ForEach([.. Verdicts(comparison)], terminal.Say);
    }

    public static IEnumerable<string> Verdicts(Comparison comparison) =>
        comparison.Runs.Where(run => run.Mechanism != comparison.Reference).Select(run => $"{comparison.Verdict(run)}.");
}
