using FederationActors.Reports;
using FederationActors.Reports.Audits;
using FederationActors.Results.Audits;
using FederationActors.Results.Sweeps;

namespace FederationActors.Cli.Printing;

/// <summary>Prints an audit's two answers, kept apart.</summary>
internal static class AuditView
{
    public static void Print(Terminal terminal, AuditResult audit)
    {
        if (audit.WithinSlot is { } slot)
        {
            PrintSearch(terminal, audit.Mechanism, slot);
        }
        else
        {
            terminal.Say(AuditResult.WholeRunsOnly);
        }

        if (audit.OverRun.Count > 0)
        {
            PrintReplays(terminal, audit.OverRun);
        }

        foreach (var found in audit.BestResponses ?? [])
        {
            terminal.Say(["", $"Best response: {found.Verdict()}.", .. found.Sentences().Select(sentence => $"  {sentence}")]);
        }
    }

    private static void PrintSearch(Terminal terminal, string mechanism, SlotFindings slot)
    {
        terminal.Say($"Within a slot, under {mechanism}");
        terminal.Say($"  Tried {Format.Count(slot.LiesTried, "lie")} on {Format.Count(slot.Markets, "market")}, "
            + $"by {Format.Count(slot.CloudsSearched, "cloud")} and {Format.Count(slot.PairsSearched, "pair")} in each.");
        PrintBest(terminal, "One cloud", slot.Lies);
        PrintBest(terminal, "A pair", slot.PairLies);
        terminal.Say("  Individual rationality: the least that a truthful cloud gained in any outcome is "
            + $"{Format.Money(slot.LeastGain)}.");
        terminal.Say($"  Balance: the auctioneer's is {Format.Money(slot.MeanBalance)} per market, "
            + $"on a welfare of {Format.Money(slot.MeanWelfare)}.");
        terminal.Say($"  Efficiency: {Format.Percent(slot.Efficiency)} of the relaxed optimum.");
    }

    private static void PrintBest(Terminal terminal, string who, IReadOnlyList<PayingLie> lies)
    {
        if (lies is not [var best, ..])
        {
            terminal.Say($"  {who}: no lie that pays was found.");
            return;
        }

        terminal.Say($"  {who}: {Format.Count(lies.Count)} can gain. The best lie adds {Format.Money(best.ExtraGain)} "
            + $"to a truthful gain of {Format.Money(best.TruthfulGain)}, in slot {best.Slot}:");
        terminal.Say($"    {best.Lie}");
    }

    private static void PrintReplays(Terminal terminal, IReadOnlyList<ReplayFinding> findings)
    {
        terminal.Say();
        terminal.Say(
            $"Over a run: changes from telling the truth, with 95% intervals over {Format.Count(findings[0].NetCost.N, "seed")}");
        foreach (var cloud in findings.GroupBy(finding => finding.Cloud))
        {
            terminal.Say($"  {cloud.Key}, whose net cost is {Format.Money(cloud.First().TruthfulNetCost)} when truthful:");
            new TextTable(1, "Strategy", "Net cost", "Delay", "Dropped", "Unfinished")
                .Rows([.. cloud], finding => [finding.Strategy, .. AuditPage.Changes(finding).Select(Signed)])
                .Print(terminal);
        }

        terminal.Say("A lie that lowers net cost may do so by delaying jobs or leaving them unfinished.");
    }

    private static string Signed(Interval? change) => (change?.Mean > 0 ? "+" : "") + Estimates.Text(change);
}
