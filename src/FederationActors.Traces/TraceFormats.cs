using FederationActors.Traces.Formats;
using FederationActors.Traces.Prices;
using FederationActors.Traces.Tables;
using FederationActors.Traces.Workloads;

namespace FederationActors.Traces;

/// <summary>Every format of trace. A file has the first that recognises it, so the general tables come last.</summary>
internal static class TraceFormats
{
    /// <summary>The name of the two formats that count in slots.</summary>
    public const string Tidy = "tidy";

    public static TraceFormat<PriceRequest>[] Prices() =>
    [
        TidyPrices.Format,
        PriceFormats.SpotLake,
        Ec2Format.Format,
        PriceFormats.Entsoe,
        PriceFormats.Smard,
        PriceFormats.Energinet,
        PriceFormats.Table,
    ];

    public static TraceFormat<ArrivalRequest>[] Arrivals() =>
    [
        TidyArrivals.Format,
        SwfFormat.Format,
        new GoogleFormat().Format,
        AlibabaFormat.Format,
        JobTableFormat.Format,
    ];
}

/// <param name="Name">What <c>format</c> calls it.</param>
/// <param name="Recognises">Tells from the columns and the first rows, without reading on.</param>
/// <param name="Read">Reads the table once for all requests, which differ only in what they take from it.</param>
internal sealed record TraceFormat<TRequest>(
    string Name, Func<TraceTable, bool> Recognises, Func<TraceTable, IReadOnlyList<TRequest>, ITrace> Read);

/// <summary>What was kept of a trace.</summary>
internal interface ITrace
{
    /// <summary>Whether each cloud has rows of its own; if not, the clouds of one request share what it gives.</summary>
    bool IsPerCloud(TraceRequest request) => false;

    /// <summary>What can be said only once every cloud has had its series.</summary>
    IEnumerable<string> LastWarnings() => [];
}

internal interface IPriceTrace : ITrace
{
    /// <summary>The first instant with a price, or null if the trace counts in slots.</summary>
    long? Start(PriceRequest request);

    double[] Prices(PriceRequest request, string cloud, TraceNotes notes);
}

internal interface IArrivalTrace : ITrace
{
    /// <summary>The jobs that arrive within the run.</summary>
    List<JobBatch> Jobs(ArrivalRequest request, string cloud, TraceNotes notes);
}
