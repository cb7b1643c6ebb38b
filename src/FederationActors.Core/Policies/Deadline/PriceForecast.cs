namespace FederationActors.Core;

/// <summary>Extends the known price curves by their daily cycle, with the latest departure from that cycle fading away.</summary>
internal static class PriceForecast
{
    private const int SlotsPerDay = 24;

    // What a day counts for against the day after it, and what is left of a departure after one slot.
    private const double DayWeight = 0.8;
    private const double Persistence = 0.9;

    /// <summary>The curves of so many slots from the present one on. At least one curve must be known.</summary>
    public static double[][] Of(PriceBoard board, int slots)
    {
        List<double[]> known = [.. board.Past.Concat(board.Ahead).Select(curve => curve.Tiers)];
        var last = known.Count - 1;
        var usualAtLast = Usual(known, last, last - 1) ?? known[last];
        var (forecast, fade) = (new double[slots][], 1.0);
        for (var ahead = 0; ahead < slots; ahead++)
        {
            var at = board.Past.Count + ahead;
            if (at <= last)
            {
                forecast[ahead] = known[at];
            }
            else if (Usual(known, at, last) is { } usual && last >= SlotsPerDay)
            {
                fade *= Persistence;
                forecast[ahead] =
                    [.. usual.Select((price, tier) => price + (fade * (known[last][tier] - usualAtLast[tier]))).Order()];
            }
            else
            {
                forecast[ahead] = known[last];
            }
        }

        return forecast;
    }

    /// <summary>The mean curve at that hour on the days up to <paramref name="latest"/>, recent days counting more.</summary>
    private static double[]? Usual(List<double[]> known, int at, int latest)
    {
        var (sums, weight, total) = (new double[PriceCurve.TierCount], 1.0, 0.0);
        for (; at >= 0; at -= SlotsPerDay)
        {
            if (at <= latest)
            {
                for (var tier = 0; tier < sums.Length; tier++)
                {
                    sums[tier] += weight * known[at][tier];
                }

                total += weight;
                weight *= DayWeight;
            }
        }

        return total > 0 ? Array.ConvertAll(sums, sum => sum / total) : null;
    }
}
