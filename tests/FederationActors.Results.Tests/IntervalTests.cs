using FederationActors.Results.Sweeps;
using MathNet.Numerics.Distributions;

namespace FederationActors.Results.Tests;

public sealed class IntervalTests
{
    // Student's t at 0.975, as printed in any table of it.
    [Theory]
    [InlineData(1, 12.706)]
    [InlineData(2, 4.303)]
    [InlineData(4, 2.776)]
    [InlineData(9, 2.262)]
    [InlineData(29, 2.045)]
    [InlineData(120, 1.980)]
    [InlineData(9999, 1.960)]
    public void The_margin_is_the_tabled_t_times_the_standard_error(int freedom, double tabled)
    {
        // The whole numbers from 1 to n have a sample variance of n(n + 1)/12.
        var count = freedom + 1;
        var interval = Interval.Of([.. Enumerable.Range(1, count).Select(value => (double)value)]);

        Assert.Equal((count + 1) / 2.0, interval.Mean, 1e-9);
        Assert.Equal(tabled, interval.Margin.Value / Math.Sqrt((count + 1) / 12.0), 0.0005);
        Assert.Equal(interval.Margin.Value, interval.Mean - interval.Low.Value, 1e-9);
    }

    [Fact]
    public void Students_sleep_data_give_the_known_paired_interval()
    {
        double[] first = [0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0.0, 2.0];
        double[] second = [1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4];

        var interval = Interval.Of([.. second.Zip(first, (b, a) => b - a)]);

        Assert.Equal(1.58, interval.Mean, 1e-12);
        Assert.Equal(0.7001142, interval.Low.Value, 1e-7);
        Assert.Equal(2.4598858, interval.High.Value, 1e-7);
    }

    [Fact]
    public void Intervals_of_three_normal_values_cover_the_true_mean_95_times_in_100()
    {
        var normal = new Normal(7, 2, new Random(1));

        var covered = Enumerable.Range(0, 4000).Count(_ => Interval.Of([.. normal.Samples().Take(3)]) is { Low: < 7, High: > 7 });

        Assert.InRange(covered / 4000.0, 0.94, 0.96);
    }

    [Fact]
    public void One_value_has_no_interval_and_equal_values_have_one_of_no_width()
    {
        Assert.Equal(new(1, 0.1, null, null), Interval.Of([0.1]));
        Assert.Equal(new(3, 0.1, 0.1, 0.1), Interval.Of([0.1, 0.1, 0.1]));
    }
}
