using FederationActors.Core;
using FederationActors.Core.Model;
using FederationActors.Core.Text;
using FederationActors.Traces.Calendar;
using FederationActors.Traces.Prices;
using FederationActors.Traces.Tables;
using FederationActors.Traces.Workloads;

namespace FederationActors.Traces;

/// <summary>Gives the named cloud one value per slot.</summary>
internal delegate double[] PriceSource(string cloud);

/// <summary>Gives the named cloud, which has so many VMs, its arrivals once the run's job types are known.</summary>
internal delegate Func<JobTypeIndex, ArrivalFeed> ArrivalSource(string cloud, long vms);

/// <summary>One run's trace files. All sources are added first; files are read when the first source is called.</summary>
internal sealed class TraceLibrary(TraceContext context, TraceCache cache)
{
    private const int MostWarningsPerFile = 10;

    private readonly List<PriceRequest> _prices = [];
    private readonly List<ArrivalRequest> _arrivals = [];
    private readonly Dictionary<TraceRequest, TracePass> _passes = [];
    private readonly OrderedDictionary<(string Kind, string Signature, string? Cloud, long Vms), SharedSeries> _shares = [];

    public RunCalendar Calendar => new(
        context,
        [.. _shares.Values.Where(share => share.Notes.Dates is not null)
            .Select(share => new DatedSource(share.Request, share.Clouds, share.Notes.Dates!))]);

    public PriceSource Add(PriceRequest request)
    {
        _prices.Add(request);
        return cloud => Take<IPriceTrace, double[]>(request, cloud, 0, (trace, notes) => trace.Prices(request, cloud, notes));
    }

    public ArrivalSource Add(ArrivalRequest request)
    {
        _arrivals.Add(request);
        var fitsToCloud = context.ListedTypes is null && request.Oversize is not null;
        return (cloud, vms) => Take<IArrivalTrace, JobFitter>(
            request,
            cloud,
            fitsToCloud ? vms : 0,
            (trace, notes) => new(request, trace.Jobs(request, cloud, notes), vms, notes)).Arrivals;
    }

    /// <summary>After every source has been called: refuses a run that some trace does not last through.</summary>
    public void CheckCoverage()
    {
        if (_shares.Values.Select(share => share.Notes.Shortfall).OfType<(long Slots, InputException Error)>().ToList()
            is [_, ..] shortfalls)
        {
            throw shortfalls.MinBy(shortfall => shortfall.Slots).Error;
        }
    }

    /// <summary>The jobs of each shape, in all the clouds whose sources have been called.</summary>
    public Dictionary<JobShape, double> Shapes() => Fitters()
        .SelectMany(each => each.Fitter.Shapes().Select(some => (some.Shape, Jobs: some.Jobs * each.Clouds)))
        .AggregateBy(some => some.Shape, 0.0, (jobs, some) => jobs + some.Jobs)
        .ToDictionary();

    public TraceFindings Findings()
    {
        var readings = _shares.Values.Select(share => new TraceReading(
            share.Clouds, share.Request.Kind, share.Request.File, _passes[share.Request].Format, share.Notes.Facts));
        var ofShares = _shares.Values.SelectMany(share => share.Notes.Warnings, (share, text) => (share.Request.File, text));
        var ofTraces = _passes.DistinctBy(pair => pair.Value.Trace)
            .SelectMany(pair => Use(pair.Key, trace => trace.LastWarnings().ToList()), (pair, text) => (pair.Key.File, text));
        var warnings = ofShares.Concat(ofTraces).Distinct().GroupBy(each => each.File, each => each.text).SelectMany(Abridged);
        var work = Fitters().Select(each => (each.Fitter.VmSlots, each.Clouds)).ToList();
        var files = _passes.Values.Distinct().SelectMany(pass => pass.Files).DistinctBy(file => file.Path);
        return new([.. readings], [.. warnings, .. Calendar.Warnings()], [.. files])
        {
            WorkKept = work.TrueForAll(each => each.VmSlots.Fitted == each.VmSlots.Read) ? null
                : work.Sum(each => each.VmSlots.Fitted * each.Clouds) / work.Sum(each => each.VmSlots.Read * each.Clouds),
        };
    }

    private IEnumerable<(JobFitter Fitter, int Clouds)> Fitters() =>
        _shares.Values.Where(share => share.Value is JobFitter).Select(share => ((JobFitter)share.Value, share.Clouds.Count));

    // A cache may give one trace to runs on several threads.
    private T Use<T>(TraceRequest request, Func<ITrace, T> use)
    {
        var trace = _passes[request].Trace;
        lock (trace)
        {
            return use(trace);
        }
    }

    // A thousand clouds on one file must not bury the results under their warnings.
    private static IEnumerable<string> Abridged(IGrouping<string, string> warnings) => warnings.Take(MostWarningsPerFile)
        .Concat(
            warnings.Count() - MostWarningsPerFile is > 0 and var more
                ? [$"{Wording.Count(more, "more warning")} like these."]
                : [])
        .Select(warning => $"{warnings.Key}: {warning}");

    private TValue Take<TTrace, TValue>(TraceRequest request, string cloud, long vms, Func<TTrace, TraceNotes, TValue> give)
        where TValue : class
    {
        if (_passes.Count == 0)
        {
            Read(_prices, TraceFormats.Prices());
            StartTogether();
            Read(_arrivals, TraceFormats.Arrivals());
            cache.Trim(_passes.Values.ToHashSet());
        }

        var key = (request.Kind, request.Signature, _passes[request].Trace.IsPerCloud(request) ? cloud : null, vms);
        if (!_shares.TryGetValue(key, out var share))
        {
            var notes = new TraceNotes();
            _shares[key] = share = new(request, Use(request, trace => give((TTrace)trace, notes)), notes, []);
        }

        share.Clouds.Add(cloud);
        return (TValue)share.Value;
    }

    private void Read<TRequest>(List<TRequest> requests, TraceFormat<TRequest>[] formats)
        where TRequest : TraceRequest
    {
        foreach (var sharing in requests.GroupBy(request => request.PassSignature, (_, group) => group.ToList()))
        {
            var pass = cache.Get(sharing, formats);
            sharing.ForEach(request => _passes[request] = pass);
        }
    }

    /// <summary>Gives timestamped prices without a <c>from</c> the first whole hour that they all cover.</summary>
    private void StartTogether()
    {
        var open = _prices.Where(request => request.From is null)
            .Select(request => (Request: request, Start: Use(request, trace => ((IPriceTrace)trace).Start(request))))
            .Where(each => each.Start is not null)
            .ToList();
        if (open.Count > 0)
        {
            var (latest, start) = open.MaxBy(each => each.Start);
            open.ForEach(each => each.Request.StartWith(latest, Times.SlotsUp(start!.Value) * Times.Slot));
        }
    }

    /// <summary>The prices or the <see cref="JobFitter"/> that a request gave, and the clouds that share them.</summary>
    private sealed record SharedSeries(TraceRequest Request, object Value, TraceNotes Notes, List<string> Clouds);
}
