using System.Collections.Concurrent;
using System.Text.Json.Serialization;
using FederationActors.Results.Metrics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace FederationActors.Results.Sweeps;

/// <summary>The mean of independent values, with Student's two-sided 95% confidence interval.</summary>
/// <param name="N">How many values.</param>
/// <param name="Mean">Their mean.</param>
/// <param name="Low">The interval's lower end, or null for a single value.</param>
/// <param name="High">Its upper end, or null for a single value.</param>
internal sealed record Interval(int N, double Mean, double? Low, double? High)
{
    private static readonly ConcurrentDictionary<int, double> Quantiles = [];

    /// <summary>How far the interval reaches to either side of the mean.</summary>
    [JsonIgnore]
    public double? Margin => High - Mean;

    /// <param name="values">At least one. For a paired comparison, the difference within each pair.</param>
    public static Interval Of(IReadOnlyCollection<double> values)
    {
        ArgumentOutOfRangeException.ThrowIfZero(values.Count);
        var (count, mean) = (values.Count, values.Mean());
        if (count == 1)
        {
            return new(1, mean, null, null);
        }

        // The quantile is found by iteration, and platforms differ in its last bits.
        var quantile = Quantiles.GetOrAdd(count, n => Math.Round(StudentT.InvCDF(0, 1, n - 1, 0.975), 8));
        var margin = quantile * Math.Sqrt(values.Sum(value => (value - mean) * (value - mean)) / (count - 1) / count);
        return new(count, mean, mean - margin, mean + margin);
    }

    /// <summary>By name, for each metric that has any value.</summary>
    public static OrderedDictionary<string, Interval> ByMetric(Func<Metric, IEnumerable<double?>> values) => new(Metric.All
        .Select(metric => (metric.Name, Values: values(metric).OfType<double>().ToList()))
        .Where(metric => metric.Values.Count > 0)
        .Select(metric => KeyValuePair.Create(metric.Name, Of(metric.Values))));
}
