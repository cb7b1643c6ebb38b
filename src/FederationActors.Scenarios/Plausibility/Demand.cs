using FederationActors.Core.Model;
using FederationActors.Scenarios.Generators;
using MathNet.Numerics;

namespace FederationActors.Scenarios.Plausibility;

/// <summary>The work that comes to a cloud, in VM-slots. Of generated arrivals it is the mean, so that none are drawn.</summary>
/// <param name="Admitted">By job type.</param>
/// <param name="Rejected">By <c>maxArrivals</c>.</param>
/// <param name="WithinRun">What of the admitted work would fall within the run if every job started at once.</param>
/// <param name="First">The first slot in which a job could start.</param>
/// <param name="Last">The slot in which the last job could.</param>
internal sealed record Demand(double[] Admitted, double Rejected, double WithinRun, int First, int Last)
{
    // Past this mean, a count is so near to it that the mean alone tells what is admitted.
    private const double LargestExactMean = 1e4;

    public double Work { get; } = Admitted.Sum();

    /// <summary>One for each cloud. Clouds with the same arrivals and limit share theirs.</summary>
    public static Demand[] Of(Federation federation)
    {
        var known = new Dictionary<(ArrivalFeed, long?), Demand>();
        return Array.ConvertAll(federation.Clouds, cloud =>
        {
            var feed = cloud.Arrivals is GeneratedArrivals drawn ? drawn with { Key = 0 } : cloud.Arrivals;
            var key = (feed, cloud.Control.MaxArrivals);
            return known.TryGetValue(key, out var demand) ? demand : known[key] = Of(feed, key.MaxArrivals, federation);
        });
    }

    private static Demand Of(ArrivalFeed feed, long? limit, Federation federation)
    {
        var (admitted, rejected, within, first, last) = (new double[federation.JobTypes.Length], 0.0, 0.0, int.MaxValue, 0);
        void Add(int index, int from, int to, double jobs, double taken)
        {
            // The slots left after each arrival fall by one, and a job uses at most its duration of them.
            var (type, left) = (federation.JobTypes[index], federation.Slots - 1.0);
            double UsedUpTo(double slots) => slots < type.Duration
                ? slots * (slots + 1) / 2
                : type.Duration * (slots - ((type.Duration - 1) / 2.0));
            var each = (double)type.Vms * type.Duration * (to - from + 1);
            (admitted[index], rejected) = (admitted[index] + (taken * each), rejected + ((jobs - taken) * each));
            within += taken * type.Vms * (UsedUpTo(left - from) - UsedUpTo(left - to - 1));
            (first, last) = (Math.Min(first, from + 1), Math.Max(last, to + 1));
        }

        if (feed is RecordedArrivals recorded)
        {
            foreach (var (slot, type, jobs) in recorded.BySlot)
            {
                Add(type, slot, slot, jobs, Math.Min(jobs, limit ?? jobs));
            }
        }
        else if (feed is GeneratedArrivals { JobsPerType: > 0, Until: > 0 } drawn)
        {
            var types = drawn.Types ?? [.. Enumerable.Range(0, admitted.Length)];
            var taken = limit is { } most ? MeanUpTo(most, drawn, types.Length) : drawn.JobsPerType;
            Array.ForEach(types, type => Add(type, 0, Math.Min(drawn.Until, federation.Slots) - 1, drawn.JobsPerType, taken));
        }

        return new(admitted, rejected, within, first, last);
    }

    /// <summary>The mean of min(count, most), where the count is Poisson or, with bursts, negative binomial.</summary>
    private static double MeanUpTo(long most, GeneratedArrivals drawn, int types)
    {
        var mean = drawn.JobsPerType;
        if (most == 0 || mean > LargestExactMean || most > 100 * LargestExactMean)
        {
            return Math.Min(mean, most);
        }

        var shape = mean * types / (drawn.Dispersion - 1);
        double Below(double count, double extraShape) => shape < 1e7
            ? SpecialFunctions.BetaRegularized(shape + extraShape, count, shape / (shape + mean))
            : SpecialFunctions.GammaUpperRegularized(count, mean);
        return (mean * Below(most, 1)) + (most * (1 - Below(most + 1, 0)));
    }
}
