using CsCheck;
using FederationActors.Core.Markets;

namespace FederationActors.Core.Tests;

public class RankingTests
{
    private static readonly Gen<double> Plain = Gen.Int[-500, 500].Select(sevenths => sevenths / 7.0);

    private static readonly Gen<double> Awkward =
        Gen.OneOf(0.0, -0.0, 1e-320, -1e-320, 1e300, -1e300, 0.1, Math.BitIncrement(0.1), -0.1, Math.BitIncrement(-0.1));

    [Theory]
    [InlineData(0, true)]
    [InlineData(1, true)]
    [InlineData(200, true)]
    [InlineData(5000, true)]
    [InlineData(5000, false)]
    public void The_radix_sort_agrees_with_comparing(int count, bool withAwkwardPrices) =>
        Gen.Select(withAwkwardPrices ? Gen.Bool.SelectMany(plain => plain ? Plain : Awkward) : Plain, Gen.ULong[0, 49])
            .Array[count].Check(keys =>
            {
                Rank[] ranks = [.. keys.Select((key, index) => new Rank(key.Item1, key.Item2, 3 * index))];

                Assert.Equal(ranks.Order().Select(rank => rank.Index), Ranking.Sort(ranks));
            }, count: 3);
}
