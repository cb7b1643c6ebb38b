using FederationActors.Reports.Pages;
using FederationActors.Results.Coalitions;
using FederationActors.Results.Comparisons;
using FederationActors.Results.Folders;

namespace FederationActors.Reports.Coalitions;

/// <summary>The report of a coalition study.</summary>
internal static class CoalitionPage
{
    private const int MostBars = 20;
    private const int MostRows = 50;

    public static ReportPage Of(ResultFolder folder)
    {
        var study = folder.Read<CoalitionResults>(ResultFolder.Coalitions);
        var (verdict, subsets) = (new CoalitionVerdict(study), study.Subsets.Count);
        return new(
            $"Coalitions under {study.Mechanism} · {Format.Count(study.Clouds.Count, "member")} · "
                + $"{Format.Count(subsets, "subset")}{(study.Orders is null ? "" : " sampled")}",
            verdict.Headline(),
            [.. verdict.Sentences()],
            [
                new("Cost together", Format.Money(study.ResourceCost), $"{Format.Money(study.AloneCost)} alone"),
                new("Subsidy", Format.Money(study.Subsidy), "no part of that cost"),
                new("Subsets that would leave", Format.Part(verdict.Leaving.Count, subsets), "at the market's prices"),
                new("Least core's margin", Format.Money(study.CoreMargin), "below 0, no split keeps all"),
            ],
            [.. folder.ReadWarnings().Union(verdict.Cautions())],
            [
                new("Members", [Savings(study), Shortened(verdict.MemberTable())])
                {
                    Note = "Three ways to split the cost. The net cost is what the market makes a member pay. Its Shapley share "
                        + "is what it adds to the cost of those who joined before it, on average over the orders of joining. "
                        + "The least core leaves the subset that gains least by staying as well off as can be.",
                },
                new("Subsets", [Shortened(verdict.SubsetTable())])
                {
                    Note = "Each ran as a federation of its own, on the same prices and jobs. Its cost is its resource cost.",
                },
            ])
        {
            HasSpotTrade = Comparison.IsSpotTrade(study.Mechanism),
        };
    }

    private static Chart Savings(CoalitionResults study)
    {
        var members = study.Clouds.Take(MostBars).ToList();
        Series Bars(string name, int colour, Func<MemberCosts, double> cost) =>
            Series.Bars(name, colour, members.Select(each => each.AloneCost - cost(each)));

        return new(
            members.Count < study.Clouds.Count ? $"What each of the first {MostBars} members saves" : "What each member saves",
            new("Member") { Labels = members.ConvertAll(member => member.Name) },
            new("Saving over being alone (money)"),
            [
                Bars("At the market's prices", 0, member => member.NetCost),
                Bars("By its Shapley share", 1, member => member.ShapleyCost),
                Bars("In the least core", 2, member => member.CoreCost),
            ])
        {
            Wide = true,
            Note = "Below 0, the member is better off alone." + (study.Orders is null ? "" : " The table has the intervals."),
        };
    }

    private static FigureTable Shortened(FigureTable table) =>
        table.Abridged(MostRows, $"These are {Format.Part(MostRows, table.Rows.Count)}; {ResultFolder.Coalitions} has all.");
}
