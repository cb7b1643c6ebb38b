using FederationActors.Reports.Pages;
using FederationActors.Results.Details;
using FederationActors.Results.Metrics;
using FederationActors.Results.Runs;

namespace FederationActors.Reports.Runs;

/// <summary>
/// The forward market's hosts over time. Where they are many, the details hold only sums by group, and the slot rows give
/// the busiest hosts.
/// </summary>
internal sealed class BookingCharts(StoredRun run)
{
    private const int MostHosts = 4;

    private readonly (int Cloud, SlotMeasure Booked)[] _busiest =
        run.Details.Bookings is null || run.Details.Hosting.Parties.Length == run.Summary.Clouds.Count ? [] :
        [
            .. run.Details.Hosting.Guests.Index().Where(host => host.Item > 0).OrderByDescending(host => host.Item)
                .Take(MostHosts).Select(host => (host.Index, new SlotMeasure(Metric.HostedVms.Column, vms => vms[host.Index]))),
        ];

    public IEnumerable<SlotMeasure> Measures => _busiest.Select(host => host.Booked);

    public IEnumerable<Chart> Draw(SlotSeries read, Axis time) =>
    [
        .. _busiest.Length > 0 ? [Busiest(read, time)] : Array.Empty<Chart>(),
        .. (run.Details.Bookings?.Hosts ?? []).Zip(run.Details.Hosting.Parties, (sums, name) => OfParty(name, sums, time))
            .SelectMany(charts => charts),
    ];

    private Chart Busiest(SlotSeries read, Axis time) => new(
        "Bookings at the busiest hosts",
        time,
        new("Booked (VMs)"),
        [.. _busiest.Select((host, rank) =>
            new Series(run.Summary.Clouds[host.Cloud].Name, Mark.Line, rank, read.Slots, read[host.Booked]))])
    {
        Wide = true,
        Note = $"For their own jobs and their guests', at the {Format.Part(_busiest.Length, run.Summary.Clouds.Count, "host")} "
            + "that ran most for others. The other bookings are by group.",
    };

    private Chart[] OfParty(string name, HostBookings sums, Axis time)
    {
        var timeline = run.Details.Timeline;
        var slots = timeline.FirstSlots();
        Series Line(string title, int colour, double[] values) => new(title, Mark.Line, colour, slots, timeline.Means(values));

        var clouds = Format.Count(sums.Clouds, "cloud");
        Series[] booked =
        [
            Line("Booked", 0, sums.Booked),
            new("Capacity", Mark.Line, Series.Grey, slots, Array.ConvertAll(slots, _ => (double)sums.Vms)) { Dash = 1 },
            Line("Sold ahead (right axis)", 1, sums.BookedAhead) with { OnRight = true },
        ];
        return
        [
            new($"Bookings at {name}", time, new("Booked (VMs)"), booked)
            {
                Right = new("Sold ahead (VM-slots)"),
                Note = sums.Clouds > 1
                    ? $"The sum over its {clouds}, so single hosts may be full where the sum is not."
                    : "For its own jobs and its guests'.",
            },
            new(
                $"Ask and premium at {name}",
                time,
                new("Price (money per VM-slot)"),
                [Line("Ask", 2, sums.Ask), Line("Premium", 5, sums.Premium)])
            {
                Note = (sums.Clouds > 1 ? $"The mean of its {clouds}, " : "As ") + "quoted in each slot for that slot.",
            },
        ];
    }
}
