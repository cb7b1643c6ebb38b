using FederationActors.Core;
using FederationActors.Core.Model;
using FederationActors.Scenarios.Documents;
using FederationActors.Scenarios.Reading;
using FederationActors.Traces;
using FederationActors.Traces.Tables;
using MathNet.Numerics.Distributions;

namespace FederationActors.Scenarios.Generators;

/// <summary>Prices like a spot market's: a mean-reverting log price, times a daily cycle, times a rare spike.</summary>
/// <param name="Mean">The long-run mean price, spikes included.</param>
/// <param name="Volatility">The long-run standard deviation of the log price, without cycle and spikes.</param>
/// <param name="Reversion">The share of its distance from the mean that the log price gives up in each slot.</param>
/// <param name="DailySwing">The share by which the daily peak lies above the mean.</param>
/// <param name="PeakHour">The dearest hour of the day, or null to draw one for each cloud.</param>
/// <param name="SpikeChance">The chance of a spike in one slot.</param>
/// <param name="SpikeFactor">What a spike multiplies that slot's price by.</param>
internal sealed record SpotPrices(
    double Mean, double Volatility, double Reversion, double DailySwing, long? PeakHour, double SpikeChance, double SpikeFactor)
{
    private const int HoursPerDay = 24;

    public static PriceSource Read(Section section, SourceContext context)
    {
        section.Word("generate", ["spot"], "spot");
        var model = new SpotPrices(
            section.Number("mean", 0, Limits.Money, 0.03),
            section.Number("volatility", 0, 3, 0.25),
            section.Number("reversion", 0, 1, 0.2),
            section.Number("dailySwing", 0, 1, 0.2),
            section.WholeOrNull("peakHour", 0, HoursPerDay - 1),
            section.Number("spikeChance", 0, 1, 0.01),
            section.Number("spikeFactor", 1, 1000, 5));
        var firstHour = (int)((context.Start ?? 0) / Times.Slot % HoursPerDay);
        return cloud => model.Generate(context.Seed, cloud, context.Slots, firstHour);
    }

    public double[] Generate(long seed, string cloud, int slots, int firstHour = 0)
    {
        var peak = PeakHour ?? Math.Floor(new KeyedRandom(seed, "peak hour", cloud, 0).NextDouble() * HoursPerDay);
        var persistence = 1 - Reversion;
        var level = Mean * Math.Exp(-Volatility * Volatility / 2) / (1 + (SpikeChance * (SpikeFactor - 1)));
        var (prices, deviation, key) = (new double[slots], 0.0, KeyedRandom.Key(seed, "prices", cloud));
        for (var slot = 0; slot < slots; slot++)
        {
            var random = KeyedSampler.Over(new(key, slot));
            var spike = random.NextDouble() < SpikeChance ? SpikeFactor : 1;
            var shock = Volatility * Normal.Sample(random, 0, 1);
            deviation = slot == 0 ? shock : (persistence * deviation) + (Math.Sqrt(1 - (persistence * persistence)) * shock);
            var cycle = 1 + (DailySwing * Math.Cos(2 * Math.PI * (((firstHour + slot) % HoursPerDay) - peak) / HoursPerDay));

            // Platforms differ in the last bit of Exp and Cos. Seven digits, as a decimal holds them, hide that.
            prices[slot] = (double)(decimal)(float)(level * Math.Exp(deviation) * cycle * spike);
        }

        return prices;
    }
}
