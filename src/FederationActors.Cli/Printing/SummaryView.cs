namespace FederationActors.Cli;

/// <summary>Prints one run's results.</summary>
internal static class SummaryView
{
    public static string Size(Federation federation) =>
        $"{Format.Count(federation.Clouds.Length, "cloud")}, {Format.Count(federation.Slots, "slot")}, seed {federation.Seed}";

    public static void Print(Terminal terminal, Federation federation, Summary summary)
    {
        var (totals, byGroup) = (summary.Totals, summary.Clouds.Count > TextTable.MostRows);
        var table = new TextTable(
            1, byGroup ? "Group" : "Cloud", "Jobs", "Dropped", "Waiting", "Delay", "Resource cost", "Net cost");
        if (byGroup)
        {
            table.Rows(summary.Groups, group => Cells(group.Count > 1 ? $"{group.Name} ({group.Count})" : group.Name, group));
        }
        else
        {
            table.Rows(summary.Clouds, cloud => Cells(cloud.Name, cloud));
        }

        terminal.Say($"{Size(federation)}, mechanism {federation.Mechanism.Name}");
        table.Footer(Cells("Total", totals)).Print(terminal);
        terminal.Say($"{Format.Count(totals.Finished, "job")} finished, {Format.Count(totals.Running)} still running, "
            + $"{Format.Count(totals.Rejected)} rejected; {Format.Count(totals.Migrated, "migration")}.");
        terminal.Say("Delay is the mean wait in slots. Net cost includes auction payments and rent.");
        terminal.Say($"The auctioneer's balance is {Format.Money(totals.AuctioneerBalance)}"
            + (Format.Money(totals.AuctioneerBalance) is ['-', ..] ? ": someone must subsidise this market." : "."));
    }

    private static string[] Cells(string name, Figures figures) =>
    [
        name, Format.Count(figures.Arrived), Format.Count(figures.Dropped), Format.Count(figures.Backlog),
        Format.Delay(figures.MeanDelay), Format.Money(figures.ResourceCost), Format.Money(figures.NetCost),
    ];
}
