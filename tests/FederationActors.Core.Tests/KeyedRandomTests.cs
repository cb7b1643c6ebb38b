using FederationActors.Scenarios.Generators;
using MathNet.Numerics.Distributions;

namespace FederationActors.Core.Tests;

public class KeyedRandomTests
{
    [Fact]
    public void Every_part_of_the_key_changes_the_stream() => Assert.Distinct(
        new KeyedRandom[]
        {
            new(1, "ab", "c", 0), new(2, "ab", "c", 0), new(1, "a", "bc", 0), new(1, "ab", "d", 0), new(1, "ab", "c", 1),
        }
            .Select(random => random.NextBits()));

    [Theory]
    [InlineData(1e-20)]
    [InlineData(0.3)]
    [InlineData(29.9)]
    public void Small_Poisson_counts_are_those_of_Math_NET(double mean)
    {
        var (ours, theirs) = (new KeyedRandom(1, "test", "a", 0), KeyedSampler.Over(new(1, "test", "a", 0)));

        Assert.Equal(
            Enumerable.Range(0, 1000).Select(_ => Poisson.Sample(theirs, mean)),
            Enumerable.Range(0, 1000).Select(_ => ours.NextPoisson(Math.Exp(-mean))));
    }

    [Fact]
    public void First_draws_of_neighbouring_keys_are_uniform_and_unrelated()
    {
        var draws = Enumerable.Range(0, 20_000).Select(slot => new KeyedRandom(1, "test", "a", slot).NextDouble()).ToList();
        var cells = draws.Chunk(2).CountBy(pair => ((int)(pair[0] * 10), (int)(pair[1] * 10))).ToList();

        // The 0.1% tails of chi-squared with 99 degrees of freedom.
        Assert.Equal(100, cells.Count);
        Assert.InRange(cells.Sum(cell => Math.Pow(cell.Value - 100, 2) / 100), 61, 149);
    }
}
