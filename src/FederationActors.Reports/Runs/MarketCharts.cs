using FederationActors.Reports.Pages;
using FederationActors.Results.Details;
using FederationActors.Results.Runs;

namespace FederationActors.Reports.Runs;

/// <summary>Who hosted whose jobs, and one slot of the spot market.</summary>
internal static class MarketCharts
{
    public static IEnumerable<Chart> Of(StoredRun run)
    {
        var hosting = run.Details.Hosting;
        var byGroup = hosting.Parties.Length < run.Summary.Clouds.Count;
        yield return Hosts(run, byGroup);
        if (run.Details.Market is { } market)
        {
            yield return Curves(market, run.Mechanism);
        }

        if (byGroup && hosting.Away.Any(vmSlots => vmSlots > 0))
        {
            Series[] traded =
                [Series.Bars("Run in other clouds", 0, hosting.Away), Series.Bars("Hosted for others", 1, hosting.Guests)];
            yield return CloudExhibits.ByCloud("How much each cloud traded", "VM-slots", run, traded) with { Wide = true };
        }
    }

    private static Chart Hosts(StoredRun run, bool byGroup)
    {
        var hosting = run.Details.Hosting;
        var away = hosting.Parties.Select((host, index) => Series.Bars(
            byGroup ? $"other clouds of {host}" : $"at {host}", index, Array.ConvertAll(hosting.Between, row => row[index])));
        var (traded, home) = (hosting.Away.Sum(each => (double)each), hosting.AtHome.Sum(each => (double)each));
        var chart = Chart.Stack(
            $"Who hosted whose jobs under {run.Mechanism}",
            new(byGroup ? "Owner's group" : "Owner") { Labels = hosting.Parties },
            new("Work (VM-slots)"),
            [Series.Bars("at home", Series.Grey, hosting.AtHome), .. away]);
        return chart with
        {
            Wide = run.Details.Bookings is not null,
            Note = traded > 0
                ? $"{Format.Percent(traded / (traded + home))} of all VM-slots ran away from home."
                : "Nothing ran away from home.",
        };
    }

    private static Chart Curves(MarketCurves market, string mechanism)
    {
        static Series Curve(string name, int colour, CurveStep[] steps)
        {
            CurveStep[] fromZero = [.. steps.Take(1).Select(first => first with { Vms = 0 }), .. steps];
            return new(
                name, Mark.Steps, colour, [.. fromZero.Select(step => step.Vms)], [.. fromZero.Select(step => step.Price)]);
        }

        var range = PriceRange(market);
        return new(
            string.Create(CultureInfo.InvariantCulture, $"Supply and demand in slot {market.Slot} under {mechanism}"),
            new("Quantity (VMs)"),
            new("Price (money per VM)") { Range = range },
            [Curve("Bids", 0, market.Demand), Curve("Asks", 1, market.Supply)])
        {
            Note = (market.Demand.Length == 0 ? "Nobody bid in this slot." : "Bids that lie above the asks are worth serving.")
                + (range is null ? "" : " Some prices are off the scale; double-click to see all."),
        };
    }

    // Urgent jobs bid their drop penalty, which would flatten the part where the curves cross.
    private static double[]? PriceRange(MarketCurves market)
    {
        if (market.Supply.Length == 0 || market.Demand.Length == 0)
        {
            return null;
        }

        var (cheapest, dearest) = (Math.Min(0, market.Supply[0].Price), market.Supply[^1].Price);
        var span = Math.Max(dearest, 0) - cheapest;
        var (low, high) = (cheapest - (span / 4), Math.Max(dearest, 0) + span);
        var (lowestBid, highestBid) = (market.Demand[^1].Price, market.Demand[0].Price);
        return span > 0 && lowestBid < high && (highestBid > high || lowestBid < low)
            ? [Math.Max(low, Math.Min(cheapest, lowestBid)), Math.Min(high, Math.Max(dearest, highestBid) + (span / 10))]
            : null;
    }
}
