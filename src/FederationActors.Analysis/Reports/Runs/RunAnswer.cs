namespace FederationActors.Analysis;

/// <summary>The opening words and figures for a run that has nothing to be compared with.</summary>
internal static class RunAnswer
{
    public static string Headline(RunResults run) =>
        $"Under {run.Mechanism}, {Format.Count(run.Summary.Totals.Finished, "job")} finished "
        + $"at a resource cost of {Format.Money(run.Summary.Totals.ResourceCost)}";

    public static IEnumerable<string> Sentences(RunResults run)
    {
        var totals = run.Summary.Totals;
        yield return Budget(totals);
        yield return totals.MeanDelay is null
            ? "No job started."
            : $"Jobs waited {Format.Delay(totals.MeanDelay)} slots on average.";
        yield return Leftovers(totals);
        if (run.Mechanism != IsolatedMechanism.Kind.Name)
        {
            yield return "Run it with --baseline to see what trade saved, and who gained.";
        }
    }

    public static Tile[] Tiles(RunResults run)
    {
        var totals = run.Summary.Totals;
        return
        [
            new("Resource cost", Format.Money(totals.ResourceCost), $"{Format.Number(totals.CostPerVmSlot)} per VM-slot"),
            new("Net cost", Format.Money(totals.NetCost), "with auction payments"),
            BudgetTile(totals),
            new("Mean delay, slots", Format.Delay(totals.MeanDelay), $"longest {Format.Count(totals.MaxDelay)}"),
            new("Jobs dropped", Format.Count(totals.Dropped), $"of {Format.Count(totals.Arrived)}"),
            new("Jobs unfinished", Format.Count(totals.Unfinished), $"{Format.Count(totals.Backlog)} still waiting"),
        ];
    }

    public static string Budget(TotalFigures totals) => totals.AuctioneerBalance switch
    {
        < 0 => $"The auction paid out {Format.Money(-totals.AuctioneerBalance)} more than it took in, "
            + "which someone must subsidise.",
        > 0 => $"The auctioneer kept a surplus of {Format.Money(totals.AuctioneerBalance)}.",
        _ => "No subsidy was needed.",
    };

    public static Tile BudgetTile(TotalFigures totals) => totals.AuctioneerBalance switch
    {
        < 0 => new("Subsidy", Format.Money(-totals.AuctioneerBalance), "the auctioneer's deficit"),
        > 0 => new("Subsidy", "0", $"a surplus of {Format.Money(totals.AuctioneerBalance)}"),
        _ => new("Subsidy", "0", "payments balance"),
    };

    public static string Leftovers(Figures totals) => totals.Dropped + totals.Rejected + totals.Unfinished == 0
        ? "No job was dropped or left unfinished."
        : $"Of {Format.Count(totals.Arrived, "job")}, the run dropped {Format.Count(totals.Dropped)}"
            + (totals.Rejected > 0 ? $", rejected {Format.Count(totals.Rejected)}" : "")
            + $" and left {Format.Count(totals.Unfinished)} unfinished.";
}
