using CsCheck;
using FederationActors.Reports.Runs;

namespace FederationActors.Reports.Tests;

public sealed class NumberTests
{
    [Theory]
    [InlineData(12345.678, 1234.5, "12,346 ± 1,234")]
    [InlineData(1.23456, 0.0314, "1.235 ± 0.031")]
    [InlineData(-0.001, 2.51, "0.0 ± 2.5")]
    [InlineData(7.5, 0.0, "7.5")]
    public void A_mean_is_printed_to_the_second_digit_of_its_margin(double mean, double margin, string printed) =>
        Assert.Equal(printed, Estimates.Text(new(3, mean, mean - margin, mean + margin)));

    [Theory]
    [InlineData(-0.3, 12.0)]
    [InlineData(0.0, 0.0)]
    [InlineData(5e14, 5e14)]
    [InlineData(-7.0, -1e-9)]
    public void Bins_hold_every_value_and_none_holds_both_a_gain_and_a_loss(double low, double high)
    {
        var bins = Bins.Over([low, high]);

        var counts = bins.Tally([low, high]);
        Assert.InRange(bins.Count, 1, 42);
        Assert.True(counts[0] > 0 && counts[^1] > 0 && counts.Sum() == 2);
        Assert.All(bins.Middles(), middle => Assert.True(Math.Abs(middle) >= bins.Width / 2));
    }

    [Fact]
    public void So_do_the_bins_of_any_range() => Gen.Select(Gen.Double[-1e6, 1e6], Gen.Double[0, 1], Gen.Int[-9, 9]).Check(
        each => Bins_hold_every_value_and_none_holds_both_a_gain_and_a_loss(
            each.Item1, each.Item1 + (each.Item2 * Math.Pow(10, each.Item3))),
        count: 500);
}
