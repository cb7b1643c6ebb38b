using FederationActors.Core;
using FederationActors.Core.Model;
using FederationActors.Scenarios.Documents;
using FederationActors.Scenarios.Reading;
using FederationActors.Traces;
using FederationActors.Traces.Workloads;
using MathNet.Numerics.Distributions;

namespace FederationActors.Scenarios.Generators;

/// <summary>
/// Poisson arrivals at one rate for every job type. For bursts, each slot's rate is scaled by a gamma draw with mean 1.
/// </summary>
/// <param name="Key">Of the cloud's draws.</param>
/// <param name="JobsPerType">The mean arrivals of each type in one slot.</param>
/// <param name="Dispersion">The variance of a slot's total arrivals over their mean; 1 is plain Poisson.</param>
/// <param name="Until">The first slot with no arrivals.</param>
/// <param name="Types">The job types that arrive, or null for all.</param>
[GenerateSerializer, Immutable]
internal sealed record GeneratedArrivals(ulong Key, double JobsPerType, double Dispersion, int Until, int[]? Types = null)
    : ArrivalFeed
{
    // As in the hourly submits of the Google 2011 trace.
    private const double DefaultDispersion = 120;

    // Below this Math.NET too takes Knuth's method. Its call for each draw would be a twentieth of a large run.
    private const double LeastLargeMean = 30;

    // Math.NET counts in 32 bits. At such means a Poisson count is normal to within a skew of 0.0003.
    private const double LargestPoissonMean = 1e7;

    public static ArrivalSource Read(Section section, SourceContext context, int until)
    {
        var bursty = section.Word("generate", ["poisson", "bursty"], "poisson") == "bursty";
        var load = section.Number("load", 0, Limits.Load, 0.5);
        var dispersion = bursty ? section.Number("dispersion", 1, 1e6, DefaultDispersion) : 1;
        var vmSlotsOfOneEach =
            (context.ListedTypes?.Types.Select(JobShape.Of) ?? JobTypeKeys.Usual).Sum(shape => (double)shape.VmSlots);
        return (cloud, vms) => types => new GeneratedArrivals(
            KeyedRandom.Key(context.Seed, "arrivals", cloud),
            load * vms / vmSlotsOfOneEach,
            dispersion,
            until,
            context.ListedTypes is null ? [.. JobTypeKeys.Usual.Select(types.Holding)] : null);
    }

    public override void Fill(int slot, Span<long> jobsByType)
    {
        jobsByType.Clear();
        if (slot >= Until || JobsPerType == 0)
        {
            return;
        }

        var stream = new KeyedRandom(Key, slot);
        var random = KeyedSampler.Over(stream);
        var (mean, types) = (JobsPerType, Types?.Length ?? jobsByType.Length);
        if (Dispersion > 1)
        {
            var shape = JobsPerType * types / (Dispersion - 1);
            mean *= Gamma.Sample(random, shape, shape);
        }

        var chanceOfZero = Math.Exp(-mean);
        for (var type = 0; type < types && mean > 0; type++)
        {
            jobsByType[Types?[type] ?? type] = mean < LeastLargeMean ? stream.NextPoisson(chanceOfZero)
                : mean > LargestPoissonMean ? (long)Math.Round(Normal.Sample(random, mean, Math.Sqrt(mean)))
                : Poisson.Sample(random, mean);
        }
    }
}
