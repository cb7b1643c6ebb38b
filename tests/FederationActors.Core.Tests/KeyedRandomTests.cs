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
